// A flat face that the file's other faces bound all round needs no trimming: it is a cap on their free edges.
//
// So the trimmed flat faces are set aside, and the flat loops of free edges among the rest are found. A face whose
// outline is just some of those loops becomes a cap on them. Any other comes back as a trimmed face.

import { BEZIER } from "../../../basis/basis.ts";
import { copyModel } from "../../../geometry/accept.ts";
import { boxFinder } from "../../../geometry/box-tree.ts";
import { once, cached } from "../../../geometry/collections.ts";
import { edgeCurve } from "../../../geometry/edges.ts";
import { curveAlong } from "../../../geometry/evaluate/curve.ts";
import { curveProjector } from "../../../geometry/evaluate/search.ts";
import {
  type Patch,
  type SplineSurface,
  type Model,
  netsOf,
  withNets,
  type CapEdge,
  withCaps,
  withSplines,
  modelOf,
  pointsOf,
  type Curve,
} from "../../../geometry/model.ts";
import { type Placement, placePolygon } from "../../../geometry/placement.ts";
import { type Plane, planeThrough, liesIn } from "../../../geometry/plane.ts";
import type { Polygon } from "../../../geometry/polygon.ts";
import type { Rounding } from "../../../geometry/rounding.ts";
import { freeLoopsOf } from "../../../geometry/seams/find.ts";
import { type Loop, capEdgeFor, faceWithin } from "../../../geometry/seams/flat-faces.ts";
import { joinRounded } from "../../../geometry/seams/snap.ts";
import { inSpans } from "../../../geometry/spans.ts";
import { diagonalOf, boundsOf, type Vec3, holds, widened } from "../../../geometry/vector.ts";

/** A face where it stands, as patches or as one spline. */
export interface PlacedFace {
  readonly patches: readonly Patch[];
  readonly spline?: SplineSurface;
  /** The edges of a trimmed face. They are not yet placed, so that an edge of two faces is still one object. */
  readonly outline?: readonly Polygon[];
  readonly placement: Placement;
}

/** The model of these faces, with caps in place of those that can be, and the faces that are left. */
export function withFlatFacesCapped(
  faces: readonly PlacedFace[],
  rounding: Rounding,
): { model: Model; faces: readonly PlacedFace[] } {
  const planes = new Map(faces.map((face) => [face, face.outline && planeOf(face)]));
  const others = faces.filter((face) => !planes.get(face));
  if (others.length === faces.length || others.length === 0) return { model: modelOfFaces(faces), faces };

  const bare = modelOfFaces(others);
  const joined = joinRounded(netsOf(bare), rounding).patches;
  const spans = inSpans(withNets(bare, joined));
  const free = new Set(freeLoopsOf(spans).filter(({ plane }) => plane));
  const capped = new Map<PlacedFace, Loop[]>();
  for (const [face, plane] of planes) {
    const loops = plane && loopsRound(face, plane, spans, free);
    if (!loops) continue;
    capped.set(face, loops);
    for (const loop of loops) free.delete(loop);
  }

  const left = faces.filter((face) => !capped.has(face));
  // The flat faces that stay trimmed come back between the others, and move their numbers up.
  const placesOfOthers = (countOf: (face: PlacedFace) => number): number[] =>
    left
      .flatMap((face) => new Array<PlacedFace>(countOf(face)).fill(face))
      .flatMap((face, k) => (planes.get(face) ? [] : k));
  const patchPlaces = placesOfOthers((face) => patchesOf([face]).length);
  const splinePlaces = placesOfOthers(({ spline }) => (spline ? 1 : 0));
  const renumbered = (edge: CapEdge): CapEdge =>
    "patch" in edge
      ? { ...edge, patch: patchPlaces[edge.patch] }
      : { ...edge, spline: splinePlaces[edge.spline] };
  const caps = [...capped.values()].map((loops) => ({
    loops: loops.map(({ edges }) => renumbered(capEdgeFor(spans, edges[0].edge))),
  }));
  return { model: withCaps(left.length === others.length ? bare : modelOfFaces(left), caps), faces: left };
}

const patchesOf = (faces: readonly PlacedFace[]): Patch[] =>
  faces.flatMap(({ patches, spline }) => (spline ? [] : patches));

const modelOfFaces = (faces: readonly PlacedFace[]): Model =>
  copyModel(
    withSplines(
      modelOf({ patches: patchesOf(faces) }),
      faces.flatMap(({ spline }) => spline ?? []),
    ),
  );

/** A face is flat within this share of its size, since files give six digits or more. */
const FLATNESS = 1e-5;

function planeOf({ patches }: PlacedFace): Plane | undefined {
  const points = pointsOf(patches);
  const tolerance = FLATNESS * diagonalOf(boundsOf(points));
  const plane = planeThrough(points, tolerance);
  return plane && liesIn(plane, points, tolerance) ? plane : undefined;
}

/** A face's own edges and its neighbours' may differ by this share of its size, as their curves are often fitted apart. */
const SAME_EDGE = 1e-3;

/** The loops that run along all of a face's outline, the outer one first, if there are such. */
function loopsRound(
  { outline = [], placement }: PlacedFace,
  plane: Plane,
  model: Model,
  free: ReadonlySet<Loop>,
): Loop[] | undefined {
  const curves = outline.map((piece) => ({ basis: BEZIER, ...placePolygon(placement, piece) }));
  const bounds = boundsOf(curves.flatMap(({ points }) => points));
  const reach = SAME_EDGE * diagonalOf(bounds);
  const isOnOutline = onCurvesTest(curves, reach);
  const edgesOfLoop = ({ edges }: Loop): Curve[] => edges.map(({ edge }) => edgeCurve(model, edge));
  const middleOf = (curve: Curve): Vec3 => curveAlong(curve)(0.5).point;
  const loops = [...free]
    .filter((loop) => holds(widened(bounds, reach), loop.outline[0]) && liesIn(plane, loop.outline, reach))
    .filter((loop) => edgesOfLoop(loop).map(middleOf).every(isOnOutline))
    .sort((a, b) => diagonalOf(boundsOf(b.outline)) - diagonalOf(boundsOf(a.outline)));
  if (loops.length === 0 || !curves.map(middleOf).every(onCurvesTest(loops.flatMap(edgesOfLoop), reach)))
    return undefined;
  // A string is the reason why the loops bound no face.
  return typeof faceWithin(model, loops) === "string" ? undefined : loops;
}

/** Returns a test of whether a point is within `reach` of any of the curves. */
function onCurvesTest(curves: readonly Curve[], reach: number): (point: Vec3) => boolean {
  const near = once(() => boxFinder(curves.map(({ points }) => widened(boundsOf(points), reach))));
  const projectorOf = cached((k) => curveProjector(curves[k]));
  return (point) => near()(point).some((k) => projectorOf(k)(point).gap <= reach);
}
