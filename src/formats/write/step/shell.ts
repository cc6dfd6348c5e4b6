import { pointNumberer } from "../../../geometry/coincidence.ts";
import { edgeKey, edgePolygon, edgesOf, runsAnticlockwise, type Edge } from "../../../geometry/edges.ts";
import { modelOf, rearrange, type Model, type Patch } from "../../../geometry/model.ts";
import { orientation, type Piece } from "../../../geometry/seams/orient.ts";
import { joinsOf, type Join } from "../../../geometry/seams/report.ts";
import { isFlipped, topologyOf } from "../../../geometry/seams/topology.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { list, logical, StepFile } from "./file.ts";

/** Adds rational Bézier patches as faces, joined into shells along their closed seams. Returns the shells' references. */
export function addShells(file: StepFile, patches: Patch[]): { closed: string[]; open: string[] } {
  const faces = facingOneWay(patches);
  const joins = manifoldJoins(faces);
  const { pieces } = orientation(faces, joins);
  const addShell = shellWriter(file, faces.patches, joins);
  return {
    closed: pieces.filter(({ closed }) => closed).map(addShell),
    open: pieces.filter(({ closed }) => !closed).map(addShell),
  };
}

function facingOneWay(patches: Patch[]): Model {
  const model = modelOf({ patches });
  const { flips } = orientation(model, manifoldJoins(model, true));
  return flips.includes(true)
    ? modelOf({
        patches: patches.map((patch, k) =>
          flips[k] ? rearrange(patch, (grid) => grid.toReversed()) : patch,
        ),
      })
    : model;
}

/** A shell's edge has at most two faces, which must run along it opposite ways. */
function manifoldJoins(model: Model, allowFlipped = false): Join[] {
  const taken = new Set<number>();
  return joinsOf(model).filter((join) => {
    const keys = [edgeKey(join.a), edgeKey(join.b)];
    if (keys.some((key) => taken.has(key)) || (isFlipped(join) && !allowFlipped)) return false;
    for (const key of keys) taken.add(key);
    return true;
  });
}

function shellWriter(
  file: StepFile,
  patches: readonly Patch[],
  joins: readonly Join[],
): (piece: Piece) => string {
  const { collapsed } = topologyOf(patches);
  const numberOf = pointNumberer(patches);
  const joinAt = new Map(joins.map((join) => [edgeKey(join.b), join]));
  return (piece) => {
    const vertices = new Map<number, string>();
    const curves = new Map<number, string>();
    const vertexAt = (point: Vec3): string => {
      const vertex = vertices.get(numberOf(point)) ?? file.add(`VERTEX_POINT('',${file.point(point)})`);
      vertices.set(numberOf(point), vertex);
      return vertex;
    };
    const orientedEdge = (edge: Edge): string => {
      const join = joinAt.get(edgeKey(edge));
      const own = join?.a ?? edge;
      if (!curves.has(edgeKey(own))) {
        const polygon = edgePolygon(patches, own);
        const [start, end] = [polygon.points[0], polygon.points[polygon.points.length - 1]].map(vertexAt);
        curves.set(edgeKey(own), file.add(`EDGE_CURVE('',${start},${end},${file.curve(polygon)},.T.)`));
      }
      return file.add(
        `ORIENTED_EDGE('',*,*,${curves.get(edgeKey(own))},${logical(runsAnticlockwise(edge) !== Boolean(join?.reversed))})`,
      );
    };
    const faces = piece.patches.map((patch) => {
      const [bottom, top, left, right] = edgesOf(patch);
      // STEP has no edge for a pole; readers add their own.
      const edges = [bottom, right, top, left]
        .filter((edge) => !collapsed.has(edgeKey(edge)))
        .map(orientedEdge);
      const bound = file.add(`FACE_OUTER_BOUND('',${file.add(`EDGE_LOOP('',${list(edges)})`)},.T.)`);
      return file.add(`ADVANCED_FACE('',(${bound}),${file.surface(patches[patch])},.T.)`);
    });
    return file.add(`${piece.closed ? "CLOSED" : "OPEN"}_SHELL('',${list(faces)})`);
  };
}
