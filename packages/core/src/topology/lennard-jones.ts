import type { LennardJones } from "./topology-data.js";

/**
 * σ = (c12/c6)^(1/6) in Å and ε = c6²/(4 c12) in kJ/mol, for the pair of types at `types` · i + j.
 * Both are 0 unless c6 and c12 are positive.
 */
export function lennardJonesWell(matrix: LennardJones, pair: number): { sigma: number; epsilon: number } {
  const [c6, c12] = [matrix.c6[pair], matrix.c12[pair]];
  return c6 > 0 && c12 > 0
    ? { sigma: (c12 / c6) ** (1 / 6), epsilon: c6 ** 2 / (4 * c12) }
    : { sigma: 0, epsilon: 0 };
}
