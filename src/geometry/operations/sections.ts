// Matches the sections of a loft by length between their corners, however they are cut into curves.
//
//      section 0    o------+---------o------o       o  ends and corners, which are matched to one another
//                   |                |      |       +  other joints, which say nothing of the shape
//      section 1    o---+---+----+---o--+---o
//
// All the sections share one measure, the station, from 0 to 1. Between two matched corners it runs evenly with length.
// On one section, a share is a fraction of its arc length, and a place is a curve's number plus the position on it.
//
// `matchedSections` finds that matching. `cutAlike` then cuts the sections into curves that correspond, for a loft of
// patches, or `splinesAlong` fits splines with common knots to them, for a loft that is one spline.

import { bisectRight } from "d3-array";
import {
  boundsOf,
  cross,
  diagonalOf,
  distance,
  dot,
  length,
  normalize,
  subtract,
  type Vec3,
} from "../vector.ts";
import { kernelOf, BEZIER } from "../../basis/basis.ts";
import { multiply, leastSquares } from "../../basis/matrix.ts";
import { evenSteps, clamp, between, sumOf } from "../../basis/numbers.ts";
import { withBreaks, type SplineDirection, spanMatrices, splineSpans } from "../../basis/spline.ts";
import { type CurveJet, curveAlong } from "../evaluate/curve.ts";
import type { Curve } from "../model.ts";
import { sharesAlong, pathLength, transform, reversePolygon, type Polygon, isStraight } from "../polygon.ts";
import type { Clamped } from "./clamping.ts";
import { toRationalBezier } from "./convert.ts";

/** Lengths, positions and stations that differ by less than this share of their range differ only by rounding. */
const NEGLIGIBLE = 1e-9;

/** A chain of classical curves, with a table from its share of length to the curve's number plus the position on it. */
class Track {
  readonly pieces: readonly Curve[];
  readonly isLoop: boolean;
  /** The share of the length at the start of each curve, and then 1. */
  readonly joints: readonly number[];
  /** Those of the joints at which it turns sharply. A loop's start counts if it does too. */
  readonly corners: readonly number[];
  private readonly shares: readonly number[];
  private readonly evaluators: readonly ((x: number) => CurveJet)[];

  constructor(pieces: readonly Curve[]) {
    this.pieces = pieces;
    this.evaluators = pieces.map(curveAlong);
    const points = evenSteps(TABLE_STEPS * pieces.length).map((share) =>
      this.pointAtPlace(share * pieces.length),
    );
    this.shares = sharesAlong(points);
    this.joints = this.shares.filter((_, k) => k % TABLE_STEPS === 0);
    this.isLoop = distance(points[0], points[points.length - 1]) <= NEGLIGIBLE * pathLength(points);
    this.corners = this.joints.filter(
      (_, k) =>
        k < pieces.length && (k > 0 || this.isLoop) && turnsSharply(pieces.at(k - 1) as Curve, pieces[k]),
    );
  }

  placeAt(share: number): number {
    const k = clamp(bisectRight(this.shares, share) - 1, 0, this.shares.length - 2);
    return (
      (k + clamp((share - this.shares[k]) / (this.shares[k + 1] - this.shares[k]) || 0, 0, 1)) / TABLE_STEPS
    );
  }

  pointAt(share: number): Vec3 {
    return this.pointAtPlace(this.placeAt(share));
  }

  /** Its curves between two places. */
  part(from: number, to: number): Curve[] {
    return this.pieces.flatMap((piece, k) => {
      const [low, high] = [from, to].map((place) => clamp(place - k, 0, 1));
      if (high - low < NEGLIGIBLE) return [];
      const matrix = kernelOf(BEZIER).bezierMatrix(piece.points.length - 1, low, high);
      return high - low === 1 ? piece : { basis: BEZIER, ...transform(piece, matrix) };
    });
  }

  reversed(): Track {
    return new Track(this.pieces.map((piece) => ({ basis: BEZIER, ...reversePolygon(piece) })).reverse());
  }

  /** A loop, begun elsewhere. */
  startedAt(share: number): Track {
    const place = this.placeAt(share);
    return share === 0 ? this : new Track([...this.part(place, this.pieces.length), ...this.part(0, place)]);
  }

  private pointAtPlace(place: number): Vec3 {
    const piece = Math.min(Math.floor(place), this.pieces.length - 1);
    return this.evaluators[piece](place - piece).point;
  }
}

