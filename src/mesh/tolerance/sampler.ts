// The tolerance sampler chooses where to put a model's vertices, so that no point of the surface is further
// than a tolerance from the triangles, with few to spare.
//
// Patches that seams tie together form a strip, which has one list of positions. So neighbours share their
// edge vertices. A patch lies in two strips, one for u and one for v, and their lists make its grid of cells.
//
//      one strip, one list              one cell
//      |   |  | |  |    |               d · · · c     a b c d   vertices
//      +---+--+-+--+----+               · · · ⁄ ·     ·         checkpoints: points of the true surface,
//      |   patch 0      |               · · ⁄ · ·               whose distance to the two triangles is
//      +---+--+-+--+----+  seam         · ⁄ · · ·               the cell's error
//      |   patch 1      |               a · · · b
//      +---+--+-+--+----+
//
// Each round measures every cell and blames its error on the segment in u, the one in v, or both (measure.ts).
// Error grows with the square of a segment's length, so a segment with error e should become √(e / tolerance)
// segments. That is its demand. A list is respaced so that all its segments meet equal shares (spacing.ts).
//
//   1. Settle: a few rounds on a small mesh move the samples to where the shape bends. They also predict the
//      number of triangles, so a hopeless tolerance is refused before any large mesh exists.
//   2. Mend: the full mesh is measured, with a closer look at cells that may hide something between their
//      checkpoints (unevenness.ts, notch.ts). Strips that fail are refined, until none does.
//
// The tolerance is therefore measured, not proved. The tests judge it by a dense search of their own.

import { LupasError } from "../../basis/errors.ts";
import { formatNumber } from "../../basis/phrases.ts";
import { closedWithin, coincide } from "../../geometry/coincidence.ts";
import { edgeKey, edgePolygon } from "../../geometry/edges.ts";
import { degreeOf, type Direction, DIRECTIONS, type Model, otherDirection } from "../../geometry/model.ts";
import type { Join } from "../../geometry/seams/gaps.ts";
import { slotOf, type Strip } from "../../geometry/seams/strips.ts";
import { topologyOf } from "../../geometry/seams/topology.ts";
import { inSpans } from "../../geometry/spans.ts";
import { checkTriangleCount, evenPositions, type Grid, type Layout } from "../layout.ts";
import { notFinite } from "../net.ts";
import { layoutOf, spread, type Ties, tiesOf } from "../ties.ts";
import { isSqueezed } from "./checkpoints.ts";
import { type Measurement, type Measurer, measurer } from "./measure.ts";
import { redistribute, subdivide, symmetrize, totalOf } from "./spacing.ts";

/** What the sampler needs to know beside the tolerance. */
export interface SamplingOptions {
  /** No segment is longer than about one over this. Shading needs samples even where the shape is flat. */
  readonly minSegments?: number;
  /** The part of the tolerance that rounding the vertices will use up. */
  readonly rounding?: number;
  readonly onProgress?: (fraction: number) => void;
}

/** With four steps a side, a parabola can peak 1/15 above the largest error seen; this leaves a little more room. */
const CHECKPOINT_MARGIN = 0.92;
/** Aiming a little lower than is accepted lets most strips pass at the first try. */
const AIM = 0.95;
/** The first round measures a mesh too coarse for the square law to hold; three leave two that can be trusted. */
const SETTLING_ROUNDS = 3;
/** While the spacing settles, the mesh is held to about this many cells, so that a refusal comes at once. */
const SETTLING_CELLS = 20_000;
/** The early respacings only find where the shape bends, which this share of the segments shows as well. */
const EARLY_SHARES = [0.5, 0.7];
/** Nor does one list grow past this meanwhile: on a single long patch it could have all the cells to itself. */
const SETTLING_SEGMENTS = 1000;
/** While settling, a flat stretch demands at least this much, so up to 50 of its segments merge in a round. */
const LEAST_SETTLING_DEMAND = 0.02;
/**
 * For this many rounds of mending, a patch whose strip fails anyway gets no closer look, as its cells are about to change.
 * Most strips pass by then. One that does not may need what a closer look finds.
 */
