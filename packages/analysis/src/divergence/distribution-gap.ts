import { Bins } from "@enscope/core";

/**
 * Finds the extremes of Fa − Fb, the gap between two empirical distribution functions, without sorting all
 * values: a fine histogram gives the gap at its edges, and only the bins that could hold a larger one are sorted.
 */
export class DistributionGap {
  readonly #binCount: number;
  /** For each bin and side, the last value that fell in it; `#previous` leads on to the earlier ones. */
  readonly #last: Int32Array;
  readonly #previous: Int32Array;
  readonly #counts: Int32Array;
  readonly #sorted: [Float64Array, Float64Array];

  constructor(capacity: number) {
    this.#binCount = Math.ceil(capacity / 4);
    this.#last = new Int32Array(2 * this.#binCount);
    this.#counts = new Int32Array(2 * this.#binCount);
    this.#previous = new Int32Array(capacity);
    this.#sorted = [new Float64Array(capacity), new Float64Array(capacity)];
  }

  /**
   * The Kolmogorov–Smirnov statistic, max |Fa − Fb|; or with `kuiper`, max(Fa − Fb) + max(Fb − Fa).
   * Side a is the values before `split`. NaN is left out, and the others lie from `min` to `max`.
   */
  measure(values: Float64Array, split: number, min: number, max: number, kuiper: boolean): number {
    const bins = new Bins(min, max, this.#binCount);
    const counts = this.#counts.fill(0);
    const sizeA = this.#file(values, 0, split, bins, 0);
    const sizeB = this.#file(values, split, values.length, bins, 1);

    // Gaps are whole numbers over sizeA · sizeB.
    let above = 0;
    let below = 0;
    for (let bin = 0, gap = 0; bin < bins.count; bin++) {
      gap += counts[2 * bin] * sizeB - counts[2 * bin + 1] * sizeA;
      if (gap > above) above = gap;
      if (-gap > below) below = -gap;
    }
    if (!kuiper) above = below = Math.max(above, below);
    for (let bin = 0, start = 0; bin < bins.count; bin++) {
      const countA = counts[2 * bin];
      const countB = counts[2 * bin + 1];
      if (start + countA * sizeB > above || countB * sizeA - start > below) {
        const a = this.#sortBin(values, bin, 0);
        const b = this.#sortBin(values, bin, 1);
        for (let i = 0, j = 0; i < countA && j < countB;) {
          const value = Math.min(a[i], b[j]);
          while (i < countA && a[i] === value) i++;
          while (j < countB && b[j] === value) j++;
          above = Math.max(above, start + i * sizeB - j * sizeA);
          below = Math.max(below, j * sizeA - i * sizeB - start);
        }
      }
      start += countA * sizeB - countB * sizeA;
    }
    return (kuiper ? above + below : Math.max(above, below)) / (sizeA * sizeB);
  }

  /** Files one side's values in their bins, and returns how many there are. */
  #file(values: Float64Array, from: number, to: number, bins: Bins, side: number): number {
    const counts = this.#counts;
    const last = this.#last;
    const previous = this.#previous;
    let size = 0;
    for (let i = from; i < to; i++) {
      if (Number.isNaN(values[i])) continue;
      const slot = 2 * bins.indexOf(values[i]) + side;
      previous[i] = last[slot];
      last[slot] = i;
      counts[slot]++;
      size++;
    }
    return size;
  }

  #sortBin(values: Float64Array, bin: number, side: number): Float64Array {
    const sorted = this.#sorted[side];
    const count = this.#counts[2 * bin + side];
    for (let i = 0, at = this.#last[2 * bin + side]; i < count; i++, at = this.#previous[at])
      sorted[i] = values[at];
    if (count > 1) sorted.subarray(0, count).sort();
    return sorted;
  }
}
