// The ways in which programs write serials and residue numbers that have outgrown their columns.
import type { LineReader } from "../../text/line-reader.js";

/** A hybrid-36 number that starts with a letter, or NaN. */
function fromHybrid36(text: string, width: number): number {
  if (text.length !== width) return NaN;
  if (/^[A-Z][A-Z\d]*$/.test(text)) return parseInt(text, 36) + 10 ** width - 10 * 36 ** (width - 1);
  return /^[a-z][a-z\d]*$/.test(text) ? parseInt(text, 36) + 10 ** width + 16 * 36 ** (width - 1) : NaN;
}

/** The text of a number in a field, or undefined if even hybrid-36 cannot hold it. */
export function toHybrid36(value: number, width: number): string | undefined {
  if (String(value).length <= width) return String(value).padStart(width);
  const [letters, first] = [26 * 36 ** (width - 1), 10 * 36 ** (width - 1)];
  const beyond = value - 10 ** width;
  if (beyond < 0 || beyond >= 2 * letters) return undefined;
  const text = (first + (beyond % letters)).toString(36);
  return beyond < letters ? text.toUpperCase() : text;
}

/** Plain digits are decimal; `1E10` is not, since hexadecimal has the same look. */
function decimalOrHybrid(lines: LineReader, from: number, width: number): number {
  const value = lines.decimal(from, from + width);
  return Number.isInteger(value) ? value : fromHybrid36(lines.text(from, from + width), width);
}

function hexadecimal(text: string): number {
  return /^[\da-f]+$/i.test(text) ? parseInt(text, 16) : NaN;
}

export class Serials {
  #previous = 0;
  #hexadecimal = false;

  /** The serial of an atom line; NaN if it has none. */
  next(lines: LineReader): number {
    if (this.#previous >= 99999 && !this.#hexadecimal)
      this.#hexadecimal = /^186a[01]$/i.test(lines.text(6, 11));
    if (lines.at(6) === 42) return ++this.#previous;
    return (this.#previous = this.#hexadecimal
      ? hexadecimal(lines.text(6, 11))
      : decimalOrHybrid(lines, 6, 5));
  }

  /** A serial in a CONECT record. */
  mentioned(lines: LineReader, from: number): number {
    const text = lines.text(from, from + 5);
    return this.#hexadecimal && /[a-f]/i.test(text) ? hexadecimal(text) : decimalOrHybrid(lines, from, 5);
  }
}

export class ResidueNumbers {
  #previous = 0;
  #hexadecimal = false;
  #wrapped = 0;

  /** Whether column 27 holds the last of five digits, and not an insertion code. */
  static hasFiveDigits(lines: LineReader): boolean {
    return lines.at(26) >= 48 && lines.at(26) <= 57;
  }

  /** `sameChain` tells whether chain and segment are those of the atom before. */
  next(lines: LineReader, sameChain: boolean): number {
    if (!sameChain) this.#wrapped = 0;
    if (lines.at(22) === 32) this.#hexadecimal = false;
    else if (this.#previous === 9999 && lines.text(22, 27) === "2710") this.#hexadecimal = true;
    const number = this.#written(lines);
    if (Number.isNaN(number))
      throw lines.error(
        `the residue number "${lines.text(22, 27)}" in columns 23 to 26 is no number. Correct the line.`,
      );
    if (sameChain && this.#previous === 9999 && (number === 0 || number === 1)) this.#wrapped += 10000;
    this.#previous = number;
    return number + this.#wrapped;
  }

  #written(lines: LineReader): number {
    if (ResidueNumbers.hasFiveDigits(lines)) return lines.decimal(22, 27);
    if (lines.isBlank(22, 26)) return 1;
    return this.#hexadecimal ? hexadecimal(lines.text(22, 26)) : decimalOrHybrid(lines, 22, 4);
  }
}
