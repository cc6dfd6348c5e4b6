// Replaces a dense or high-degree surface by a cubic spline with few points.
//
// The edges are fitted first, each as a curve that depends on nothing but that edge. So surfaces that met still meet, if
// they get as many points along their seam, and a flat edge stays flat. The inner points are then fitted with the edges held.

import { bisectRight } from "d3-array";
import { distance, length, type Vec3 } from "../geometry/vector.ts";
import {
  alongNet,
  axisOf,
  fitNet,
  footFinder,
  NO_AXIS,
  type Axis,
  type FlatNet,
  type Target,
} from "./spline-fit.ts";
import { checkNumbers, checkWhole, LIMITS } from "../basis/arguments.ts";
import { type Basis, kernelOf } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { transpose } from "../basis/matrix.ts";
import { sumOf, clamp, evenSteps, between } from "../basis/numbers.ts";
import { counted, formatNumber } from "../basis/phrases.ts";
import type { SplineDirection } from "../basis/spline.ts";
import { acceptModel, copyModel } from "../geometry/accept.ts";
import { checkModel } from "../geometry/check.ts";
import { coincidenceTolerance, coincide } from "../geometry/coincidence.ts";
import { chunk, remembered } from "../geometry/collections.ts";
import { rescaled } from "../geometry/evaluate/surface-jet.ts";
import { type SurfaceAlong, surfaceAlong } from "../geometry/evaluate/surface.ts";
import {
  type Model,
  DIRECTIONS,
  splineAt,
  withSplines,
  splinesOf,
  modelSize,
  type Surface,
  type Direction,
  splineSurfacesOf,
  surfaceAt,
  type SplineSurface,
} from "../geometry/model.ts";
import { deletePatches } from "../geometry/operations/edit-patches.ts";
import { reversing } from "../geometry/operations/knots.ts";
import { CLOSED_CUBIC } from "../geometry/operations/new-splines.ts";
import { linesOf, endOf, pathLength, sharesAlong, sharesOf } from "../geometry/polygon.ts";
import { findGrids, runsStraightOn } from "../geometry/seams/grids.ts";
import { inSpans, firstPatches, spanCountOf, spansOfSurface } from "../geometry/spans.ts";
import { unitOf } from "../geometry/units.ts";
import { keepingCaps } from "../geometry/seams/caps.ts";

/** The result of {@link rebuild}. */
export interface Rebuilding {
  readonly model: Model;
  /** The furthest that the old and new surfaces lie from each other, as measured, in model units. */
  readonly distance: number;
  /** How many surfaces were replaced. */
  readonly count: number;
}

/**
 * Replaces each spline surface by the nearest cubic spline with so many points in u and in v. Patches that lie smoothly in
 * rows and columns count as one surface, unless they are of degree 1 or 2 both ways, as planes and cylinders are. The new
 * shape is near the old one at the present ratios.
 *
 * @example
 * const { model: hull, distance } = rebuild(readModel(bytes, { splines: true }).model, [8, 6]);
 */
export function rebuild(model: Model, points: readonly [number, number]): Rebuilding {
  const rebuilt = rebuildNets(acceptModel(model), points);
  return { ...rebuilt, model: copyModel(rebuilt.model) };
}

