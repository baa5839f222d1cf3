// Lines with fields of fixed width, for the writers. They are filled column by column, as bytes.
import {
  InputError,
  listed,
  textAt,
  textColumn,
  type Atoms,
  type TextColumn,
  type Topology,
  type Warn,
} from "@enscope/core";
import { joinBytes } from "@enscope/core/engine";
import { formatFields, type FixedField } from "@enscope/kernels";

/** Other characters would take more than their one column. */
const ascii = (text: string): string => text.replace(/[^ -~]/g, "?");

export function doesNotFit(value: number, width: number, format: string): InputError {
  return new InputError(
    `The number ${Number(value.toPrecision(8))} does not fit the ${width} columns that ${format} has for it. Write the format cif instead.`,
  );
}

/** One number with so many decimals, right-aligned. */
export function fixed(value: number, width: number, decimals: number, format: string): string {
  const text = value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
  if (text.length > width || !Number.isFinite(value)) throw doesNotFit(value, width, format);
  return text.padStart(width);
}

/** A line for each of some atoms. */
export class AtomLines {
  readonly bytes: Uint8Array;
  readonly #stride: number;

  constructor(
    readonly atoms: Atoms,
    /** What each line starts as. */
    template: string,
    readonly format: string,
  ) {
    this.#stride = template.length + 1;
    this.bytes = new Uint8Array(atoms.length * this.#stride);
    new TextEncoder().encodeInto(`${template}\n`, this.bytes);
    for (let done = this.#stride; done < this.bytes.length; done *= 2) this.bytes.copyWithin(done, 0, done);
  }

  /** Writes text into one line, from a column on. */
  put(line: number, column: number, text: string): void {
    this.bytes.set(
      Array.from(ascii(text), (letter) => letter.charCodeAt(0)),
      line * this.#stride + column,
    );
  }

  /** Writes a column of the topology. `shown` is called once for each different text. */
  texts(column: number, { codes, values }: TextColumn, shown: (text: string) => string): void {
    const { indices } = this.atoms;
    const { bytes } = this;
    const stride = this.#stride;
    const known = new Array<string | undefined>(values.length);
    for (let line = 0; line < indices.length; line++) {
      const code = codes[indices[line]];
      const text = (known[code] ??= ascii(shown(values[code])));
      for (let i = 0; i < text.length; i++) bytes[line * stride + column + i] = text.charCodeAt(i);
    }
  }

  /** `overflow` may spell a number that does not fit its field. */
  numbers(
    fields: readonly FixedField[],
    overflow?: (value: number, field: FixedField) => string | undefined,
  ): void {
    formatFields(this.bytes, this.#stride, fields, (field, line, value) => {
      const text = overflow?.(value, field);
      if (text === undefined) throw doesNotFit(value, field.width, this.format);
      this.put(line, field.column, text);
    });
  }

  /** Three fields of 8, for the x, y and z of each atom. */
  vectors(column: number, decimals: number, values: Float64Array): void {
    this.numbers(
      [0, 1, 2].map((first) => ({ column: column + 8 * first, width: 8, decimals, values, first, step: 3 })),
    );
  }

  /** The lines, with text before and after them. */
  between(before: string, after: string): Uint8Array {
    return joinBytes([before, this.bytes, after]);
  }
}

/** Cuts texts to a width, or with `blank` leaves them out, and tells of all such in one warning. */
export class Fitter {
  readonly #long = new Set<string>();

  fit(text: string, width: number, blank = false): string {
    if (text.length <= width) return text;
    this.#long.add(blank ? `${text} (left blank)` : `${text} (cut to ${text.slice(0, width)})`);
    return blank ? "" : text.slice(0, width);
  }

  report(format: string, warn: Warn): void {
    if (this.#long.size > 0)
      warn(
        `Some names of atoms, residues, chains or segments do not fit the columns of ${format}: ${listed([...this.#long], 5)}. The format cif keeps them.`,
      );
  }
}

/** A missing atom name is the element, or X. */
export function atomNames(topology: Topology): TextColumn {
  const names = topology.text("name");
  if (!names.values.includes("")) return names;
  const elements = topology.text("element");
  return textColumn(topology.atomCount, (atom) => textAt(names, atom) || textAt(elements, atom) || "X");
}

/** Whether a lies along x and b in the xy plane, which is all that lengths and angles can describe. */
export function isStandardOrientation(v: Float64Array): boolean {
  return Math.abs(v[1]) + Math.abs(v[2]) + Math.abs(v[5]) < 1e-5 * v[0] && v[4] > 0 && v[8] > 0;
}

export function turnedBoxWarning(format: string): string {
  return (
    `The box is turned, as after a fit, and ${format} keeps only its lengths and angles. Positions are written as they are, ` +
    "so periodic images of the written file will be wrong. GRO, XYZ and XTC keep the whole box."
  );
}
