// STEP's points, curves, surfaces and faces, as paths, carriers and opened faces.
//
// An entity's fields are read by their place, from 0, and field 0 is nearly always a name. The comment on each
// function lists the fields that it reads, in order, so that `CIRCLE(name, frame, radius)` has its radius in field 2.
// A "sense" is false where something runs or faces against what it is made from.

import { checkWhole, isList, isRecord, LIMITS } from "../../../../basis/arguments.ts";
import { within } from "../../../../basis/errors.ts";
import { clamp, type Interval } from "../../../../basis/numbers.ts";
import { checkCount } from "../../../../geometry/check.ts";
import { cached } from "../../../../geometry/collections.ts";
import { cutCurve, cutSurface } from "../../../../geometry/operations/b-spline.ts";
import { frameAt, type Placement } from "../../../../geometry/placement.ts";
import { netOfLines, type Polygon } from "../../../../geometry/polygon.ts";
import { distance, normalize, scale, type Vec3 } from "../../../../geometry/vector.ts";
import {
  type Carrier,
  coneCarrier,
  extrudedCarrier,
  planeCarrier,
  revolvedCarrier,
  torusCarrier,
} from "../carriers.ts";
import { type OpenedFace, openFace } from "../faces.ts";
import { parameterOn } from "../path-search.ts";
import {
  chainPath,
  ellipsePath,
  hyperbolaPath,
  linePath,
  parabolaPath,
  partOfPath,
  type Path,
  piecesOf,
  splinePath,
  stretched,
  stretchOf,
} from "../paths.ts";
import { backwards, polyline, wrapped } from "../pieces.ts";
import { cycleGuard, NotRead, Shapes } from "../shapes.ts";
import { splineCarrier } from "../spline-carriers.ts";
import { Entity, type FieldRef, type Value } from "./entities.ts";

/**
 * Reads CARTESIAN_POINT(name, coordinates), DIRECTION(name, coordinates), VERTEX_POINT(name, point) or VECTOR(name,
 * direction, length).
 */
export function vectorOf(entity: Entity): Vec3 {
  if (entity.type === "VERTEX_POINT" && entity.at(1).type !== entity.type) return vectorOf(entity.at(1));
  if (entity.type === "VECTOR" && entity.at(1).type === "DIRECTION")
    return scale(normalize(vectorOf(entity.at(1))), entity.number(2));
  const [x = 0, y = 0, z = 0] = entity.numbers(1);
  return [x, y, z];
}

/**
 * Reads AXIS2_PLACEMENT_3D(name, origin, z axis, x axis), AXIS2_PLACEMENT_2D(name, origin, x axis) or
 * AXIS1_PLACEMENT(name, origin, z axis). Any axis may be left out.
 */
export function frameOf(entity: Entity): Placement {
  const [first, second] = [2, 3].map((field) => (entity.has(field) ? vectorOf(entity.at(field)) : undefined));
  const origin = vectorOf(entity.at(1));
  return entity.type.endsWith("2D")
    ? frameAt(origin, [0, 0, 1], first)
    : frameAt(origin, first ?? [0, 0, 1], second);
}

/**
 * The fields of a spline, whether it is written as one entity or, with its weights, as several parts.
 *
 * `shape` is (degree, points, form, closed, self-intersecting) for a curve. A surface has two degrees and two flags
 * for closed. The multiplicities in each direction follow, and then the distinct knots in each. Uniform,
 * quasi-uniform and Bézier splines list no knots, since their type implies them.
 */
function splineFields(entity: Entity, kind: "CURVE" | "SURFACE") {
  const shapeLength = kind === "CURVE" ? 5 : 7;
  const isSimple = entity.parts.size === 1;
  const boxed = (values: readonly Value[] = []): FieldRef[] => values.map((value) => ({ value }));
  const shape = boxed(isSimple ? entity.fields.slice(1) : entity.parts.get(`B_SPLINE_${kind}`));
  const knotFields = isSimple
    ? shape.slice(shapeLength)
    : boxed(entity.parts.get(`B_SPLINE_${kind}_WITH_KNOTS`));
  if (shape.length < shapeLength) entity.refuse("fields are missing");
  const knotsAlong = (k: number, degree: number, count: number): number[] => {
    checkWhole("the degree", degree, 1, LIMITS.degree);
    const all = Array.from({ length: count + degree + 1 }, (_, j) => j - degree);
    if (entity.type.includes("QUASI_UNIFORM")) return all.map((knot) => clamp(knot, 0, count - degree));
    if (entity.type.includes("BEZIER"))
      return all.map((knot) => clamp(Math.ceil(knot / degree), 0, (count - 1) / degree));
    if (!entity.type.includes("WITH_KNOTS")) return all;
    const [repeats, values] = [k, k + (kind === "CURVE" ? 1 : 2)].map((place) =>
      entity.numbers(knotFields[place] ?? { value: null }),
    );
    if (repeats.length !== values.length || repeats.some((each) => !(each >= 1 && each <= 2 * degree + 2)))
      entity.refuse("its knots and their multiplicities do not match");
    return values.flatMap((value, j) => new Array<number>(Math.round(repeats[j])).fill(value));
  };
  return { shape, knotsAlong, weights: boxed(entity.parts.get(`RATIONAL_B_SPLINE_${kind}`)).at(0) };
}

