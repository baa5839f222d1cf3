import { counted, InputError, type ByteSource } from "@enscope/core";

const [TAB, LINE_FEED, RETURN, SPACE, PLUS, MINUS, POINT, ZERO] = [9, 10, 13, 32, 43, 45, 46, 48];
const POWERS = Float64Array.from({ length: 16 }, (_, power) => 10 ** power);
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)([eEdD][-+]?\d+)?$/;
const LONGEST_LINE = 64 << 20;

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-8, or where the bytes are not that, the usual Windows code page. */
export function decodeText(bytes: Uint8Array, onGuess?: () => void): string {
  try {
    return utf8.decode(bytes);
  } catch {
    onGuess?.();
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The warning for a file whose text `decodeText` had to guess. */
export function encodingWarning(file: string): string {
  return `${file} is not UTF-8, and is read in the encoding Windows-1252. Check its accented letters.`;
}

/** A decimal number, or NaN for any other text. */
export function parseNumber(text: string): number {
  return NUMBER.test(text) ? Number(text.replace(/[dD]/, "e")) : NaN;
}

/**
 * Reads a text file line by line, in a buffer of its own, and knows file and line for errors. Fields are read
 * from the bytes, by their columns from 0. To wait only when the buffer runs out, loop with
 * `while (lines.next() || (await lines.refill()))`.
 */
export class LineReader {
  /** The current line's number, from 1. */
  number = 0;
  /** Its length, without the line end. */
  length = 0;
  /** False for a last line without a line end, which may have been cut. */
  terminated = true;
  /** Whether some text was not UTF-8. */
  guessedEncoding = false;
  /** Where the fields that `split` found start and end, in turn. */
  bounds = new Int32Array(64);

  #bytes = new Uint8Array(1 << 17);
  #start = 0;
  #next = 0;
  #filled = 0;
  #bufferOffset = 0;
  #lineEnd?: number;
  #window = this.#bytes.subarray(0, 0);

  constructor(readonly source: ByteSource) {}

  /** Where the current line starts in the file, and where the next one does. */
  get offset(): number {
    return this.#bufferOffset + this.#start;
  }

  get nextOffset(): number {
    return this.#bufferOffset + this.#next;
  }

  /** Makes the line that starts at this offset, and has this number, the next one. */
  seek(offset: number, number: number): void {
    this.number = number - 1;
    this.#next = offset - this.#bufferOffset;
    if (this.#next >= 0 && this.#next <= this.#filled) return;
    [this.#bufferOffset, this.#next, this.#filled, this.#window] = [offset, 0, 0, this.#bytes.subarray(0, 0)];
  }

  /** Goes to the next line, if the buffer holds all of it. */
  next(): boolean {
    const end = this.#window.indexOf(this.#lineEnd ?? LINE_FEED, this.#next);
    if (end >= 0) this.#take(end, true);
    return end >= 0;
  }

  #take(end: number, terminated: boolean): void {
    this.#start = this.#next;
    this.#next = terminated ? end + 1 : end;
    while (end > this.#start && this.#bytes[end - 1] === RETURN) end--;
    this.length = end - this.#start;
    this.terminated = terminated;
    this.number++;
  }

  /** Reads on, and goes to the next line; false at the end of the file. */
  async refill(): Promise<boolean> {
    while (!this.next()) {
      this.#makeRoom();
      const got = await this.source.read(
        this.#bufferOffset + this.#filled,
        this.#bytes.subarray(this.#filled),
      );
      const window = (this.#window = this.#bytes.subarray(0, (this.#filled += got)));
      if (this.nextOffset === 0 && window[0] === 0xef && window[1] === 0xbb && window[2] === 0xbf)
        this.#next = 3;
      this.#lineEnd ??= window.includes(LINE_FEED)
        ? LINE_FEED
        : window.subarray(0, -1).includes(RETURN)
          ? RETURN
          : undefined;
      if (got > 0) continue;
      // DOS programs end a file with Ctrl-Z.
      if (window.at(-1) === 26) this.#window = window.subarray(0, --this.#filled);
      if (this.#next >= this.#filled) return false;
      this.#take(this.#filled, false);
      break;
    }
    return true;
  }

  #makeRoom(): void {
    const rest = this.#bytes.subarray(this.#next, this.#filled);
    if (rest.length >= LONGEST_LINE) {
      throw this.error(
        `this line is longer than the limit of ${counted(LONGEST_LINE >> 20, "MB", "MB")}. Check that the file is text.`,
        this.number + 1,
      );
    }
    if (rest.length === this.#bytes.length)
      this.#bytes = new Uint8Array(Math.min(LONGEST_LINE, 8 * rest.length));
    this.#bytes.set(rest);
    this.#bufferOffset += this.#next;
    [this.#next, this.#filled] = [0, rest.length];
  }

  error(problem: string, line = this.number): InputError {
    return new InputError(`${this.source.name}, line ${line}: ${problem}`);
  }

  /** The byte in a column; a blank beyond the line's end. */
  at(column: number): number {
    return column < this.length ? this.#bytes[this.#start + column] : SPACE;
  }

  startsWith(prefix: string): boolean {
    for (let i = 0; i < prefix.length; i++) if (this.at(i) !== prefix.charCodeAt(i)) return false;
    return true;
  }

  isBlank(from = 0, to = this.length): boolean {
    for (let column = from; column < to; column++) if (this.at(column) > SPACE) return false;
    return true;
  }

  /** The text of some columns, or of the whole line, with its blanks. */
  raw(from = 0, to = this.length): string {
    const bytes = this.#bytes.subarray(this.#start + from, this.#start + Math.min(to, this.length));
    return decodeText(bytes, () => (this.guessedEncoding = true));
  }

  text(from = 0, to = this.length): string {
    return this.raw(from, to).trim();
  }

  /** The number in some columns, or NaN. */
  decimal(from: number, to: number): number {
    const bytes = this.#bytes;
    let at = this.#start + from;
    let end = this.#start + Math.min(to, this.length);
    while (at < end && bytes[at] === SPACE) at++;
    while (end > at && bytes[end - 1] === SPACE) end--;
    if (at >= end) return NaN;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    let value = 0;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        value = 10 * value + digit;
        digits++;
      } else if (digit === POINT - ZERO && point < 0) point = digits;
      else break;
    }
    if (at < end || digits === 0 || digits > 15) return parseNumber(this.text(from, to));
    return (negative ? -value : value) / POWERS[point < 0 ? 0 : digits - point];
  }

  /** As `decimal`, but anything other than a finite number is an error that names `what`. */
  finite(from: number, to: number, what: string): number {
    const value = this.decimal(from, to);
    if (Math.abs(value) < 1e30) return value;
    const text = this.text(from, to).slice(0, 40);
    throw this.error(
      `${what} is ${text === "" ? "missing" : `"${text}", which is no finite number`}. Correct the line.`,
    );
  }

  /** Up to four characters of ASCII as one number, without their blanks; −1 for any other text. */
  packed(from: number, to: number): number {
    let key = 0;
    const end = this.#start + Math.min(to, this.length);
    for (let at = this.#start + from, gap = false; at < end; at++) {
      const byte = this.#bytes[at];
      if (byte === SPACE) gap = key !== 0;
      else if (gap || byte > 127 || byte === 0 || key >= 1 << 21) return -1;
      else key = (key << 7) | byte;
    }
    return key;
  }

  /** Records a field's bounds, for a reader that splits the line by rules of its own. */
  setField(field: number, from: number, to: number): void {
    if (2 * field === this.bounds.length) {
      const larger = new Int32Array(4 * field);
      larger.set(this.bounds);
      this.bounds = larger;
    }
    this.bounds[2 * field] = from;
    this.bounds[2 * field + 1] = to;
  }

  /** Splits the line at runs of white space, and returns the number of fields. */
  split(end = this.length): number {
    const bytes = this.#bytes;
    const start = this.#start;
    let count = 0;
    for (let column = 0; column < end; column++) {
      const from = column;
      while (column < end && bytes[start + column] !== SPACE && bytes[start + column] !== TAB) column++;
      if (column > from) this.setField(count++, from, column);
    }
    return count;
  }

  field(field: number): string {
    return this.text(this.bounds[2 * field], this.bounds[2 * field + 1]);
  }

  fieldDecimal(field: number): number {
    return this.decimal(this.bounds[2 * field], this.bounds[2 * field + 1]);
  }

  fieldFinite(field: number, what: string): number {
    return this.finite(this.bounds[2 * field], this.bounds[2 * field + 1], what);
  }
}
