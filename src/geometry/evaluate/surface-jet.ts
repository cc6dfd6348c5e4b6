import type { BasisJet } from "../../basis/kernel.ts";
import { vanishingDenominator } from "../../basis/values.ts";
import type { Surface } from "../model.ts";
import { add, scale, type Vec3 } from "../vector.ts";
import { strongest } from "./curve.ts";

/** A point of a surface with its first and second partial derivatives. */
export interface SurfaceJet {
  readonly point: Vec3;
  readonly du: Vec3;
  readonly dv: Vec3;
  readonly duu: Vec3;
  readonly duv: Vec3;
  readonly dvv: Vec3;
}

// Homogeneous sums, four numbers each. A row holds its value, dv and dvv; the total adds du, duu and duv.
const [VALUE, DV, DVV, DU, DUU, DUV] = [0, 4, 8, 12, 16, 20];
const total = new Float64Array(24);
const row = new Float64Array(12);
const anchorRow = new Float64Array(12);
const term = new Float64Array(4);
const anchorTerm = new Float64Array(4);

/**
 * Contracts the net with one basis jet per direction.
 *
 * Derivatives of a basis sum to zero, so every term may be measured from the most influential one.
 * Repeated points and rows then cancel exactly, and tangents keep their direction however short they get.
 */
export function surfaceJet(surface: Surface, u: BasisJet, v: BasisJet): SurfaceJet {
  const { points, weights } = surface;
  const [rows, columns] = [points.length, points[0].length];
  const [anchorI, anchorJ] = [strongest(u.values), strongest(v.values)];
  const anchor = points[anchorI][anchorJ];
  total.fill(0);
  for (let di = 0; di < rows; di++) {
    const i = (anchorI + di) % rows;
    row.fill(0);
    for (let dj = 0; dj < columns; dj++) {
      const j = (anchorJ + dj) % columns;
      term[3] = weights ? weights[i][j] : 1;
      for (let c = 0; c < 3; c++) term[c] = term[3] * (points[i][j][c] - anchor[c]);
      if (dj === 0) anchorTerm.set(term);
      for (let c = 0; c < 4; c++) {
        row[VALUE + c] += v.values[j] * term[c];
        row[DV + c] += v.first[j] * (term[c] - anchorTerm[c]);
        row[DVV + c] += v.second[j] * (term[c] - anchorTerm[c]);
      }
    }
    if (di === 0) anchorRow.set(row);
    for (let c = 0; c < 12; c++) total[c] += u.values[i] * row[c];
    for (let c = 0; c < 4; c++) {
      total[DU + c] += u.first[i] * (row[VALUE + c] - anchorRow[VALUE + c]);
      total[DUU + c] += u.second[i] * (row[VALUE + c] - anchorRow[VALUE + c]);
      total[DUV + c] += u.first[i] * (row[DV + c] - anchorRow[DV + c]);
    }
  }
  // The quotient rule takes the homogeneous sums to the point and its derivatives.
  const w = total[VALUE + 3];
  if (!(w > 0)) throw vanishingDenominator(surface.u, surface.v);
  const [wu, wv] = [total[DU + 3], total[DV + 3]];
  const offset = divided((c) => total[VALUE + c], w);
  const du = divided((c) => total[DU + c] - wu * offset[c], w);
  const dv = divided((c) => total[DV + c] - wv * offset[c], w);
  return {
    point: add(anchor, offset),
    du,
    dv,
    duu: divided((c) => total[DUU + c] - total[DUU + 3] * offset[c] - 2 * wu * du[c], w),
    duv: divided((c) => total[DUV + c] - total[DUV + 3] * offset[c] - wu * dv[c] - wv * du[c], w),
    dvv: divided((c) => total[DVV + c] - total[DVV + 3] * offset[c] - 2 * wv * dv[c], w),
  };
}

function divided(component: (axis: number) => number, w: number): Vec3 {
  return [component(0) / w, component(1) / w, component(2) / w];
}

/** The jet with respect to variables that run `a` and `b` times as slowly. */
export function rescaled({ point, du, dv, duu, duv, dvv }: SurfaceJet, a: number, b: number): SurfaceJet {
  return {
    point,
    du: scale(du, a),
    dv: scale(dv, b),
    duu: scale(duu, a * a),
    duv: scale(duv, a * b),
    dvv: scale(dvv, b * b),
  };
}
