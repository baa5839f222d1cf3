import { evenlySpaced, pickRows } from "@enscope/core";
import { groupDistanceSums } from "@enscope/kernels";
import type { Points } from "../rows/feature-space.js";

const MOST_ROWS = 5000;

/**
 * The mean of (b − a) / max(a, b), where a is a row's mean distance to the rest of its cluster and b its least
 * mean distance to another. A row that is alone scores 0. NaN for one cluster.
 */
export function meanSilhouette(points: Points, labels: Int32Array): number {
  const rows = evenlySpaced(points.count, MOST_ROWS).sort((a, b) => labels[a] - labels[b] || a - b);
  const starts = [...rows.keys()]
    .filter((i) => i === 0 || labels[rows[i]] !== labels[rows[i - 1]])
    .concat(rows.length);
  if (starts.length < 3) return NaN;
  const coordinates = new Float64Array(rows.length * points.axes.length);
  points.axes.forEach((values, axis) => pickRows(values, rows, coordinates.subarray(axis * rows.length)));
  const sums = groupDistanceSums(coordinates, starts);
  const sizes = sums.map((_, cluster) => starts[cluster + 1] - starts[cluster]);
  let total = 0;
  sums.forEach((own, cluster) => {
    for (let i = starts[cluster]; i < starts[cluster + 1] && sizes[cluster] > 1; i++) {
      const a = own[i] / (sizes[cluster] - 1);
      const b = sums.reduce(
        (least, other, j) => (j === cluster ? least : Math.min(least, other[i] / sizes[j])),
        Infinity,
      );
      total += (b - a) / Math.max(a, b) || 0;
    }
  });
  return total / rows.length;
}
