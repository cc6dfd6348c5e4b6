// Groups patches into pieces, the connected components of their seams, and makes each piece face one way.
//
// A breadth-first walk carries one patch's facing to its neighbours. Which of the two ways is outwards is left to
// orient.ts. A part is a patch or a cap's flat face; the faces are numbered on from the patches.

import { addTo, Groups, remembered } from "../collections.ts";
import { type Edge, edgeKey } from "../edges.ts";
import type { Connections } from "./find.ts";
import { isFlippedAt } from "./flat-faces.ts";
import { coversOf } from "./overlaps.ts";
import { isFlipped, type Seam } from "./topology.ts";

/** Patches that seams connect. */
export interface Piece {
  readonly patches: readonly number[];
  /** Its flat faces, by their places in the connections. */
  readonly faces: readonly number[];
  /** Whether it has an inside: no free edge, two sides, and some volume. */
  readonly closed: boolean;
  /** For a closed piece that faces inwards as the wall of a cavity, the piece around it. */
  readonly cavityOf?: Piece;
}

/** The pieces, and the fewest flips that make each face one way. */
export const connectedPieces = remembered(findPieces);

function findPieces(connections: Connections): { pieces: Piece[]; flips: boolean[] } {
  const { patchCount, seams, free } = connections;
  const crowded = crowdedSeams(seams);
  const neighbours = neighboursOf(connections, crowded);
  const flips = new Array<boolean>(patchCount);
  const pieceOf = new Array<number>(patchCount);
  const open = new Set<number>();
  const groups: number[][] = [];
  for (let start = 0; start < patchCount; start++) {
    if (start in flips) continue;
    flips[start] = false;
    const parts = [start];
    for (const part of parts) {
      pieceOf[part] = groups.length;
      for (const next of neighbours.get(part) ?? []) {
        const wanted = flips[part] !== next.flipped;
        if (!(next.part in flips)) {
          flips[next.part] = wanted;
          parts.push(next.part);
        }
        // A part that would have to face both ways makes the piece one-sided, like a Möbius band.
        if (flips[next.part] !== wanted) open.add(groups.length);
      }
    }
    const patches = parts.filter((part) => part < patchCount);
    if (2 * patches.filter((patch) => flips[patch]).length > patches.length)
      for (const part of parts) flips[part] = !flips[part];
    groups.push(parts);
  }
  for (const { patch } of free) open.add(pieceOf[patch]);
  for (const piece of piecesWithUnpairedEdges(crowded, pieceOf)) open.add(piece);
  const pieces = groups.map((parts, k) => ({
    patches: parts.filter((part) => part < patchCount),
    faces: parts.filter((part) => part >= patchCount).map((part) => part - patchCount),
    closed: !open.has(k),
  }));
  return { pieces, flips };
}

/** For each part, those that it meets, and whether they face the other way. */
type Neighbours = Map<number, { part: number; flipped: boolean }[]>;

function neighboursOf(
  { patchCount, seams, faces = [] }: Connections,
  crowded: ReadonlySet<Seam>,
): Neighbours {
  const neighbours: Neighbours = new Map();
  const link = (a: number, b: number, flipped: boolean): void => {
    addTo(neighbours, a, { part: b, flipped });
    addTo(neighbours, b, { part: a, flipped });
  };
  for (const seam of seams) if (!crowded.has(seam)) link(seam.a.patch, seam.b.patch, isFlipped(seam));
  faces.forEach(({ loops }, face) => {
    for (const along of loops.flatMap(({ edges }) => edges))
      link(along.edge.patch, patchCount + face, isFlippedAt(along));
  });
  return neighbours;
}

/** Where more than two edges meet, a piece is closed if its own come in pairs, as on two cubes that share an edge. */
function piecesWithUnpairedEdges(crowded: ReadonlySet<Seam>, pieceOf: readonly number[]): Iterable<number> {
  const lines = new Groups();
  for (const { a, b } of crowded) lines.unite(edgeKey(a), edgeKey(b));
  const edges = new Map([...crowded].flatMap(({ a, b }) => [a, b]).map((edge) => [edgeKey(edge), edge]));
  const unpaired = new Map<string, number>();
  for (const [key, { patch }] of edges) {
    const line = `${lines.leaderOf(key)} ${pieceOf[patch]}`;
    if (unpaired.has(line)) unpaired.delete(line);
    else unpaired.set(line, pieceOf[patch]);
  }
  return unpaired.values();
}

/** The seams along which a third patch meets, and which so do not say what faces which way. */
export function crowdedSeams<S extends Seam>(seams: readonly S[]): Set<S> {
  const crowded = new Set<S>();
  const counts = new Map<number, number>();
  const count = (edge: Edge): number => counts.get(edgeKey(edge)) ?? 0;
  for (const { a, b } of seams) counts.set(edgeKey(a), count(a) + 1).set(edgeKey(b), count(b) + 1);
  for (const covers of coversOf(seams.filter(({ a, b }) => count(a) > 1 || count(b) > 1)).values()) {
    covers.forEach((cover, k) => {
      const next = covers[k + 1];
      // Two seams on one edge are on the same stretch of it if they share over half of the shorter.
      if (next && cover.to - next.from > Math.min(cover.to - cover.from, next.to - next.from) / 2)
        crowded.add(cover.seam).add(next.seam);
    });
  }
  return crowded;
}
