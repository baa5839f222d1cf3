import { allocate, doubles, heap, scoped, wasm } from "./wasm.js";

/**
 * Jensen–Shannon divergences, in bits, between sums of histograms. `counts` holds histograms of `bins` whole
 * numbers each. `dealings` lists, for each entry of `out`, the histograms that make up one side; all the others
 * make up the other. The divergence is NaN if a side is empty.
 */
export function dealtDivergences(
  counts: Float64Array,
  bins: number,
  dealings: Int32Array,
  out: Float64Array,
): void {
  const blocks = counts.length / bins;
  const even = bins + (bins % 2);
  scoped(() => {
    const [histograms, members] = [allocate(8 * blocks * even), allocate(4 * dealings.length)];
    const [work, results] = [allocate(16 * even), allocate(8 * out.length)];
    const { f64 } = heap;
    for (let block = 0, to = histograms / 8; block < blocks; block++, to += even) {
      f64[to + even - 1] = 0;
      for (let bin = 0; bin < bins; bin++) f64[to + bin] = counts[block * bins + bin];
    }
    heap.i32.set(dealings, members / 4);
    wasm.dealtDivergences(
      histograms,
      blocks,
      even,
      members,
      out.length,
      dealings.length / out.length,
      work,
      results,
    );
    out.set(doubles(results, out.length));
  });
}
