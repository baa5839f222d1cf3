import type { LineReader } from "../../text/line-reader.js";

const [SPACE, DOUBLE_QUOTE, HASH, QUOTE, POINT, SEMICOLON, QUESTION, UNDERSCORE] = [
  32, 34, 35, 39, 46, 59, 63, 95,
];

/** Where a token starts. */
export interface TokenPlace {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** Splits a CIF file into tokens. Loop with `while (tokens.next() || (await tokens.refill()))`. */
export class CifTokens {
  /** A `missing` value is a bare `?` or `.`, and a `block` is `data_NAME`. */
  kind: "tag" | "loop" | "block" | "value" | "missing" = "missing";
  /** A value's columns in the current line, without its quotes. */
  from = 0;
  to = 0;
  /** Whether a comment has followed the last token, as one closes each loop of most files. */
  commented = false;
  /** The text of a value that spans lines. */
  #field?: string;
  #open?: { readonly place: TokenPlace; readonly lines: string[] };
  #fieldPlace?: TokenPlace;
  #start = 0;
  #column = Infinity;
  #resume = 0;

  constructor(readonly lines: LineReader) {}

  /** Goes on from a column of the reader's next line. */
  resumeAt(column: number): this {
    this.#resume = column;
    return this;
  }

  place(): TokenPlace {
    const { offset, number } = this.lines;
    return (
      (this.#field === undefined ? undefined : this.#fieldPlace) ?? {
        offset,
        line: number,
        column: this.#start,
      }
    );
  }

  text(): string {
    return this.#field ?? this.lines.raw(this.from, this.to);
  }

  /** A short value as one number, by which it can be looked up; otherwise −1. */
  key(): number {
    return this.#field === undefined ? this.lines.packed(this.from, this.to) : -1;
  }

  /** NaN if it is no number. An uncertainty in parentheses is dropped. */
  number(): number {
    const { lines, from } = this;
    let { to } = this;
    if (lines.at(to - 1) === 41) while (to > from && lines.at(--to) !== 40);
    return this.#field === undefined ? lines.decimal(from, to) : NaN;
  }

  /** Goes to the next token, if the reader's buffer has it. */
  next(): boolean {
    const { lines } = this;
    for (;;) {
      while (this.#column < lines.length && lines.at(this.#column) <= SPACE) this.#column++;
      if (this.#column < lines.length && lines.at(this.#column) !== HASH) break;
      this.commented ||= this.#column < lines.length;
      this.#column = Infinity;
      if (!lines.next()) return false;
      if (this.#startLine()) return true;
    }
    this.#takeToken();
    return true;
  }

  /** Reads on, and goes to the next token; false at the end of the file. */
  async refill(): Promise<boolean> {
    while (await this.lines.refill()) if (this.#startLine() || this.next()) return true;
    if (this.#open)
      throw this.lines.error(
        "the text that starts with this semicolon is never closed. Copy the file again.",
        this.#open.place.line,
      );
    return false;
  }

  /** True if the line closes a text field, which is then the token. */
  #startLine(): boolean {
    const { lines } = this;
    const open = this.#open;
    const marked = this.#resume === 0 && lines.at(0) === SEMICOLON;
    [this.#column, this.#resume] = [open || marked ? Infinity : this.#resume, 0];
    if (open && marked) {
      [this.#field, this.#fieldPlace, this.#open] = [open.lines.join("\n").trim(), open.place, undefined];
      [this.kind, this.#column] = ["value", 1];
      return true;
    }
    if (open) open.lines.push(lines.raw());
    else if (marked)
      this.#open = { place: { offset: lines.offset, line: lines.number, column: 0 }, lines: [lines.raw(1)] };
    return false;
  }

  #takeToken(): void {
    const { lines } = this;
    const start = (this.#start = this.#column);
    const first = lines.at(start);
    let end = start + 1;
    this.#field = undefined;
    this.commented = false;
    this.kind = "value";
    if (first === QUOTE || first === DOUBLE_QUOTE) {
      // A quote closes only before white space, so "O5'" and 'O5'' are both one name.
      while (end < lines.length && !(lines.at(end) === first && lines.at(end + 1) <= SPACE)) end++;
      if (end >= lines.length && lines.terminated)
        throw lines.error(`the quote in column ${start + 1} is not closed. Correct the line.`);
      this.from = start + 1;
      this.to = end;
      this.#column = end + 1;
      return;
    }
    while (lines.at(end) > SPACE) end++;
    this.from = start;
    this.to = this.#column = end;
    if (first === UNDERSCORE) this.kind = "tag";
    else if (end === start + 1 && (first === QUESTION || first === POINT)) this.kind = "missing";
    else if (end >= start + 5 && lines.at(start + 4) === UNDERSCORE) {
      const word = lines.raw(start, start + 4).toLowerCase();
      if (word === "loop" || word === "data") this.kind = word === "loop" ? "loop" : "block";
    }
  }
}
