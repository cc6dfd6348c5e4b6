// IGES's curves and surfaces, by their type numbers. Each is made where it stands, with its matrices applied.

import { LupasError } from "../../../../basis/errors.ts";
import { evenSteps, type Interval } from "../../../../basis/numbers.ts";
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
import type { Polygon } from "../../../../geometry/polygon.ts";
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
import {
  backwards,
  chainPath,
  linePath,
  type Path,
  piecesOf,
  polyline,
  splinePath,
  stretched,
} from "../paths.ts";
import { cycleGuard, netFrom, NotRead, polygonFrom, Shapes } from "../shapes.ts";
import { ruledCarrier, splineCarrier } from "../spline-carriers.ts";
import { arcOf, conicOf, powerCurve, powerSurface } from "./formulas.ts";
import { runOf, TYPES, vectorAt, type IgesEntity } from "./records.ts";

const NAMES: Readonly<Record<number, string>> = {
  [TYPES.offsetCurve]: "an offset curve",
  [TYPES.offsetSurface]: "an offset surface",
};

/** For each type of analytic surface, the fields that point to its axis and to its reference direction. */
const DIRECTION_FIELDS: Readonly<Record<number, readonly number[]>> = {
  190: [1, 2],
  192: [1, 3],
  194: [1, 4],
  196: [2, 3],
  198: [1, 4],
};

interface IgesSurface {
  readonly carrier: Carrier;
  /** Whether the carrier keeps the file's parameters, so that trimming curves given in them can be used. */
  readonly keepsParameters: boolean;
  /** The curve that bounds a plane. */
  readonly border?: () => Polygon[];
}

