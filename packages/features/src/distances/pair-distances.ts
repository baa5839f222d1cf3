import type { Box } from "@enscope/core";

const step = new Float64Array(3);

/** Writes the distance of each pair of points, by minimum image if there is a box, and returns the longest. */
export function pairDistances(
  xyz: Float64Array,
  pairs: Int32Array,
  box: Box | undefined,
  out: Float64Array,
): number {
  const lattice = box?.lattice;
  const safeSquare = lattice ? lattice.safeSquare : Infinity;
  let longest = 0;
  for (let pair = 0; pair < out.length; pair++) {
    const a = 3 * pairs[2 * pair];
    const b = 3 * pairs[2 * pair + 1];
    step[0] = xyz[b] - xyz[a];
    step[1] = xyz[b + 1] - xyz[a + 1];
    step[2] = xyz[b + 2] - xyz[a + 2];
    let square = step[0] * step[0] + step[1] * step[1] + step[2] * step[2];
    if (square > safeSquare) {
      lattice?.minimumImage(step);
      square = step[0] * step[0] + step[1] * step[1] + step[2] * step[2];
    }
    if (square > longest) longest = square;
    out[pair] = Math.sqrt(square);
  }
  return Math.sqrt(longest);
}
