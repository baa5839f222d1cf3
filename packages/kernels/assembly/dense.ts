// Products of row-major float64 matrices. `lda`, `ldb` and `ldc` are the numbers between two rows' starts.
import { at, laneSum } from "./address";

/** A stretch of the inner dimension whose rows stay in the first-level cache. */
const STRETCH = 512;

function addTo(cell: usize, value: f64): void {
  store<f64>(cell, load<f64>(cell) + value);
}

export function dot(a: usize, b: usize, n: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    even = f64x2.add(even, f64x2.mul(v128.load(at(a, i)), v128.load(at(b, i))));
    odd = f64x2.add(odd, f64x2.mul(v128.load(at(a, i), 16), v128.load(at(b, i), 16)));
  }
  let sum = laneSum(f64x2.add(even, odd));
  for (; i < n; i++) sum += load<f64>(at(a, i)) * load<f64>(at(b, i));
  return sum;
}

/** y += factor · x */
export function addScaled(y: usize, x: usize, factor: f64, n: i32): void {
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    v128.store(at(y, i), f64x2.add(v128.load(at(y, i)), f64x2.mul(factors, v128.load(at(x, i)))));
  }
  if (i < n) addTo(at(y, i), factor * load<f64>(at(x, i)));
}

/** x = (x − shift) · factor */
export function shiftAndScale(x: usize, n: i32, shift: f64, factor: f64): void {
  const shifts = f64x2.splat(shift);
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= n; i += 2) v128.store(at(x, i), f64x2.mul(f64x2.sub(v128.load(at(x, i)), shifts), factors));
  if (i < n) store<f64>(at(x, i), (load<f64>(at(x, i)) - shift) * factor);
}

/** Adds the dot products of two rows of a with four rows of b, over an even length, to a 2 × 4 tile of c. */
function dotTile(c0: usize, c1: usize, a0: usize, a1: usize, b0: usize, ldb: i32, length: i32): void {
  const b1 = at(b0, ldb);
  const b2 = at(b1, ldb);
  const b3 = at(b2, ldb);
  const zero = f64x2.splat(0);
  // prettier-ignore
  let s00 = zero, s01 = zero, s02 = zero, s03 = zero, s10 = zero, s11 = zero, s12 = zero, s13 = zero;
  for (let t: usize = 0, end = at(0, length); t < end; t += 16) {
    const x0 = v128.load(a0 + t);
    const x1 = v128.load(a1 + t);
    let y = v128.load(b0 + t);
    s00 = f64x2.add(s00, f64x2.mul(x0, y));
    s10 = f64x2.add(s10, f64x2.mul(x1, y));
    y = v128.load(b1 + t);
    s01 = f64x2.add(s01, f64x2.mul(x0, y));
    s11 = f64x2.add(s11, f64x2.mul(x1, y));
    y = v128.load(b2 + t);
    s02 = f64x2.add(s02, f64x2.mul(x0, y));
    s12 = f64x2.add(s12, f64x2.mul(x1, y));
    y = v128.load(b3 + t);
    s03 = f64x2.add(s03, f64x2.mul(x0, y));
    s13 = f64x2.add(s13, f64x2.mul(x1, y));
  }
  addTo(c0, laneSum(s00));
  addTo(c0 + 8, laneSum(s01));
  addTo(c0 + 16, laneSum(s02));
  addTo(c0 + 24, laneSum(s03));
  addTo(c1, laneSum(s10));
  addTo(c1 + 8, laneSum(s11));
  addTo(c1 + 16, laneSum(s12));
  addTo(c1 + 24, laneSum(s13));
}

/** c (m × n) += a (m × k) · bᵀ (k × n). With `lower`, only the lower triangle of c is sure to be summed. */
export function addProductTransposed(
  c: usize,
  ldc: i32,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  m: i32,
  n: i32,
  k: i32,
  lower: bool,
): void {
  const tileRows = m & ~1;
  const tileColumns = n & ~3;
  const paired = k & ~1;
  for (let t = 0; t < paired; t += STRETCH) {
    const length = min(STRETCH, paired - t);
    for (let j = 0; j < tileColumns; j += 4) {
      for (let i = lower ? j : 0; i < tileRows; i += 2) {
        const cell = at(c, i * ldc + j);
        const row = at(a, i * lda + t);
        dotTile(cell, at(cell, ldc), row, at(row, lda), at(b, j * ldb + t), ldb, length);
      }
    }
  }
  for (let i = 0; i < m; i++) {
    const tiled = i < tileRows ? tileColumns : 0;
    for (let j = paired < k ? 0 : tiled; j < n; j++) {
      const from = j < tiled ? paired : 0;
      addTo(at(c, i * ldc + j), dot(at(a, i * lda + from), at(b, j * ldb + from), k - from));
    }
  }
}