/** Enough for the nose of an airfoil that is a single curve. Only the matching depends on it, and not the sections' shapes. */
const TABLE_STEPS = 256;

/** The cosine of 10°. Fitted and rounded curves meet at a degree or two, and a chine at far more. */
const CORNER_COSINE = 0.985;

function turnsSharply(before: Polygon, after: Polygon): boolean {
  const [back, onward] = [before.points.toReversed(), after.points].map(([joint, ...rest]) =>
    normalize(subtract(rest.find((point) => distance(point, joint) > 0) ?? joint, joint)),
  );
  return -dot(back, onward) < CORNER_COSINE;
}

const trackOf = (chain: readonly Curve[]): Track =>
  new Track(
    chain
      .filter(({ points }, k) => k === 0 || pathLength(points) > 0)
      .map((curve) => toRationalBezier(curve, { balanced: true })),
  );

/** Joints that lie within this share of the length of one another are meant to match. */
const SAME_JOINT = 0.03;

/**
 * Whether the curves of the sections were made to match one to one: there are as many in each, and they are as long in
 * proportion, or meet at corners, or are straight and curved in the same pattern.
 */
export function curvesCorrespond(chains: readonly (readonly Curve[])[]): boolean {
  if (chains.some(({ length }) => length !== chains[0].length)) return false;
  if (chains[0].length === 1) return true;
  const tracks = chains.map(trackOf);
  const lengthsOf = ({ joints }: Track): number[] =>
    joints
      .slice(1)
      .map((end, k) => end - joints[k])
      .sort((a, b) => a - b);
  const isInProportion = (track: Track): boolean =>
    [track.joints, track.joints.map((joint) => 1 - joint).reverse()].some((joints) =>
      isNear(joints, tracks[0].joints),
    ) ||
    (track.isLoop && isNear(lengthsOf(track), lengthsOf(tracks[0])));
  return (
    tracks.every(isInProportion) ||
    tracks.every(({ corners, pieces }) => corners.length >= pieces.length - 1) ||
    haveSameStraightPieces(chains)
  );
}

/** Whether the sections have both straight and curved pieces, and all in the same order. */
function haveSameStraightPieces(chains: readonly (readonly Curve[])[]): boolean {
  const [first, ...rest] = chains.map((chain) =>
    chain.map((curve) => isStraight(curve, NEGLIGIBLE * pathLength(curve.points))),
  );
  const isMixed = first.includes(true) && first.includes(false);
  return isMixed && rest.every((pattern) => pattern.every((straight, k) => straight === first[k]));
}

const isNear = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((value, k) => Math.abs(value - b[k]) <= SAME_JOINT);

/** A section, with its share of length at each of the stations where corners are matched. */
export interface Section {
  readonly track: Track;
  readonly stations: readonly number[];
  readonly shares: readonly number[];
}

/** Piecewise linear, from one ascending list to another. */
function interpolated(value: number, from: readonly number[], to: readonly number[]): number {
  const k = clamp(bisectRight(from, value) - 1, 0, from.length - 2);
  return between([to[k], to[k + 1]], (value - from[k]) / (from[k + 1] - from[k]) || 0);
}

const shareAt = ({ stations, shares }: Section, station: number): number =>
  interpolated(station, stations, shares);
const stationAt = ({ stations, shares }: Section, share: number): number =>
  interpolated(share, shares, stations);

/** Turns the sections to run the same way from matching starts, and pairs their corners. */
export function matchedSections(chains: readonly (readonly Curve[])[]): Section[] {
  const tracks = chains.map(trackOf);
  // The section with the most corners leads, and each of the others follows its neighbour on that side.
  const lead = tracks.reduce(
    (best, track, k) => (track.corners.length > tracks[best].corners.length ? k : best),
    0,
  );
  const first = tracks[lead].isLoop ? tracks[lead].startedAt(tracks[lead].corners[0] ?? 0) : tracks[lead];
  const stations = [0, ...first.corners.filter((corner) => corner > 0), 1];
  const sections: Section[] = [];
  sections[lead] = { track: first, stations, shares: stations };
  for (const step of [-1, 1]) {
    for (let k = lead + step; tracks[k]; k += step) {
      const track = leastTwistedTrack(tracks[k], sections[k - step].track);
      sections[k] = { track, stations, shares: sharesFollowing(track, sections[k - step].shares) };
    }
  }
  return sections;
}

