import type { Random } from "@enscope/kernels";
import type { Points } from "../rows/feature-space.js";

const MOST_ITERATIONS = 300;

export interface Partition {
  readonly labels: Int32Array;
  /** The sum of the squared distances to the centroids. */
  readonly inertia: number;
}

/** k-means++: each further centre is a row drawn in proportion to its squared distance from the nearest so far. */
function seedCenters(points: Points, k: number, random: Random): Float64Array {
  const centers = new Float64Array(k * points.dimensions);
  const squares = new Float64Array(points.count).fill(Infinity);
  for (let center = 0, chosen = random.below(points.count); ;) {
    centers.set(points.at(chosen), center * points.dimensions);
    if (center === k - 1) return centers;
    let total = 0;
    for (let row = 0; row < squares.length; row++)
      total += squares[row] = Math.min(squares[row], points.squareTo(row, centers, center));
    center++;
    for (
      let row = 0, rest = total * random.uniform();
      row < squares.length && rest >= 0;
      rest -= squares[row++]
    ) {
      if (squares[row] > 0) chosen = row;
    }
  }
}

/** Gives each row its nearest centre, and returns how many rows changed. */
function assign(points: Points, centers: Float64Array, labels: Int32Array, squares: Float64Array): number {
  const k = centers.length / points.dimensions;
  let changed = 0;
  for (let row = 0; row < labels.length; row++) {
    let best = 0;
    let least = Infinity;
    for (let center = 0; center < k; center++) {
      const square = points.squareTo(row, centers, center);
      if (square < least) {
        least = square;
        best = center;
      }
    }
    if (labels[row] !== best) changed++;
    labels[row] = best;
    squares[row] = least;
  }
  return changed;
}

/** Moves each centre to the mean of its rows. An empty cluster takes the row farthest from its centroid. */
function recenter(
  { values, dimensions }: Points,
  centers: Float64Array,
  labels: Int32Array,
  squares: Float64Array,
): void {
  const sizes = new Int32Array(centers.length / dimensions);
  for (let row = 0; row < labels.length; row++) sizes[labels[row]]++;
  for (let empty; (empty = sizes.indexOf(0)) >= 0;) {
    const movable = squares.map((square, row) => (sizes[labels[row]] > 1 ? square : -1));
    const farthest = movable.reduce((best, square, row) => (square > movable[best] ? row : best), 0);
    sizes[labels[farthest]]--;
    sizes[(labels[farthest] = empty)]++;
  }
  centers.fill(0);
  for (let row = 0; row < labels.length; row++) {
    for (let axis = 0; axis < dimensions; axis++)
      centers[labels[row] * dimensions + axis] += values[row * dimensions + axis];
  }
  for (let i = 0; i < centers.length; i++) centers[i] /= sizes[Math.floor(i / dimensions)];
}

/** The partition of least inertia among several starts of Lloyd's algorithm. There must be k different rows. */
export function bestPartition(points: Points, k: number, restarts: number, random: Random): Partition {
  let best: Partition = { labels: new Int32Array(), inertia: Infinity };
  const [labels, squares] = [new Int32Array(points.count), new Float64Array(points.count)];
  for (let start = 0; start < restarts; start++) {
    const centers = seedCenters(points, k, random);
    labels.fill(-1);
    for (
      let iteration = 0;
      iteration < MOST_ITERATIONS && assign(points, centers, labels, squares) > 0;
      iteration++
    ) {
      recenter(points, centers, labels, squares);
    }
    let inertia = 0;
    for (let row = 0; row < labels.length; row++) inertia += points.squareTo(row, centers, labels[row]);
    if (inertia < best.inertia * (1 - 1e-12)) best = { labels: labels.slice(), inertia };
  }
  return best;
}

/** The number of different rows, counted no further than `limit`. */
export function distinctRows(points: Points, limit: number): number {
  const seen = new Set<string>();
  for (let row = 0; row < points.count && seen.size < limit; row++) seen.add(points.at(row).join());
  return seen.size;
}
