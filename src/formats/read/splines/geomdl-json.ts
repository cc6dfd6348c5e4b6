// The JSON that geomdl (NURBS-Python) exports. Points run v fastest, and are not premultiplied.

import { checkList, checkNumbers, isList, isRecord, refuseValue } from "../../../basis/arguments.ts";
import { within } from "../../../basis/errors.ts";
import { transpose } from "../../../basis/matrix.ts";
import { checkPoint } from "../../../geometry/check.ts";
import { rearrange } from "../../../geometry/model.ts";
import { cutCurve, cutSurface } from "../../../geometry/operations/b-spline.ts";
import type { Polygon } from "../../../geometry/polygon.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { openFace } from "./faces.ts";
import { chainPath, piecesOf, splinePath, type Path } from "./paths.ts";
import { polyline } from "./pieces.ts";
import { netFrom, NotRead, Shapes } from "./shapes.ts";
import { splineCarrier } from "./spline-carriers.ts";

type Fields = Readonly<Record<string, unknown>>;

/** Reads geomdl's curves and surfaces, with their trims. */
export const geomdlJson: Reader = {
  name: "geomdl-json",
  label: "geomdl splines (.json)",
  claim: (source) =>
    source.isJson && /"knotvector(_u)?"\s*:/.test(source.text) && !("format" in (source.json() as object))
      ? CLAIM.signature
      : CLAIM.none,

  read(source, options) {
    const json = source.json();
    const shapes = new Shapes(options);
    itemsOf(isRecord(json) ? (json.shape ?? json) : json).forEach((item, k) =>
      within(`data[${k}]`, () => shapes.attempt(() => addItem(shapes, item))),
    );
    return shapes.findings();
  },
};

/** This many points of each surface show how the file rounds. */
const POINTS_SAMPLED = 100;

/** The degrees that an item has tell a volume, a surface and a curve apart. */
function addItem(shapes: Shapes, item: Fields): void {
  if ("degree_w" in item) throw new NotRead("a volume");
  if ("degree_u" in item) addSurface(shapes, item);
  else shapes.addPath(pathOfCurve(item));
}

function addSurface(shapes: Shapes, item: Fields): void {
  const knots = [item.knotvector_u, item.knotvector_v] as number[][];
  checkNumbers("knotvector_v", knots[1]);
  const polygon = polygonIn(item);
  shapes.sample(polygon.points.slice(0, POINTS_SAMPLED).flat());
  const net = netFrom(polygon, Number(item.size_v ?? knots[1].length - Number(item.degree_v) - 1));
  const carrier = splineCarrier(
    cutSurface([item.degree_u, item.degree_v] as number[], knots, rearrange(net, transpose)),
  );
  const loops = item.trims ? itemsOf(item.trims) : [];
  const uvEdges = loops
    .flatMap((loop) => (loop.type === "container" ? itemsOf(loop) : [loop]))
    .flatMap((curve) => piecesOf(pathOfCurve(curve)));
  shapes.addFace(
    openFace({ carrier, uvEdges, hasOnlyHoles: !loops.some(isOuter), isReversed: isReversed(item) }),
  );
}

const isReversed = (item: Fields): boolean => Boolean(item.reversed ?? item.sense);

/** A trim without a `loop_type` cuts a hole, unless it is reversed. */
const isOuter = (loop: Fields): boolean => ("loop_type" in loop ? loop.loop_type === 1 : isReversed(loop));

/** The objects under `data`, which may be one alone, or the object itself. */
function itemsOf(holder: unknown): Fields[] {
  const items = [isRecord(holder) ? (holder.data ?? ("count" in holder ? [] : holder)) : holder].flat();
  return items.map((item) => (isRecord(item) ? item : refuseValue("each entry of data", "an object", item)));
}

/** An item's control points and weights. They may be one list or rows, and a point may lack its z. */
function polygonIn({ control_points: given, ...item }: Fields): Polygon {
  const { points, weights = item.weights } = isRecord(given) ? given : { points: given ?? item.points };
  checkList("control_points", points);
  const rows = points as unknown[][];
  const list = isList(rows[0]?.[0]) ? rows.flat() : rows;
  const plain = list.map((point) => (isList(point) && point.length === 2 ? [...point, 0] : point));
  plain.forEach((point, k) => checkPoint(point as Vec3, "control_points", k));
  const flat = isList(weights) && weights.length > 0 ? weights.flat() : undefined;
  if (flat) checkNumbers("weights", flat, plain.length);
  return { points: plain as Vec3[], weights: flat as number[] | undefined };
}

function pathOfCurve(item: Fields): Path {
  if (item.type === "freeform") return chainPath(polyline(polygonIn(item).points));
  return splinePath(cutCurve(item.degree as number, item.knotvector as number[], polygonIn(item)));
}
