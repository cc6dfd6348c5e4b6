import { LIMITS } from "../../../basis/arguments.ts";
import { BEZIER } from "../../../basis/basis.ts";
import { LupasError } from "../../../basis/errors.ts";
import { transpose } from "../../../basis/matrix.ts";
import { counted, formatCount } from "../../../basis/phrases.ts";
import { MOST_SPLINE_DEGREE } from "../../../basis/spline.ts";
import { copyModel } from "../../../geometry/accept.ts";
import { checkCount, checkPatchCount } from "../../../geometry/check.ts";
import { chunk } from "../../../geometry/collections.ts";
import {
  modelOf,
  netBounds,
  netsOf,
  type Patch,
  reverseNet,
  type Spline,
  type SplineOption,
  withSplines,
} from "../../../geometry/model.ts";
import { flippedSpline } from "../../../geometry/operations/edit-splines.ts";
import { IN_PLACE, mirrors, type Placement, placePatch, placePolygon } from "../../../geometry/placement.ts";
import type { Polygon } from "../../../geometry/polygon.ts";
import { roundingStep } from "../../../geometry/rounding.ts";
import type { Unit } from "../../../geometry/units.ts";
import { diagonalOf, type Vec3 } from "../../../geometry/vector.ts";
import type { Findings } from "../reader.ts";
import type { OpenedFace } from "./faces.ts";
import { piecesOf, reversalOf, type Path } from "./paths.ts";

/** Something in a file that Lupas has no exact form for. It is left out, and named. */
export class NotRead extends LupasError {}

/** The digits of this many of a file's numbers tell how it was rounded. */
const MOST_NUMBERS = 3000;

/** Collects what a CAD file holds, and what the user must be told about it. */
export class Shapes {
  private readonly patches: Patch[] = [];
  private readonly curves: Polygon[] = [];
  private readonly outlines = new Map<Placement, Set<Polygon>>();
  private readonly skipped = new Map<string, number>();
  private readonly numbers: number[] = [];
  private readonly splines: Spline[] = [];
  private readonly keepsSplines: boolean;
  private patchCount = 0;
  private highDegreeCount = 0;
  private faceCount = 0;
  private trimmedCount = 0;

  constructor({ splines = false }: SplineOption) {
    this.keepsSplines = splines;
  }

  addFace({ patches, spline, outline }: OpenedFace, placement = IN_PLACE, isReversed = false): void {
    checkPatchCount((this.patchCount += patches.length));
    const turns = mirrors(placement) !== isReversed;
    // A spline of one span is a patch, and more can be done with it as one.
    const own = this.keepsSplines && patches.length > 1 ? spline?.() : undefined;
    if (own) this.splines.push(placePatch(placement, turns ? flippedSpline(own) : own));
    else
      for (const patch of patches)
        this.patches.push(placePatch(placement, turns ? reverseNet(patch, "u") : patch));
    const [{ points }] = patches;
    if (
      this.keepsSplines &&
      patches.length > 1 &&
      Math.max(points.length, points[0].length) - 1 > MOST_SPLINE_DEGREE
    )
      this.highDegreeCount++;
    this.faceCount++;
    if (!outline) return;
    this.trimmedCount++;
    // Two faces share an edge, each running its own way along it.
    const known = this.outlines.get(placement) ?? new Set();
    for (const piece of outline) if (!known.has(reversalOf(piece))) known.add(piece);
    this.outlines.set(placement, known);
  }

  addPath(path: Path, placement = IN_PLACE): void {
    if (!path.domain.every(Number.isFinite)) throw new NotRead("an endless line");
    const pieces = piecesOf(path);
    const own = this.keepsSplines && pieces.length > 1 ? path.spline?.() : undefined;
    if (own) this.splines.push(placePolygon(placement, { basis: BEZIER, ...own }));
    else this.addCurves(pieces, placement);
  }

  addCurves(pieces: readonly Polygon[], placement = IN_PLACE): void {
    checkCount("curves", this.curves.length + pieces.length);
    for (const piece of pieces) this.curves.push(placePolygon(placement, piece));
  }