/** With `chosen`, only the surfaces that hold these nets, whatever their degree. */
export function rebuildNets(
  model: Model,
  counts: readonly [number, number],
  chosen?: readonly number[],
  onProgress?: (fraction: number) => void,
): Rebuilding {
  checkNumbers("the numbers of points", counts, 2);
  for (const count of counts) checkWhole("the number of points", count, 4, LIMITS.rebuiltPoints);
  if (DIRECTIONS.some((direction) => model[direction].family !== "lupas"))
    throw new LupasError("splines are of the Lupaş family only, so choose that family first");
  const isCurved = ({ patches }: Source): boolean =>
    patches.flat().some(({ points }) => Math.max(points.length, points[0].length) > 3);
  const sources = sourcesOf(model).filter((source) =>
    chosen
      ? source.nets.some((net) => chosen.includes(net))
      : isCurved(source) || splineAt(model, source.nets[0]),
  );
  if (sources.length === 0) throw new LupasError("there is no spline surface to rebuild");
  const fitEdge = edgeFitter();
  const fits = sources.map((source, k) => {
    onProgress?.(k / sources.length);
    return fitted(model, source, counts, fitEdge);
  });
  return keepingCaps(model, (open) => {
    const rest = deletePatches(
      open,
      sources.flatMap(({ nets }) => nets),
    );
    return {
      model: checkModel(withSplines(rest, [...splinesOf(rest), ...fits.map(({ spline }) => spline)])),
      distance: fits.reduce((most, fit) => Math.max(most, fit.distance), 0),
      count: fits.length,
    };
  });
}

/** What Rebuild did, for people. */
export function describeRebuilding(
  { model, distance, count }: Rebuilding,
  [m, n]: readonly number[],
): string {
  const unit = unitOf(model) ? ` ${unitOf(model)}` : "";
  const percent = formatNumber((100 * distance) / modelSize(model), 2);
  return `Rebuilt ${counted(count, "surface")} with ${m} × ${n} points. The largest distance is ${formatNumber(distance, 3)}${unit}, ${percent} % of the model's size.`;
}

/** One surface to replace. */
interface Source {
  /** Its places among the model's nets. */
  readonly nets: readonly number[];
  /** Its patches or spans, in rows along u. */
  readonly patches: readonly (readonly Surface[])[];
  readonly closed: Readonly<Record<Direction, boolean>>;
}

function sourcesOf(model: Model): Source[] {
  const spans = inSpans(model);
  const firsts = firstPatches(model);
  const grids = findGrids(model.patches, (before, after, direction) =>
    runsStraightOn(model.patches[before], model.patches[after], direction),
  );
  const ofSplines = splineSurfacesOf(model).map((spline, k): Source => {
    const net = model.patches.length + k;
    const all = Array.from({ length: spanCountOf(spline) }, (_, span) =>
      surfaceAt(spans, firsts[net] + span),
    );
    const patches = chunk(all, spansOfSurface(spline).v.length);
    return {
      nets: [net],
      patches,
      closed: { u: closesSmoothly(patches, "u"), v: closesSmoothly(patches, "v") },
    };
  });
  return [
    ...grids.map(({ patches, closed }) => ({
      nets: patches.flat(),
      patches: patches.map((row) => row.map((patch) => surfaceAt(model, patch))),
      closed,
    })),
    ...ofSplines,
  ];
}

/** CAD files mostly write a closed surface as an open one whose ends meet. */
function closesSmoothly(patches: readonly (readonly Surface[])[], direction: Direction): boolean {
  const tolerance = coincidenceTolerance(patches.flat());
  return (direction === "v" ? patches : transpose(patches)).every((run) => {
    const [last, first] = [run[run.length - 1], run[0]];
    const starts = linesOf(first, direction).map((line) => endOf(line, 0));
    const meets = linesOf(last, direction).every((line, k) => coincide(endOf(line, 1), starts[k], tolerance));
    return meets && runsStraightOn(last, first, direction);
  });
}

/** The source over [0, 1]², each patch taking a share that goes with its length. Also the ends of those shares. */
function alongSource({ patches, closed }: Source): { along: SurfaceAlong; breaks: number[][] } {
  const breaks = DIRECTIONS.map((direction) => {
    const bands = direction === "u" ? patches : transpose(patches);
    return sharesOf(
      bands.map((band) =>
        sumOf(band.flatMap((patch) => linesOf(patch, direction).map(({ points }) => pathLength(points)))),
      ),
    );
  });
  const alongPatch = remembered(surfaceAlong);
  const along: SurfaceAlong = (...place) => {
    const [u, v] = place.map((at, k) => {
      const x = closed[DIRECTIONS[k]] ? at - Math.floor(at) : at;
      const index = clamp(bisectRight(breaks[k], x) - 1, 0, breaks[k].length - 2);
      const width = breaks[k][index + 1] - breaks[k][index] || 1;
      return { index, share: clamp((x - breaks[k][index]) / width, 0, 1), speed: 1 / width };
    });
    return rescaled(alongPatch(patches[u.index][v.index])(u.share, v.share), u.speed, v.speed);
  };
  return { along, breaks };
}

