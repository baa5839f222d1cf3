// All eigenpairs of a symmetric matrix: Householder reduction, then implicit QR steps with Wilkinson's shift.
import { at, get, put } from "./address";
import { addScaled, dot } from "./dense";

/** Reduces `a` to the diagonal `d` and off-diagonal `e`, applying each reflection to the rows of `vectors`. */
function tridiagonalize(a: usize, n: i32, d: usize, e: usize, vectors: usize, work: usize): void {
  for (let k = 0; k < n; k++) {
    put(d, k, get(a, k * n + k));
    const m = n - k - 1;
    if (m == 0) break;
    const v = at(a, k * n + k + 1);
    const first = load<f64>(v);
    const tail = dot(v + 8, v + 8, m - 1);
    put(e, k, first);
    if (tail < 1e-290) continue;

    // The reflection I − βvvᵀ maps the rest of row k onto its first entry.
    const length = copysign(sqrt(first * first + tail), first);
    const beta = 1 / (length * (length + first));
    store<f64>(v, first + length);
    put(e, k, -length);
    const block = at(v, n);
    for (let i = 0; i < m; i++) put(work, i, beta * dot(at(block, i * n), v, m));
    addScaled(work, v, -0.5 * beta * dot(work, v, m), m);
    for (let i = 0; i < m; i++) {
      addScaled(at(block, i * n), work, -get(v, i), m);
      addScaled(at(block, i * n), v, -get(work, i), m);
    }

    memory.fill(work, 0, at(0, n));
    for (let i = 0; i < m; i++) addScaled(work, at(vectors, (k + 1 + i) * n), get(v, i), n);
    for (let i = 0; i < m; i++) addScaled(at(vectors, (k + 1 + i) * n), work, -beta * get(v, i), n);
  }
}

/** (x, y) = (c·x + s·y, c·y − s·x) */
function rotateRows(x: usize, y: usize, n: i32, c: f64, s: f64): void {
  const cs = f64x2.splat(c);
  const ss = f64x2.splat(s);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const p = v128.load(at(x, i));
    const q = v128.load(at(y, i));
    v128.store(at(x, i), f64x2.add(f64x2.mul(cs, p), f64x2.mul(ss, q)));
    v128.store(at(y, i), f64x2.sub(f64x2.mul(cs, q), f64x2.mul(ss, p)));
  }
  if (i < n) {
    const p = get(x, i);
    put(x, i, c * p + s * get(y, i));
    put(y, i, c * get(y, i) - s * p);
  }
}

/** One shifted QR step on the rows `first` to `last`: a rotation makes a bulge, and the next ones chase it out. */
function chaseBulge(d: usize, e: usize, first: i32, last: i32, vectors: usize, n: i32): void {
  const half = 0.5 * (get(d, last - 1) - get(d, last));
  const square = get(e, last - 1) * get(e, last - 1);
  const shift = get(d, last) - square / (half + copysign(sqrt(half * half + square), half));
  let x = get(d, first) - shift;
  let bulge = get(e, first);
  for (let k = first; k < last; k++) {
    const r = sqrt(x * x + bulge * bulge);
    const c = r == 0 ? 1.0 : x / r;
    const s = r == 0 ? 0.0 : bulge / r;
    if (k > first) put(e, k - 1, r);
    const p = get(d, k);
    const q = get(d, k + 1);
    const off = get(e, k);
    put(d, k, c * c * p + 2 * c * s * off + s * s * q);
    put(d, k + 1, s * s * p - 2 * c * s * off + c * c * q);
    x = c * s * (q - p) + (c * c - s * s) * off;
    put(e, k, x);
    if (k + 1 < last) {
      bulge = s * get(e, k + 1);
      put(e, k + 1, c * get(e, k + 1));
    }
    rotateRows(at(vectors, k * n), at(vectors, (k + 1) * n), n, c, s);
  }
}

function negligible(d: usize, e: usize, k: i32): bool {
  return abs(get(e, k)) <= 1.2e-16 * (abs(get(d, k)) + abs(get(d, k + 1))) + 1e-40;
}

/**
 * Writes the eigenvalues of `a` (n × n; destroyed), in no order, and the eigenvectors as rows.
 * `work` has room for 2n numbers. False if the matrix is not finite.
 */
export function symmetricEigen(a: usize, n: i32, values: usize, vectors: usize, work: usize): bool {
  let largest = 0.0;
  for (let i = 0; i < n * n; i++) largest = max(largest, abs(get(a, i)));
  if (!isFinite(largest)) return false;
  if (largest == 0) largest = 1;
  for (let i = 0; i < n * n; i++) put(a, i, get(a, i) / largest);
  memory.fill(vectors, 0, at(0, n * n));
  for (let i = 0; i < n; i++) put(vectors, i * n + i, 1);

  const e = at(work, n);
  tridiagonalize(a, n, values, e, vectors, work);
  for (let last = n - 1, steps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !negligible(values, e, first - 1)) first--;
    if (first == last) last--;
    else if (++steps > 50 * n) return false;
    else chaseBulge(values, e, first, last, vectors, n);
  }
  for (let i = 0; i < n; i++) put(values, i, get(values, i) * largest);
  return true;
}
