import { Bins, difference, moments, pickRows, wrapPeriodic, type Moments } from "@enscope/core";
import { dealtDivergences } from "@enscope/kernels";
import { chanceOf, type Dealings } from "./dealings.js";
import { DistributionGap } from "./distribution-gap.js";
import type { Side } from "./sides.js";

/** The columns of `divergence.csv` that hold numbers, in order. */
export const SCORES = [
  "js_divergence",
  "js_distance",
  "kl_ab",
  "kl_ba",
  "ks",
  "mean_a",
  "mean_b",
  "sd_a",
  "sd_b",
  "difference",
  "difference_error",
  "noise",
  "excess",
  "p_value",
] as const;

export type Scores = Record<(typeof SCORES)[number], number>;

/** Σ P ln(P/Q), with a pseudocount added to every bin; NaN where it is infinite. */
export function kullbackLeibler(p: Float64Array, q: Float64Array, bins: number, pseudocount: number): number {
  let [sizeP, sizeQ, sum] = [0, 0, 0];
  for (let bin = 0; bin < bins; bin++) {
    const countP = p[bin] + pseudocount;
    const countQ = q[bin] + pseudocount;
    sizeP += countP;
    sizeQ += countQ;
    if (countP > 0 && countP !== countQ) sum += countP * Math.log(countP / countQ);
  }
  return Number.isFinite(sum) ? Math.max(0, sum / sizeP + Math.log(sizeQ / sizeP)) : NaN;
}

/** The squared standard error of a side's mean, from the means of its blocks. */
export function blockVariance(blocks: readonly Float64Array[], mean: number, period?: number): number {
  const offsets = new Float64Array(blocks.length);
  for (let i = 0; i < blocks.length; i++)
    offsets[i] = difference(mean, moments(blocks[i], period).mean, period);
  const { count, sd } = moments(offsets);
  return (sd * sd) / count;
}

interface SideValues {
  readonly values: Float64Array;
  readonly blocks: readonly Float64Array[];
  readonly counts: Float64Array;
}

/** Compares one column after the other between two sides, in buffers that all columns share. */
export class ColumnComparison {
  /** The Jensen–Shannon distance of each dealing, for the last column. */
  readonly distances: Float64Array;
  readonly sides: readonly SideValues[];
  readonly #rows: Int32Array;
  readonly #values: Float64Array;
  readonly #blockCounts: Float64Array;
  readonly #gap: DistributionGap;

  constructor(
    [a, b]: readonly Side[],
    readonly dealings: Dealings,
    readonly options: { readonly bins: number; readonly pseudocount: number },
  ) {
    this.#rows = new Int32Array(a.rows.length + b.rows.length);
    this.#rows.set(a.rows);
    this.#rows.set(b.rows, a.rows.length);
    const all = (this.#values = new Float64Array(this.#rows.length));
    let at = 0;
    this.sides = [a, b].map(({ rows, blocks }) => ({
      values: all.subarray(at, at + rows.length),
      blocks: blocks.map(({ length }) => all.subarray(at, (at += length))),
      counts: new Float64Array(options.bins),
    }));
    this.#blockCounts = new Float64Array((a.blocks.length + b.blocks.length) * options.bins);
    this.#gap = new DistributionGap(all.length);
    this.distances = new Float64Array(dealings.count);
  }

  /** Counts the column's values in each block, and in the `counts` of each side. */
  tally(column: Float64Array, period: number | undefined): Bins {
    const values = pickRows(column, this.#rows, this.#values);
    if (period) for (let i = 0; i < values.length; i++) values[i] = wrapPeriodic(values[i], period);
    const size = this.options.bins;
    const bins = period ? new Bins(-period / 2, period / 2, size) : Bins.spanning(values, size);
    const blockCounts = this.#blockCounts.fill(0);
    let offset = 0;
    for (const { blocks, counts } of this.sides) {
      counts.fill(0);
      for (const block of blocks) {
        bins.tally(block, blockCounts, offset);
        for (let bin = 0; bin < size; bin++) counts[bin] += blockCounts[offset++];
      }
    }
    return bins;
  }

  compare(column: Float64Array, period: number | undefined): Scores {
    const { distances, dealings, options } = this;
    const [a, b] = this.sides;
    const bins = this.tally(column, period);
    dealtDivergences(this.#blockCounts, options.bins, dealings.members, distances);
    const divergence = distances[0];
    for (let i = 0; i < distances.length; i++) distances[i] = Math.sqrt(distances[i]);
    const [ofA, ofB]: Moments[] = [moments(a.values, period), moments(b.values, period)];
    const filled = ofA.count > 0 && ofB.count > 0;
    const tested = filled && a.blocks.length > 1 && b.blocks.length > 1;
    const { noise, pValue } = tested ? chanceOf(distances, dealings) : { noise: NaN, pValue: NaN };
    return {
      js_divergence: divergence,
      js_distance: distances[0],
      kl_ab: filled ? kullbackLeibler(a.counts, b.counts, bins.count, options.pseudocount) : NaN,
      kl_ba: filled ? kullbackLeibler(b.counts, a.counts, bins.count, options.pseudocount) : NaN,
      ks: this.#gap.measure(this.#values, a.values.length, bins.min, bins.max, period !== undefined),
      mean_a: ofA.mean,
      mean_b: ofB.mean,
      sd_a: ofA.sd,
      sd_b: ofB.sd,
      difference: difference(ofA.mean, ofB.mean, period),
      difference_error: tested
        ? Math.sqrt(blockVariance(a.blocks, ofA.mean, period) + blockVariance(b.blocks, ofB.mean, period))
        : NaN,
      noise,
      excess: distances[0] - noise,
      p_value: pValue,
    };
  }
}
