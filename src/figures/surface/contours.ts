// The two kinds of contour in a 3D picture: the outlines of bands of equal tone, which are found in the raster,
// and the silhouettes, which are found on the mesh.

import { clamp } from "../../basis/numbers.ts";
import { add, scale, subtract, type Vec3 } from "../../geometry/vector.ts";
import { type Mesh, tripleOf } from "../../mesh/mesh.ts";
import { simplified } from "../markup.ts";
import { Raster } from "./raster.ts";

/** A region of less than this many square pixels is a speck, such as the sliver of a back along an outline. */
const SPECK = 0.6;
/** In cells. An outline is simplified by a little over half a cell, which smooths away the raster's steps. */
const SMOOTHING = 0.55;

/**
 * For each of so many levels, the outlines in pixels of where the tone is at least that level. Level 0 is all that is
 * seen. Painted one over another, they shade the surface with no seam between them, and hide nothing that is not.
 *
 * This is marching squares. Going clockwise round each square of four cells, a side where the tone rises past a level is
 * linked to the next where it falls below. The neighbour meets that side the other way round, so the links make loops.
 */
export function toneOutlines(raster: Raster, levels: number, onlyBacks: boolean): number[][][] {
  const { width, height, depths, tones, backs, fineness } = raster;
  const values = new Float32Array(tones.length);
  const steps = new Int16Array(tones.length);
  for (let cell = 0; cell < values.length; cell++) {
    // An empty cell lies below every level, and the brightest tone stays inside the last band.
    values[cell] =
      depths[cell] === Infinity || (onlyBacks && !backs[cell])
        ? -1
        : clamp(tones[cell] * levels, 0, levels - 0.001);
    steps[cell] = Math.floor(values[cell]);
  }

  // For each level, the side that follows each side. A side's number is twice its first cell, plus 1 if it runs
  // downwards.
  const links = Array.from({ length: levels }, () => new Map<number, number>());
  for (let cell = 0; cell < width * (height - 1) - 1; cell++) {
    const first = steps[cell];
    if (first === steps[cell + 1] && first === steps[cell + width] && first === steps[cell + width + 1])
      continue;
    const cornerLevels = [first, steps[cell + 1], steps[cell + width + 1], steps[cell + width]];
    const sides = [2 * cell, 2 * cell + 3, 2 * (cell + width), 2 * cell + 1];
    for (let side = 0; side < 4; side++) {
      for (let level = cornerLevels[side] + 1; level <= cornerLevels[(side + 1) % 4]; level++) {
        let exit = side + 1;
        while (cornerLevels[(exit + 1) % 4] >= level) exit++;
        links[level].set(sides[side], sides[exit % 4]);
      }
    }
  }

  return links.map((next, level) => {
    const loops: number[][] = [];
    for (const start of next.keys()) {
      const loop = takeChain(next, start).flatMap((side) => {
        const cell = side >> 1;
        const isDown = (side & 1) === 1;
        const from = values[cell];
        const to = values[cell + (isDown ? width : 1)];
        // An empty cell has no tone to interpolate, so the outline passes half-way to it.
        const share = from < 0 || to < 0 ? 0.5 : (level - from) / (to - from);
        return [
          ((cell % width) + (isDown ? 0 : share) - 0.5) / fineness,
          (Math.floor(cell / width) + (isDown ? share : 0) - 0.5) / fineness,
        ];
      });
      const outline = simplified(loop, SMOOTHING / fineness);
      if (areaOf(outline) > SPECK) loops.push(outline);
    }
    return loops;
  });
}

/** Follows the links from `start`, and removes them so that none is followed twice. A loop ends with `start` again. */
function takeChain(next: Map<number, number>, start: number): number[] {
  const chain: number[] = [];
  let key: number | undefined = start;
  while (key !== undefined) {
    chain.push(key);
    const following: number | undefined = next.get(key);
    next.delete(key);
    key = following;
  }
  return chain;
}

function areaOf(loop: readonly number[]): number {
  let sum = 0;
  for (let k = 2; k < loop.length; k += 2) sum += loop[k - 2] * loop[k + 1] - loop[k] * loop[k - 1];
  return Math.abs(sum) / 2;
}

/** Where the surface turns away from the eye: the lines on the mesh where `facing`, given at its vertices, is zero. */
export function silhouettes(
  { positions, indices, origin }: Mesh,
  facing: (vertex: number) => number,
): Vec3[][] {
  const values = Array.from({ length: positions.length / 3 }, (_, k) => facing(k));
  // Both are keyed by the edges that a silhouette crosses. Each triangle links the edge it enters by to the one it leaves by.
  const next = new Map<number, number>();
  const points = new Map<number, Vec3>();
  for (let k = 0; k < indices.length; k += 3) {
    const ends = [-1, -1];
    for (let side = 0; side < 3; side++) {
      const [a, b] = [indices[k + side], indices[k + ((side + 1) % 3)]];
      if (values[a] > 0 === values[b] > 0) continue;
      const key = Math.min(a, b) * values.length + Math.max(a, b);
      ends[values[a] > 0 ? 1 : 0] = key;
      const from = tripleOf(positions, a);
      points.set(
        key,
        add(
          add(origin, from),
          scale(subtract(tripleOf(positions, b), from), values[a] / (values[a] - values[b])),
        ),
      );
    }
    if (ends[0] >= 0) next.set(ends[0], ends[1]);
  }
  const reached = new Set(next.values());
  // Open lines are followed from their starts, and what is left are loops.
  return [...[...next.keys()].filter((key) => !reached.has(key)), ...next.keys()].flatMap((start) => {
    const line = takeChain(next, start).map((key) => points.get(key) as Vec3);
    return line.length > 1 ? [line] : [];
  });
}
