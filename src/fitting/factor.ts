// The two factorisations that fits need, on typed arrays: QR, and Cholesky for a band matrix.

/** Σ a[i + k] b[j + k] over `count` terms. Four sums at a time run about twice as fast as one. */
export function dotAt(a: Float64Array, i: number, b: Float64Array, j: number, count: number): number {
  // prettier-ignore
  let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
  const end = i + count;
  for (; i + 3 < end; i += 4, j += 4) {
    s0 += a[i] * b[j];
    s1 += a[i + 1] * b[j + 1];
    s2 += a[i + 2] * b[j + 2];
    s3 += a[i + 3] * b[j + 3];
  }
  for (; i < end; i++, j++) s0 += a[i] * b[j];
  return s0 + s1 + s2 + s3;
}

/** The dot product, over the length of `a`. */
export const dotOf = (a: Float64Array, b: Float64Array): number => dotAt(a, 0, b, 0, a.length);

/** Adds `factor` times a stretch of `source` to one of `target`. */
export function addAt(
  target: Float64Array,
  i: number,
  factor: number,
  source: Float64Array,
  j: number,
  count: number,
): void {
  for (const end = i + count; i < end; i++, j++) target[i] += factor * source[j];
}

/** A = QR, by columns. Q has no more columns than A has rows, so R may be wide. */
export interface Qr {
  readonly q: readonly Float64Array[];
  readonly r: readonly Float64Array[];
}

/** By Householder reflections, which keep Q orthogonal even where A is nearly singular, as a Bézier basis is. */
export function qrOf(columns: readonly Float64Array[]): Qr {
  const work = columns.map((column) => column.slice());
  const rows = work[0].length;
  const rank = Math.min(rows, work.length);
  const reflectors: Float64Array[] = [];
  const reflect = (k: number, column: Float64Array): void => {
    const reflector = reflectors[k];
    const along = dotAt(reflector, 0, column, k, reflector.length);
    addAt(column, k, -along, reflector, 0, reflector.length);
  };
  for (let k = 0; k < rank; k++) {
    // A banded A leaves the end of each reflector zero.
    const reflector = work[k].slice(k, Math.max(k, work[k].findLastIndex(Boolean)) + 1);
    reflector[0] += (reflector[0] < 0 ? -1 : 1) * Math.sqrt(dotOf(reflector, reflector));
    const size = Math.sqrt(dotOf(reflector, reflector) / 2) || 1;
    reflectors.push(reflector.map((value) => value / size));
    for (let j = k; j < work.length; j++) reflect(k, work[j]);
  }
  const q = reflectors.map((_, j) => {
    const column = new Float64Array(rows);
    column[j] = 1;
    for (let k = j; k >= 0; k--) reflect(k, column);
    return column;
  });
  return { q, r: work.map((column, j) => column.slice(0, rank).fill(0, j + 1)) };
}

/** x in R x = b, for a square R. */
export function solveUpper(r: readonly Float64Array[], b: Float64Array): Float64Array {
  const x = b.slice();
  for (let j = r.length - 1; j >= 0; j--) {
    x[j] /= r[j][j];
    addAt(x, 0, -x[j], r[j], 0, j);
  }
  return x;
}

/** The sum of the columns, each times its factor. */
export function combine(columns: readonly Float64Array[], factors: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(columns[0].length);
  columns.forEach((column, j) => addAt(sum, 0, factors[j], column, 0, sum.length));
  return sum;
}

/** A symmetric matrix with no entry further than `reach` from its diagonal. Only the lower half is kept. */
export class BandMatrix {
  readonly size: number;
  readonly reach: number;
  readonly entries: Float64Array;

  constructor(size: number, reach: number) {
    this.size = size;
    this.reach = Math.min(reach, size - 1);
    this.entries = new Float64Array(size * (this.reach + 1));
  }

  /** Where in `entries` the row's column 0 would be. */
  rowAt(row: number): number {
    return (row + 1) * this.reach;
  }

  /** Becomes its Cholesky factor. Returns false if rounding has left it without one. */
  factor(): boolean {
    const { entries, size, reach } = this;
    for (let i = 0; i < size; i++) {
      const own = this.rowAt(i);
      const first = Math.max(0, i - reach);
      let j = first;
      // Four columns at a time read this row once, which more than halves the time.
      for (; j + 4 <= i; j += 4) {
        // prettier-ignore
        const a = this.rowAt(j), b = a + reach, c = b + reach, d = c + reach;
        // prettier-ignore
        let sa = entries[own + j], sb = entries[own + j + 1], sc = entries[own + j + 2], sd = entries[own + j + 3];
        for (let k = first; k < j; k++) {
          const value = entries[own + k];
          sa -= value * entries[a + k];
          sb -= value * entries[b + k];
          sc -= value * entries[c + k];
          sd -= value * entries[d + k];
        }
        entries[own + j] = sa /= entries[a + j];
        entries[own + j + 1] = sb = (sb - sa * entries[b + j]) / entries[b + j + 1];
        entries[own + j + 2] = sc = (sc - sa * entries[c + j] - sb * entries[c + j + 1]) / entries[c + j + 2];
        entries[own + j + 3] =
          (sd - sa * entries[d + j] - sb * entries[d + j + 1] - sc * entries[d + j + 2]) / entries[d + j + 3];
      }
      for (; j <= i; j++) {
        const other = this.rowAt(j);
        const rest = entries[own + j] - dotAt(entries, own + first, entries, other + first, j - first);
        if (j === i && !(rest > 0)) return false;
        entries[own + j] = j === i ? Math.sqrt(rest) : rest / entries[other + j];
      }
    }
    return true;
  }

  /** Once factored: x in L x = right, for the lower factor L. Its squared length is rightᵀ A⁻¹ right. */
  solveLower(right: Float64Array): Float64Array {
    const { entries, size, reach } = this;
    const x = right.slice();
    const start = Math.max(x.findIndex(Boolean), 0);
    for (let i = start; i < size; i++) {
      const own = this.rowAt(i);
      const first = Math.max(start, i - reach);
      x[i] = (x[i] - dotAt(entries, own + first, x, first, i - first)) / entries[own + i];
    }
    return x;
  }

  /** Once factored: x in A x = right. */
  solve(right: Float64Array): Float64Array {
    const { entries, size, reach } = this;
    const x = this.solveLower(right);
    for (let i = size - 1; i >= 0; i--) {
      const own = this.rowAt(i);
      const first = Math.max(0, i - reach);
      x[i] /= entries[own + i];
      addAt(x, first, -x[i], entries, own + first, i - first);
    }
    return x;
  }
}

/** The squared distance between two vectors. */
export function squaredGap(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += (a[k] - b[k]) ** 2;
  return sum;
}

/** L M Rᵀ, row after row, for an M that is given by columns. */
export function sandwich(
  left: readonly Float64Array[],
  middle: readonly Float64Array[],
  right: readonly Float64Array[],
): Float64Array {
  const result = new Float64Array(left.length * right.length);
  const line = new Float64Array(middle.length);
  left.forEach((row, j) => {
    for (let k = 0; k < middle.length; k++) line[k] = dotOf(row, middle[k]);
    for (let i = 0; i < right.length; i++) result[j * right.length + i] = dotOf(line, right[i]);
  });
  return result;
}

/** The transpose of a matrix. */
export function flipRows(rows: readonly Float64Array[]): Float64Array[] {
  return Array.from(rows[0], (_, j) => new Float64Array(rows.length).map((_, k) => rows[k][j]));
}
