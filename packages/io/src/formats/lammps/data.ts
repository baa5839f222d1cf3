import { counted, defineFormat, InputError, listed, type ByteSource, type TopologyData } from "@enscope/core";
import { impossibleCount } from "../../bytes/binary.js";
import { NumberList } from "../../bytes/number-list.js";
import { AtomColumns } from "../../text/atom-columns.js";
import { LineReader } from "../../text/line-reader.js";
import { SerialIndex } from "../../text/serial-index.js";
import { singleFrame } from "../../text/single-frame.js";
import { boxOrNone, noAtoms } from "../../text/text-frames.js";
import { sortedById, tiltedBox } from "./sorted.js";

/** The columns before x, y and z. */
const STYLES: Readonly<Record<string, readonly string[]>> = {
  atomic: ["id", "type"],
  charge: ["id", "type", "q"],
  molecular: ["id", "molecule", "type"],
  bond: ["id", "molecule", "type"],
  angle: ["id", "molecule", "type"],
  full: ["id", "molecule", "type", "q"],
};
const STYLE_OF_WIDTH: Readonly<Record<number, string>> = {
  5: "atomic",
  8: "atomic",
  6: "molecular",
  9: "molecular",
  7: "full",
  10: "full",
};

class DataFile {
  readonly columns = new AtomColumns(["type"], ["serial", "resid", "charge"]);
  readonly masses = new Map<string, number>();
  readonly counts = new Map<string, number>();
  readonly bounds = [0, 0, 0, 0, 0, 0];
  readonly tilts = [0, 0, 0];
  readonly bonds = new NumberList();
  #section = "";
  #style = "";
  #serials?: SerialIndex;

  constructor(readonly lines: LineReader) {}

  /** Takes the current line. */
  take(): void {
    const { lines } = this;
    let end = 0;
    while (end < lines.length && lines.at(end) !== 35) end++;
    const fields = lines.split(end);
    if (fields === 0) return;
    if (lines.at(lines.bounds[0]) > 57 && !(fields === 2 && Number.isFinite(lines.fieldDecimal(1)))) {
      this.#section = lines.text(0, end).toLowerCase();
      if (this.#section === "atoms") this.#style = /^[a-z]*/.exec(lines.text(end + 1))?.[0] ?? "";
    } else if (this.#section === "") this.#header(fields);
    else if (this.#section === "atoms") this.#atom(fields);
    else if (this.#section === "masses" && fields > 1)
      this.masses.set(lines.field(0), lines.fieldFinite(1, "the mass"));
    else if (this.#section === "bonds") {
      if (fields < 4)
        throw lines.error("a bond's line needs its id, its type and two atoms. Correct the line.");
      this.#serials ??= new SerialIndex(this.columns.numbers.serial.view());
      for (const field of [2, 3]) this.bonds.push(this.#serials.atomOfBond(lines, field));
    }
  }

  #header(fields: number): void {
    const { lines } = this;
    const last = lines.field(fields - 1);
    const number = (field: number): number => lines.fieldFinite(field, "a number of the header");
    const axis = ["xhi", "yhi", "zhi"].indexOf(last);
    if (fields === 2) this.counts.set(last, number(0));
    else if (fields === 4 && axis >= 0) this.bounds.splice(2 * axis, 2, number(0), number(1));
    else if (fields === 6 && last === "yz") this.tilts.splice(0, 3, number(0), number(1), number(2));
    else if (last === "avec")
      throw lines.error("a general triclinic box is not read. Write the file without triclinic/general.");
  }

  #atom(fields: number): void {
    const { lines, columns } = this;
    const style =
      Object.hasOwn(STYLES, (this.#style ||= STYLE_OF_WIDTH[fields] ?? "")) && STYLES[this.#style];
    if (!style) {
      const which =
        this.#style === ""
          ? `${fields} columns fit no atom style`
          : `the atom style "${this.#style}" is not read`;
      throw lines.error(
        `${which}. Name one in the heading, as in "Atoms # full": ${listed(Object.keys(STYLES), 10, "or")}.`,
      );
    }
    const type = lines.fieldDecimal(Math.min(fields - 1, style.indexOf("type")));
    if (![3, 6].includes(fields - style.length) || type % 1 || type < 1) {
      throw lines.error(
        `an atom of the style ${this.#style} has ${style.join(", ")}, x, y, z and perhaps three image flags, and a type from 1. ` +
          'Correct the line, or name the right style in the heading, as in "Atoms # charge".',
      );
    }
    const optional = (name: string): number =>
      style.includes(name) ? lines.fieldFinite(style.indexOf(name), name) : NaN;
    columns.numbers.serial.push(optional("id"));
    columns.numbers.resid.push(optional("molecule"));
    columns.numbers.charge.push(optional("q"));
    columns.texts.type.readField(lines, style.indexOf("type"));
    columns.readPosition(lines, style.length);
  }
}

async function parse(source: ByteSource): Promise<TopologyData & { positions: Float32Array }> {
  const lines = new LineReader(source);
  const file = new DataFile(lines);
  while (lines.next() || (await lines.refill())) if (lines.number > 1) file.take();
  const found = { atoms: file.columns.numbers.serial.length, bonds: file.bonds.length / 2 };
  for (const [what, count] of Object.entries(found)) {
    const declared = file.counts.get(what) ?? count;
    if (declared > count || declared < 0) throw impossibleCount(source, declared, what.slice(0, -1));
    if (declared < count)
      throw new InputError(
        `${source.name} lists ${counted(count, what.slice(0, -1))}, but its header says ${declared}. Correct the header.`,
      );
  }
  const data = file.columns.finish(source.name, found.atoms);
  const { type } = data.texts;
  if (!type) throw noAtoms(source.name);
  const masses = type.values.map((name) => file.masses.get(name) ?? NaN);
  const sorted = sortedById({
    ...data,
    texts: { type, name: type },
    numbers: {
      ...data.numbers,
      ...(file.masses.size > 0 && { mass: Float64Array.from(type.codes, (code) => masses[code]) }),
    },
    bonds: new Int32Array(file.bonds.view()),
    box: boxOrNone(tiltedBox(file.bounds, file.tilts)),
  });
  return { ...sorted, positions: sorted.positions ?? new Float32Array() };
}

/** Types, molecules, masses, charges, bonds, a box and one frame. Lengths are taken as Å. */
export const lammpsData = defineFormat({
  name: "lammps-data",
  summary: "LAMMPS data file",
  extensions: ["data", "lmp"],
  recognize: (_head, text) => /^[ \t]*\d+[ \t]+atoms\b/m.test(text) && /\sxlo[ \t]+xhi\b/.test(text),
  topology: parse,
  frames: singleFrame(parse),
});
