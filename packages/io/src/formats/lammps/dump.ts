import { defineFormat, type ByteSource, type Frame, type TopologyData } from "@enscope/core";
import { impossibleCount } from "../../bytes/binary.js";
import { NumberList } from "../../bytes/number-list.js";
import { AtomColumns } from "../../text/atom-columns.js";
import { LineReader } from "../../text/line-reader.js";
import { SerialIndex } from "../../text/serial-index.js";
import {
  boxOrNone,
  nextLine,
  noAtoms,
  skipLines,
  textFrames,
  type FrameFinder,
} from "../../text/text-frames.js";
import { sortedById, tiltedBox } from "./sorted.js";

/** What stands before a frame's atoms. */
interface Heading {
  readonly atoms: number;
  readonly origin: readonly number[];
  readonly box: readonly number[];
  readonly names: readonly string[];
  /** The fields of x, y and z, and whether they are fractions of the box. */
  readonly axes: readonly number[];
  readonly scaled: boolean;
}

/** The bounds of a tilted box enclose it. False if the file ends first. */
async function readBox(lines: LineReader): Promise<Pick<Heading, "origin" | "box"> | false> {
  if (lines.text().includes("abc"))
    throw lines.error("a general triclinic box is not read. Dump without triclinic/general.");
  const width = lines.text().includes("xy") ? 3 : 2;
  const [bounds, tilts] = [new Array<number>(), [0, 0, 0]];
  for (let axis = 0; axis < 3; axis++) {
    if (!(await skipLines(lines, 1)) || !lines.terminated) return false;
    if (lines.split() < width)
      throw lines.error(`the box's bounds need ${width} numbers in a line. Correct it.`);
    bounds.push(lines.fieldFinite(0, "a bound"), lines.fieldFinite(1, "a bound"));
    if (width === 3) tilts[axis] = lines.fieldFinite(2, "a tilt");
  }
  const [xy, xz, yz] = tilts;
  [
    [0, xy, xz, xy + xz],
    [0, yz],
  ].forEach((reach, axis) => {
    bounds[2 * axis] -= Math.min(...reach);
    bounds[2 * axis + 1] -= Math.max(...reach);
  });
  return { origin: [bounds[0], bounds[2], bounds[4]], box: tiltedBox(bounds, tilts) };
}

function readColumns(lines: LineReader): Pick<Heading, "names" | "axes" | "scaled"> {
  const names = lines.text().split(/\s+/).slice(2);
  const suffix = ["", "s", "u", "su"].find((ending) =>
    [..."xyz"].every((axis) => names.includes(axis + ending)),
  );
  if (suffix === undefined)
    throw lines.error("the atoms have no positions. Dump x y z, xs ys zs, xu yu zu or xsu ysu zsu.");
  return {
    names,
    axes: [..."xyz"].map((axis) => names.indexOf(axis + suffix)),
    scaled: suffix.startsWith("s"),
  };
}

async function readHeading(lines: LineReader): Promise<Heading | "end" | "cut"> {
  let [atoms, started] = [NaN, false];
  let place: Pick<Heading, "origin" | "box"> | false = {
    origin: [0, 0, 0],
    box: new Array<number>(9).fill(0),
  };
  while (lines.next() || (await lines.refill())) {
    if (lines.isBlank()) continue;
    if (!lines.terminated) return "cut";
    if (!started && !lines.startsWith("ITEM:"))
      throw lines.error(
        'a frame must start with "ITEM:" here. Correct the line, or the number of atoms before it.',
      );
    started = true;
    if (lines.startsWith("ITEM: NUMBER OF ATOMS")) {
      if (!(await skipLines(lines, 1)) || !lines.terminated) return "cut";
      atoms = lines.finite(0, lines.length, "the number of atoms");
    } else if (lines.startsWith("ITEM: BOX BOUNDS")) place = await readBox(lines);
    if (!place) return "cut";
    if (!lines.startsWith("ITEM: ATOMS")) continue;
    if (!Number.isInteger(atoms))
      throw lines.error("no whole NUMBER OF ATOMS stands before the atoms. Correct the frame.");
    return { atoms, ...place, ...readColumns(lines) };
  }
  return started ? "cut" : "end";
}

function splitAtom(lines: LineReader, { names, atoms }: Heading): void {
  if (lines.startsWith("ITEM:"))
    throw lines.error(
      `the next frame starts here, before the ${atoms} atoms that this one claims. Correct its count.`,
    );
  if (lines.split() < names.length)
    throw lines.error(
      `an atom's line needs the ${names.length} fields that its heading names. Correct the line.`,
    );
}

function coordinate(lines: LineReader, { axes, scaled, origin, box }: Heading, axis: number): number {
  if (!scaled) return lines.fieldFinite(axes[axis], "a coordinate");
  let value = origin[axis];
  for (let vector = axis; vector < 3; vector++)
    value += box[3 * vector + axis] * lines.fieldFinite(axes[vector], "a coordinate");
  return value;
}

