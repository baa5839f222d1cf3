import { allocate, heap, putDoubles, scoped, wasm, type Reals } from "./wasm.js";

/** How the rows of a table form two sides, each of some blocks. */
export interface SurveyLayout {
  /** The number of rows in the table. */
  readonly length: number;
  /** The rows of each block; side a's come first. */
  readonly blocks: readonly Int32Array[];
  readonly blocksOfA: number;
  readonly bins: number;
  /** Ways to deal the blocks anew: for each in turn, the `blocksOfA` blocks of the first side. */
  readonly dealings: Int32Array;
}

/** What a survey finds in one column. Its arrays are filled again for the next. */
export class Survey {
  /** The range of the bins. */
  min = NaN;
  max = NaN;
  /** The Kolmogorov–Smirnov statistic, or with a period, Kuiper's. */
  gap = NaN;
  /** Sums are of x − origin. */
  origin = NaN;
  /** For each block: how many values are not NaN, their sum, and their sum of squares. */
  readonly sizes: Float64Array;
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  /** The histogram of each side. */
  readonly counts: readonly [Int32Array, Int32Array];
  /** The Jensen–Shannon divergence, in bits, between the sides of each dealing; NaN if one is empty. */
  readonly divergences: Float64Array;

  constructor({ blocks, bins, dealings, blocksOfA }: SurveyLayout) {
    this.sizes = new Float64Array(blocks.length);
    this.sums = new Float64Array(blocks.length);
    this.squares = new Float64Array(blocks.length);
    this.counts = [new Int32Array(bins), new Int32Array(bins)];
    this.divergences = new Float64Array(dealings.length / blocksOfA);
  }
}

/** A cell of the fine histogram holds about this many values. */
const VALUES_IN_CELL = 8;

function copyInts(values: Int32Array): number {
  const address = allocate(4 * values.length);
  heap.i32.set(values, address / 4);
  return address;
}

/** The kernels' memory for one layout. */
class Surveyor {
  readonly survey: Survey;
  readonly #depth: number;
  readonly #stride: number;
  readonly #at: Readonly<Record<string, number>>;

