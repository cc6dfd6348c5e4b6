// Loops of free edges, and the flat faces that fill them.
//
// A curve lies in any plane that its control points lie in, whatever its basis. So a loop that is flat stays flat at every
// q, and its face needs no net: the plane and the edges are all there is to it.

import { evenSteps, between, sumOf } from "../../basis/numbers.ts";
import { boxFinder } from "../box-tree.ts";
import { closedWithin } from "../coincidence.ts";
import { type Edge, edgePolygon, edgeCurve, edgeKey, runsAnticlockwise } from "../edges.ts";
import { curveAlong } from "../evaluate/curve.ts";
import { GAUSS_RULE } from "../evaluate/integrals.ts";
import {
  type Model,
  netBounds,
  type CapEdge,
  splinesOf,
  type SplineSurface,
  splineSurfacesOf,
  splineAt,
  capsOf,
} from "../model.ts";
import { type Plane, planeThrough, liesIn, vectorAreaOf, flattener, overlapsItself } from "../plane.ts";
import { endOf } from "../polygon.ts";
import { sourceOf, firstPatches, spansOfSurface, netOfPatch } from "../spans.ts";
import {
  type Vec3,
  diagonalOf,
  widened,
  boundsOf,
  distance,
  dot,
  scale,
  ORIGIN,
  cross,
  subtract,
} from "../vector.ts";

/** An edge of a loop, and whether the loop runs the way that the edge does. */
export interface LoopEdge {
  readonly edge: Edge;
  readonly forwards: boolean;
}

/** A closed chain of free edges: the rim of an opening. */
export interface Loop {
  readonly edges: readonly LoopEdge[];
  /** Points along it, in order. */
  readonly outline: readonly Vec3[];
  /** Only if it is flat. It runs anticlockwise about the normal. */
  readonly plane?: Plane;
}

/** The outer loop comes first and runs anticlockwise about the normal. The holes run the other way. */
export interface FlatFace extends Plane {
  readonly loops: readonly Loop[];
}

/** As shares of the model's size: how far a flat loop may bend, and its edges' ends lie apart. Both allow for a file's rounding. */
const SLACK = { flatness: 1e-5, ends: 2e-4 };

/** How far from a plane a point may be and still count as in it, in model units. */
export const flatWithin = (model: Model): number =>
  SLACK.flatness * diagonalOf(netBounds(model.patches)) + closedWithin(model);

const edgeOfEnd = (end: number): number => end >> 1;
const oppositeEnd = (end: number): number => end ^ 1;

/**
 * The closed loops that these edges make. Each is followed from end to nearest end; a chain that stops short is
 * dropped.
 */
export function loopsOf(model: Model, free: readonly Edge[]): Loop[] {
  if (free.length === 0) return [];
  const polygons = free.map((edge) => edgePolygon(model.patches, edge));
  const reach = SLACK.ends * diagonalOf(netBounds(model.patches));
  const flatness = flatWithin(model);
  // End 2k is the start of edge k, and 2k + 1 its end. A path lists the end by which it enters each edge.
  const ends = polygons.flatMap((polygon) => [endOf(polygon, 0), endOf(polygon, 1)]);
  const near = boxFinder(ends.map((point) => widened(boundsOf([point]), reach)));
  const taken = new Set<number>();
  const endAfter = (path: readonly number[]): number | undefined => {
    const here = ends[oppositeEnd(path[path.length - 1])];
    const open = near(here).filter((end) => end === path[0] || !taken.has(edgeOfEnd(end)));
    const least = Math.min(...open.map((end) => distance(ends[end], here)));
    const nearest = open.filter((end) => distance(ends[end], here) <= least + closedWithin(model));
    if (nearest.includes(path[0])) return path[0];
    if (nearest.length < 2) return nearest[0];
    // Where two openings touch, the loop stays in its plane.
    const plane = planeThrough(
      path.flatMap((end) => polygons[edgeOfEnd(end)].points),
      flatness,
    );
    return (
      nearest.find((end) => plane && liesIn(plane, polygons[edgeOfEnd(end)].points, flatness)) ?? nearest[0]
    );
  };
  return free.flatMap((_, first) => {
    if (taken.has(first)) return [];
    const path: number[] = [];
    for (let end: number | undefined = 2 * first; end !== undefined; end = endAfter(path)) {
      if (end === path[0])
        return loopAlong(
          model,
          path.map((each) => ({ edge: free[edgeOfEnd(each)], forwards: each % 2 === 0 })),
        );
      path.push(end);
      taken.add(edgeOfEnd(end));
    }
    return [];
  });
}

/**
 * An outline has this many points for each leg of an edge's control polygon, since a higher degree can bend more often.
 */
const OUTLINE_STEPS_PER_LEG = 4;

function loopAlong(model: Model, edges: readonly LoopEdge[]): Loop {
  const curves = edges.map(({ edge }) => edgeCurve(model, edge));
  const outline = curves.flatMap((curve, k) => {
    const steps = evenSteps(OUTLINE_STEPS_PER_LEG * (curve.points.length - 1)).slice(0, -1);
    return steps
      .map((x) => (edges[k].forwards ? x : 1 - x))
      .map(curveAlong(curve))
      .map(({ point }) => point);
  });
  const points = curves.flatMap((curve) => curve.points);
  const plane = planeThrough(points, flatWithin(model));
  if (!plane || !liesIn(plane, points, flatWithin(model))) return { edges, outline };
  const side = dot(vectorAreaOf(outline), plane.normal) < 0 ? -1 : 1;
  return { edges, outline, plane: { ...plane, normal: scale(plane.normal, side) } };
}

