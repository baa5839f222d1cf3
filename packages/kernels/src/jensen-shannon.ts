import { allocate, heap, scoped, wasm } from "./wasm.js";

/** The Jensen–Shannon divergence, in bits, between two histograms of whole counts; NaN if one is empty. */
export function jensenShannon(a: Float64Array, b: Float64Array): number {
  const bins = 4 * Math.ceil(a.length / 4);
  return scoped(() => {
    const [counts, work] = [allocate(8 * bins), allocate(8 * bins)];
    heap.i32.fill(0, counts / 4, counts / 4 + 2 * bins);
    heap.i32.set(a, counts / 4);
    heap.i32.set(b, counts / 4 + bins);
    return wasm.pairDivergence(counts, counts + 4 * bins, bins, work);
  });
}
