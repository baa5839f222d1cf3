import { allocateZeros, copyIn, doubles, heap, scoped, wasm } from "./wasm.js";

/**
 * For each group of points, the summed Euclidean distance from every point to the group's members.
 * `coordinates` holds all first coordinates, then all second ones, and so on. Points are sorted by group, and
 * group g runs from `starts[g]` up to `starts[g + 1]`.
 */
export function groupDistanceSums(coordinates: Float64Array, starts: ArrayLike<number>): Float64Array[] {
  const groups = starts.length - 1;
  const count = starts[groups];
  const dimensions = coordinates.length / count;
  return scoped(() => {
    const [points, sums] = [copyIn(coordinates), allocateZeros(groups * count)];
    for (let own = 0; own < groups; own++) {
      const ownSums = sums + 8 * own * count;
      for (let i = starts[own]; i < starts[own + 1]; i++) {
        for (let other = own; other < groups; other++) {
          const start = Math.max(i + 1, starts[other]);
          const sum = wasm.sumOfDistances(points, count, dimensions, i, start, starts[other + 1], ownSums);
          heap.f64[sums / 8 + other * count + i] += sum;
        }
      }
    }
    return Array.from({ length: groups }, (_, group) => doubles(sums + 8 * group * count, count).slice());
  });
}
