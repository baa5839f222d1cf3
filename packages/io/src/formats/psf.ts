import { defineFormat, type ByteSource, type TopologyData } from "@enscope/core";
import { impossibleCount } from "../bytes/binary.js";
import { NumberList } from "../bytes/number-list.js";
import { AtomColumns, readResidueNumber } from "../text/atom-columns.js";
import { LineReader } from "../text/line-reader.js";
import { nextLine, noAtoms } from "../text/text-frames.js";

/** Goes to a section, and returns its count. */
async function findSection(lines: LineReader, name: string): Promise<number | undefined> {
  while (lines.next() || (await lines.refill())) {
    const [, count, found] = /^\s*(-?\d+)\s+!([A-Z]+)/.exec(lines.raw(0, 100)) ?? [];
    if (found !== name) continue;
    if (Number(count) < 0 || Number(count) > (lines.source.size ?? Infinity))
      throw impossibleCount(lines.source, Number(count), name.slice(1).toLowerCase());
    return Number(count);
  }
  return undefined;
}

async function readBonds(lines: LineReader, atomCount: number): Promise<Int32Array> {
  const count = (await findSection(lines, "NBOND")) ?? 0;
  const atoms = new NumberList();
  while (atoms.length < 2 * count) {
    if (!lines.next()) await nextLine(lines, "its list of bonds");
    for (let field = 0, fields = lines.split(); field < fields; field++) {
      const number = lines.fieldFinite(field, `an atom of the ${count} bonds`);
      if (!(number >= 1 && number <= atomCount))
        throw lines.error(`a bond names atom ${number}, but there are ${atomCount}. Write the file again.`);
      atoms.push(number - 1);
    }
  }
  return new Int32Array(atoms.view().subarray(0, 2 * count));
}

async function topology(source: ByteSource): Promise<TopologyData> {
  const lines = new LineReader(source);
  const atomCount = await findSection(lines, "NATOM");
  if (!atomCount) throw noAtoms(source.name);
  const columns = new AtomColumns(
    ["segid", "icode", "resname", "name", "type"],
    ["serial", "resid", "charge", "mass"],
    atomCount,
  );
  const { texts, numbers } = columns;
  while (numbers.serial.length < atomCount) {
    if (!lines.next() && !(await lines.refill())) throw impossibleCount(source, atomCount);
    const fields = lines.split();
    if (fields === 0) continue;
    // Without a segment, the charge is the sixth field.
    const at = fields >= 7 && !/^[-+]?\d*\.\d/.test(lines.field(5)) ? 2 : 1;
    if (fields < at + 6) {
      throw lines.error(
        `atom ${numbers.serial.length + 1} of ${atomCount} needs a serial, residue, name, type, charge and mass. Correct the line, or the count.`,
      );
    }
    numbers.serial.push(lines.fieldDecimal(0));
    if (at === 2) texts.segid.readField(lines, 1);
    else texts.segid.push("");
    readResidueNumber(lines, lines.bounds[2 * at], lines.bounds[2 * at + 1], numbers.resid, texts.icode);
    texts.resname.readField(lines, at + 1);
    texts.name.readField(lines, at + 2);
    texts.type.readField(lines, at + 3);
    numbers.charge.push(lines.fieldFinite(at + 4, "the charge"));
    numbers.mass.push(lines.fieldFinite(at + 5, "the mass"));
  }
  return { ...columns.finish(source.name, atomCount), bonds: await readBonds(lines, atomCount) };
}

/** Segments, residues, names, types, charges, masses and bonds. No coordinates. */
export const psf = defineFormat({
  name: "psf",
  summary: "CHARMM or NAMD topology, in the standard, extended, XPLOR or NAMD layout",
  extensions: ["psf"],
  recognize: (_head, text) => /^\s*PSF\b/.test(text) && /!N(TITLE|ATOM)/.test(text),
  topology,
});
