// A pole is an edge of a patch that has collapsed to a point. A lune is a patch with two poles opposite each other,
// like a segment of an orange.

import { transpose } from "../../../basis/matrix.ts";
import { binomialRow } from "../../../basis/q-calculus.ts";
import { edgePolygon, edgesOf } from "../../../geometry/edges.ts";
import { type Patch, rearrange, reverseNet } from "../../../geometry/model.ts";
import { pathLength, transform } from "../../../geometry/polygon.ts";
import { boundsOfRows, diagonalOf } from "../../../geometry/vector.ts";

/** An edge that is shorter than this share of its patch's size is a pole. */
const POLE_LENGTH = 1e-7;

/**
 * Readers bridge a pole by a straight line in the parameters. Where two collapsed edges meet at a corner, that line
 * cuts off half the face. So such a patch is cut along its diagonal into two that have their poles opposite.
 */
export function withoutAdjacentPoles(patch: Patch): Patch[] {
  const size = diagonalOf(boundsOfRows(patch.points));
  const [bottom, top, left, right] = edgesOf(0).map(
    (edge) => pathLength(edgePolygon([patch], edge).points) <= POLE_LENGTH * size,
  );
  if (bottom === top || left === right) return [patch];
  // The poles are brought to u = 0 and v = 0. If that takes just one reversal, the lunes are turned back at the end.
  const mirrored = right ? reverseNet(patch, "u") : patch;
  const cornered = top ? reverseNet(mirrored, "v") : mirrored;
  const lunes = [luneOf(cornered), rearrange(luneOf(rearrange(cornered, transpose)), transpose)];
  return right === top ? lunes : lunes.map((lune) => reverseNet(lune, "u"));
}

/** The Bézier patch over the triangle (s, s + t − st), which fans out from the corner (1, 1) to the edge u = 0. */
function luneOf({ points, weights }: Patch): Patch {
  const m = points.length - 1;
  const n = points[0].length - 1;
  const binomials = Array.from({ length: m + n + 1 }, (_, k) => binomialRow(k, 1, 1));
  const whole = { points: points.flat(), weights: weights?.flat() };
  // Along t, point j is the blossom at s (n − j times) and 1 (j times); it is raised to degree n in s.
  const rows = Array.from(binomials[m + n], (total, k) =>
    transform(
      whole,
      points[0].map((_, j) =>
        points.flatMap((row, i) =>
          row.map(
            (_, column) =>
              (binomials[m][i] *
                (binomials[n - j][column - j] ?? 0) *
                (binomials[j][k - i - column + j] ?? 0)) /
              total,
          ),
        ),
      ),
    ),
  );
  return {
    points: rows.map((row) => row.points),
    ...(weights && { weights: rows.map((row) => row.weights ?? []) }),
  };
}
