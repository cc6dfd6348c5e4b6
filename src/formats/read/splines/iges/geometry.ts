// IGES's curves and surfaces, by their type numbers. Each is made where it stands, with its matrices applied.
//
// An entity is a list of numbers, its `values`, counted here from 0 after the type. The comment on each function
// lists them in order. Where one names another entity, it is a pointer: that entity's line in the directory.

import { LupasError } from "../../../../basis/errors.ts";
import { between, evenSteps, type Interval } from "../../../../basis/numbers.ts";
import { checkCount } from "../../../../geometry/check.ts";
import { chunk } from "../../../../geometry/collections.ts";
import { cutCurve, type CutCurve, cutSurface } from "../../../../geometry/operations/b-spline.ts";
import {
  composed,
  frameAt,
  IN_PLACE,
  mirrors,
  placedBy,
  type Placement,
  placePolygon,
  turnedBy,
} from "../../../../geometry/placement.ts";
import { sharesAlong, type Polygon } from "../../../../geometry/polygon.ts";
import { dot, scale, subtract, type Vec3 } from "../../../../geometry/vector.ts";
import { LineError } from "../../../text/refusal.ts";
import {
  type Carrier,
  coneCarrier,
  extrudedCarrier,
  planeCarrier,
  revolvedCarrier,
  torusCarrier,
  transposed,
} from "../carriers.ts";
import { chainPath, linePath, type Path, piecesOf, splinePath, stretched } from "../paths.ts";
import { backwards, polyline } from "../pieces.ts";
import { cycleGuard, netFrom, NotRead, polygonFrom, Shapes } from "../shapes.ts";
import { ruledCarrier, splineCarrier } from "../spline-carriers.ts";
import { arcOf, conicOf, powerCurve, powerSurface } from "./formulas.ts";
import { POLYLINE_FORMS, runOf, TYPES, vectorAt, type IgesEntity } from "./records.ts";

/** What to call the types that are not read. */
const NAMES: Readonly<Record<number, string>> = {
  [TYPES.offsetCurve]: "an offset curve",
  [TYPES.offsetSurface]: "an offset surface",
};

/** For each type of analytic surface, the fields that point to its axis and to its reference direction. */
const DIRECTION_FIELDS: Readonly<Record<number, readonly number[]>> = {
  [TYPES.planeSurface]: [1, 2],
  [TYPES.cylinder]: [1, 3],
  [TYPES.cone]: [1, 4],
  [TYPES.sphere]: [2, 3],
  [TYPES.torus]: [1, 4],
};

/** Lists of lists can double at each level, so the uses of entities are counted as they are met. */
const MOST_READS = 1e6;
/** This many numbers of each spline surface show how the file rounds. */
const NUMBERS_SAMPLED = 300;

interface IgesSurface {
  readonly carrier: Carrier;
  /** Whether the carrier keeps the file's parameters, so that trimming curves given in them can be used. */
  readonly keepsParameters: boolean;
  /** The curve that bounds a plane. */
  readonly border?: () => Polygon[];
}

/** A refusal that names its entity already. */
class EntityError extends LupasError {}

/** Reads the curves and surfaces of one file, and remembers which entities it has used. */
export class IgesGeometry {
  /** The entities that others are made from. */
  readonly used = new Set<IgesEntity>();
  private readonly entities: ReadonlyMap<number, IgesEntity>;
  private readonly shapes: Shapes;
  private readonly guard = cycleGuard();
  private readonly edges = new Map<string, Polygon[]>();
  private reads = 0;

  constructor(entities: ReadonlyMap<number, IgesEntity>, shapes: Shapes) {
    this.entities = entities;
    this.shapes = shapes;
  }

  entityAt(id: number): IgesEntity {
    const entity = this.entities.get(Math.abs(id));
    if (!entity) throw new LupasError(`there is no entity ${id}`);
    return entity;
  }