const SPLINE = /B_SPLINE|UNIFORM|BEZIER/;
/** An edge's curve that is wrapped in more others than this is taken for a cycle. */
const MOST_WRAPPERS = 20;
/** This many points of each row of a spline show how the file rounds. */
const POINTS_SAMPLED = 8;

/** Reads the geometry of representations whose unit of angle is so many radians. What is used twice is read once. */
export class Geometry {
  private readonly radians: number;
  private readonly shapes: Shapes;
  private readonly guard = cycleGuard();

  constructor(radians: number, shapes: Shapes) {
    this.radians = radians;
    this.shapes = shapes;
  }

  readonly path = cached((entity: Entity): Path => this.guard(`#${entity.id}`, () => this.readPath(entity)));
  readonly carrier = cached((entity: Entity): Carrier =>
    this.guard(`#${entity.id}`, () => this.readCarrier(entity)),
  );

  /** Reads ADVANCED_FACE or FACE_SURFACE(name, bounds, surface, sense), or a bare surface as a face without edges. */
  readonly face = cached((entity: Entity): OpenedFace => {
    const isBare = !entity.type.includes("FACE_SURFACE") && entity.type !== "ADVANCED_FACE";
    const surface = isBare ? entity : entity.at(2);
    const carrier = this.carrier(surface);
    const uses = isBare ? [] : entity.all(1).flatMap((bound) => this.usesOf(bound));
    // An edge that is used twice is a cut through the face, and does not bound it.
    const counts = new Map<Entity, number>();
    for (const { edge } of uses) counts.set(edge, (counts.get(edge) ?? 0) + 1);
    const edges = uses.filter(({ edge }) => counts.get(edge) === 1).flatMap(({ pieces }) => pieces);
    // A rectangle that runs backwards in just one of u and v faces the other way.
    const runsBack =
      surface.type === "RECTANGULAR_TRIMMED_SURFACE" && surface.isFalse(6) !== surface.isFalse(7);
    return within(`#${entity.id}`, () =>
      openFace({ carrier, edges, isOriented: true, isReversed: runsBack !== (!isBare && entity.isFalse(3)) }),
    );
  });

  /**
   * The edges of FACE_BOUND(name, loop, sense), each the way that the bound runs. The loop is a single vertex,
   * POLY_LOOP(name, points) or EDGE_LOOP(name, uses), where a use is ORIENTED_EDGE(name, *, *, edge, sense).
   */
  private usesOf(bound: Entity): { edge: Entity; pieces: readonly Polygon[] }[] {
    const loop = bound.at(1);
    const turned = (pieces: readonly Polygon[], isBack: boolean): readonly Polygon[] =>
      isBack !== bound.isFalse(2) ? backwards(pieces) : pieces;
    if (loop.type === "VERTEX_LOOP") return [];
    if (loop.type === "POLY_LOOP") {
      const corners = loop.all(1).map(vectorOf);
      return [{ edge: loop, pieces: turned(polyline([...corners, ...corners.slice(0, 1)]), false) }];
    }
    return loop
      .all(1)
      .map((use) => ({ edge: use.at(3), pieces: turned(this.edge(use.at(3)), use.isFalse(4)) }));
  }

  /**
   * Reads EDGE_CURVE(name, start, end, curve, sense). The vertices delimit an edge, and its curve may run further.
   */
  private readonly edge = cached((edge: Entity): Polygon[] => {
    const [start, end] = [1, 2].map((field) => vectorOf(edge.at(field)));
    let curve = edge.at(3);
    let forwards = !edge.isFalse(4);
    for (let depth = 0; /^(SURFACE|SEAM|TRIMMED|INTERSECTION)_CURVE$/.test(curve.type); depth++) {
      if (depth > MOST_WRAPPERS) curve.refuse("it refers to itself");
      if (curve.type === "TRIMMED_CURVE" && curve.isFalse(4)) forwards = !forwards;
      curve = curve.at(1);
    }
    if (curve.type === "LINE") return distance(start, end) > 0 ? polyline([start, end]) : [];
    const path = this.path(curve);
    // An edge from a vertex back to itself is all of its curve, even if that does not quite close.
    const isLoop = edge.at(1) === edge.at(2) && !path.period;
    const wholeRange = forwards ? path.domain : path.domain.toReversed();
    const [from, to] = isLoop ? wholeRange : [start, end].map((point) => parameterOn(path, point));
    return stretchOf(path, from, to, forwards);
  });