  constructor(readonly layout: SurveyLayout) {
    const { blocks, bins, dealings, length } = layout;
    let size = 0;
    const ends = Int32Array.from(blocks, (block) => (size += block.length));
    const rows = new Int32Array(size);
    blocks.forEach((block, i) => rows.set(block, ends[i] - block.length));
    this.survey = new Survey(layout);
    this.#depth = Math.max(0, Math.round(Math.log2(size / VALUES_IN_CELL / bins)));
    this.#stride = 16 * Math.ceil(bins / 16);
    this.#at = {
      rows: copyInts(rows),
      ends: copyInts(ends),
      dealings: copyInts(dealings),
      column: allocate(8 * Math.max(length, size)),
      keptEnds: allocate(4 * blocks.length),
      values: allocate(8 * size + 16),
      cells: allocate(4 * size + 8),
      counts: allocate(4 * blocks.length * this.#stride),
      fine: allocate(8 * (bins << this.#depth)),
      places: allocate(8 * (bins << this.#depth)),
      entropies: allocate(8 * size + 16),
      work: allocate(24 * this.#stride + 4 * blocks.length + 32),
      divergences: allocate(8 * this.survey.divergences.length),
    };
    wasm.tabulateEntropy(this.#at.entropies, size);
  }

  /** Counts a column's values in each block, and returns how many are not NaN. */
  tally(column: Reals, period: number): number {
    const at = this.#at;
    const blocks = this.layout.blocks.length;
    putDoubles(column, at.column);
    wasm.gatherBlocks(at.column, at.rows, at.ends, blocks, at.values, at.keptEnds);
    const size = this.#end(blocks - 1);
    this.#sumBlocks(size, period);
    this.#count(size);
    return size;
  }

  /** The divergence between two blocks, as of the last `tally`. */
  between(a: number, b: number): number {
    const { counts, work } = this.#at;
    return wasm.pairDivergence(
      counts + 4 * a * this.#stride,
      counts + 4 * b * this.#stride,
      this.#stride,
      work,
    );
  }

  measure(column: Reals, period: number): Survey {
    const { survey, layout } = this;
    const { blocksOfA, bins } = layout;
    const at = this.#at;
    const blocks = layout.blocks.length;
    const size = this.tally(column, period);
    const sizeA = this.#end(blocksOfA - 1);
    // The column's own room is free by now, and serves for sorting.
    const cells = bins << this.#depth;
    survey.gap = wasm.distributionGap(
      at.values,
      at.cells,
      sizeA,
      size - sizeA,
      at.fine,
      cells,
      Number(period > 0),
      at.places,
      at.column,
    );
    const { divergences } = survey;
    wasm.dealtDivergences(
      at.counts,
      blocks,
      this.#stride,
      at.dealings,
      divergences.length,
      blocksOfA,
      at.entropies,
      at.work,
      at.divergences,
    );
    const { f64 } = heap;
    for (let i = 0, from = at.divergences / 8; i < divergences.length; i++) divergences[i] = f64[from + i];
    return survey;
  }

  #end(block: number): number {
    return block < 0 ? 0 : heap.i32[this.#at.keptEnds / 4 + block];
  }

  #sumBlocks(size: number, period: number): void {
    const { survey } = this;
    const { f64 } = heap;
    const { values, work } = this.#at;
    survey.origin = survey.min = survey.max = size > 0 ? f64[values / 8] : 0;
    for (let block = 0; block < survey.sizes.length; block++) {
      wasm.sumBlock(values, this.#end(block - 1), this.#end(block), survey.origin, work);
      survey.sizes[block] = this.#end(block) - this.#end(block - 1);
      survey.sums[block] = f64[work / 8];
      survey.squares[block] = f64[work / 8 + 1];
      survey.min = Math.min(survey.min, f64[work / 8 + 2]);
      survey.max = Math.max(survey.max, f64[work / 8 + 3]);
    }
    if (period > 0) [survey.min, survey.max] = [-period / 2, period / 2];
  }

  #count(size: number): void {
    const { survey, layout } = this;
    const { i32 } = heap;
    const { values, cells, counts, fine } = this.#at;
    const blocks = layout.blocks.length;
    wasm.findCells(values, size, survey.min, survey.max, layout.bins, this.#depth, cells);
    i32.fill(0, counts / 4, counts / 4 + blocks * this.#stride);
    i32.fill(0, fine / 4, fine / 4 + 2 * (layout.bins << this.#depth));
    survey.counts[0].fill(0);
    survey.counts[1].fill(0);
    for (let block = 0, row = counts / 4; block < blocks; block++, row += this.#stride) {
      const side = Number(block >= layout.blocksOfA);
      wasm.countCells(cells, this.#end(block - 1), this.#end(block), this.#depth, 4 * row, fine + 4 * side);
      const totals = survey.counts[side];
      for (let bin = 0; bin < totals.length; bin++) totals[bin] += i32[row + bin];
    }
  }
}

/**
 * Compares columns between two sides. `job` is given the function that surveys one column, in which NaN is a
 * missing value. With a period, the values must lie from −period/2 to period/2, which is then the bins' range.
 */
export function withSurvey<T>(
  layout: SurveyLayout,
  job: (survey: (column: Reals, period?: number) => Survey) => T,
): T {
  return scoped(() => {
    const surveyor = new Surveyor(layout);
    return job((column, period = 0) => surveyor.measure(column, period));
  });
}

/**
 * The Jensen–Shannon distance between every two groups of rows, summed over the columns in which both have values,
 * and the number of those. Groups a > b are at a · groups + b. Columns are as `withSurvey` takes them.
 */
export function sumGroupDistances(
  layout: Pick<SurveyLayout, "length" | "blocks" | "bins">,
  columns: readonly { readonly values: Reals; readonly period?: number }[],
): { sums: Float64Array; terms: Float64Array } {
  const groups = layout.blocks.length;
  const [sums, terms] = [new Float64Array(groups * groups), new Float64Array(groups * groups)];
  scoped(() => {
    const surveyor = new Surveyor({ ...layout, blocksOfA: 1, dealings: new Int32Array() });
    for (const { values, period = 0 } of columns) {
      surveyor.tally(values, period);
      for (let a = 1; a < groups; a++) {
        for (let b = 0; b < a; b++) {
          const divergence = surveyor.between(a, b);
          if (Number.isNaN(divergence)) continue;
          sums[a * groups + b] += Math.sqrt(divergence);
          terms[a * groups + b]++;
        }
      }
    }
  });
  return { sums, terms };
}
