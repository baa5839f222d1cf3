import { dot3, reciprocal } from "./vectors.js";

/** A periodic lattice by its three shortest independent vectors, which make any box as little skewed as it can be. */
export class Lattice {
  readonly basis = new Float64Array(9);
  readonly reciprocal = new Float64Array(9);
  /** A vector whose square is at most this is its own minimum image. */
  safeSquare = 0;
  /** No minimum image is longer than this. */
  coveringRadius = 0;
  /** The 13 sums of −1, 0 or 1 times each basis vector, up to sign, each followed by half its square. */
  readonly #steps = new Float64Array(13 * 4);
  #orthogonal = false;

  set(vectors: Float64Array): void {
    const { basis } = this;
    basis.set(vectors);
    while (shorten(basis, 0, 3, 6) || shorten(basis, 3, 6, 0) || shorten(basis, 6, 0, 3));
    reciprocal(basis, this.reciprocal);
    this.#orthogonal =
      dot3(basis, 0, basis, 3) === 0 && dot3(basis, 0, basis, 6) === 0 && dot3(basis, 3, basis, 6) === 0;
    this.coveringRadius =
      Math.sqrt(dot3(basis, 0, basis, 0) + dot3(basis, 3, basis, 3) + dot3(basis, 6, basis, 6)) / 2;
    this.safeSquare = Infinity;
    const steps = this.#steps;
    for (let code = 14, at = 0; code < 27; code++, at += 4) {
      const i = Math.floor(code / 9) - 1;
      const j = (Math.floor(code / 3) % 3) - 1;
      const k = (code % 3) - 1;
      for (let axis = 0; axis < 3; axis++)
        steps[at + axis] = i * basis[axis] + j * basis[3 + axis] + k * basis[6 + axis];
      steps[at + 3] = dot3(steps, at, steps, at) / 2;
      this.safeSquare = Math.min(this.safeSquare, steps[at + 3] / 2);
    }
  }

  /** Replaces `v` by the shortest of its images. */
  minimumImage(v: Float64Array): void {
    if (dot3(v, 0, v, 0) <= this.safeSquare) return;
    const { basis } = this;
    const i = Math.floor(dot3(v, 0, this.reciprocal, 0) + 0.5);
    const j = Math.floor(dot3(v, 0, this.reciprocal, 3) + 0.5);
    const k = Math.floor(dot3(v, 0, this.reciprocal, 6) + 0.5);
    v[0] -= i * basis[0] + j * basis[3] + k * basis[6];
    v[1] -= i * basis[1] + j * basis[4] + k * basis[7];
    v[2] -= i * basis[2] + j * basis[5] + k * basis[8];
    if (this.#orthogonal) return;

    // In a skewed lattice rounding may miss. The faces of a reduced lattice's Voronoi cell are all among the steps.
    const steps = this.#steps;
    for (let moved = dot3(v, 0, v, 0) > this.safeSquare; moved;) {
      moved = false;
      for (let at = 0; at < steps.length; at += 4) {
        const along = dot3(v, 0, steps, at);
        if (Math.abs(along) > steps[at + 3] * (1 + 1e-12)) {
          const times = Math.sign(along) * Math.round(Math.abs(along) / (2 * steps[at + 3]));
          for (let axis = 0; axis < 3; axis++) v[axis] -= times * steps[at + axis];
          moved = true;
        }
      }
    }
  }
}

/** Shortens vector `a` of the basis by multiples of `b` and `c`, if that can be done. */
function shorten(basis: Float64Array, a: number, b: number, c: number): boolean {
  return (
    subtract(basis, a, b, Math.round(dot3(basis, a, basis, b) / dot3(basis, b, basis, b)), c, 0) ||
    subtract(basis, a, b, 0, c, Math.round(dot3(basis, a, basis, c) / dot3(basis, c, basis, c))) ||
    subtract(basis, a, b, 1, c, 1) ||
    subtract(basis, a, b, 1, c, -1) ||
    subtract(basis, a, b, -1, c, 1) ||
    subtract(basis, a, b, -1, c, -1)
  );
}

function subtract(
  basis: Float64Array,
  a: number,
  b: number,
  timesB: number,
  c: number,
  timesC: number,
): boolean {
  const x = basis[a] - timesB * basis[b] - timesC * basis[c];
  const y = basis[a + 1] - timesB * basis[b + 1] - timesC * basis[c + 1];
  const z = basis[a + 2] - timesB * basis[b + 2] - timesC * basis[c + 2];
  if (!(x * x + y * y + z * z < dot3(basis, a, basis, a) * (1 - 1e-12))) return false;
  basis[a] = x;
  basis[a + 1] = y;
  basis[a + 2] = z;
  return true;
}
