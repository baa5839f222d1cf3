import { Box, counted, defineFormat, InputError, type ByteSource } from "@enscope/core";
import { impossibleCount } from "../../bytes/binary.js";
import { NumberList } from "../../bytes/number-list.js";
import { LineReader } from "../../text/line-reader.js";
import { singleFrame, type SingleFrame } from "../../text/single-frame.js";
import { noAtoms, skipLines } from "../../text/text-frames.js";

const FIELD = 12;
/** No box has a smaller angle, and no velocity is larger. */
const LEAST_ANGLE = 10;
/** Turns AMBER's velocities into Å/ps. */
const VELOCITY_UNIT = 20.455;

async function parse(source: ByteSource): Promise<SingleFrame> {
  const lines = new LineReader(source);
  const fields = (await skipLines(lines, 2)) ? lines.split() : 0;
  if (fields === 0) throw noAtoms(source.name);
  const atoms = lines.fieldFinite(0, "the atom count");
  const time = fields > 1 ? lines.fieldFinite(1, "the time") : undefined;
  const list = new NumberList();
  while (lines.next() || (await lines.refill())) {
    if (!lines.terminated && lines.raw().trimEnd().length % FIELD !== 0)
      throw lines.error("the file ends inside a number. Copy it again.");
    for (let from = 0; !lines.isBlank(from); from += FIELD)
      list.push(lines.finite(from, from + FIELD, "a coordinate"));
  }
  if (!Number.isInteger(atoms) || atoms < 1 || 3 * atoms > list.length) throw impossibleCount(source, atoms);

  // Only the number of values tells what follows the positions.
  const rest = list.view().subarray(3 * atoms);
  const boxAlone = rest.length === 6 && (atoms !== 2 || rest.subarray(3).every((angle) => angle > 30));
  const velocities = boxAlone || rest.length < 3 * atoms ? undefined : rest.subarray(0, 3 * atoms);
  const cell = rest.subarray(velocities?.length);
  if (
    cell.length !== 0 &&
    (cell.length !== 6 || cell.subarray(3).some((angle) => angle !== 0 && angle < LEAST_ANGLE))
  ) {
    throw new InputError(
      `${source.name} has ${counted(rest.length, "number")} after its positions, which are neither velocities nor a box. It is cut short; copy it again.`,
    );
  }
  return {
    positions: new Float32Array(list.view().subarray(0, 3 * atoms)),
    velocities: velocities && new Float32Array(velocities.map((value) => VELOCITY_UNIT * value)),
    box: cell.length > 0 ? Box.vectorsOf(cell) : undefined,
    time,
  };
}

/** One frame: positions, and perhaps a time, velocities and a box. */
export const rst7 = defineFormat({
  name: "rst7",
  summary: "AMBER restart or input coordinates, as text",
  extensions: ["rst7", "inpcrd", "rst", "restrt"],
  recognize: (_head, text) => /^.*\n *\d+( +[-+.\dEe]+){0,2} *\n([ \d-]{4}\.\d{7}){3}/.test(text),
  frames: singleFrame(parse),
});
