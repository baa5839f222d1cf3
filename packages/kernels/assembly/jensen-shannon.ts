// The Jensen–Shannon divergence between sums of histograms.
import { at, laneSum, put } from "./address";

/** x·log₂x for two numbers from 0 to 2, through the series of artanh((m − 1)/(m + 1)) for m near 1. */
function xLog2x(x: v128): v128 {
  // Splits x into 2^exponent · m, with m from √½ to √2. The exponent is read as the low bits of 2⁵².
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x00095f619980c433)), 52);
  const exponent = f64x2.sub(v128.or(biased, i64x2.splat(0x4330000000000000)), f64x2.splat(4503599627371519));
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), i64x2.splat(0x3ff0000000000000));
  const one = f64x2.splat(1);
  const z = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const z8 = f64x2.mul(z4, z4);
  const p0 = f64x2.add(one, f64x2.mul(z2, f64x2.splat(1.0 / 3)));
  const p1 = f64x2.add(f64x2.splat(1.0 / 5), f64x2.mul(z2, f64x2.splat(1.0 / 7)));
  const p2 = f64x2.add(f64x2.splat(1.0 / 9), f64x2.mul(z2, f64x2.splat(1.0 / 11)));
  const p3 = f64x2.add(f64x2.splat(1.0 / 13), f64x2.mul(z2, f64x2.splat(1.0 / 15)));
  const series = f64x2.add(f64x2.add(p0, f64x2.mul(z4, p1)), f64x2.mul(z8, f64x2.add(p2, f64x2.mul(z4, p3))));
  return f64x2.mul(x, f64x2.add(exponent, f64x2.mul(f64x2.mul(z, f64x2.splat(2 * Math.LOG2E)), series)));
}

/** The divergence, in bits, between the counts `a` and `total` − `a`; NaN if either is empty. */
function divergence(a: usize, sizeA: f64, total: usize, sizeB: f64, bins: i32): f64 {
  // Shares are kept as whole numbers over a common denominator, so that equal shares give exactly 0.
  const timesB = f64x2.splat(sizeB);
  const timesA = f64x2.splat(sizeA);
  const two = f64x2.splat(2);
  let sum = f64x2.splat(0);
  for (let bin = 0; bin < bins; bin += 2) {
    const count = v128.load(at(a, bin));
    const p = f64x2.mul(count, timesB);
    const both = f64x2.add(p, f64x2.mul(f64x2.sub(v128.load(at(total, bin)), count), timesA));
    const ratio = f64x2.div(f64x2.add(p, p), f64x2.pmax(both, f64x2.splat(1)));
    const terms = f64x2.add(inline.always(xLog2x(ratio)), inline.always(xLog2x(f64x2.sub(two, ratio))));
    sum = f64x2.add(sum, f64x2.mul(both, terms));
  }
  return max(0, min(1, laneSum(sum) / (4 * sizeA * sizeB)));
}

/** Sums the rows of `counts` that `members` lists (int32), or all `size` rows if it is 0; returns the total. */
function sumRows(out: usize, counts: usize, stride: i32, bins: i32, members: usize, size: i32): f64 {
  let total = f64x2.splat(0);
  for (let i = 0; i < size; i++) {
    const row = at(counts, stride * (members ? load<i32>(members + (usize(i) << 2)) : i));
    for (let bin = 0; bin < bins; bin += 2) {
      const count = v128.load(at(row, bin));
      v128.store(at(out, bin), i == 0 ? count : f64x2.add(v128.load(at(out, bin)), count));
    }
  }
  for (let bin = 0; bin < bins; bin += 2) total = f64x2.add(total, v128.load(at(out, bin)));
  return laneSum(total);
}

/** Moves the occupied bins to the front of each row, and returns their number, padded to be even. */
function dropEmptyBins(counts: usize, blocks: i32, bins: i32, total: usize): i32 {
  let kept = 0;
  for (let bin = 0; bin < bins; bin++) {
    if (load<f64>(at(total, bin)) == 0) continue;
    for (let i = 0; i < blocks; i++) put(counts, i * bins + kept, load<f64>(at(counts, i * bins + bin)));
    put(total, kept++, load<f64>(at(total, bin)));
  }
  if (kept & 1) {
    for (let i = 0; i < blocks; i++) put(counts, i * bins + kept, 0);
    put(total, kept++, 0);
  }
  return kept;
}

/**
 * `counts` (destroyed) has a histogram of an even number of `bins` for each block. Each dealing lists the
 * `size` blocks of one side, and gets its divergence from the other blocks. `work` holds 2 · `bins` numbers.
 */
export function dealtDivergences(
  counts: usize,
  blocks: i32,
  bins: i32,
  dealings: usize,
  count: i32,
  size: i32,
  work: usize,
  out: usize,
): void {
  const total = at(work, bins);
  const all = sumRows(total, counts, bins, bins, 0, blocks);
  const occupied = dropEmptyBins(counts, blocks, bins, total);
  for (let i = 0; i < count; i++) {
    const sizeA = sumRows(work, counts, bins, occupied, dealings + (usize(i * size) << 2), size);
    put(out, i, divergence(work, sizeA, total, all - sizeA, occupied));
  }
}
