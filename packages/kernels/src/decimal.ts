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
    for (const column of columns) for (let row = start; row < end; row++) f64[cell++] = column[row];
    wasm.formatRows(values, rows, columns.length, digits, text, ends);
    const rowEnds = heap.i32.subarray(ends / 4, ends / 4 + rows);
    return { bytes: heap.u8.subarray(text, text + (rowEnds.at(-1) ?? 0)), ends: rowEnds };
  });
}
