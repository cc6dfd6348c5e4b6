// The inner loops of meshing, in AssemblyScript. build.js compiles them to WebAssembly with SIMD.
// src/mesh has a plain loop for each, which runs where WebAssembly may not.
//
// Both blend a net by one row of the u table, which leaves a curve in v, and run that curve along the v table.
// Arguments of the type usize are addresses. A band is the first basis function that counts at a position, and the
// one after the last.

/** A homogeneous point of 64-bit numbers. */
const POINT: usize = 32;

/** Blends column j of the net by a row of factors, and stores the point at `to`. */
function blend(net: usize, columns: i32, j: i32, factors: usize, band: usize, to: usize): void {
  let xy = f64x2.splat(0);
  let zw = xy;
  for (let i = load<i32>(band), end = load<i32>(band, 4); i < end; i++) {
    const factor = v128.load64_splat(factors + 8 * i);
    const at = net + POINT * (i * columns + j);
    xy = f64x2.add(xy, f64x2.mul(factor, v128.load(at)));
    zw = f64x2.add(zw, f64x2.mul(factor, v128.load(at, 16)));
  }
  v128.store(to, xy);
  v128.store(to, zw, 16);
}

/** Stores a homogeneous point as x, y, z. */
function storePoint(at: usize, xy: v128, zw: v128): void {
  const inverse = 1 / f64x2.extract_lane(zw, 1);
  v128.store(at, f64x2.mul(xy, f64x2.splat(inverse)));
  store<f64>(at, f64x2.extract_lane(zw, 0) * inverse, 16);
}

/** Writes x, y, z in 64 bits for each of so many rows and positions. Only the net's columns `low` to `high` count. */
export function points(
  net: usize,
  rowCount: i32,
  columns: i32,
  low: i32,
  high: i32,
  uValues: usize,
  uBands: usize,
  rows: i32,
  vValues: usize,
  vBands: usize,
  count: i32,
  curve: usize,
  out: usize,
): void {
  const stride: usize = 24 * count;
  // Two rows at a time share the v table's loads. With an odd number, the last is its own partner.
  for (let row = 0; row < rows; row += 2, out += stride) {
    const next = min(row + 1, rows - 1);
    for (let j = low; j < high; j++) {
      const at = curve + 2 * POINT * j;
      blend(net, columns, j, uValues + 8 * row * rowCount, uBands + 8 * row, at);
      blend(net, columns, j, uValues + 8 * next * rowCount, uBands + 8 * next, at + POINT);
    }
    for (let column = 0; column < count; column++, out += 24) {
      const first = load<i32>(vBands + 8 * column);
      const end = curve + 2 * POINT * load<i32>(vBands + 8 * column, 4);
      let xy = f64x2.splat(0),
        zw = xy,
        nextXy = xy,
        nextZw = xy;
      let values = vValues + 8 * (column * columns + first);
      for (let at = curve + 2 * POINT * first; at < end; at += 2 * POINT, values += 8) {
        const value = v128.load64_splat(values);
        xy = f64x2.add(xy, f64x2.mul(value, v128.load(at)));
        zw = f64x2.add(zw, f64x2.mul(value, v128.load(at, 16)));
        nextXy = f64x2.add(nextXy, f64x2.mul(value, v128.load(at, 32)));
        nextZw = f64x2.add(nextZw, f64x2.mul(value, v128.load(at, 48)));
      }
      storePoint(out, xy, zw);
      storePoint(out + stride * (next - row), nextXy, nextZw);
    }
  }
}

/** Stores a 64-bit point as four 32-bit numbers. */
function narrow(from: usize, to: usize): void {
  const xy = f32x4.demote_f64x2_zero(v128.load(from));
  const zw = f32x4.demote_f64x2_zero(v128.load(from, 16));
  v128.store(to, f32x4.shuffle(xy, zw, 0, 1, 4, 5));
}

/** Stores four points, given by coordinate, as x, y, z, x, y, z, … */
function storeFour(at: usize, x: v128, y: v128, z: v128): void {
  const xy = f32x4.shuffle(x, y, 0, 2, 4, 6);
  const yz = f32x4.shuffle(y, z, 1, 3, 5, 7);
  const zx = f32x4.shuffle(z, x, 0, 2, 5, 7);
  v128.store(at, f32x4.shuffle(xy, zx, 0, 2, 4, 6));
  v128.store(at, f32x4.shuffle(yz, xy, 0, 2, 5, 7), 16);
  v128.store(at, f32x4.shuffle(zx, yz, 1, 3, 5, 7), 32);
}

/** sum + factor × the number at an address. */
function plus(sum: v128, factor: v128, at: usize): v128 {
  return f32x4.add(sum, f32x4.mul(factor, v128.load32_splat(at)));
}

