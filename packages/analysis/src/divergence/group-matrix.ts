import { Bins, pickRows, Table, type FrameTable } from "@enscope/core";
import { dealtDivergences } from "@enscope/kernels";
import type { Groups } from "../rows/groups.js";

const FIRST_AGAINST_SECOND = Int32Array.of(0);

/** Sums the Jensen–Shannon distances between the histograms of every two groups. */
class PairSums {
  readonly #sums: Float64Array;
  readonly #terms: Int32Array;
  readonly #pair: Float64Array;
  readonly #out = new Float64Array(1);

  constructor(
    readonly groups: number,
    readonly bins: number,
  ) {
    this.#sums = new Float64Array(groups * groups);
    this.#terms = new Int32Array(groups * groups);
    this.#pair = new Float64Array(2 * bins);
  }

  add(histograms: readonly Float64Array[]): void {
    for (let a = 0; a < this.groups; a++) {
      this.#pair.set(histograms[a]);
      for (let b = 0; b < a; b++) {
        this.#pair.set(histograms[b], this.bins);
        dealtDivergences(this.#pair, this.bins, FIRST_AGAINST_SECOND, this.#out);
        if (Number.isNaN(this.#out[0])) continue;
        this.#sums[a * this.groups + b] += Math.sqrt(this.#out[0]);
        this.#terms[a * this.groups + b]++;
      }
    }
  }

  mean(a: number, b: number): number {
    const cell = Math.max(a, b) * this.groups + Math.min(a, b);
    return a === b ? 0 : this.#sums[cell] / this.#terms[cell];
  }
}

/** One column after the other, cut into groups. */
function groupedValues(groups: Groups): {
  all: Float64Array;
  parts: Float64Array[];
  load: (column: Float64Array) => void;
} {
  const members = [...groups.rows.values()];
  const all = new Float64Array(members.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  const parts = members.map(({ length }) => all.subarray(at, (at += length)));
  return {
    all,
    parts,
    load: (column) => members.forEach((rows, group) => pickRows(column, rows, parts[group])),
  };
}

function meanDistances(table: FrameTable, groups: Groups, count: number): PairSums {
  const { all, parts, load } = groupedValues(groups);
  const histograms = parts.map(() => new Float64Array(count));
  const sums = new PairSums(parts.length, count);
  table.features.forEach(({ period }, column) => {
    load(table.values(column));
    const bins = Bins.spanning(all, count, period);
    parts.forEach((values, group) => bins.tally(values, histograms[group].fill(0)));
    sums.add(histograms);
  });
  return sums;
}

function jointDistances(table: FrameTable, groups: Groups, count: number): PairSums {
  const [x, y] = [0, 1].map((column) => {
    const { all, parts, load } = groupedValues(groups);
    load(table.values(column));
    return { parts, bins: Bins.spanning(all, count, table.features[column].period) };
  });
  const sums = new PairSums(groups.rows.size, count * count);
  sums.add(
    x.parts.map((values, group) => {
      const counts = new Float64Array(count * count);
      values.forEach((value, i) => {
        const other = y.parts[group][i];
        if (!Number.isNaN(value + other)) counts[x.bins.indexOf(value) * count + y.bins.indexOf(other)]++;
      });
      return counts;
    }),
  );
  return sums;
}

/**
 * For every ordered pair of groups, the mean distance over the columns, and that between the joint histograms of
 * the first two. With two groups the mean is already known, as `ofOnlyPair`.
 */
export function groupMatrix(
  table: FrameTable,
  groups: Groups,
  options: { bins: number; jointBins: number },
  ofOnlyPair: number,
): Table {
  const names = [...groups.rows.keys()];
  const means = names.length > 2 ? meanDistances(table, groups, options.bins) : undefined;
  const joint = table.features.length > 1 ? jointDistances(table, groups, options.jointBins) : undefined;
  const rows = names.flatMap((a, i) =>
    names.map((b, j) => ({
      a,
      b,
      value: means?.mean(i, j) ?? (i === j ? 0 : ofOnlyPair),
      joint: joint?.mean(i, j) ?? NaN,
    })),
  );
  return Table.fromRows(["a", "b", "value", "joint"], rows);
}