  /** Runs `add`, and counts it as skipped if it meets something that is not read. */
  attempt(add: () => void): void {
    try {
      add();
    } catch (error) {
      const cause = causesOf(error).find((each) => each instanceof NotRead);
      if (!cause) throw error;
      this.skipped.set(cause.message, (this.skipped.get(cause.message) ?? 0) + 1);
    }
  }

  /** Takes note of coordinates as the file gives them. */
  sample(numbers: readonly number[]): void {
    this.numbers.push(...numbers.slice(0, MOST_NUMBERS - this.numbers.length));
  }

  findings(unit?: Unit, notes: readonly string[] = []): Findings {
    const skipped = [...this.skipped]
      .slice(0, 6)
      .map(([what, count]) => `${formatCount(count)} × ${what}`)
      .join(", ");
    if (this.patches.length + this.curves.length + this.splines.length === 0)
      throw new LupasError(
        skipped
          ? `it holds only what is not read: ${skipped}; export it with every surface as a B-spline`
          : "it holds no surface or curve",
      );
    const outlines = [...this.outlines].flatMap(([placement, pieces]) =>
      [...pieces].map((piece) => placePolygon(placement, piece)),
    );
    const curves = [...this.curves, ...outlines]
      .slice(0, LIMITS.curves)
      .map(({ points, weights }) => ({ basis: BEZIER, points, ...(weights && { weights }) }));
    const model = copyModel(
      withSplines(modelOf({ patches: this.patches, curves, ...(unit && { unit }) }), this.splines),
    );
    const step = roundingStep(this.numbers, diagonalOf(netBounds(netsOf(model))));
    const highDegree = `${counted(this.highDegreeCount, "surface")} of a degree above 3 opened as patches. Rebuild makes a cubic spline of such a surface (--rebuild).`;
    const trimmed = `${formatCount(this.trimmedCount)} of ${counted(this.faceCount, "face")} ${this.trimmedCount === 1 ? "is" : "are"} trimmed. Lupas does not trim: each opens as the whole rectangle round it, with its true outline as curves.`;
    return {
      model,
      rounding: { point: 4 * step, weight: 3 * step },
      assumptions: [
        ...notes,
        ...(this.highDegreeCount > 0 ? [highDegree] : []),
        ...(unit ? [`The unit is ${unit}.`] : []),
      ],
      warnings: [
        ...(this.trimmedCount > 0 ? [trimmed] : []),
        ...(this.curves.length + outlines.length > curves.length
          ? [`Outlines past the limit of ${formatCount(LIMITS.curves)} curves were left out.`]
          : []),
        ...(skipped ? [`Left out what is not read: ${skipped}.`] : []),
      ],
    };
  }
}

function causesOf(error: unknown): unknown[] {
  return error instanceof Error && error.cause ? [error, ...causesOf(error.cause)] : [error];
}

/** Points from a run of numbers. With `premultiplied`, the last of each is a weight that the others are multiplied by. */
export function polygonFrom(numbers: readonly number[], dimension: number, premultiplied = false): Polygon {
  const rows = chunk(numbers, dimension + Number(premultiplied));
  const points = rows
    .map((row): Vec3 => [row[0], row[1], dimension > 2 ? row[2] : 0])
    .map((point, k) => (premultiplied ? divided(point, rows[k][dimension]) : point));
  return premultiplied ? { points, weights: rows.map((row) => row[dimension]) } : { points };
}

const divided = ([x, y, z]: Vec3, weight: number): Vec3 => [x / weight, y / weight, z / weight];

/** The net of a list in which u runs fastest. */
export function netFrom({ points, weights }: Polygon, across: number): Patch {
  if (!(across >= 2 && points.length >= across && points.length % across === 0))
    throw new LupasError(`${counted(points.length, "point")} make no rows of ${across}`);
  return { points: transpose(chunk(points, across)), weights: weights && transpose(chunk(weights, across)) };
}

/** Returns a function that refuses an entity which, by way of others, is made from itself. */
export function cycleGuard(): <T>(name: string, make: () => T) => T {
  const open = new Set<string>();
  return (name, make) => {
    if (open.has(name)) throw new LupasError(`${name} refers to itself`);
    if (open.size > 200) throw new LupasError(`${name} is nested past the limit of 200 levels`);
    open.add(name);
    try {
      return make();
    } finally {
      open.delete(name);
    }
  };
}