const reversedLoop = ({ edges, outline, plane }: Loop): Loop => ({
  edges: edges.map(({ edge, forwards }) => ({ edge, forwards: !forwards })).reverse(),
  outline: outline.toReversed(),
  plane: plane && { ...plane, normal: scale(plane.normal, -1) },
});

/** Why a cap cannot be filled: its edges make no closed loop, they leave their plane, or the loops cross. */
export type CapFault = "open" | "bent" | "crossed";

/** The face within the first loop, with the others as its holes. */
export function faceWithin(model: Model, [outer, ...holes]: readonly Loop[]): FlatFace | CapFault {
  const { plane } = outer;
  if (!plane || !holes.every((hole) => hole.plane && liesIn(plane, hole.outline, flatWithin(model))))
    return "bent";
  const loops = [
    outer,
    ...holes.map((hole) => (dot(hole.plane?.normal ?? ORIGIN, plane.normal) > 0 ? reversedLoop(hole) : hole)),
  ];
  const flatten = flattener(plane);
  return overlapsItself(loops.map(({ outline }) => outline.map(flatten))) ? "crossed" : { ...plane, loops };
}

/** The edges of the model's patches that a cap's edge stands for: one, or all those along a side of a spline. */
function edgesMeant(model: Model, given: CapEdge): Edge[] {
  const { along, end } = given;
  if ("patch" in given) return [{ patch: given.patch, along, end }];
  const source = sourceOf(model) ?? model;
  const spline = splinesOf(source)[given.spline] as SplineSurface;
  const first = firstPatches(source)[source.patches.length + splineSurfacesOf(source).indexOf(spline)];
  const { u, v } = spansOfSurface(spline);
  return along === "u"
    ? u.map((_, i) => ({ patch: first + i * v.length + end * (v.length - 1), along, end }))
    : v.map((_, j) => ({ patch: first + end * (u.length - 1) * v.length + j, along, end }));
}

/** The opposite: how a cap names an edge of the model's patches. */
export function capEdgeFor(model: Model, { patch, along, end }: Edge): CapEdge {
  const source = sourceOf(model) ?? model;
  const spline = splineAt(source, netOfPatch(source, patch));
  return spline ? { spline: splinesOf(source).indexOf(spline), along, end } : { patch, along, end };
}

/** For each of the model's caps, its loops, as far as they are closed. A loop belongs to the first cap that names it. */
export function loopsOfCaps(model: Model, loops: readonly Loop[]): (Loop | undefined)[][] {
  const loopAt = new Map(
    loops.flatMap((loop) => loop.edges.map(({ edge }) => [edgeKey(edge), loop] as const)),
  );
  const taken = new Set<Loop | undefined>([undefined]);
  return capsOf(model).map((cap) =>
    cap.loops.map((given) => {
      const loop = edgesMeant(model, given)
        .map((edge) => loopAt.get(edgeKey(edge)))
        .find((each) => !taken.has(each));
      taken.add(loop);
      return loop;
    }),
  );
}

/** A stretch of an edge is halved until that changes its area by less than this share of the face's size, squared. */
const AREA_ACCURACY = 1e-12;

/** Halving stops at this width in position, so that it ends even where the two estimates never agree. */
const SHORTEST_STRETCH = 1e-6;

/** The area of a face, by Green's theorem along its exact edges, to about ten digits. A rough one takes each edge in one step. */
export function areaOfFace(model: Model, face: FlatFace, isRough = false): number {
  const allowed = AREA_ACCURACY * diagonalOf(boundsOf(face.loops[0].outline)) ** 2;
  const swept = ({ edge, forwards }: LoopEdge): number => {
    const along = curveAlong(edgeCurve(model, edge));
    const over = (from: number, to: number): number =>
      GAUSS_RULE.reduce((sum, { at, weight }) => {
        const { point, derivative } = along(between([from, to], at));
        return (
          sum + (weight * (to - from) * dot(cross(subtract(point, face.point), derivative), face.normal)) / 2
        );
      }, 0);
    const refined = (from: number, to: number, rough: number): number => {
      const middle = (from + to) / 2;
      const [first, second] = [over(from, middle), over(middle, to)];
      if (Math.abs(first + second - rough) <= allowed || to - from < SHORTEST_STRETCH) return first + second;
      return refined(from, middle, first) + refined(middle, to, second);
    };
    return (forwards ? 1 : -1) * (isRough ? over(0, 1) : refined(0, 1, over(0, 1)));
  };
  return sumOf(face.loops.flatMap(({ edges }) => edges.map(swept)));
}

/** Whether a face and the patch along one of its edges face opposite ways. They agree if they run along it opposite ways. */
export const isFlippedAt = ({ edge, forwards }: LoopEdge): boolean => runsAnticlockwise(edge) === forwards;