  private polygon(owner: Entity, points: FieldRef, weights?: FieldRef): Polygon {
    const polygon = {
      points: owner.all(points).map(vectorOf),
      weights: weights === undefined ? undefined : owner.numbers(weights),
    };
    this.shapes.sample(polygon.points.slice(0, POINTS_SAMPLED).flat());
    return polygon;
  }

  /**
   * Reads a spline, or one of these:
   * - LINE(name, point, vector) and POLYLINE(name, points)
   * - CIRCLE(name, frame, radius) and PARABOLA(name, frame, focal distance)
   * - ELLIPSE and HYPERBOLA(name, frame, semi-axis in x, semi-axis in y)
   * - SURFACE_CURVE, SEAM_CURVE and INTERSECTION_CURVE(name, curve in space, …)
   * - TRIMMED_CURVE(name, curve, first trim, second trim, sense)
   * - COMPOSITE_CURVE(name, segments), where a segment is (continuity, sense, curve)
   */
  private readPath(entity: Entity): Path {
    const { type } = entity;
    if (type === "LINE") return linePath(vectorOf(entity.at(1)), vectorOf(entity.at(2)));
    if (type === "CIRCLE") return ellipsePath(stretched(frameOf(entity.at(1)), entity.number(2)));
    if (type === "ELLIPSE")
      return ellipsePath(stretched(frameOf(entity.at(1)), entity.number(2), entity.number(3)));
    if (type === "HYPERBOLA")
      return hyperbolaPath(stretched(frameOf(entity.at(1)), entity.number(2), entity.number(3)));
    if (type === "PARABOLA") return parabolaPath(stretched(frameOf(entity.at(1)), entity.number(2)));
    if (type === "POLYLINE") return chainPath(polyline(entity.all(1).map(vectorOf)));
    if (/^(SURFACE|SEAM|INTERSECTION)_CURVE$/.test(type)) return this.path(entity.at(1));
    if (type === "TRIMMED_CURVE")
      return chainPath(stretchOf(this.path(entity.at(1)), ...this.trimsOf(entity), !entity.isFalse(4)));
    if (type === "COMPOSITE_CURVE") {
      const parts = entity
        .all(1)
        .map((segment) => ({ pieces: this.bounded(segment.at(2)), isBack: segment.isFalse(1) }));
      checkCount(
        "curves",
        parts.reduce((sum, { pieces }) => sum + pieces.length, 0),
      );
      return chainPath(parts.flatMap(({ pieces, isBack }) => (isBack ? backwards(pieces) : pieces)));
    }
    if (!SPLINE.test(type)) throw new NotRead(type.slice(0, 60));
    const { shape, knotsAlong, weights } = splineFields(entity, "CURVE");
    const degree = entity.number(shape[0]);
    const polygon = this.polygon(entity, shape[1], weights);
    return within(`#${entity.id}`, () =>
      splinePath(cutCurve(degree, knotsAlong(0, degree, polygon.points.length), polygon)),
    );
  }

  /** All of a curve that must have ends, as pieces. */
  bounded(entity: Entity): Polygon[] {
    const path = this.path(entity);
    if (!path.domain.every(Number.isFinite)) throw new NotRead("an endless line");
    return piecesOf(path);
  }

  /**
   * The parameters at the ends of a TRIMMED_CURVE. A trim is a point, a parameter, or both; the point is preferred.
   */
  private trimsOf(entity: Entity): [number, number] {
    const path = this.path(entity.at(1));
    const factor = /^(CIRCLE|ELLIPSE)$/.test(entity.at(1).type) ? this.radians : 1;
    const [from, to] = [2, 3].map((field) => {
      const point = entity.list(field).find((value) => !isList(value) && isRecord(value));
      return point
        ? parameterOn(path, vectorOf(entity.at({ value: point })))
        : factor * entity.number({ value: entity.list(field)[0] });
    });
    return [from, to];
  }

