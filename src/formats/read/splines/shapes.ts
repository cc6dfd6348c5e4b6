// The CAD readers add each face and curve that they find to one `Shapes`. It then builds the model, and the notes on
// what was trimmed, hidden or left out.

import { LIMITS } from "../../../basis/arguments.ts";
import { BEZIER } from "../../../basis/basis.ts";
import { LupasError } from "../../../basis/errors.ts";
import { transpose } from "../../../basis/matrix.ts";
import { counted, formatCount } from "../../../basis/phrases.ts";
import { MOST_SPLINE_DEGREE } from "../../../basis/spline.ts";
import { copyCurve, copySpline } from "../../../geometry/accept.ts";
import { checkCount, checkPatchCount } from "../../../geometry/check.ts";
import { chunk } from "../../../geometry/collections.ts";
import {
  degreeOf,
  DIRECTIONS,
  netBounds,
  type Patch,
  reverseNet,
  type SplineCurve,
  type SplineOption,
  splinesOf,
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
import { type PlacedFace, withFlatFacesCapped } from "./flat-caps.ts";
import { piecesOf, type Path } from "./paths.ts";
import { reversalOf } from "./pieces.ts";

/** Something in a file that Lupas has no exact form for. It is left out, and named. */
export class NotRead extends LupasError {}

/** The digits of this many of a file's numbers tell how it was rounded. */
const MOST_NUMBERS = 3000;
/** Points and weights that are meant to be the same may differ by this many steps of the file's last digit. */
const ROUNDING_STEPS = { point: 4, weight: 3 };
/** A message names no more than this many kinds of thing that were left out. */
const MOST_KINDS_NAMED = 6;
/** Reading is recursive, so deeper nesting is refused before it can overflow the stack. */
const DEEPEST_NESTING = 200;

interface Found {
  readonly faces: PlacedFace[];
  readonly curves: Polygon[];
  readonly splineCurves: SplineCurve[];
}

const countOf = ({ faces, curves, splineCurves }: Found): number =>
  faces.length + curves.length + splineCurves.length;

/** Collects what a CAD file holds, and what the user must be told about it. */
export class Shapes {
  private readonly shown: Found = { faces: [], curves: [], splineCurves: [] };
  private readonly hidden: Found = { faces: [], curves: [], splineCurves: [] };
  private current = this.shown;
  /** How often each thing that is not read was met. */
  private readonly skipped = new Map<string, number>();
  /** Where a shape may differ from what the file means. */
  readonly doubts = new Set<string>();
  private readonly numbers: number[] = [];
  private readonly keepsSplines: boolean;
  private patchCount = 0;

  constructor({ splines = false }: SplineOption) {
    this.keepsSplines = splines;
  }

  /** Adds one use of a face. An assembly may add the same face in many placements. */
  addFace({ patches, spline, outline }: OpenedFace, placement = IN_PLACE, isReversed = false): void {
    this.patchCount += patches.length;
    checkPatchCount(this.patchCount);
    // A mirror turns a face inside out, which reversing it undoes.
    const turns = mirrors(placement) !== isReversed;
    // A spline of one span is a patch, and more can be done with it as one.
    const own = this.keepsSplines && patches.length > 1 ? spline?.() : undefined;
    this.current.faces.push({
      patches: patches.map((patch) => placePatch(placement, turns ? reverseNet(patch, "u") : patch)),
      spline: own && placePatch(placement, turns ? flippedSpline(own) : own),
      outline,
      placement,
    });
  }

  /** Adds a curve, as one spline if splines are kept and it can be one, or else as pieces. */
  addPath(path: Path, placement = IN_PLACE): void {
    if (!path.domain.every(Number.isFinite)) throw new NotRead("an endless line");
    const pieces = piecesOf(path);
    const own = this.keepsSplines && pieces.length > 1 ? path.spline?.() : undefined;
    if (own) this.current.splineCurves.push(placePolygon(placement, { basis: BEZIER, ...own }));
    else this.addCurves(pieces, placement);
  }

  addCurves(pieces: readonly Polygon[], placement = IN_PLACE): void {
    checkCount("curves", this.current.curves.length + pieces.length);
    for (const piece of pieces) this.current.curves.push(placePolygon(placement, piece));
  }

  /** Runs `add`, and sets aside what it adds if the file hides that. */
  hiddenIf(isHidden: boolean, add: () => void): void {
    const before = this.current;
    if (isHidden) this.current = this.hidden;
    try {
      add();
    } finally {
      this.current = before;
    }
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

  /** Takes note of coordinates as the file gives them, to learn how it rounds. */
  sample(numbers: readonly number[]): void {
    this.numbers.push(...numbers.slice(0, MOST_NUMBERS - this.numbers.length));
  }

  /** The model and its notes. Hidden shapes are used only if there are no others, and an empty file is refused. */
  findings(unit?: Unit, notes: readonly string[] = []): Findings {
    const skipped = [...this.skipped]
      .slice(0, MOST_KINDS_NAMED)
      .map(([what, count]) => `${formatCount(count)} × ${what}`)
      .concat(this.skipped.size > MOST_KINDS_NAMED ? ["and more"] : [])
      .join(", ");
    const found = countOf(this.shown) > 0 ? this.shown : this.hidden;
    if (countOf(found) === 0)
      throw new LupasError(
        skipped
          ? `it holds only what is not read: ${skipped}; export it with every surface as a B-spline`
          : "it holds no surface or curve",
      );
    const step = roundingStep(
      this.numbers,
      diagonalOf(netBounds(found.faces.flatMap(({ patches }) => patches))),
    );
    const rounding = { point: ROUNDING_STEPS.point * step, weight: ROUNDING_STEPS.weight * step };
    const { model, faces } = withFlatFacesCapped(found.faces, rounding);
    const curves = [...found.curves, ...outlinesOf(faces)];
    const whole = {
      ...model,
      curves: curves
        .slice(0, LIMITS.curves)
        .map(({ points, weights }) => copyCurve({ basis: BEZIER, points, ...(weights && { weights }) })),
      ...(unit && { unit }),
    };
    return {
      model: withSplines(whole, [...splinesOf(model), ...found.splineCurves.map(copySpline)]),
      rounding,
      assumptions: [...notes, ...this.onDegrees(faces), ...(unit ? [`The unit is ${unit}.`] : [])],
      warnings: [
        ...onTrimming(faces, found.faces.length),
        ...(curves.length > LIMITS.curves
          ? [`Outlines past the limit of ${formatCount(LIMITS.curves)} curves were left out.`]
          : []),
        ...(skipped ? [`Left out what is not read: ${skipped}.`] : []),
        ...this.doubts,
        ...this.onHidden(),
      ],
    };
  }

  private onDegrees(faces: readonly PlacedFace[]): string[] {
    const isHigh = ({ patches }: PlacedFace): boolean =>
      patches.length > 1 &&
      DIRECTIONS.some((direction) => degreeOf(patches[0], direction) > MOST_SPLINE_DEGREE);
    const count = this.keepsSplines ? faces.filter(isHigh).length : 0;
    const way = "Rebuild makes a cubic spline of such a surface (--rebuild).";
    return count > 0 ? [`${counted(count, "surface")} of a degree above 3 opened as patches. ${way}`] : [];
  }

  private onHidden(): string[] {
    const { faces, curves, splineCurves } = this.hidden;
    if (countOf(this.hidden) === 0) return [];
    if (countOf(this.shown) === 0)
      return ["The file marks all its shapes as hidden. They were opened all the same."];
    const curveCount = curves.length + splineCurves.length;
    const parts = [
      faces.length > 0 && counted(faces.length, "face"),
      curveCount > 0 && counted(curveCount, "curve"),
    ];
    return [`Left out what the file marks as hidden: ${parts.filter(Boolean).join(" and ")}.`];
  }
}

function onTrimming(faces: readonly PlacedFace[], total: number): string[] {
  const count = faces.filter(({ outline }) => outline).length;
  const subject = `${formatCount(count)} of ${counted(total, "face")} ${count === 1 ? "is" : "are"} trimmed.`;
  return count > 0
    ? [
        `${subject} Lupas does not trim: each opens as the whole rectangle round it, with its true outline as curves.`,
      ]
    : [];
}

/** The edges of the trimmed faces, each once, where they stand. */
function outlinesOf(faces: readonly PlacedFace[]): Polygon[] {
  const known = new Map<Placement, Set<Polygon>>();
  for (const { outline = [], placement } of faces.filter((face) => face.outline)) {
    const pieces = known.get(placement) ?? new Set();
    // Two faces share an edge, each running its own way along it.
    for (const piece of outline) if (!pieces.has(reversalOf(piece))) pieces.add(piece);
    known.set(placement, pieces);
  }
  return [...known].flatMap(([placement, pieces]) =>
    [...pieces].map((piece) => placePolygon(placement, piece)),
  );
}

/** An error and all that it wraps, since readers add a place to an error by wrapping it. */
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
    if (open.size > DEEPEST_NESTING)
      throw new LupasError(`${name} is nested past the limit of ${DEEPEST_NESTING} levels`);
    open.add(name);
    try {
      return make();
    } finally {
      open.delete(name);
    }
  };
}
