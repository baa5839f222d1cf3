import { defineFormat, ELEMENT_SYMBOLS, type ByteSource, type Frame, type TopologyData } from "@enscope/core";
import { impossibleCount } from "../bytes/binary.js";
import { NumberList } from "../bytes/number-list.js";
import { AtomColumns } from "../text/atom-columns.js";
import { LineReader, parseNumber } from "../text/line-reader.js";
import { SerialIndex } from "../text/serial-index.js";
import {
  nextLine,
  noAtoms,
  readPosition,
  textFrames,
  type FrameFinder,
  type FrameMark,
} from "../text/text-frames.js";

/** Follows the records of a file, line by line. */
class Records {
  /** The present record's name, such as ATOM. */
  name = "";
  /** The numbers of atoms and bonds that the present molecule says it has. */
  declared = NaN;
  declaredBonds = NaN;
  charged = true;
  #position = 0;

  /** Whether the current line is one of a record's own, and neither a heading, a comment nor empty. */
  take(lines: LineReader): boolean {
    const heading = lines.at(0) === 64 ? /^@<TRIPOS>(\w+)/i.exec(lines.text())?.[1] : undefined;
    if (heading !== undefined) [this.name, this.#position] = [heading.toUpperCase(), 0];
    if (heading !== undefined || lines.at(0) === 35) return false;
    // A molecule's name may be an empty line.
    if (this.name === "MOLECULE" && ++this.#position === 2)
      [this.declared, this.declaredBonds = NaN] = lines.text().split(/\s+/).map(parseNumber);
    if (this.name === "MOLECULE" && lines.text() === "NO_CHARGES") this.charged = false;
    return !lines.isBlank();
  }
}

function splitAtom(lines: LineReader): number {
  const fields = lines.split();
  if (fields < 6)
    throw lines.error("an atom's line needs a serial, a name, x, y, z and a type. Correct the line.");
  return fields;
}

async function topology(source: ByteSource): Promise<TopologyData> {
  const [lines, records, bonded] = [new LineReader(source), new Records(), new NumberList()];
  const columns = new AtomColumns(["name", "type", "resname"], ["serial", "resid", "charge"]);
  const { texts, numbers } = columns;
  let serials: SerialIndex | undefined;
  while (lines.next() || (await lines.refill())) {
    const own = records.take(lines);
    if (records.name === "MOLECULE" && numbers.serial.length > 0) break;
    if (own && records.name === "ATOM") {
      const fields = splitAtom(lines);
      numbers.serial.push(lines.fieldFinite(0, "the serial"));
      texts.name.readField(lines, 1);
      columns.readPosition(lines, 2);
      texts.type.readField(lines, 5);
      numbers.resid.push(fields > 6 ? lines.fieldFinite(6, "the residue number") : 1);
      texts.resname.push(fields > 7 ? lines.field(7) : "");
      numbers.charge.push(fields > 8 && records.charged ? lines.fieldFinite(8, "the charge") : NaN);
    } else if (own && records.name === "BOND") {
      if (lines.split() < 3)
        throw lines.error("a bond's line needs its number and two atoms. Correct the line.");
      serials ??= new SerialIndex(numbers.serial.view());
      for (const field of [1, 2]) bonded.push(serials.atomOfBond(lines, field));
    }
  }
  const data = columns.finish(source.name, numbers.serial.length);
  if (!data.texts.type) throw noAtoms(source.name);
  if (numbers.serial.length >= records.declared && bonded.length / 2 < records.declaredBonds)
    throw impossibleCount(source, records.declaredBonds, "bond");
  const { codes, values } = data.texts.type;
  const symbols = values
    .map((type) => type.split(".")[0])
    .map((symbol) => (ELEMENT_SYMBOLS.includes(symbol) ? symbol : ""));
  return {
    ...data,
    texts: { ...data.texts, element: { codes, values: symbols } },
    bonds: new Int32Array(bonded.view()),
  };
}

async function skim(lines: LineReader, finder: FrameFinder): Promise<void> {
  const records = new Records();
  let mark: FrameMark | undefined;
  let [atoms, awaited] = [0, false];
  const close = (start: FrameMark, last: boolean): void => {
    if (atoms < records.declared && finder.atoms === undefined)
      throw impossibleCount(lines.source, records.declared);
    if (last && atoms < records.declared) finder.incomplete();
    else finder.found({ ...start, atoms });
  };
  while (lines.next() || (await lines.refill())) {
    const own = records.take(lines);
    if (mark && records.name !== "ATOM") {
      close(mark, false);
      [mark, atoms, awaited] = [undefined, 0, false];
    }
    awaited ||= records.name === "MOLECULE";
    if (!own || records.name !== "ATOM") continue;
    mark ??= { offset: lines.offset, line: lines.number, atoms };
    if (lines.terminated || lines.split() >= 6) atoms++;
  }
  if (mark) close(mark, true);
  else if (awaited) finder.incomplete();
}

async function read(lines: LineReader, { xyz, atomCount }: Frame): Promise<void> {
  for (let atom = 0; atom < atomCount;) {
    if (!lines.next()) await nextLine(lines);
    if (lines.at(0) === 35 || lines.isBlank()) continue;
    splitAtom(lines);
    readPosition(lines, 2, xyz, atom++);
  }
}

/** Names, types, bonds, and perhaps residues and charges. Each molecule is a frame. */
export const mol2 = defineFormat({
  name: "mol2",
  summary: "Tripos molecule, with one pose or several",
  extensions: ["mol2"],
  recognize: (_head, text) => /^@<TRIPOS>MOLECULE/im.test(text),
  topology,
  frames: textFrames({ skim, read }),
});
