// Euclidean distances between points that are stored one coordinate after the other.
import { at, get, laneSum, put } from "./address";

/**
 * Returns the sum of the distances from point `from` to the points `start` up to `end`, and adds each
 * distance to that point's entry of `sums`. `points` has `dimensions` rows of `count` numbers.
 */
export function sumOfDistances(
  points: usize,
  count: i32,
  dimensions: i32,
  from: i32,
  start: i32,
  end: i32,
  sums: usize,
): f64 {
  let total = f64x2.splat(0);
  let j = start;
  for (; j + 4 <= end; j += 4) {
    let low = f64x2.splat(0);
    let high = low;
    for (let k = 0, row = points; k < dimensions; k++, row = at(row, count)) {
      const origin = v128.load64_splat(at(row, from));
      const lowStep = f64x2.sub(v128.load(at(row, j)), origin);
      const highStep = f64x2.sub(v128.load(at(row, j), 16), origin);
      low = f64x2.add(low, f64x2.mul(lowStep, lowStep));
      high = f64x2.add(high, f64x2.mul(highStep, highStep));
    }
    low = f64x2.sqrt(low);
    high = f64x2.sqrt(high);
    v128.store(at(sums, j), f64x2.add(v128.load(at(sums, j)), low));
    v128.store(at(sums, j), f64x2.add(v128.load(at(sums, j), 16), high), 16);
    total = f64x2.add(total, f64x2.add(low, high));
  }
  let sum = laneSum(total);
  for (; j < end; j++) {
    let square = 0.0;
    for (let k = 0; k < dimensions; k++) {
      const step = get(points, k * count + j) - get(points, k * count + from);
      square += step * step;
    }
    put(sums, j, get(sums, j) + sqrt(square));
    sum += sqrt(square);
  }
  return sum;
}