/** Three targets to a point of the net leave it no room to wave between them; 32 see the shape of any coarse one. */
const targetCount = (points: number): number => Math.max(32, Math.min(3 * points, 120), 2 * points);

const directionFor = (isClosed: boolean): SplineDirection => (isClosed ? { ...CLOSED_CUBIC } : { degree: 3 });

/** Where along the spline a point has most say. */
const homeOf = ({ count, isClosed }: Axis, index: number): number =>
  isClosed ? ((index - 1 + count) / count) % 1 : index / (count - 1);

type EdgeFitter = (edge: (x: number) => Vec3, axis: Axis, basis: Basis) => readonly Vec3[];

/** Two edges are the same if their ends and quarter points agree to this share of their length. */
const SAME_EDGE = 1e-4;

/** An edge shorter than this share of its distance from the origin is a point but for rounding. */
const POLE_LENGTH = 1e-9;

/** Returns a function that fits an edge, and gives the same points again for an edge that another surface shares. */
function edgeFitter(): EdgeFitter {
  const known: { marks: Vec3[]; points: readonly Vec3[]; kind: string }[] = [];
  return (edge, axis, basis) => {
    const dense = evenSteps(20 * targetCount(axis.count)).map(edge);
    const shares = sharesAlong(dense);
    const atLength = (share: number): Vec3 => {
      const k = clamp(bisectRight(shares, share) - 1, 0, dense.length - 2);
      return edge((k + ((share - shares[k]) / (shares[k + 1] - shares[k]) || 0)) / (dense.length - 1));
    };
    const marks = evenSteps(4).map(atLength);
    const size = pathLength(dense);
    const kind = `${axis.count} ${axis.isClosed} ${kernelOf(basis).shapeKey}`;
    const matches = (others: readonly Vec3[]): boolean =>
      marks.every((mark, k) => distance(mark, others[k]) <= SAME_EDGE * size);
    for (const other of known.filter((each) => each.kind === kind)) {
      if (matches(other.marks)) return other.points;
      if (matches(other.marks.toReversed()))
        return reversing(directionFor(axis.isClosed), axis.count).line(other).points;
    }
    const start = Array.from({ length: axis.count }, (_, k) => atLength(homeOf(axis, k)));
    // A pole stays one point.
    if (size <= POLE_LENGTH * length(marks[0])) return start.map(() => marks[0]);
    const net = { u: axis, v: NO_AXIS, coordinates: Float64Array.from(start.flat()) };
    const targets = evenSteps(4 * targetCount(axis.count)).map((x) => ({ point: atLength(x), x, y: 0 }));
    fitNet(net, (k) => !axis.isClosed && k % (axis.count - 1) === 0, targets);
    const points = pointsIn(net.coordinates);
    known.push({ marks, points, kind });
    return points;
  };
}

const pointsIn = (coordinates: Float64Array): Vec3[] =>
  chunk([...coordinates], 3).map(([x, y, z]) => [x, y, z]);

