import { rounded, type Atoms, type FrameWriter, type Warn, type WriteRequest } from "@enscope/core";
import { PICOSECONDS_IN_AKMA } from "../../bytes/units.js";
import { cellOf } from "../cell.js";

const VERSION = 24;
const TITLE = "Written by Enscope";

/** Records of these sizes, each with its length before and after it; and where their contents start. */
function records(sizes: readonly number[]): { bytes: Uint8Array; view: DataView; starts: number[] } {
  const bytes = new Uint8Array(sizes.reduce((sum, size) => sum + size + 8, 0));
  const view = new DataView(bytes.buffer);
  let at = 0;
  const starts = sizes.map((size) => {
    view.setInt32(at, size, true);
    view.setInt32((at += size + 8) - 4, size, true);
    return at - size - 4;
  });
  return { bytes, view, starts };
}

/** DCD gives frame i the time (first + i) · interval. */
function timing(times: ArrayLike<number>, warn: Warn): { first: number; interval: number } {
  const interval = times.length > 1 ? times[1] - times[0] : Math.abs(times[0]) || 1;
  const first = Math.round(times[0] / interval) | 0;
  const slack = (time: number): number => 1e-3 * Math.abs(interval) + 1e-6 * Math.abs(time);
  const off = Array.from(times).findIndex(
    (time, i) => !(Math.abs((first + i) * interval - time) <= slack(time)),
  );
  if (off >= 0) {
    warn(
      `DCD keeps only evenly spaced times, so the frame at ${rounded(times[off], "ps", 7)} will be read as at ` +
        `${rounded((first + off) * interval, "ps", 7)}. XTC keeps every time.`,
    );
  }
  return { first, interval };
}

function header(atomCount: number, { times, first: { box }, warn }: WriteRequest): Uint8Array {
  const { bytes, view, starts } = records([84, 84, 4]);
  const { first, interval } = timing(times, warn);
  const ints = {
    0: times.length,
    1: first,
    2: 1,
    3: first + times.length - 1,
    10: Number(!!box),
    19: VERSION,
  };
  new TextEncoder().encodeInto("CORD", bytes.subarray(starts[0]));
  for (const [i, value] of Object.entries(ints)) view.setInt32(starts[0] + 4 + 4 * Number(i), value, true);
  view.setFloat32(starts[0] + 40, interval / PICOSECONDS_IN_AKMA, true);
  view.setInt32(starts[1], 1, true);
  new TextEncoder().encodeInto(TITLE.padEnd(80), bytes.subarray(starts[1] + 4));
  view.setInt32(starts[2], atomCount, true);
  return bytes;
}

/** Where a, b, c, α, β and γ lie in the box record. */
export const CELL_ORDER = [0, 2, 5, 4, 3, 1];

export function dcdWriter({ indices, length }: Atoms, request: WriteRequest): FrameWriter {
  const hasBox = request.first.box !== undefined;
  const { bytes, view, starts } = records([...(hasBox ? [48] : []), 4 * length, 4 * length, 4 * length]);
  const axes = starts.slice(-3);
  return {
    header: header(length, request),
    frame({ xyz, box }) {
      const cell = box && cellOf(box, "DCD", request.warn);
      if (cell && !hasBox)
        request.warn("The first frame has no box, so DCD keeps none for the later frames either.");
      for (let i = 0; i < 6 && hasBox; i++) {
        const value = !cell ? 0 : i < 3 ? cell[i] : Math.sin(((90 - cell[i]) * Math.PI) / 180);
        view.setFloat64(starts[0] + 8 * CELL_ORDER[i], value, true);
      }
      for (let axis = 0; axis < 3; axis++)
        for (let i = 0; i < length; i++)
          view.setFloat32(axes[axis] + 4 * i, xyz[3 * indices[i] + axis], true);
      return [bytes];
    },
  };
}
