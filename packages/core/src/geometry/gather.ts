import type { Box } from "./box.js";

const step = new Float64Array(3);
const wanted = new Float64Array(3);
const placedSum = new Float64Array(3);
const chainSum = new Float64Array(3);

/**
 * Undoes the box's cuts through a set of atoms, in place and without their bonds. Each atom moves to its image
 * nearest the atom before it. Each later chain then moves as a whole, to the image whose centroid is nearest
 * that of the atoms before it. `chains` has a number for each atom that changes where a chain starts.
 */
export function gather(positions: Float64Array, chains: ArrayLike<number>, box: Box): void {
  placedSum.fill(0);
  for (let start = 0, end = 1; start < chains.length; start = end++) {
    for (let axis = 0; axis < 3; axis++) chainSum[axis] = positions[3 * start + axis];
    for (; end < chains.length && chains[end] === chains[start]; end++) {
      for (let axis = 0; axis < 3; axis++)
        step[axis] = positions[3 * end + axis] - positions[3 * end - 3 + axis];
      box.minimumImage(step);
      for (let axis = 0; axis < 3; axis++)
        chainSum[axis] += positions[3 * end + axis] = positions[3 * end - 3 + axis] + step[axis];
    }
    for (let axis = 0; axis < 3; axis++) {
      step[axis] = wanted[axis] = start === 0 ? 0 : chainSum[axis] / (end - start) - placedSum[axis] / start;
    }
    box.minimumImage(wanted);
    for (let axis = 0; axis < 3; axis++) {
      const shift = wanted[axis] - step[axis];
      for (let i = start; i < end; i++) positions[3 * i + axis] += shift;
      placedSum[axis] += chainSum[axis] + shift * (end - start);
    }
  }
}