const ROUNDS_WITHOUT_CLOSER_LOOK = 2;
/** After this many rounds of mending, failing segments are only cut up, which always ends. */
const RESPACING_ROUNDS = 8;
/** If no more than this share of a list fails, cutting those up adds fewer triangles than another round is worth. */
const FEW_FAILING = 0.02;
/** Each round at least halves a failing segment, and a position has 53 bits, so more rounds cannot help. */
const LAST_ROUND = 80;
/** Past this many patches each is a small part of the model, and mostly needs only a segment or two. */
const MANY_PATCHES = 500;

/**
 * The least that a passing segment demands while its strip is mended. At first it may double in length to make room for
 * the failing ones, and the steps of 0.06 bring that to 0.92 by the last respacing, where it hardly gives way.
 * Otherwise two crossing strips can hand the same error back and forth for ever.
 */
const leastMendingDemand = (attempt: number): number => 0.5 + 0.06 * attempt;

/** The segments that a strip starts with, for each degree of its first patch. */
const FIRST_SEGMENTS_PER_DEGREE = { usual: 2, manyPatches: 1 / 3 };

/** A list that so many respacings have not cured is short of segments, whatever the estimate says. */
const RESPACINGS_ON_ESTIMATE = 3;

/** A total demand that passes a whole number by less than this is rounding, and gets no further segment. */
const DEMAND_ROUNDING = 1e-6;

/** Places samples so that no point of the surface is further than `tolerance` from the mesh. */
export function toleranceLayout(given: Model, tolerance: number, options: SamplingOptions = {}): Layout {
  const model = inSpans(given);
  if (!(tolerance > 0 && tolerance < Infinity)) {
    throw new LupasError(`the tolerance must be a positive finite number, not ${tolerance}`);
  }
  const sampler = new Sampler(model, tolerance, options);
  // A quarter, so that what no sample can follow leaves most of the tolerance to the rest.
  const squeezed = model.patches.findIndex((_, patch) => isSqueezed(model, patch, tolerance / 4));
  if (squeezed >= 0) {
    throw new LupasError(
      `patches[${squeezed}]: its weights span too much for ${sampler.cause} in double precision`,
    );
  }
  for (let round = 0; round < LAST_ROUND; round++) {
    const blames = sampler.measure(round);
    // The number of rounds is not known ahead, so each reports three tenths of what is left.
    options.onProgress?.(1 - 0.7 ** (round + 1));
    if (round < SETTLING_ROUNDS) sampler.settle(blames, round);
    else if (!sampler.mend(blames, round - SETTLING_ROUNDS)) return sampler.layout();
  }
  throw new LupasError(`${sampler.cause} cannot be met: the weights span too much for double precision`);
}

/** A layout in the making. Lists named in the plural have one entry per strip, or per patch for the grids. */
class Sampler {
  /** Names the tolerance in messages. */
  readonly cause: string;
  readonly #model: Model;
  /** The largest error at a checkpoint that passes. */
  readonly #accepted: number;
  readonly #minSegments: number;
  /** Set when rounding alone would use up most of the tolerance. */
  readonly #excessRounding: number;
  readonly #ties: Ties;
  readonly #strips: readonly Strip<Join>[];
  /** By `slotOf`, the strip that each direction of each patch lies in. */
  readonly #stripAt: Uint32Array;
  readonly #fewest: number[];
  readonly #positions: Float64Array[] = [];
  readonly #grids: Grid[] = [];
  readonly #measurer: Measurer;
  /** Has fewer checkpoints, for the settling rounds. */
  readonly #roughMeasurer: Measurer;
  readonly #measurements: Measurement[] = [];
  /** The patches whose samples have changed since they were measured. */
  readonly #moved = new Set<number>();

