// Dense linear algebra for matrices about as large as a degree, where plain arrays are quick enough.

/** Rows of numbers. */
export type Matrix = readonly (readonly number[])[];

/** Takes the dot product over the length of `a`. */
export function dotRows(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Swaps rows and columns. The grid must have at least one row. */
export function transpose<T>(grid: readonly (readonly T[])[]): T[][] {
  return grid[0].map((_, j) => grid.map((row) => row[j]));
}

/** Computes the matrix product A B. */
export function multiply(a: Matrix, b: Matrix): number[][] {
  const columns = transpose(b);
  return a.map((row) => columns.map((column) => dotRows(row, column)));
}

/** X in A X = B, by elimination with partial pivoting. A singular A gives entries that are not finite. */
export function solve(a: Matrix, b: Matrix): number[][] {
  const size = a.length;
  const rows = a.map((row, i) => [...row, ...b[i]]);
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let i = column + 1; i < size; i++)
      if (Math.abs(rows[i][column]) > Math.abs(rows[pivot][column])) pivot = i;
    [rows[column], rows[pivot]] = [rows[pivot], rows[column]];
    for (let i = column + 1; i < size; i++) {
      const factor = rows[i][column] / rows[column][column];
      rows[i] = rows[i].map((value, j) => value - factor * rows[column][j]);
    }
  }
  return backSubstitute(rows, size);
}

/** The X that makes A X closest to B, by Givens rotations: the normal equations would square the condition. */
export function leastSquares(a: Matrix, b: Matrix): number[][] {
  const size = a[0].length;
  const triangle = Array.from({ length: size }, () => new Array<number>(size + b[0].length).fill(0));
  a.forEach((equation, i) => {
    const row = [...equation, ...b[i]];
    triangle.forEach((target, column) => {
      const radius = Math.hypot(target[column], row[column]);
      if (radius === 0) return;
      const cos = target[column] / radius;
      const sin = row[column] / radius;
      for (let j = column; j < row.length; j++) {
        const above = target[j];
        target[j] = cos * above + sin * row[j];
        row[j] = cos * row[j] - sin * above;
      }
    });
  });
  return backSubstitute(triangle, size);
}

/** Solves rows whose first `size` columns are upper triangular, and whose others are the right-hand sides. */
function backSubstitute(rows: number[][], size: number): number[][] {
  const solution = rows.map((row) => row.slice(size));
  for (let i = size - 1; i >= 0; i--) {
    solution[i] = solution[i].map((value, j) => {
      for (let k = i + 1; k < size; k++) value -= rows[i][k] * solution[k][j];
      return value / rows[i][i];
    });
  }
  return solution;
}