  /** Reads the entity that a pointer names, given where its owner stands. A refusal names the innermost entity. */
  read<T>(
    id: number,
    outer: Placement,
    make: (entity: IgesEntity, values: readonly number[], placement: Placement) => T,
  ): T {
    const entity = this.entityAt(id);
    this.reads++;
    if (this.reads > MOST_READS)
      throw new LupasError("the file is past the limit of 1,000,000 uses of an entity");
    this.used.add(entity);
    try {
      return this.guard(`entity ${id}`, () =>
        make(entity, entity.values(), composed(outer, this.matrix(entity.transform))),
      );
    } catch (error) {
      if (!(error instanceof LupasError) || error instanceof EntityError || error instanceof LineError)
        throw error;
      throw new EntityError(`entity ${id} (type ${entity.type}): ${error.message}`, { cause: error });
    }
  }

  /**
   * Reads a matrix of three rows, each with three values that turn and one that moves. It may have a matrix of its
   * own.
   */
  matrix(id: number): Placement {
    if (id === 0) return IN_PLACE;
    return this.read(id, IN_PLACE, (_, values, after) => {
      const [x, y, z, origin] = [0, 1, 2, 3].map((k): Vec3 => [
        values[k] ?? 0,
        values[k + 4] ?? 0,
        values[k + 8] ?? 0,
      ]);
      return composed(after, { origin, axes: [x, y, z] });
    });
  }

  /** Reads any curve. `outer` is where its owner stands. */
  path(id: number, outer = IN_PLACE): Path {
    return this.read(id, outer, ({ type, form }, values, placement) => {
      if (type === TYPES.line) return lineOf(values, placement);
      if (type === TYPES.arc) return circularArcOf(values, placement);
      if (type === TYPES.conic) return conicOf(runOf(values, 0, 11), placement);
      if (type === TYPES.composite) return this.composite(values, placement);
      if (type === TYPES.points && POLYLINE_FORMS.includes(form)) return polylineOf(values, placement);
      // Value 3 is the same curve in space.
      if (type === TYPES.curveOnSurface) return this.path(values[3], placement);
      if (type === TYPES.powerCurve) return splinePath(powerCurve(values, placement));
      if (type === TYPES.splineCurve) return this.splineCurve(values, placement);
      throw new NotRead(NAMES[type] ?? `IGES type ${type}`);
    });
  }

  /** Curves one after another: their count, and a pointer to each. */
  private composite(values: readonly number[], placement: Placement): Path {
    const pieces = runOf(values, 1, values[0]).flatMap((part) => piecesOf(this.path(part, placement)));
    checkCount("curves", pieces.length);
    return chainPath(pieces);
  }

  /** A B-spline curve: the index of its last point, its degree, four flags, and then what `splineIn` reads. */
  private splineCurve(values: readonly number[], placement: Placement): Path {
    const [lastIndex, degree] = values;
    const count = lastIndex + 1;
    const { knots, polygon, ranges } = this.splineIn(values, 6, [count + degree + 1], count, placement);
    return splinePath(cutCurve(degree, knots[0], polygon), ranges[0]);
  }

  /**
   * An edge of an edge list, counted from 1. The list has a count and then five values for each edge, of which the
   * first is its curve. Both faces along an edge get the same pieces.
   */
  edge(list: number, index: number): Polygon[] {
    const known =
      this.edges.get(`${list} ${index}`) ??
      this.read(list, IN_PLACE, (_, values) => piecesOf(this.path(runOf(values, 5 * index - 4, 1)[0])));
    this.edges.set(`${list} ${index}`, known);
    return known;
  }

  /**
   * From `start` on, a B-spline has its knots in each direction, its weights, its points, and the ranges that are
   * used.
   */
  private splineIn(
    values: readonly number[],
    start: number,
    knotCounts: readonly number[],
    count: number,
    placement: Placement,
  ): { knots: number[][]; polygon: Polygon; ranges: Interval[] } {
    let at = start;
    const take = (length: number): number[] => {
      const run = runOf(values, at, length);
      at += length;
      return run;
    };
    const knots = knotCounts.map(take);
    const weights = take(count);
    const numbers = take(3 * count);
    if (knots.length > 1) this.shapes.sample(numbers.slice(0, NUMBERS_SAMPLED));
    const ranges = [0, 2].map((k): Interval => [values[at + k] ?? 0, values[at + k + 1] ?? 0]);
    return { knots, ranges, polygon: placePolygon(placement, { ...polygonFrom(numbers, 3), weights }) };
  }

