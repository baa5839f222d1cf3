import type { LineReader } from "./line-reader.js";

/** Finds an atom by the file's own number for it. */
export class SerialIndex {
  readonly #first: number;
  readonly #count: number;
  /** Absent where the serials simply count up. */
  readonly #atoms?: Map<number, number>;

  constructor(serials: Float64Array) {
    this.#first = serials[0];
    this.#count = serials.length;
    let counting = true;
    for (let atom = 0; atom < serials.length && counting; atom++)
      counting = serials[atom] === serials[0] + atom;
    if (counting) return;
    this.#atoms = new Map();
    for (let atom = serials.length - 1; atom >= 0; atom--) this.#atoms.set(serials[atom], atom);
  }

  /** −1 if there is none. Where serials repeat, the first atom is meant. */
  atomOf(serial: number): number {
    const atom = this.#atoms ? (this.#atoms.get(serial) ?? -1) : serial - this.#first;
    return Number.isInteger(atom) && atom >= 0 && atom < this.#count ? atom : -1;
  }

  /** The atom that a field of the current line names. */
  atomOfBond(lines: LineReader, field: number): number {
    const atom = this.atomOf(lines.fieldDecimal(field));
    if (atom >= 0) return atom;
    throw lines.error(
      `a bond names atom ${lines.field(field).slice(0, 40)}, which does not exist. Correct the line.`,
    );
  }
}