  constructor(model: Model, tolerance: number, { minSegments = 1, rounding = 0 }: SamplingOptions) {
    this.cause = `a tolerance of ${formatNumber(tolerance)}`;
    this.#model = model;
    this.#accepted = CHECKPOINT_MARGIN * Math.max(tolerance - rounding, tolerance / 2);
    this.#minSegments = minSegments;
    this.#excessRounding = rounding > tolerance / 2 ? rounding : 0;
    this.#ties = tiesOf(model);
    this.#strips = this.#ties.strips;
    this.#stripAt = new Uint32Array(2 * model.patches.length);
    this.#fewest = this.#strips.map((strip) =>
      Math.max(Math.ceil(minSegments), fewestSegments(model, strip)),
    );
    this.#measurer = measurer(model, true, this.#ties.zipped);
    this.#roughMeasurer = measurer(model, true, this.#ties.zipped, 2);
    const starts: Float64Array[] = [];
    const perDegree =
      FIRST_SEGMENTS_PER_DEGREE[model.patches.length > MANY_PATCHES ? "manyPatches" : "usual"];
    this.#strips.forEach(({ members }, s) => {
      for (const { patch, direction } of members) this.#stripAt[slotOf(patch, direction)] = s;
      const degree = degreeOf(model.patches[members[0].patch], members[0].direction);
      const count = Math.max(this.#fewest[s], Math.ceil(degree * perDegree));
      starts[count] ??= evenPositions(count);
      this.#place(s, starts[count]);
    });
  }

  /** Brings the measurements up to date, and returns for each strip the error blamed on each segment. */
  measure(round: number): Float64Array[] {
    const closely = round >= SETTLING_ROUNDS;
    this.#grids.forEach((grid, patch) => {
      if (this.#moved.has(patch) || (closely && this.#measurements[patch].isRough)) {
        this.#measurements[patch] = closely
          ? this.#measurer(patch, grid, this.#accepted)
          : this.#roughMeasurer(patch, grid);
      }
    });
    this.#moved.clear();
    const blames = (): Float64Array[] => this.#strips.map((strip) => blameOf(strip, this.#measurements));
    if (!closely) return blames();
    const passing =
      round < SETTLING_ROUNDS + ROUNDS_WITHOUT_CLOSER_LOOK && blames().map((blame) => this.#passes(blame));
    this.#measurements.forEach((measurement, patch) => {
      if (!passing || DIRECTIONS.every((direction) => passing[this.#stripAt[slotOf(patch, direction)]]))
        measurement.lookCloser();
    });
    return blames();
  }

  /** Respaces the strips, free to make them coarser as well as finer. */
  settle(blames: Float64Array[], round: number): void {
    const isLast = round === SETTLING_ROUNDS - 1;
    const demands = blames.map((blame, s) => this.#demand(s, blame, LEAST_SETTLING_DEMAND));
    const counts = demands.map((demand, s) => this.#count(s, demand));
    const cells = this.#cells(counts);
    if (isLast || Number.isNaN(cells)) this.#checkFeasible(cells);
    // Every patch is allowed its first 2 × 2 cells on top of that.
    const restraint = Math.min(
      EARLY_SHARES[round] ?? 1,
      Math.sqrt((SETTLING_CELLS + 4 * this.#grids.length) / cells),
    );
    counts.forEach((wanted, s) => {
      if (wanted === blames[s].length && this.#passes(blames[s])) return;
      const count = isLast
        ? wanted
        : Math.max(Math.min(Math.ceil(wanted * restraint), SETTLING_SEGMENTS), this.#fewest[s]);
      this.#place(s, redistribute(this.#positions[s], demands[s], count));
    });
  }

  /** Refines the strips that fail, and returns whether there were any. */
  mend(blames: Float64Array[], attempt: number): boolean {
    blames.forEach((blame, s) => {
      if (this.#passes(blame)) return;
      // Cutting up a few segments of many costs little, and cannot upset the others as respacing does.
      const failing = blame.filter((error) => !(error <= this.#accepted)).length;
      if (attempt < RESPACING_ROUNDS && failing > FEW_FAILING * blame.length) {
        const demand = this.#demand(s, blame, leastMendingDemand(attempt));
        const extra = attempt >= RESPACINGS_ON_ESTIMATE ? 1 : 0;
        const count = Math.max(this.#count(s, demand), demand.length + extra);
        this.#checkFeasible(count);
        this.#place(s, redistribute(this.#positions[s], demand, count));
      } else {
        const demand = blame.map((error) => Math.sqrt(error / this.#accepted));
        this.#place(s, subdivide(this.#positions[s], demand));
      }
    });
    this.#checkFeasible(this.#cells(this.#positions.map((positions) => positions.length - 1)));
    return this.#moved.size > 0;
  }

  layout(): Layout {
    return {
      ...layoutOf(this.#model, this.#grids, this.#ties),
      diagonals: this.#measurements.map(({ diagonals }) => diagonals),
      error: this.#measurements.reduce((largest, { error }) => Math.max(largest, error), 0),
    };
  }

  #place(s: number, positions: Float64Array): void {
    const strip = this.#strips[s];
    this.#positions[s] = strip.twisted ? symmetrize(positions) : positions;
    spread(this.#model, strip, this.#positions[s], this.#grids);
    for (const { patch } of strip.members) this.#moved.add(patch);
  }

  #passes(blame: Float64Array): boolean {
    return blame.every((error) => error <= this.#accepted);
  }

  #demand(s: number, blame: Float64Array, least: number): Float64Array {
    const positions = this.#positions[s];
    const target = AIM * this.#accepted;
    return blame.map((error, i) =>
      Math.max(Math.sqrt(error / target), this.#minSegments * (positions[i + 1] - positions[i]), least),
    );
  }

  #count(s: number, demand: Float64Array): number {
    return Math.max(Math.ceil(totalOf(demand) - DEMAND_ROUNDING), this.#fewest[s]);
  }

  #cells(counts: readonly number[]): number {
    const along = (patch: number, direction: "u" | "v"): number =>
      counts[this.#stripAt[slotOf(patch, direction)]];
    return this.#grids.reduce((sum, _, patch) => sum + along(patch, "u") * along(patch, "v"), 0);
  }

  #checkFeasible(cells: number): void {
    if (Number.isNaN(cells)) throw notFinite();
    checkTriangleCount(2 * cells, this.cause);
    if (this.#excessRounding > 0) {
      throw new LupasError(
        `${this.cause} is finer than 32-bit vertices can hold: this far from their origin they round by ${formatNumber(this.#excessRounding, 2)}`,
      );
    }
  }
}

/** For each segment of the strip, the largest error that any of its patches blames on it. */
export function blameOf(
  { members, twisted }: Strip<Join>,
  measurements: readonly Record<Direction, Float64Array>[],
): Float64Array {
  const blame = new Float64Array(measurements[members[0].patch][members[0].direction].length);
  for (const { patch, direction, reversed } of members) {
    const errors = measurements[patch][direction];
    for (let i = 0; i < errors.length; i++) {
      const k = reversed ? blame.length - 1 - i : i;
      blame[k] = Math.max(blame[k], errors[i]);
    }
  }
  return twisted ? blame.map((error, k) => Math.max(error, blame[blame.length - 1 - k])) : blame;
}

/** With fewer than three segments, a loop or the space between two poles would have no area. */
export function fewestSegments(model: Model, { members }: Strip<Join>): number {
  const { collapsed } = topologyOf(model.patches);
  const tolerance = closedWithin(model);
  const closesUp = members.some(({ patch, direction }) => {
    const isPole = (end: 0 | 1): boolean =>
      collapsed.has(edgeKey({ patch, along: otherDirection(direction), end }));
    const isLoop = (end: 0 | 1): boolean => {
      const edge = { patch, along: direction, end };
      const { points } = edgePolygon(model.patches, edge);
      return !collapsed.has(edgeKey(edge)) && coincide(points[0], points[points.length - 1], tolerance);
    };
    return isLoop(0) || isLoop(1) || (isPole(0) && isPole(1));
  });
  return closesUp ? 3 : 1;
}