/** The spline for one source: the edges are fitted first, and then the inner points. */
function fitted(
  model: Model,
  source: Source,
  counts: readonly number[],
  fitEdge: EdgeFitter,
): { spline: SplineSurface; distance: number } {
  const { along, breaks } = alongSource(source);
  const directions = DIRECTIONS.map((direction) => directionFor(source.closed[direction]));
  const [u, v] = DIRECTIONS.map((direction, k) => axisOf(directions[k], counts[k], model[direction]));
  const pointAt = (x: number, y: number): Vec3 => along(x, y).point;
  const start = Array.from({ length: u.count }, (_, i) =>
    Array.from({ length: v.count }, (_, j) => pointAt(homeOf(u, i), homeOf(v, j))),
  );
  for (const end of [0, 1]) {
    if (!u.isClosed) start[end * (u.count - 1)] = [...fitEdge((y) => pointAt(end, y), v, model.v)];
    if (!v.isClosed)
      fitEdge((x) => pointAt(x, end), u, model.u).forEach(
        (point, i) => (start[i][end * (v.count - 1)] = point),
      );
  }
  const net = { u, v, coordinates: Float64Array.from(start.flat(2)) };

  const [xs, ys] = counts.map((count) => evenSteps(targetCount(count)));
  const samples = xs.map((x) => ys.map((y) => pointAt(x, y)));
  // Each target's first place on the spline is its share of the length of its row and of its column.
  const [inU, inV] = [transpose(samples), samples].map((lines) => lines.map(sharesAlong));
  const targets = samples.map((row, i) => row.map((point, j) => ({ point, x: inU[j][i], y: inV[i][j] })));
  const isOnEdge = (axis: Axis, index: number): boolean => !axis.isClosed && index % (axis.count - 1) === 0;
  fitNet(
    net,
    (point) => isOnEdge(u, Math.floor(point / v.count)) || isOnEdge(v, point % v.count),
    targets.flat(),
  );
  return {
    spline: { points: chunk(pointsIn(net.coordinates), v.count), u: directions[0], v: directions[1] },
    distance: largestGap(along, breaks, net, targets),
  };
}

/** So many of the furthest places are looked at more closely. */
const PEAKS = 12;

/** The climb halves its step in position down to this. */
const FINEST_STEP = 1e-4;

/** Measures both ways, at the targets and within every patch of the source, and then climbs from the worst places. */
function largestGap(
  along: SurfaceAlong,
  breaks: readonly number[][],
  net: FlatNet,
  targets: readonly (readonly Target[])[],
): number {
  const closed = [net.u.isClosed, net.v.isClosed];
  const spline = alongNet(net);
  const [onSpline, onSource] = [spline, along].map((surface) => footFinder(surface, closed));
  const cells = [targets.length - 1, targets[0].length - 1];
  const gapAt = (x: number, y: number): number => {
    const [i, j] = [x, y].map((at, k) => Math.min(Math.floor(at * cells[k]), cells[k] - 1));
    const blend = (key: "x" | "y", edge: number, k: number): number => {
      // An edge of the spline may lie beyond the source's, where no foot would find it.
      if (!closed[k] && edge % 1 === 0) return edge;
      const [low, high] = [i, i + 1].map((row) =>
        between([targets[row][j][key], targets[row][j + 1][key]], y * cells[1] - j),
      );
      return between([low, high], x * cells[0] - i);
    };
    const guess = [blend("x", x, 0), blend("y", y, 1)] as const;
    return Math.max(
      onSpline(along(x, y).point, ...guess, 12).gap,
      onSource(spline(...guess).point, x, y, 12).gap,
    );
  };
  const [xs, ys] = breaks.map((own, k) =>
    own.length > cells[k] / 2
      ? [...own, ...own.slice(1).map((end, j) => (end + own[j]) / 2)]
      : evenSteps(cells[k]),
  );
  const found = xs.flatMap((x) => ys.map((y) => ({ x, y, gap: gapAt(x, y) }))).sort((a, b) => b.gap - a.gap);
  return found.slice(0, PEAKS).reduce((most, best) => {
    for (let step = 0.5 / Math.min(...cells); step > FINEST_STEP; step /= 2) {
      const { x: middleX, y: middleY } = best;
      for (const x of [-step, 0, step].map((dx) => clamp(middleX + dx, 0, 1))) {
        for (const y of [-step, 0, step].map((dy) => clamp(middleY + dy, 0, 1))) {
          const gap = gapAt(x, y);
          if (gap > best.gap) best = { x, y, gap };
        }
      }
    }
    return Math.max(most, best.gap);
  }, 0);
}
