// The parts of a mesh that follow from its layout alone: the indices of the triangles, and the texture coordinates.
//
// A cell has the corners a, b, c and d, anticlockwise: b is the next along u from a, and d the next along v.

import { sumOf } from "../basis/numbers.ts";
import { addTo, Groups } from "../geometry/collections.ts";
import { edgeKey, edgesOf, runsAnticlockwise } from "../geometry/edges.ts";
import { blocksOf, cellCountOf, type Layout, vertexCountOf, vertexOn } from "./layout.ts";

/** The most triangles that a layout can have. Those on a collapsed edge are counted, but will be left out. */
export function triangleBudget({ grids, caps = [] }: Layout): number {
  return grids.reduce(
    (sum, grid) => sum + 2 * cellCountOf(grid) + vertexCountOf(grid) - grid.u.length * grid.v.length,
    sumOf(caps.map(({ triangles }) => triangles.length / 3)),
  );
}

/**
 * Writes the triangles, anticlockwise about their normals, leaving out those with two corners on a collapsed edge.
 * Returns where the indices of each patch and cap start, then their number.
 */
export function fillIndices(layout: Layout, indices: Uint32Array): Uint32Array {
  const { caps = [] } = layout;
  const starts = new Uint32Array(layout.grids.length + caps.length + 1);
  let first = 0;
  let count = 0;
  const putPlain: Put = (a, b, c) => {
    indices[count++] = a;
    indices[count++] = b;
    indices[count++] = c;
  };
  const putFlipped: Put = (a, b, c) => putPlain(a, c, b);
  layout.grids.forEach((grid, patch) => {
    const putWhole = layout.flipped?.has(patch) ? putFlipped : putPlain;
    const put = grid.inserts ? fanning(layout, patch, first, putWhole) : putWhole;
    const [rows, columns] = [grid.u.length - 1, grid.v.length - 1];
    const [noAB, noCD, noDA, noBC] = edgesOf(patch).map((edge) => layout.collapsed.has(edgeKey(edge)));
    const diagonals = layout.diagonals?.[patch];
    for (let i = 0; i < rows; i++) {
      const da = !(noDA && i === 0);
      const bc = !(noBC && i === rows - 1);
      for (let j = 0; j < columns; j++) {
        const ab = !(noAB && j === 0);
        const cd = !(noCD && j === columns - 1);
        const a = first + i * (columns + 1) + j;
        const b = a + columns + 1;
        const c = b + 1;
        const d = a + 1;
        if (diagonals?.[i * columns + j]) {
          if (ab && da) put(a, b, d);
          if (bc && cd) put(b, c, d);
        } else {
          if (ab && bc) put(a, b, c);
          if (cd && da) put(a, c, d);
        }
      }
    }
    first += vertexCountOf(grid);
    starts[patch + 1] = count;
  });
  caps.forEach(({ sources, triangles }, cap) => {
    for (const corner of triangles) indices[count++] = first + corner;
    first += sources.length;
    starts[layout.grids.length + cap + 1] = count;
  });
  return starts;
}

type Put = (a: number, b: number, c: number) => void;

/** Makes a fan of each triangle that has inserts on a side. `first` is the patch's first vertex. */
function fanning({ grids, collapsed }: Layout, patch: number, first: number, put: Put): Put {
  const grid = grids[patch];
  // Beside a pole, the triangle on the rim is left out, and its neighbour reaches the pole at another vertex.
  const poles = new Groups();
  for (const edge of edgesOf(patch).filter((each) => collapsed.has(edgeKey(each))))
    grid[edge.along].forEach((_, k) =>
      poles.unite(first + vertexOn(grid, edge, 0), first + vertexOn(grid, edge, k)),
    );
  const sideKey = (from: number, to: number): string => `${poles.leaderOf(from)} ${poles.leaderOf(to)}`;

  const inserts = new Map<string, number[]>();
  let vertex = first + grid.u.length * grid.v.length;
  for (const insert of grid.inserts ?? []) {
    let k = 1;
    for (const at of insert[insert.along]) {
      while (grid[insert.along][k] < at) k++;
      const ends = [k - 1, k].map((sample) => first + vertexOn(grid, insert, sample));
      if (!runsAnticlockwise({ ...insert, patch })) ends.reverse();
      addTo(inserts, sideKey(ends[0], ends[1]), vertex++);
    }
    if (!runsAnticlockwise({ ...insert, patch }))
      for (const own of inserts.values()) if (own[0] >= vertex - insert[insert.along].length) own.reverse();
  }
  const fan: Put = (a, b, c) => {
    for (const [from, to, apex] of [
      [a, b, c],
      [b, c, a],
      [c, a, b],
    ]) {
      const between = inserts.get(sideKey(from, to));
      if (!between) continue;
      inserts.delete(sideKey(from, to));
      return [from, ...between].forEach((start, k) => fan(start, between[k] ?? to, apex));
    }
    put(a, b, c);
  };
  return fan;
}

/** Where a patch lies in the texture: its positions are shifted, then divided by the texture's extent. */
export interface Atlas {
  readonly corners: readonly (readonly [number, number])[];
  readonly extent: readonly [number, number];
}

/** Writes each vertex's position along its patch; without an atlas, every patch covers the whole texture. */
export function fillUvs({ grids, caps = [] }: Layout, uvs: Float32Array, atlas?: Atlas): void {
  const [width, height] = atlas?.extent ?? [1, 1];
  let offset = 0;
  grids.forEach((grid, patch) => {
    const [left, bottom] = atlas?.corners[patch] ?? [0, 0];
    for (const { u, v } of blocksOf(grid)) {
      for (let i = 0; i < u.length; i++) {
        for (let j = 0; j < v.length; j++) {
          uvs[offset++] = (left + u[i]) / width;
          uvs[offset++] = (bottom + v[j]) / height;
        }
      }
    }
  });
  caps.forEach((cap, k) => {
    const corner = atlas?.corners[grids.length + k] ?? [0, 0];
    cap.uvs.forEach((share, c) => (uvs[offset++] = (corner[c % 2] + share) / (c % 2 ? height : width)));
  });
}