/** A refusal that names its entity already. */
class EntityError extends LupasError {}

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
    // Lists of lists can double at each level.
    if (++this.reads > 1e6) throw new LupasError("the file is past the limit of 1,000,000 uses of an entity");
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

  path(id: number, outer = IN_PLACE): Path {
    return this.read(id, outer, ({ type, form }, values, placement) => {
      const [z] = values;
      if (type === TYPES.line)
        return linePath(
          placedBy(placement, vectorAt(values, 0)),
          turnedBy(placement, subtract(vectorAt(values, 3), vectorAt(values, 0))),
          [0, 1],
        );
      if (type === TYPES.arc) {
        const [x, y, startX, startY, endX, endY] = runOf(values, 1, 6);
        const radius = Math.hypot(startX - x, startY - y);
        return arcOf(
          composed(placement, stretched({ ...IN_PLACE, origin: [x, y, z] }, radius)),
          [startX - x, startY - y],
          [endX - x, endY - y],
        );
      }
      if (type === TYPES.conic) return conicOf(runOf(values, 0, 11), placement);
      if (type === TYPES.composite) {
        const pieces = runOf(values, 1, values[0]).flatMap((part) => piecesOf(this.path(part, placement)));
        checkCount("curves", pieces.length);
        return chainPath(pieces);
      }
      if (type === TYPES.points && [11, 12, 13, 63].includes(form)) {
        const width = [0, 2, 3, 6][values[0]];
        const rows = chunk(runOf(values, width === 2 ? 3 : 2, width * values[1]), width || 1);
        return chainPath(polyline(rows.map(([x, y, own = values[2]]) => placedBy(placement, [x, y, own]))));
      }
      if (type === TYPES.curveOnSurface) return this.path(values[3], placement);
      if (type === TYPES.powerCurve) return splinePath(powerCurve(values, placement));
      if (type !== TYPES.splineCurve) throw new NotRead(NAMES[type] ?? `IGES type ${type}`);
      const [count, degree] = [values[0] + 1, values[1]];
      const { knots, polygon, ranges } = this.splineIn(values, 6, [count + degree + 1], count, placement);
      return splinePath(cutCurve(degree, knots[0], polygon), ranges[0]);
    });
  }

  /** An edge of a list of them. Both faces along it get the same pieces. */
  edge(list: number, index: number): Polygon[] {
    const known =
      this.edges.get(`${list} ${index}`) ??
      this.read(list, IN_PLACE, (_, values) => piecesOf(this.path(runOf(values, 5 * index - 4, 1)[0])));
    this.edges.set(`${list} ${index}`, known);
    return known;
  }

  private splineIn(
    values: readonly number[],
    start: number,
    knotCounts: readonly number[],
    count: number,
    placement: Placement,
  ): { knots: number[][]; polygon: Polygon; ranges: Interval[] } {
    let at = start;
    const take = (length: number): number[] => runOf(values, (at += length) - length, length);
    const [knots, weights, numbers] = [knotCounts.map(take), take(count), take(3 * count)];
    if (knots.length > 1) this.shapes.sample(numbers.slice(0, 300));
    const ranges = [0, 2].map((k): Interval => [values[at + k] ?? 0, values[at + k + 1] ?? 0]);
    return { knots, ranges, polygon: placePolygon(placement, { ...polygonFrom(numbers, 3), weights }) };
  }

  carrier(id: number, outer = IN_PLACE): IgesSurface {
    return this.read(id, outer, ({ type, form }, values, placement) => {
      if (type === TYPES.splineSurface) {
        const [counts, degrees] = [[values[0] + 1, values[1] + 1], values.slice(2, 4)];
        const { knots, polygon, ranges } = this.splineIn(
          values,
          9,
          counts.map((count, k) => count + degrees[k] + 1),
          counts[0] * counts[1],
          placement,
        );
        return {
          carrier: splineCarrier(cutSurface(degrees, knots, netFrom(polygon, counts[0])), ranges),
          keepsParameters: true,
        };
      }
      if (type === TYPES.powerSurface)
        return { carrier: splineCarrier(powerSurface(values, placement)), keepsParameters: true };
      if (type === TYPES.revolved) return this.revolved(values, placement);
      if (type === TYPES.extruded) {
        // The point is where the curve's start ends up.
        const path = this.path(values[0], placement);
        return {
          carrier: extrudedCarrier(
            path,
            subtract(placedBy(placement, vectorAt(values, 1)), path.pointAt(path.domain[0])),
            [0, 1],
          ),
          keepsParameters: false,
        };
      }
      if (type === TYPES.ruled)
        return {
          carrier: ruledCarrier(
            [0, 1].map((k) => railOf(this.path(values[k], placement), k === 1 && values[2] === 1)),
          ),
          keepsParameters: false,
        };
      if (type === TYPES.plane) {
        const normal = vectorAt(values, 0);
        const { origin, axes } = composed(
          placement,
          frameAt(scale(normal, values[3] / dot(normal, normal)), normal),
        );
        const border = values[4] ? (): Polygon[] => piecesOf(this.path(values[4], placement)) : undefined;
        return { carrier: planeCarrier(frameAt(origin, axes[2], axes[0])), keepsParameters: false, border };
      }
      if (type < TYPES.planeSurface || type > TYPES.torus)
        throw new NotRead(NAMES[type] ?? `IGES type ${type}`);
      return { carrier: this.analytic(type, form, values, placement), keepsParameters: false };
    });
  }

  private revolved(values: readonly number[], placement: Placement): IgesSurface {
    const axis = this.path(values[0], placement);
    const frame = frameAt(
      axis.pointAt(0),
      scale(subtract(axis.pointAt(1), axis.pointAt(0)), mirrors(placement) ? -1 : 1),
    );
    const [profile, profileType] = [this.path(values[1], placement), this.entityAt(values[1]).type];
    // These have other parameters here than in the file.
    const keepsParameters =
      profileType !== TYPES.composite && !(profileType === TYPES.conic && profile.breaks);
    return {
      carrier: transposed(revolvedCarrier(frame, profile, [values[2], values[3]])),
      keepsParameters,
    };
  }

  /** A plane, cylinder, cone, sphere or torus, which gives its origin and directions as pointers. */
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