/** So many places on each are compared, and tried as the start of a loop without corners. */
const TWIST_STEPS = 96;

/**
 * A later alignment must twist less by this share, so that rounding does not choose among those of a symmetric section.
 */
const TIED_TWIST = 1e-9;

/** The track in the direction, and if it is a loop from the start, that stays nearest to the one `before`. */
function leastTwistedTrack(given: Track, before: Track): Track {
  const shares = evenSteps(TWIST_STEPS);
  const targets = shares.map((share) => before.pointAt(share));
  const startsOf = (track: Track): readonly number[] => {
    if (!track.isLoop) return [0];
    // If the neighbour starts at a corner, so does this one.
    if (track.corners.length > 0 && before.corners[0] === 0) return track.corners;
    return [...track.joints.slice(0, -1), ...shares.slice(1, -1)];
  };
  const alignments = [given, given.reversed()].flatMap((track) => {
    return startsOf(track).map((start) => ({
      track,
      start,
      twist: sumOf(
        shares.map(
          (share, k) => distance(track.pointAt(start + share - Number(start + share > 1)), targets[k]) ** 2,
        ),
      ),
    }));
  });
  const best = alignments.reduce((least, alignment) =>
    alignment.twist < least.twist * (1 - TIED_TWIST) ? alignment : least,
  );
  return best.track.startedAt(best.start);
}

/** A corner further than this share of the length from any of its neighbour's is another corner. */
const SAME_CORNER = 0.15;

/** The shares at which a section meets its neighbour's matched places: its own corners where it has them, and in proportion between. */
function sharesFollowing(track: Track, before: readonly number[]): number[] {
  const corners = track.corners.filter((corner) => corner > 0);
  const inner = before.slice(1, -1);
  if (corners.length === inner.length) return [0, ...corners, 1];
  const nearestIn = (values: readonly number[], to: number): number =>
    values.reduce((best, value) => (Math.abs(value - to) < Math.abs(best - to) ? value : best), Infinity);
  // Two corners are paired if each is the other's nearest.
  const pairs = corners
    .map((corner) => [nearestIn(inner, corner), corner])
    .filter(([theirs, own]) => Math.abs(theirs - own) < SAME_CORNER && nearestIn(corners, theirs) === own);
  const [from, to] = [0, 1].map((side) => [0, ...pairs.map((pair) => pair[side]), 1]);
  return before.map((share) => interpolated(share, from, to));
}

/** Joints nearer than this are cut as one, which spares slivers. Matching places that far off dents a round bilge by 1e-5 of its girth. */
const SAME_CUT = 0.004;
/** Within a piece the sections are matched by parameter, so no piece is longer than one over this. */
const FEWEST_PIECES = 16;

/** The sections as equally many curves that match, each cut wherever any section has a joint. Their shapes are kept exactly. */
export function cutAlike(sections: readonly Section[]): Curve[][] {
  const joints = sections
    .flatMap((section, k) =>
      section.track.joints
        .slice(1, -1)
        .map((share, j) => ({ station: stationAt(section, share), k, place: j + 1 })),
    )
    .sort((a, b) => a.station - b.station);
  // Each cut holds the exact places of the joints that it stands for, by section. Other sections are cut at its
  // station.
  const cuts = [{ station: 0, places: new Map(sections.map((_, k) => [k, 0])) }];
  const fillUpTo = (station: number): void => {
    const from = cuts[cuts.length - 1].station;
    for (const share of evenSteps(Math.ceil(FEWEST_PIECES * (station - from)) || 1).slice(1, -1))
      cuts.push({ station: between([from, station], share), places: new Map() });
  };
  for (const { station, k, place } of joints) {
    const last = cuts[cuts.length - 1];
    if (station - last.station <= SAME_CUT && !last.places.has(k)) last.places.set(k, place);
    else {
      fillUpTo(station);
      cuts.push({ station, places: new Map([[k, place]]) });
    }
  }
  fillUpTo(1);
  return sections.map((section, k) => {
    const { track } = section;
    const places = [
      ...cuts.map(({ station, places: own }) => own.get(k) ?? track.placeAt(shareAt(section, station))),
      track.pieces.length,
    ];
    return places.slice(1).map((to, j) => {
      const point = track.pointAt(shareAt(section, cuts[j].station));
      return track.part(places[j], to)[0] ?? { basis: BEZIER, points: [point, point] };
    });
  });
}

