import { wrapPeriodic } from "./moments.js";

/** Equal bins from `min` to `max`. The maximum falls in the last bin, and a constant has only one. */
export class Bins {
  readonly count: number;

  constructor(
    readonly min: number,
    readonly max: number,
    count: number,
    /** With a period, values are first wrapped into [−period/2, period/2). */
    readonly period = 0,
  ) {
    this.count = max > min ? count : 1;
  }

  /** Bins over the range of the values that are not NaN, or over one period. */
  static spanning(values: Float64Array, count: number, period?: number): Bins {
    if (period) return new Bins(-period / 2, period / 2, count, period);
    let min = Infinity;
    let max = -Infinity;
    for (let i = 0; i < values.length; i++) {
      if (values[i] < min) min = values[i];
      if (values[i] > max) max = values[i];
    }
    return new Bins(min, max, count);
  }

  get width(): number {
    return (this.max - this.min) / this.count;
  }

  /** The bin of a value within the range, which must not be NaN. */
  indexOf(value: number): number {
    const share =
      ((this.period ? wrapPeriodic(value, this.period) : value) - this.min) / (this.max - this.min);
    const bin = (share * this.count) | 0;
    return bin < this.count ? bin : this.count - 1;
  }

  center(bin: number): number {
    return this.min + (bin + 0.5) * this.width;
  }

  /** Adds the values that are not NaN to the counts that start at `offset`. */
  tally(values: Float64Array, counts: Float64Array = new Float64Array(this.count), offset = 0): Float64Array {
    for (let i = 0; i < values.length; i++)
      if (!Number.isNaN(values[i])) counts[offset + this.indexOf(values[i])]++;
    return counts;
  }
}

/** Counts as shares of their sum. */
export function shares(counts: Float64Array): Float64Array {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.map((count) => count / total);
}
