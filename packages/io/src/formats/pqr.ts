import {
  defineFormat,
  InputError,
  type Atoms,
  type ByteSource,
  type Frame,
  type FrameWriter,
  type TopologyData,
  type WriteRequest,
} from "@enscope/core";
import { AtomColumns } from "../text/atom-columns.js";
import { atomNames } from "../text/fixed-width.js";
import { LineReader, parseNumber } from "../text/line-reader.js";
import { TextBuffer } from "../text/text-buffer.js";
import { nextLine, noAtoms, textFrames } from "../text/text-frames.js";
import { closesModel, GROMACS_PQR, isAtomLine, ModelHeader, skimModels } from "./pdb/models.js";
import { cellRecord } from "./pdb/writer.js";

interface AtomLine {
  /** The fields before x. */
  readonly head: readonly string[];
  /** x, y, z, charge and radius. */
  readonly numbers: readonly number[];
  readonly element: string;
}

/** Reads a line from the right; undefined if it does not end in five decimal numbers, and perhaps an element. */
function splitLine(text: string): AtomLine | undefined {
  const fields = text
    .replace(/^(ATOM|HETATM)(?=\d)|\.\d+(?=-)/g, "$& ")
    .trim()
    .split(/\s+/);
  const element = /^[A-Za-z]+$/.test(fields[fields.length - 1]) ? fields.splice(-1)[0] : "";
  const numbers = fields.splice(-5).map((field) => (field.includes(".") ? parseNumber(field) : NaN));
  return fields.length > 0 && numbers.every((value) => Math.abs(value) < 1e30)
    ? { head: fields, numbers, element }
    : undefined;
}

function atomLine(lines: LineReader): AtomLine {
  const line = splitLine(lines.raw());
  if (line) return line;
  throw lines.error(
    "an atom's line must end in x, y, z, charge and radius, each a finite number with a decimal point. Correct the line.",
  );
}

/** The name, residue name, chain and residue number. */
function identity(lines: LineReader, fields: readonly string[], fromGromacs: boolean): string[] {
  if (fromGromacs && /^\d $/.test(lines.raw(24, 26)))
    return [lines.text(12, 16), lines.text(16, 20), lines.text(20, 21), lines.text(21, 25)];
  // PDB2PQR starts a residue name of four letters in column 17, where it touches the atom's name.
  const touching = fields[2]?.length > 4 && lines.text(12, 20) === fields[2];
  const head = touching ? fields.toSpliced(2, 1, lines.text(12, 16), lines.text(16, 20)) : fields;
  if (head.length === 6) return head.slice(2);
  if (head.length !== 5)
    throw lines.error(
      "serial, name, residue name, perhaps a chain, and residue number must stand before x, with blanks between them. Correct the line.",
    );
  const [, , name, resname, resid] = head;
  if (/^[A-Za-z]/.test(resid)) return [name, resname, resid[0], resid.slice(1)];
  return resname.length === 5 ? [name, resname.slice(0, 4), resname[4], resid] : [name, resname, "", resid];
}

async function topology(source: ByteSource): Promise<TopologyData> {
  const lines = new LineReader(source);
  const columns = new AtomColumns(
    ["record", "name", "resname", "chain", "icode", "element"],
    ["serial", "resid", "charge", "radius"],
  );
  const { texts, numbers, positions } = columns;
  const header = new ModelHeader();
  let fromGromacs = false;
  while ((lines.next() || (await lines.refill())) && !(positions.length > 0 && closesModel(lines))) {
    if (!isAtomLine(lines)) {
      header.read(lines);
      fromGromacs ||= lines.startsWith("REMARK") && lines.text().includes(GROMACS_PQR);
      continue;
    }
    const line = atomLine(lines);
    const [name, resname, chain, residue] = identity(lines, line.head, fromGromacs);
    const [, resid, icode] = /^(-?\d+)([A-Za-z]?)$/.exec(residue) ?? [];
    if (resid === undefined)
      throw lines.error(`the residue number "${residue}" is no number. Correct the line.`);
    texts.record.push(line.head[0]);
    texts.name.push(name);
    texts.resname.push(resname);
    texts.chain.push(chain);
    texts.icode.push(icode);
    texts.element.push(line.element);
    numbers.serial.push(parseNumber(line.head[1]));
    numbers.resid.push(Number(resid));
    [positions, positions, positions, numbers.charge, numbers.radius].forEach((list, i) =>
      list.push(line.numbers[i]),
    );
  }
  if (positions.length === 0) throw noAtoms(source.name);
  return { ...columns.finish(source.name, positions.length / 3), box: header.box, guessBonds: true };
}

async function read(lines: LineReader, { xyz }: Frame): Promise<void> {
  for (let at = 0; at < xyz.length;) {
    if (!lines.next()) await nextLine(lines);
    if (isAtomLine(lines)) for (const value of atomLine(lines).numbers.slice(0, 3)) xyz[at++] = value;
  }
}

function writer(atoms: Atoms, { times, warn }: WriteRequest): FrameWriter {
  if (times.length > 1)
    throw new InputError(
      `PQR holds one frame, but there are ${times.length}. Choose one with the ensemble's "frames", or write another format.`,
    );
  const { topology: own, indices } = atoms;
  const [charges, radii, resids] = [atoms.charges(), atoms.radii(), atoms.pick(own.resids)];
  const [records, resnames, chains, icodes] = (["record", "resname", "chain", "icode"] as const).map(
    (field) => atoms.text(field),
  );
  const names = atomNames(own);
  const word = (text: string): string => text.replace(/\s/g, "_");
  // Without a chain, a fifth letter would be read as one.
  if (resnames.some((name, i) => name.length === 5 && chains[i] === ""))
    warn(
      "Residue names of five characters are cut to four in PQR, where there is no chain. The format cif keeps them.",
    );
  return {
    frame({ xyz, box }) {
      const out = new TextBuffer();
      indices.forEach((atom, i) => {
        const resname =
          resnames[i].length === 5 && chains[i] === "" ? resnames[i].slice(0, 4) : resnames[i] || "UNK";
        out.text((records[i] || "ATOM").padEnd(6)).number(i + 1, 0, 5);
        out.text(
          ` ${word(names.values[names.codes[atom]]).padEnd(4)} ${word(resname).padEnd(4)} ${word(chains[i]).padEnd(1)}`,
        );
        out.number(resids[i], 0, 4).text(icodes[i].padEnd(1)).vector(xyz, atom, 3, 8);
        out.number(charges[i], 4, 7).number(radii[i], 4, 6).text("\n");
      });
      return [cellRecord(box, "PQR", warn), out.take()];
    },
    footer: "END\n",
  };
}

/** A PDB file whose columns have slipped also ends its lines in five numbers, but its "charges" are occupancies. */
function recognize(_head: Uint8Array, text: string): boolean {
  const lines =
    text
      .match(/^(ATOM|HETATM).*(?=\n)/gm)
      ?.slice(0, 50)
      .map(splitLine) ?? [];
  const charged = lines.some((line) => line && line.numbers[3] !== 0 && line.numbers[3] !== 1);
  return lines.length > 0 && !lines.includes(undefined) && (charged || text.includes(GROMACS_PQR));
}

/** Names, residues, charges and radii, perhaps chains and elements. No masses or bonds. */
export const pqr = defineFormat({
  name: "pqr",
  summary: "Structure with charges and radii, from PDB2PQR, APBS or GROMACS",
  extensions: ["pqr"],
  recognize,
  topology,
  frames: textFrames({
    skim: (lines, finder) => skimModels(lines, finder, () => splitLine(lines.raw()) !== undefined),
    read,
  }),
  writer,
});