/** As a share of each section's size. It is that of the usual mesh, so the difference cannot be seen. */
const SPLINE_TOLERANCE = 2e-4;
/** Each round halves the spans that miss, so this resolves features of a thousandth of the length. */
const MOST_HALVINGS = 9;
/** A closed spline starts with this many spans, where an open one starts with one between each two corners. */
const FIRST_CLOSED_SPANS = 8;
/** A section's size is measured at this many steps, and each span of its spline is fitted at this many. */
const STEPS = { size: 32, span: 8 };

/** Cubic splines with the same knots, one near each section. A corner of any section is a triple knot of all. */
export function splinesAlong(sections: readonly Section[]): Clamped {
  const corners = sections.flatMap((section) =>
    section.track.corners.map((share) => stationAt(section, share)),
  );
  const closed = corners.length === 0 && sections.every(({ track }) => track.isLoop);
  const creases = [...corners, 0, 1]
    .sort((a, b) => a - b)
    .filter((station, k, all) => k === 0 || station - all[k - 1] > NEGLIGIBLE);
  creases[creases.length - 1] = 1;
  const allowed = sections.map(
    ({ track }) =>
      SPLINE_TOLERANCE * diagonalOf(boundsOf(evenSteps(STEPS.size).map((share) => track.pointAt(share)))),
  );
  let knots = closed ? evenSteps(FIRST_CLOSED_SPANS) : creases;
  for (let round = 0; ; round++) {
    const breaks = knots.flatMap((knot) =>
      knot % 1 !== 0 && creases.includes(knot) ? [knot, knot, knot] : knot,
    );
    const direction = withBreaks({ degree: 3, ...(closed && { closed }) }, breaks, undefined);
    const { lines, misses } = fittedSplines(sections, direction, breaks);
    const isTooFar = misses.map((own) => own.some((miss, k) => miss > allowed[k]));
    if (round === MOST_HALVINGS || !isTooFar.includes(true)) return { direction, lines };
    knots = knots.flatMap((knot, span, all) => (isTooFar[span] ? [knot, (knot + all[span + 1]) / 2] : knot));
  }
}

/** A tangent is taken as the chord over this share of a span, towards the middle so that it crosses no corner. */
const TANGENT_STEP = 0.01;

/**
 * Fits a spline with these knots to each section by least squares. `misses[span][section]` is the largest distance
 * there, measured across the section.
 */
function fittedSplines(
  sections: readonly Section[],
  direction: SplineDirection,
  breaks: readonly number[],
): { lines: Polygon[]; misses: number[][] } {
  const count = breaks.length - 1 + (direction.closed ? 0 : 3);
  const matrices = spanMatrices(direction, count, 1);
  const samples = splineSpans(direction, count).map(({ first }, span) =>
    evenSteps(STEPS.span).map((x) => {
      const row = new Array<number>(count).fill(0);
      multiply([[...kernelOf(BEZIER).values(3, x)]], matrices[span])[0].forEach(
        (share, k) => (row[(first + k) % count] += share),
      );
      const at = (offset: number): Vec3[] =>
        sections.map((section) =>
          section.track.pointAt(shareAt(section, between([breaks[first], breaks[first + 1]], offset))),
        );
      const [points, others] = [at(x), at(x + (x < 0.5 ? TANGENT_STEP : -TANGENT_STEP))];
      return { row, points, tangents: points.map((point, k) => normalize(subtract(others[k], point))) };
    }),
  );
  const solution = leastSquares(
    samples.flat().map(({ row }) => row),
    samples.flat().map(({ points }) => points.flat()),
  );
  const lines = sections.map((_, k) => {
    const points = solution.map((row): Vec3 => [row[3 * k], row[3 * k + 1], row[3 * k + 2]]);
    // Where the spline passes through a point, at its ends and corners, that is the section's own.
    for (const { row, points: targets } of samples.flat())
      if (row.includes(1)) points[row.indexOf(1)] = targets[k];
    if (sections[k].track.isLoop && !direction.closed) points[count - 1] = points[0];
    return { points };
  });
  const misses = samples.map((own) =>
    lines.map((line, k) =>
      Math.max(
        ...own.map(({ row, points, tangents }) =>
          length(cross(subtract(transform(line, [row]).points[0], points[k]), tangents[k])),
        ),
      ),
    ),
  );
  return { lines, misses };
}
