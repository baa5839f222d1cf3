import {
  Box,
  defineFormat,
  InputError,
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
} from "../../bytes/binary.js";
import { KILOJOULES_IN_KILOCALORIE } from "../../bytes/units.js";
import { readHeader, type Variable } from "./netcdf-header.js";

/** Where a quantity lies in the first frame, and how far on in each next one. */
interface Block {
  readonly offset: number;
  readonly stride: number;
  readonly realSize: number;
  readonly factor: number;
}

interface Layout {
  readonly coordinates: Block;
  readonly velocities?: Block;
  readonly forces?: Block;
  readonly lengths?: Block;
  readonly angles?: Block;
}

const FILL_VALUE = 15 * 2 ** 119;

const isRecorded = ({ shape }: Variable): boolean => shape[0] === 0;

async function load(
  window: ByteWindow,
  block: Block,
  place: number,
  out: Float32Array | Float64Array,
): Promise<void> {
  const offset = block.offset + place * block.stride;
  await window.require(offset, block.realSize * out.length);
  if (!window.reals(0, block.realSize, false, block.factor, out))
    throw damaged(window.source, place, offset, "a number is not finite, or was never written");
}

/** NetCDF fills a record with a huge number before it is written. */
async function isWritten(
  source: ByteSource,
  { offset, stride, realSize }: Block,
  place: number,
  atoms: number,
): Promise<boolean> {
  const view = await new ByteWindow(source).require(
    offset + place * stride + (3 * atoms - 1) * realSize,
    realSize,
  );
  return (realSize === 4 ? view.getFloat32(0) : view.getFloat64(0)) !== FILL_VALUE;
}

async function readTimes(source: ByteSource, block: Block, count: number): Promise<Float64Array> {
  const [window, times, time] = [new ByteWindow(source), new Float64Array(count), new Float64Array(1)];
  for (let place = 0; place < count; place++) {
    await load(window, block, place, time);
    times[place] = block.realSize === 4 ? shortestDecimal(time[0]) : time[0];
  }
  return times;
}

async function index(source: ByteSource, warn: Warn): Promise<FrameIndex<Layout>> {
  const size = seekableSize(source);
  const { records, variables } = await readHeader(source);
  const positions = variables.get("coordinates");
  const atomCount = positions?.shape.at(-2) ?? 0;
  const recorded = [...variables.values()].filter(isRecorded);
  const stride = recorded.reduce((sum, variable) => sum + variable.size, 0);
  let end = 0;
  const block = (name: string, shape: readonly number[], unit = 1): Block | undefined => {
    const variable = variables.get(name);
    if (!variable) return undefined;
    const { realSize, offset, factor } = variable;
    const bytes = shape.reduce((product, length) => product * length, realSize ?? NaN);
    if (
      !realSize ||
      variable.shape.slice(Number(isRecorded(variable))).join() !== shape.join() ||
      variable.size < bytes
    )
      throw new InputError(
        `In ${source.name}, "${name}" does not have the type and shape of the AMBER convention. Write the file again.`,
      );
    end = Math.max(end, offset + bytes);
    return { offset, realSize, stride: isRecorded(variable) ? stride : 0, factor: factor * unit };
  };
  if (positions && !(atomCount >= 1 && 12 * atomCount <= size)) throw impossibleCount(source, atomCount);
  const coordinates = block("coordinates", [atomCount, 3]);
  if (!coordinates)
    throw new InputError(
      `${source.name} has no variable "coordinates", so it is no AMBER trajectory. Check that it is the right file.`,
    );
  const layout = {
    coordinates,
    velocities: block("velocities", [atomCount, 3]),
    forces: block("forces", [atomCount, 3], KILOJOULES_IN_KILOCALORIE),
    lengths: block("cell_lengths", [3]),
    angles: block("cell_angles", [3]),
  };
  const time = block("time", []);

  const promised = coordinates.stride > 0 ? records : 1;
  let count = end > size ? 0 : Math.min(promised, 1 + Math.floor((size - end) / (coordinates.stride || 1)));
  while (count > 0 && !(await isWritten(source, coordinates, count - 1, atomCount))) count--;
  if (count < promised && (promised < Infinity || count === 0)) endsInsideFrame(source, count, warn);
  return {
    atomCount,
    offsets: new Float64Array(count).map((_, place) => coordinates.offset + place * coordinates.stride),
    times: time && (await readTimes(source, time, count)),
    layout,
  };
}

function reader(source: ByteSource, { layout }: FrameIndex<Layout>): FrameReader {
  const window = new ByteWindow(source);
  const [cell, vectors] = [new Float64Array(6).fill(90), new Float64Array(9)];
  const [lengths, angles] = [cell.subarray(0, 3), cell.subarray(3)];
  return async (place, frame) => {
    if (layout.lengths) {
      await load(window, layout.lengths, place, lengths);
      if (layout.angles) await load(window, layout.angles, place, angles);
      frame.setBox(Box.vectorsOf(cell, vectors));
    }
    await load(window, layout.coordinates, place, frame.xyz);
    if (frame.dynamics && layout.velocities)
      await load(window, layout.velocities, place, frame.provide("velocities"));
    if (frame.dynamics && layout.forces) await load(window, layout.forces, place, frame.provide("forces"));
  };
}

/** Positions, and perhaps times, a box, velocities and forces. */
export const netcdf = defineFormat({
  name: "netcdf",
  summary: "AMBER binary trajectory or restart",
  extensions: ["nc", "ncdf", "ncrst", "netcdf"],
  binary: true,
  recognize: (head, text) => text.startsWith("CDF") && [1, 2, 5].includes(head[3]),
  frames: { index, reader },
});