async function topology(source: ByteSource): Promise<TopologyData> {
  const lines = new LineReader(source);
  const heading = await readHeading(lines);
  if (typeof heading === "string" || heading.atoms === 0) throw noAtoms(source.name);
  if (heading.atoms < 0 || heading.atoms > (source.size ?? Infinity))
    throw impossibleCount(source, heading.atoms);
  const columns = new AtomColumns(["type", "element"], ["serial", "resid", "charge", "mass"]);
  const { texts, numbers } = columns;
  const present = <List>(lists: Record<string, List>): { name: string; field: number; list: List }[] =>
    Object.entries(lists)
      .map(([name, list]) => ({ name, list, field: heading.names.indexOf(name) }))
      .filter(({ field }) => field >= 0);
  const ofTexts = present(texts);
  const ofNumbers = present({
    id: numbers.serial,
    mol: numbers.resid,
    q: numbers.charge,
    mass: numbers.mass,
  });
  for (let atom = 0; atom < heading.atoms; atom++) {
    if (!lines.next() && !(await lines.refill())) throw impossibleCount(source, heading.atoms);
    splitAtom(lines, heading);
    for (const { list, field } of ofTexts) list.readField(lines, field);
    for (const { list, field, name } of ofNumbers) list.push(lines.fieldFinite(field, name));
    for (let axis = 0; axis < 3; axis++) columns.positions.push(coordinate(lines, heading, axis));
  }
  const data = columns.finish(source.name, heading.atoms);
  const name = data.texts.element ?? data.texts.type;
  return sortedById({
    ...data,
    texts: { ...data.texts, ...(name && { name }) },
    box: boxOrNone(heading.box),
    guessBonds: true,
  });
}

/** The first frame's ids, rising, which number the atoms of every frame. */
async function readIds(lines: LineReader, heading: Heading): Promise<Float64Array> {
  const [ids, field] = [new NumberList(), heading.names.indexOf("id")];
  while (ids.length < heading.atoms && (lines.next() || (await lines.refill()))) {
    splitAtom(lines, heading);
    ids.push(field < 0 ? ids.length + 1 : lines.fieldFinite(field, "id"));
  }
  if (ids.length !== heading.atoms) throw impossibleCount(lines.source, heading.atoms);
  return ids.toArray().sort();
}

async function skim(lines: LineReader, finder: FrameFinder<Float64Array>): Promise<void> {
  for (;;) {
    const start = { offset: lines.nextOffset, line: lines.number + 1 };
    const heading = await readHeading(lines);
    if (typeof heading === "string") return heading === "cut" ? finder.incomplete() : undefined;
    const mark = { ...start, atoms: heading.atoms, box: heading.box };
    if (!finder.extra) finder.extra = await readIds(lines, heading);
    // LAMMPS ends every line, so one without an end may have lost digits.
    else if (heading.atoms === finder.atoms && !((await skipLines(lines, heading.atoms)) && lines.terminated))
      return finder.incomplete();
    finder.found(mark);
  }
}

const indices = new WeakMap<Float64Array, SerialIndex>();

async function read(lines: LineReader, { xyz }: Frame, atomCount: number, ids: Float64Array): Promise<void> {
  const heading = await readHeading(lines);
  if (typeof heading === "string")
    throw lines.error("the file became shorter while it was read. Run again once it is written.");
  const index = indices.get(ids) ?? new SerialIndex(ids);
  indices.set(ids, index);
  const field = heading.names.indexOf("id");
  xyz.fill(NaN);
  for (let line = 0, missing = xyz.length / 3; missing > 0; line++) {
    if (line === atomCount) throw lines.error("an id occurs twice in the frame that ends here. Correct it.");
    if (!lines.next()) await nextLine(lines);
    splitAtom(lines, heading);
    const atom = field < 0 ? line : index.atomOf(lines.fieldDecimal(field));
    if (atom < 0)
      throw lines.error(
        `the id ${lines.field(field)} is not among the first frame's. Dump the same atoms in every frame.`,
      );
    if (3 * atom >= xyz.length) continue;
    if (Number.isNaN(xyz[3 * atom])) missing--;
    for (let axis = 0; axis < 3; axis++) xyz[3 * atom + axis] = coordinate(lines, heading, axis);
  }
}

/** Types, positions and a box, perhaps molecules, charges, masses and elements. No times or bonds. */
export const lammpsDump = defineFormat({
  name: "lammps-dump",
  summary: "LAMMPS text trajectory",
  extensions: ["lammpstrj", "dump"],
  recognize: (_head, text) => /^\s*ITEM: /.test(text),
  topology,
  frames: textFrames({ skim, read }),
});