function determinant(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

/**
 * Writes positions and unit normals in 32 bits, four columns at a time. The v table holds, for each four columns and
 * each function, four values and four slopes. `placement` holds three offsets and a factor for the positions, then the
 * least squared length of a cross product that can be trusted.
 *
 * Returns how many fours have a shorter one, and lists the row and first column of each in `doubts`.
 */
export function vertices(
  net: usize,
  rowCount: i32,
  columns: i32,
  uValues: usize,
  uSlopes: usize,
  uBands: usize,
  rows: i32,
  vTable: usize,
  vBands: usize,
  count: i32,
  placement: usize,
  curve: usize,
  positions: usize,
  normals: usize,
  doubts: usize,
): i32 {
  let doubtCount = 0;
  for (let row = 0; row < rows; row++) {
    // 1. Blend the net into this row's curve. Each of its points is followed by its derivative in u.
    for (let j = 0; j < columns; j++) {
      const at = curve + 32 * j;
      blend(net, columns, j, uValues + 8 * row * rowCount, uBands + 8 * row, at);
      narrow(at, at);
      blend(net, columns, j, uSlopes + 8 * row * rowCount, uBands + 8 * row, at + 16);
      narrow(at + 16, at + 16);
    }
    for (let column = 0; column < count; column += 4) {
      const first = 32 * load<i32>(vBands + 2 * column);
      const end = 32 * load<i32>(vBands + 2 * column, 4);
      const table = vTable + 8 * column * columns;
      const out = 12 * (row * count + column);
      // 2. Sum the homogeneous point and its derivatives: in two loops, as twelve sums would not fit in the registers.
      let x = f32x4.splat(0),
        y = x,
        z = x,
        w = x,
        xv = x,
        yv = x,
        zv = x,
        wv = x,
        xu = x,
        yu = x,
        zu = x,
        wu = x;
      for (let k = first; k < end; k += 32) {
        const value = v128.load(table + k),
          slope = v128.load(table + k, 16);
        let c = v128.load32_splat(curve + k);
        x = f32x4.add(x, f32x4.mul(value, c));
        xv = f32x4.add(xv, f32x4.mul(slope, c));
        c = v128.load32_splat(curve + k, 4);
        y = f32x4.add(y, f32x4.mul(value, c));
        yv = f32x4.add(yv, f32x4.mul(slope, c));
        c = v128.load32_splat(curve + k, 8);
        z = f32x4.add(z, f32x4.mul(value, c));
        zv = f32x4.add(zv, f32x4.mul(slope, c));
        c = v128.load32_splat(curve + k, 12);
        w = f32x4.add(w, f32x4.mul(value, c));
        wv = f32x4.add(wv, f32x4.mul(slope, c));
      }
      const inverse = f32x4.div(f32x4.splat(1), w);
      for (let k = first; k < end; k += 32) {
        const value = v128.load(table + k);
        xu = f32x4.add(xu, f32x4.mul(value, v128.load32_splat(curve + k, 16)));
        yu = f32x4.add(yu, f32x4.mul(value, v128.load32_splat(curve + k, 20)));
        zu = f32x4.add(zu, f32x4.mul(value, v128.load32_splat(curve + k, 24)));
        wu = f32x4.add(wu, f32x4.mul(value, v128.load32_splat(curve + k, 28)));
      }
      // 3. Divide by the weight, take the tangents by the quotient rule, and store the positions.
      x = f32x4.mul(x, inverse);
      y = f32x4.mul(y, inverse);
      z = f32x4.mul(z, inverse);
      xu = f32x4.sub(xu, f32x4.mul(x, wu));
      yu = f32x4.sub(yu, f32x4.mul(y, wu));
      zu = f32x4.sub(zu, f32x4.mul(z, wu));
      xv = f32x4.sub(xv, f32x4.mul(x, wv));
      yv = f32x4.sub(yv, f32x4.mul(y, wv));
      zv = f32x4.sub(zv, f32x4.mul(z, wv));
      storeFour(
        positions + out,
        plus(v128.load32_splat(placement), x, placement + 12),
        plus(v128.load32_splat(placement, 4), y, placement + 12),
        plus(v128.load32_splat(placement, 8), z, placement + 12),
      );
      // 4. Store the unit normals.
      x = determinant(yu, zv, zu, yv);
      y = determinant(zu, xv, xu, zv);
      z = determinant(xu, yv, yu, xv);
      const squared = f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
      const shrink = f32x4.div(f32x4.splat(1), f32x4.sqrt(squared));
      storeFour(normals + out, f32x4.mul(x, shrink), f32x4.mul(y, shrink), f32x4.mul(z, shrink));
      // 5. List these four as in doubt if a cross product is too short. Each tangent is w times too long.
      w = f32x4.mul(w, w);
      if (i32x4.all_true(f32x4.gt(squared, f32x4.mul(f32x4.mul(w, w), v128.load32_splat(placement, 16)))))
        continue;
      store<i32>(doubts + 8 * doubtCount, row);
      store<i32>(doubts + 8 * doubtCount++, column, 4);
    }
  }
  return doubtCount;
}
