import {
  counted,
  defineFormat,
  type ByteSource,
  type FrameIndex,
  type FrameReader,
  type Warn,
} from "@enscope/core";
import {
  ByteWindow,
  damaged,
  endsInsideFrame,
  impossibleCount,
  seekableSize,
  shortestDecimal,
  unequalFrames,
} from "../bytes/binary.js";
import { NumberList } from "../bytes/number-list.js";
import { ANGSTROMS_IN_NANOMETER } from "../bytes/units.js";

const MAGIC = 1993;
/** Where a frame's sizes, its atom count and its time start. */
const [SIZES, ATOMS, TIME] = [24, 64, 76];
const LONGEST_HEADER = TIME + 16;
/** Positions among the ten sizes. The blocks follow in this order. */
const [BOX, POSITIONS, VELOCITIES, FORCES, BLOCKS] = [2, 7, 8, 9, 10];

/** The box, the virial and the pressure. */
const MATRICES = [BOX, 3, 4];

const sizeOf = (view: DataView, block: number): number => view.getInt32(SIZES + 4 * block);

/** 4 or 8, or anything else if the sizes do not fit each other. */
function realSizeOf(view: DataView): number {
  const values = 3 * view.getInt32(ATOMS);
  const realSize =
    sizeOf(view, BOX) / 9 ||
    (sizeOf(view, POSITIONS) || sizeOf(view, VELOCITIES) || sizeOf(view, FORCES)) / values;
  for (let block = 0; block < BLOCKS; block++) {
    const size = sizeOf(view, block);
    const expected = block >= POSITIONS ? realSize * values : MATRICES.includes(block) ? 9 * realSize : 0;
    if (size !== 0 && size !== expected) return NaN;
  }
  return realSize;
}

/** From the start of the frame. */
function startOf(view: DataView, block: number): number {
  let start = TIME + 2 * realSizeOf(view);
  for (let before = 0; before < block; before++) start += sizeOf(view, before);
  return start;
}

async function index(source: ByteSource, warn: Warn): Promise<FrameIndex<undefined>> {
  const size = seekableSize(source);
  const window = new ByteWindow(source);
  const [offsets, times] = [new NumberList(), new NumberList()];
  let [offset, atomCount, skipped] = [0, 0, 0];
  while (offset < size) {
    const got = await window.load(offset, LONGEST_HEADER);
    const { view } = window;
    const [frame, atoms] = [offsets.length, view.getInt32(ATOMS)];
    if (got >= 4 && view.getInt32(0) !== MAGIC)
      throw damaged(source, frame, offset, `its magic number is ${view.getInt32(0)}, not ${MAGIC}`);
    if (got < LONGEST_HEADER) break;
    if (offset === 0 && (atoms < 1 || 12 * atoms > size)) throw impossibleCount(source, atoms);
    if (atoms !== (atomCount ||= atoms)) throw unequalFrames(source, `frame ${frame}`, atoms, atomCount);
    const realSize = realSizeOf(view);
    if (realSize !== 4 && realSize !== 8)
      throw damaged(source, frame, offset, `the sizes of its blocks do not fit ${atoms} atoms`);
    const end = offset + startOf(view, BLOCKS);
    if (end > size) break;
    if (sizeOf(view, POSITIONS) > 0) {
      offsets.push(offset);
      times.push(realSize === 4 ? shortestDecimal(view.getFloat32(TIME)) : view.getFloat64(TIME));
    } else skipped++;
    offset = end;
  }
  if (offset < size) endsInsideFrame(source, offsets.length, warn);
  if (skipped > 0)
    warn(
      `${source.name} has ${counted(skipped, "frame")} without positions, which ${skipped === 1 ? "is" : "are"} left out.`,
    );
  return { atomCount, offsets: offsets.toArray(), times: times.toArray(), layout: undefined };
}

function reader(source: ByteSource, { offsets }: FrameIndex<undefined>): FrameReader {
  const [header, window] = [new ByteWindow(source), new ByteWindow(source)];
  const box = new Float64Array(9);
  const load = async (
    place: number,
    block: number,
    factor: number,
    out: Float32Array | Float64Array,
  ): Promise<void> => {
    const realSize = realSizeOf(header.view);
    await window.require(offsets[place] + startOf(header.view, block), realSize * out.length);
    if (!window.reals(0, realSize, false, factor, out))
      throw damaged(source, place, offsets[place], "a number is not finite");
  };
  return async (place, frame) => {
    const view = await header.require(offsets[place], LONGEST_HEADER);
    if (sizeOf(view, BOX) > 0) {
      await load(place, BOX, ANGSTROMS_IN_NANOMETER, box);
      frame.setBox(box);
    }
    await load(place, POSITIONS, ANGSTROMS_IN_NANOMETER, frame.xyz);
    if (!frame.dynamics) return;
    if (sizeOf(view, VELOCITIES) > 0)
      await load(place, VELOCITIES, ANGSTROMS_IN_NANOMETER, frame.provide("velocities"));
    if (sizeOf(view, FORCES) > 0)
      await load(place, FORCES, 1 / ANGSTROMS_IN_NANOMETER, frame.provide("forces"));
  };
}

/** Positions, a time and a box in single or double precision, and in some frames velocities and forces. */
export const trr = defineFormat({
  name: "trr",
  summary: "GROMACS full-precision trajectory",
  extensions: ["trr"],
  binary: true,
  recognize: (head) => head[0] === 0 && head[1] === 0 && 256 * head[2] + head[3] === MAGIC,
  frames: { index, reader },
});