  /** Reads any surface. `outer` is where its owner stands. */
  carrier(id: number, outer = IN_PLACE): IgesSurface {
    return this.read(id, outer, ({ type, form }, values, placement) => {
      if (type === TYPES.splineSurface) return this.splineSurface(values, placement);
      if (type === TYPES.powerSurface)
        return { carrier: splineCarrier(powerSurface(values, placement)), keepsParameters: true };
      if (type === TYPES.revolved) return this.revolved(values, placement);
      if (type === TYPES.extruded) return this.extruded(values, placement);
      if (type === TYPES.ruled) return this.ruled(form, values, placement);
      if (type === TYPES.plane) return this.plane(values, placement);
      if (type < TYPES.planeSurface || type > TYPES.torus)
        throw new NotRead(NAMES[type] ?? `IGES type ${type}`);
      return { carrier: this.analytic(type, form, values, placement), keepsParameters: false };
    });
  }

  /** A B-spline surface: the last index in u and in v, the two degrees, five flags, and then what `splineIn` reads. */
  private splineSurface(values: readonly number[], placement: Placement): IgesSurface {
    const counts = [values[0] + 1, values[1] + 1];
    const degrees = values.slice(2, 4);
    const knotCounts = counts.map((count, k) => count + degrees[k] + 1);
    const { knots, polygon, ranges } = this.splineIn(values, 9, knotCounts, counts[0] * counts[1], placement);
    const carrier = splineCarrier(cutSurface(degrees, knots, netFrom(polygon, counts[0])), ranges);
    return { carrier, keepsParameters: true };
  }

  /** A "tabulated cylinder": a curve, and the point that its start is moved to. */
  private extruded(values: readonly number[], placement: Placement): IgesSurface {
    const path = this.path(values[0], placement);
    const step = subtract(placedBy(placement, vectorAt(values, 1)), path.pointAt(path.domain[0]));
    return { carrier: extrudedCarrier(path, step, [0, 1]), keepsParameters: false };
  }

  /**
   * A ruled surface: two curves, and 1 if the start of the first is joined to the end of the second. Form 1 joins them at
   * equal shares of their parameters. Form 0 does so by length, which no rational surface can follow in general.
   */
  private ruled(
    form: number,
    [first, second, direction]: readonly number[],
    placement: Placement,
  ): IgesSurface {
    const paths = [first, second].map((id) => this.path(id, placement));
    const rails = paths.map((path, k) => railOf(path, k === 1 && direction === 1));
    if (form === 0 && !keepPace(paths[0], paths[1], direction === 1))
      this.shapes.doubts.add(
        "A ruled surface should join its two curves at equal lengths. It is joined at equal parameters, which changes its shape between them.",
      );
    return { carrier: ruledCarrier(rails), keepsParameters: false };
  }

  /** The plane A x + B y + C z = D: those four numbers, and the curve that bounds it, or 0. */
  private plane(values: readonly number[], placement: Placement): IgesSurface {
    const normal = vectorAt(values, 0);
    const { origin, axes } = composed(
      placement,
      frameAt(scale(normal, values[3] / dot(normal, normal)), normal),
    );
    const border = values[4] ? (): Polygon[] => piecesOf(this.path(values[4], placement)) : undefined;
    return { carrier: planeCarrier(frameAt(origin, axes[2], axes[0])), keepsParameters: false, border };
  }

  /** A surface of revolution: a line for its axis, its profile, and its first and last angles. In IGES the angle is v. */
  private revolved(values: readonly number[], placement: Placement): IgesSurface {
    const axis = this.path(values[0], placement);
    const frame = frameAt(
      axis.pointAt(0),
      scale(subtract(axis.pointAt(1), axis.pointAt(0)), mirrors(placement) ? -1 : 1),
    );
    const profile = this.path(values[1], placement);
    const profileType = this.entityAt(values[1]).type;
    // These have other parameters here than in the file.
    const keepsParameters =
      profileType !== TYPES.composite && !(profileType === TYPES.conic && profile.breaks);
    return {
      carrier: transposed(revolvedCarrier(frame, profile, [values[2], values[3]])),
      keepsParameters,
    };
  }

