import { allocate, heap, putDoubles, scoped, wasm } from "./wasm.js";

const CELL_BYTES = 24;

/** Rows of text: row i is the bytes from `ends[i - 1]`, or 0, up to `ends[i]`. */
export interface TextRows {
  readonly bytes: Uint8Array;
  readonly ends: Int32Array;
}

/** Columns of numbers, to be written with so many significant digits (at most 15). */
export interface NumberColumns {
  readonly columns: readonly ArrayLike<number>[];
  readonly digits: number;
}

/** Leaves a part's text in the kernels' memory, and returns the addresses of the text and of its rows' ends. */
function writePart(part: TextRows | NumberColumns, start: number, end: number): [text: number, ends: number] {
  const rows = end - start;
  const ends = allocate(4 * rows);
  const text = allocate(("bytes" in part ? part.bytes.length : CELL_BYTES * rows * part.columns.length) + 64);
  if ("bytes" in part) {
    heap.u8.set(part.bytes, text);
    heap.i32.set(part.ends, ends / 4);
    return [text, ends];
  }
  const values = allocate(8 * rows * part.columns.length);
  const { f64 } = heap;
  let cell = values / 8;
  for (const column of part.columns) {
    if (rows >= 32 && (column instanceof Float32Array || column instanceof Float64Array))
      putDoubles(column.subarray(start, end), 8 * ((cell += rows) - rows));
    else for (let row = start; row < end; row++) f64[cell++] = column[row];
  }
  wasm.formatRows(values, rows, part.columns.length, part.digits, text, ends);
  return [text, ends];
}

/**
 * Writes rows `start` up to `end` as lines of cells between commas. A part of text has a comma before each of its
 * cells. Numbers lose their trailing zeros, whole numbers under 10¹⁵ are exact, and what is not finite is an empty
 * cell. The result is valid until the next call of any kernel.
 */
export function formatLines(
  parts: readonly (TextRows | NumberColumns)[],
  start: number,
  end: number,
): Uint8Array {
  return scoped(() => {
    const written = parts.map((part) => writePart(part, start, end));
    const size = written.reduce((sum, [, ends]) => sum + heap.i32[ends / 4 + end - start - 1], 0);
    const [list, out] = [allocate(8 * parts.length), allocate(size)];
    heap.i32.set(written.flat(), list / 4);
    wasm.joinRows(list, parts.length, end - start, out);
    return heap.u8.subarray(out, out + size);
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