/** Adds combinations of four rows of b to two rows of c, over an even length. */
function combineTile(c0: usize, c1: usize, a0: usize, a1: usize, b0: usize, ldb: i32, length: i32): void {
  const b1 = at(b0, ldb);
  const b2 = at(b1, ldb);
  const b3 = at(b2, ldb);
  const f00 = v128.load64_splat(a0);
  const f01 = v128.load64_splat(a0, 8);
  const f02 = v128.load64_splat(a0, 16);
  const f03 = v128.load64_splat(a0, 24);
  const f10 = v128.load64_splat(a1);
  const f11 = v128.load64_splat(a1, 8);
  const f12 = v128.load64_splat(a1, 16);
  const f13 = v128.load64_splat(a1, 24);
  for (let t: usize = 0, end = at(0, length); t < end; t += 16) {
    let y = v128.load(b0 + t);
    let s0 = f64x2.add(v128.load(c0 + t), f64x2.mul(f00, y));
    let s1 = f64x2.add(v128.load(c1 + t), f64x2.mul(f10, y));
    y = v128.load(b1 + t);
    s0 = f64x2.add(s0, f64x2.mul(f01, y));
    s1 = f64x2.add(s1, f64x2.mul(f11, y));
    y = v128.load(b2 + t);
    s0 = f64x2.add(s0, f64x2.mul(f02, y));
    s1 = f64x2.add(s1, f64x2.mul(f12, y));
    y = v128.load(b3 + t);
    v128.store(c0 + t, f64x2.add(s0, f64x2.mul(f03, y)));
    v128.store(c1 + t, f64x2.add(s1, f64x2.mul(f13, y)));
  }
}

/** c (m × n) += a (m × k) · b (k × n); the rows of c and b are n long. */
export function addProduct(c: usize, a: usize, lda: i32, b: usize, m: i32, n: i32, k: i32): void {
  const tileRows = m & ~1;
  const tileDepth = k & ~3;
  const paired = n & ~1;
  for (let j = 0; j < paired; j += STRETCH) {
    const length = min(STRETCH, paired - j);
    for (let t = 0; t < tileDepth; t += 4) {
      for (let i = 0; i < tileRows; i += 2) {
        const cell = at(c, i * n + j);
        const factors = at(a, i * lda + t);
        combineTile(cell, at(cell, n), factors, at(factors, lda), at(b, t * n + j), n, length);
      }
    }
  }
  for (let i = 0; i < m; i++) {
    const tiled = i < tileRows ? tileDepth : 0;
    for (let t = paired < n ? 0 : tiled; t < k; t++) {
      const from = t < tiled ? paired : 0;
      addScaled(at(c, i * n + from), at(b, t * n + from), load<f64>(at(a, i * lda + t)), n - from);
    }
  }
}

/**
 * Makes one row of `basis` a unit vector at right angles to the rows before it, by Gram–Schmidt repeated
 * until a round no longer shortens it much. False if nothing of it is left.
 */
export function orthonormalize(basis: usize, row: i32, n: i32): bool {
  const vector = at(basis, row * n);
  let before = dot(vector, vector, n);
  for (let round = 0; round < 4; round++) {
    for (let i = 0; i < row; i++) addScaled(vector, at(basis, i * n), -dot(vector, at(basis, i * n), n), n);
    const after = dot(vector, vector, n);
    if (!(after > 1e-280)) return false;
    if (after > 0.25 * before) {
      shiftAndScale(vector, n, 0, 1 / sqrt(after));
      return true;
    }
    before = after;
  }
  return false;
}

/** Fills a start vector from a linear congruential generator; any vector without structure will do. */
export function fillRandom(x: usize, n: i32, seed: u32): void {
  let state = u64(seed) * 0x9e3779b97f4a7c15;
  for (let i = 0; i < n; i++)
    store<f64>(at(x, i), f64(i32((state = state * 6364136223846793005 + 1442695040888963407) >> 32)));
}