  /**
   * An analytic surface. Its origin and directions are pointers, and in form 1 a reference direction comes last.
   * - plane: origin, normal
   * - cylinder: origin, axis, radius
   * - cone: origin, axis, radius, half angle in degrees
   * - sphere: centre, radius, axis
   * - torus: centre, axis, major radius, minor radius
   */
  private analytic(type: number, form: number, values: readonly number[], placement: Placement): Carrier {
    const vector = (pointer: number): Vec3 => this.read(pointer, IN_PLACE, (_, own) => vectorAt(own, 0));
    // Only form 1 has a reference direction, and only in that form does a sphere have an axis.
    const [axis, towards] = (DIRECTION_FIELDS[type] ?? []).map((k, place) =>
      form === 1 || (place === 0 && type !== TYPES.sphere)
        ? turnedBy(placement, vector(values[k]))
        : undefined,
    );
    const frame = frameAt(placedBy(placement, vector(values[0])), axis ?? [0, 0, 1], towards);
    if (type === TYPES.planeSurface) return planeCarrier(frame);
    if (type < TYPES.sphere)
      return coneCarrier(frame, values[2], type === TYPES.cone ? (values[3] * Math.PI) / 180 : 0);
    return type === TYPES.sphere
      ? torusCarrier(frame, 0, values[1])
      : torusCarrier(frame, values[2], values[3]);
  }
}

/** A line: its start and its end. */
function lineOf(values: readonly number[], placement: Placement): Path {
  const start = vectorAt(values, 0);
  return linePath(
    placedBy(placement, start),
    turnedBy(placement, subtract(vectorAt(values, 3), start)),
    [0, 1],
  );
}

/** A circular arc: the z of its plane, and then x and y of its centre, its start and its end. */
function circularArcOf(values: readonly number[], placement: Placement): Path {
  const [z, x, y, startX, startY, endX, endY] = runOf(values, 0, 7);
  const radius = Math.hypot(startX - x, startY - y);
  const circle = composed(placement, stretched({ ...IN_PLACE, origin: [x, y, z] }, radius));
  return arcOf(circle, [startX - x, startY - y], [endX - x, endY - y]);
}

/**
 * A list of points: its layout, their count, and the points. Layout 1 has a common z and then x and y of each, layout 2
 * has x, y and z, and layout 3 adds a vector to each point.
 */
function polylineOf(values: readonly number[], placement: Placement): Path {
  const [layout, count, commonZ] = values;
  const width = [0, 2, 3, 6][layout];
  const rows = chunk(runOf(values, layout === 1 ? 3 : 2, width * count), width || 1);
  return chainPath(polyline(rows.map(([x, y, z = commonZ]) => placedBy(placement, [x, y, z]))));
}

/** One side of a ruled surface, with a break at each end of each piece. Where its knots give none, they are even. */
function railOf(path: Path, isBack: boolean): CutCurve {
  const pieces = piecesOf(path);
  const knots = [
    path.domain[0],
    ...(path.breaks ?? []).filter((knot) => knot > path.domain[0] && knot < path.domain[1]),
    path.domain[1],
  ];
  const breaks = knots.length === pieces.length + 1 ? knots : evenSteps(pieces.length);
  return isBack ? { pieces: backwards(pieces), breaks: breaks.map((t) => -t).reverse() } : { pieces, breaks };
}

/** Rulings that are off by less than this share of a curve's length hardly move the surface between them. */
const SAME_PACE = 0.01;

/** Whether two curves have covered the same share of their lengths at each share of their parameters. */
function keepPace(first: Path, second: Path, isSecondBackwards: boolean): boolean {
  const [ours, theirs] = [first, second].map((path) =>
    evenSteps(32).map((share) => path.pointAt(between(path.domain, share))),
  );
  const theirShares = sharesAlong(isSecondBackwards ? theirs.reverse() : theirs);
  return sharesAlong(ours).every((share, k) => Math.abs(share - theirShares[k]) <= SAME_PACE);
}
