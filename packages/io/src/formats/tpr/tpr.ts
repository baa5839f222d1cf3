import { defineFormat, InputError, type ByteSource, type Warn } from "@enscope/core";
import { ByteWindow, damaged, seekableSize } from "../../bytes/binary.js";
import { headOf } from "../../bytes/open-source.js";
import { buildTopology } from "./build.js";
import { TprCursor } from "./cursor.js";
import { parseRunInput, type RunInput } from "./parse.js";
import { ANGSTROMS_IN_NANOMETER } from "../../bytes/units.js";

interface Layout extends Pick<RunInput, "box" | "velocitiesAt"> {
  readonly realSize: number;
}

/** A file that is both topology and frame is parsed once. */
const parsed = new WeakMap<ByteSource, RunInput & Layout>();

async function parse(source: ByteSource, warn: Warn): Promise<RunInput & Layout> {
  const known = parsed.get(source);
  if (known) return known;
  const size = seekableSize(source);
  if (size >= 2 ** 32)
    throw new InputError(
      `${source.name} passes the limit of 4 GB for a TPR file. Use a GRO file as the topology.`,
    );
  const cursor = new TprCursor(source.name, await headOf(source, size));
  const input = { ...parseRunInput(cursor, warn), realSize: cursor.realSize };
  parsed.set(source, input);
  return input;
}

/** Atoms, molecules, bonds, Lennard-Jones coefficients, and one frame without a time. */
export const tpr = defineFormat<Layout>({
  name: "tpr",
  summary: "GROMACS run input, from version 4.0 on",
  extensions: ["tpr"],
  binary: true,
  recognize: (head) => head[0] === 0 && String.fromCharCode(...head.subarray(8, 15)) === "VERSION",
  topology: async (source, warn) => buildTopology(await parse(source, warn), source.name),
  frames: {
    async index(source, warn) {
      const { atomCount, positionsAt, velocitiesAt, box, realSize } = await parse(source, warn);
      return {
        atomCount,
        offsets: Float64Array.from(positionsAt ? [positionsAt] : []),
        layout: { box, velocitiesAt, realSize },
      };
    },
    reader(source, { offsets, layout: { box, velocitiesAt, realSize } }) {
      const window = new ByteWindow(source);
      const read = async (offset: number, out: Float32Array): Promise<void> => {
        await window.require(offset, realSize * out.length);
        if (!window.reals(0, realSize, false, ANGSTROMS_IN_NANOMETER, out))
          throw damaged(source, 0, offset, "a coordinate is no finite number");
      };
      return async (_place, frame) => {
        frame.setBox(box);
        await read(offsets[0], frame.xyz);
        if (frame.dynamics && velocitiesAt) await read(velocitiesAt, frame.provide("velocities"));
      };
    },
  },
});