  /**
   * Reads a spline, a rectangle of another surface, or one of these:
   * - PLANE(name, frame)
   * - CYLINDRICAL_SURFACE and SPHERICAL_SURFACE(name, frame, radius)
   * - CONICAL_SURFACE(name, frame, radius, half angle)
   * - TOROIDAL_SURFACE(name, frame, major radius, minor radius); a degenerate one adds whether its outer sheet is meant
   * - SURFACE_OF_REVOLUTION(name, curve, axis) and SURFACE_OF_LINEAR_EXTRUSION(name, curve, vector)
   *
   * `pathOf` gives the curve that a swept surface is made from.
   */
  private readCarrier(entity: Entity, pathOf = this.path): Carrier {
    const { type } = entity;
    if (type === "PLANE") return planeCarrier(frameOf(entity.at(1)));
    if (type === "CYLINDRICAL_SURFACE") return coneCarrier(frameOf(entity.at(1)), entity.number(2));
    if (type === "CONICAL_SURFACE")
      return coneCarrier(frameOf(entity.at(1)), entity.number(2), entity.number(3) * this.radians);
    if (type === "SPHERICAL_SURFACE") return torusCarrier(frameOf(entity.at(1)), 0, entity.number(2));
    if (type === "DEGENERATE_TOROIDAL_SURFACE")
      return torusCarrier(
        frameOf(entity.at(1)),
        (entity.isFalse(4) ? -1 : 1) * Math.abs(entity.number(2)),
        entity.number(3),
      );
    if (type === "TOROIDAL_SURFACE")
      return torusCarrier(frameOf(entity.at(1)), entity.number(2), entity.number(3));
    if (type === "SURFACE_OF_REVOLUTION") return revolvedCarrier(frameOf(entity.at(2)), pathOf(entity.at(1)));
    if (type === "SURFACE_OF_LINEAR_EXTRUSION")
      return extrudedCarrier(pathOf(entity.at(1)), vectorOf(entity.at(2)));
    if (type === "RECTANGULAR_TRIMMED_SURFACE") return this.rectangle(entity);
    if (!SPLINE.test(type)) throw new NotRead(type.slice(0, 60));
    const { shape, knotsAlong, weights } = splineFields(entity, "SURFACE");
    const degrees = shape.slice(0, 2).map((field) => entity.number(field));
    const rows = entity
      .list(shape[2])
      .map((value, i) => this.polygon(entity, { value }, weights && { value: entity.list(weights)[i] }));
    const counts = [rows.length, rows[0]?.points.length ?? 0];
    return within(`#${entity.id}`, () =>
      splineCarrier(
        cutSurface(
          degrees,
          degrees.map((degree, k) => knotsAlong(k, degree, counts[k])),
          netOfLines(rows),
        ),
      ),
    );
  }

  /** A trimmed curve in the parameters of the curve that it is cut from, which is how a rectangle on its surface counts. */
  private readonly pathWithOwnParameters = (entity: Entity): Path => {
    if (entity.type !== "TRIMMED_CURVE") return this.path(entity);
    const whole = this.path(entity.at(1));
    const [from, to] = this.trimsOf(entity);
    const forwards = !entity.isFalse(4);
    const way = forwards ? 1 : -1;
    const { period } = whole;
    const end = period ? from + way * (wrapped(way * (to - from), period) || period) : to;
    return partOfPath(whole, from, end, forwards ? from : 0);
  };

  /** Reads RECTANGULAR_TRIMMED_SURFACE(name, surface, u1, u2, v1, v2, sense in u, sense in v). */
  private rectangle(entity: Entity): Carrier {
    const surface = entity.at(1);
    const isSwept = surface.type.startsWith("SURFACE_OF");
    const whole = isSwept ? this.readCarrier(surface, this.pathWithOwnParameters) : this.carrier(surface);
    const domains = [0, 1].map((k): Interval => {
      const ends = [2, 3].map(
        (field) => entity.number(field + 2 * k) * (isAngleOf(surface, k) ? this.radians : 1),
      );
      const period = whole.periods[k];
      if (!period) return [Math.min(...ends), Math.max(...ends)];
      // Round a closed surface, the sense says which of the two ways is meant.
      const [from, to] = entity.isFalse(6 + k) ? ends.toReversed() : ends;
      return [from, to > from ? to : to + period];
    });
    return { ...whole, domains, isBorder: undefined };
  }
}

/** Whether parameter k of a surface is an angle, and so in the file's unit of angle. */
function isAngleOf(surface: Entity, k: number): boolean {
  const { type } = surface;
  if (type === (k === 0 ? "SURFACE_OF_LINEAR_EXTRUSION" : "SURFACE_OF_REVOLUTION")) {
    const curve = surface.at(1).type === "TRIMMED_CURVE" ? surface.at(1).at(1) : surface.at(1);
    return curve.type === "CIRCLE" || curve.type === "ELLIPSE";
  }
  return (k === 0 ? /CYLINDRICAL|CONICAL|SPHERICAL|TOROIDAL|REVOLUTION/ : /SPHERICAL|TOROIDAL/).test(type);
}
