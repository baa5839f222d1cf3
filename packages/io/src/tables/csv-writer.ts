import type { Column, FrameTable, Table } from "@enscope/core";
import { isText } from "@enscope/core/engine";
import { formatRows, type TextRows } from "@enscope/kernels";

const CELLS_IN_BLOCK = 1 << 16;
/** A time needs more digits than what is measured at it. */
const TIME_DIGITS = 12;
const encoder = new TextEncoder();

/** Text that a spreadsheet would run as a formula gets an apostrophe in front, which the `table` step removes. */
export function csvCell(text: string): string {
  const inert =
    /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^[-+](\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?$/.test(text)
      ? `'${text}`
      : text;
  return /[",;\t\r\n]|^#|^ | $/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Neighbouring columns that are written in one way: as text, or as numbers with so many digits. */
interface Span {
  readonly digits: number | "text";
  readonly columns: Column[];
}

function spansOf(table: Table): Span[] {
  const spans: Span[] = [];
  for (const [name, column] of table.columns) {
    const digits = isText(column)
      ? "text"
      : column instanceof Float32Array
        ? 7
        : name === "time"
          ? TIME_DIGITS
          : table.digits;
    if (spans.at(-1)?.digits === digits) spans.at(-1)?.columns.push(column);
    else spans.push({ digits, columns: [column] });
  }
  return spans;
}

function textRows(columns: readonly (readonly string[])[], start: number, end: number): TextRows {
  const rows: string[] = [];
  for (let row = start; row < end; row++) {
    const repeats = row > start && columns.every((column) => column[row] === column[row - 1]);
    rows.push(repeats ? rows[rows.length - 1] : columns.map((column) => `,${csvCell(column[row])}`).join(""));
  }
  const bytes = new Uint8Array(3 * rows.reduce((sum, { length }) => sum + length, 0));
  let size = 0;
  return {
    bytes,
    ends: Int32Array.from(rows, (row) => (size += encoder.encodeInto(row, bytes.subarray(size)).written)),
  };
}

/** The lines of some rows. Every span's cells start with a comma, so the first comma of each line is left out. */
function lines(
  spans: readonly Span[],
  start: number,
  end: number,
  room: (size: number) => Uint8Array,
): Uint8Array {
  const parts = spans.map(({ digits, columns }, i): TextRows => {
    if (digits === "text") return textRows(columns as string[][], start, end);
    const rows = formatRows(columns as ArrayLike<number>[], start, end, digits);
    return i === spans.length - 1 ? rows : { bytes: rows.bytes.slice(), ends: rows.ends.slice() };
  });
  const out = room(parts.reduce((sum, { ends }) => sum + ends[end - start - 1], 0));
  for (let row = 0, at = 0; row < end - start; row++) {
    for (let i = 0; i < parts.length; i++) {
      const { bytes, ends } = parts[i];
      const from = (row > 0 ? ends[row - 1] : 0) + (i === 0 ? 1 : 0);
      out.set(bytes.subarray(from, ends[row]), at);
      at += ends[row] - from;
    }
    out[at++] = 10;
  }
  return out;
}

/** A table as CSV in UTF-8, piece by piece. Each piece is overwritten by the next. */
export function* csvPieces(table: Table): Generator<Uint8Array, void> {
  yield encoder.encode(`${table.names.map(csvCell).join(",")}\n`);
  const spans = spansOf(table);
  const block = Math.max(8, Math.floor(CELLS_IN_BLOCK / table.columns.size));
  let buffer = new Uint8Array();
  const room = (size: number): Uint8Array =>
    (size > buffer.length ? (buffer = new Uint8Array(2 * size)) : buffer).subarray(0, size);
  for (let start = 0; start < table.length; start += block)
    yield lines(spans, start, Math.min(table.length, start + block), room);
}

/** A table as CSV. A missing value is an empty cell. */
export function toCsv(table: Table | FrameTable): string {
  const decoder = new TextDecoder();
  return Array.from(csvPieces(table.type === "frames" ? table.toTable() : table), (piece) =>
    decoder.decode(piece),
  ).join("");
}
