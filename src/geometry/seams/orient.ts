import { addTo } from "../collections.ts";
import { edgeKey, edgesOf } from "../edges.ts";
import { surfaceAlong } from "../evaluate/surface.ts";
import { surfaceAt, type Model } from "../model.ts";
import { add, cross, dot, length, scale, subtract, type Vec3 } from "../vector.ts";
import { isFlipped, topologyOf, type Seam } from "./topology.ts";

/** Patches that seams connect. */
export interface Piece {
  readonly patches: readonly number[];
  /** Whether every edge is a seam or a point. */
  readonly closed: boolean;
}

/** The connected pieces, and which patches to turn over so that each piece faces one way, outwards if it has an inside. */
export function orientation(model: Model, seams: readonly Seam[]): { pieces: Piece[]; flips: boolean[] } {
  const neighbours = new Map<number, { patch: number; flipped: boolean }[]>();
  const sealed = new Set(topologyOf(model.patches).collapsed);
  for (const seam of seams) {
    addTo(neighbours, seam.a.patch, { patch: seam.b.patch, flipped: isFlipped(seam) });
    addTo(neighbours, seam.b.patch, { patch: seam.a.patch, flipped: isFlipped(seam) });
    sealed.add(edgeKey(seam.a)).add(edgeKey(seam.b));
  }
  const flips = new Array<boolean>(model.patches.length);
  const turnOver = ({ patches }: Piece): void => patches.forEach((patch) => (flips[patch] = !flips[patch]));
  const pieces: Piece[] = [];
  model.patches.forEach((_, start) => {
    if (start in flips) return;
    flips[start] = false;
    const patches = [start];
    for (const patch of patches) {
      for (const next of neighbours.get(patch) ?? []) {
        if (next.patch in flips) continue;
        flips[next.patch] = flips[patch] !== next.flipped;
        patches.push(next.patch);
      }
    }
    const piece = { patches, closed: patches.flatMap(edgesOf).every((edge) => sealed.has(edgeKey(edge))) };
    if (2 * patches.filter((patch) => flips[patch]).length > patches.length) turnOver(piece);
    pieces.push(piece);
  });

  // A piece too flat to have an inside, such as a lid, follows those that have one.
  const sides = pieces.map((piece) => outwardness(model, piece, flips));
  const vote = sides.reduce((sum, side, k) => sum + side * pieces[k].patches.length, 0);
  pieces.filter((_, k) => (sides[k] || vote) < 0).forEach(turnOver);
  return { pieces, flips };
}

/** 1 if the piece faces outwards, −1 if inwards, 0 if it does not wrap round anything. */
function outwardness(model: Model, piece: Piece, flips: readonly boolean[]): number {
  const steps = piece.patches.length > 200 ? [0.5] : [0.125, 0.375, 0.625, 0.875];
  const facets = piece.patches.flatMap((patch) => {
    const along = surfaceAlong(surfaceAt(model, patch));
    return steps
      .flatMap((x) => steps.map((y) => along(x, y)))
      .map(({ point, du, dv }) => ({ point, area: flips[patch] ? cross(dv, du) : cross(du, dv) }));
  });
  const sum = (vectors: Vec3[]): Vec3 => vectors.reduce(add);
  const total = facets.reduce((area, facet) => area + length(facet.area), 0);
  if (!piece.closed && !(length(sum(facets.map((facet) => facet.area))) < 0.5 * total)) return 0;
  const centre = scale(sum(facets.map((facet) => facet.point)), 1 / facets.length);
  return Math.sign(
    facets.reduce((volume, { point, area }) => volume + dot(subtract(point, centre), area), 0),
  );
}
