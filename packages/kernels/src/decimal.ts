import { allocate, heap, scoped, wasm } from "./wasm.js";

const CELL_BYTES = 24;

/** Rows of text: row i is the bytes from `ends[i - 1]`, or 0, up to `ends[i]`. */
export interface TextRows {
  readonly bytes: Uint8Array;
  readonly ends: Int32Array;
}

/**
 * Writes rows `start` up to `end` of the columns as decimal text, with a comma before each cell. Numbers get
 * `digits` significant digits (at most 15) less trailing zeros, and whole numbers under 10¹⁵ are exact. What is
 * not finite is an empty cell. The result is valid until the next call of any kernel.
 */
export function formatRows(
  columns: readonly ArrayLike<number>[],
  start: number,
  end: number,
  digits: number,
): TextRows {
  const rows = end - start;
  return scoped(() => {
    const cells = rows * columns.length;
    const [values, ends, text] = [allocate(8 * cells), allocate(4 * rows), allocate(CELL_BYTES * cells + 64)];
    const { f64 } = heap;
    let cell = values / 8;
    for (const column of columns) {
      if (rows >= 32 && column instanceof Float64Array)
        f64.set(column.subarray(start, end), (cell += rows) - rows);
      else for (let row = start; row < end; row++) f64[cell++] = column[row];
    }
    wasm.formatRows(values, rows, columns.length, digits, text, ends);
    const rowEnds = heap.i32.subarray(ends / 4, ends / 4 + rows);
    return { bytes: heap.u8.subarray(text, text + (rowEnds.at(-1) ?? 0)), ends: rowEnds };
  });
}

/** A field of fixed width in lines of fixed length, for numbers at `first`, `first + step`, … of an array. */
export interface FixedField {
  readonly column: number;
  /** At most 8. */
  readonly width: number;
  readonly decimals: number;
  readonly values: Float64Array;
  readonly first?: number;
  readonly step?: number;
}

const LINES_AT_ONCE = 1024;

/** Writes numbers right-aligned into lines of `stride` bytes. `overflow` is told of each that does not fit, afterwards. */
export function formatFields(
  lines: Uint8Array,
  stride: number,
  fields: readonly FixedField[],
  overflow: (field: FixedField, line: number, value: number) => void,
): void {
  scoped(() => {
    const text = allocate(LINES_AT_ONCE * stride + 8);
    const values = allocate(8 * LINES_AT_ONCE * Math.max(...fields.map(({ step = 1 }) => step)));
    for (let start = 0; start * stride < lines.length; start += LINES_AT_ONCE) {
      const block = lines.subarray(start * stride, (start + LINES_AT_ONCE) * stride);
      const count = block.length / stride;
      const misfits: [FixedField, number, number][] = [];
      heap.u8.set(block, text);
      for (const field of fields) {
        const { column, width, decimals, first = 0, step = 1 } = field;
        heap.f64.set(field.values.subarray(first + start * step, (start + count) * step), values / 8);
        for (let line = 0; line < count; line++) {
          line += wasm.formatFixed(
            values + 8 * line * step,
            step,
            count - line,
            width,
            decimals,
            text + line * stride + column,
            stride,
          );
          if (line < count) misfits.push([field, start + line, field.values[first + (start + line) * step]]);
        }
      }
      block.set(heap.u8.subarray(text, text + block.length));
      for (const misfit of misfits) overflow(...misfit);
    }
  });
}
