// Fields of fixed width, for the writers.
import { InputError, listed, type Atoms, type Warn } from "@enscope/core";

/** A number with so many decimals, right-aligned. One that does not fit is an error. */
export function fixed(value: number, width: number, decimals: number, format: string): string {
  const text = value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
  if (text.length <= width && Number.isFinite(value)) return text.padStart(width);
  throw new InputError(
    `The number ${text} does not fit the ${width} columns that ${format} has for it. Write the format cif instead.`,
  );
}

/** Texts cut to a width, with one warning; with `blank`, those that are too long are left out instead. */
export function fitted(
  texts: readonly string[],
  width: number,
  what: string,
  warn: Warn,
  blank = false,
): string[] {
  const long = [...new Set(texts.filter((text) => text.length > width))];
  if (long.length > 0) {
    const fate = blank ? "left blank" : `cut to ${width} characters`;
    warn(`${what} that do not fit their columns are ${fate}: ${listed(long, 5)}. The format cif keeps them.`);
  }
  return texts.map((text) => (text.length <= width ? text : blank ? "" : text.slice(0, width)));
}

/** A missing atom name is the element, or X. */
export function atomNames(atoms: Atoms): string[] {
  const names = atoms.text("name");
  const elements = names.includes("") ? atoms.text("element") : [];
  return names.map((name, i) => name || elements[i] || "X");
}

export function residueNames(atoms: Atoms): string[] {
  return atoms.text("resname").map((name) => name || "UNK");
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
