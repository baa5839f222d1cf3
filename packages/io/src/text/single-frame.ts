import type { ByteSource, FormatDefinition } from "@enscope/core";

export interface SingleFrame {
  readonly positions: Float32Array;
  readonly velocities?: Float32Array;
  readonly box?: Float64Array;
  readonly time?: number;
}

/** The frame index and reader of a format that has one frame, which is kept in the index. */
export function singleFrame(
  parse: (source: ByteSource) => Promise<SingleFrame>,
): NonNullable<FormatDefinition<SingleFrame>["frames"]> {
  return {
    async index(source) {
      const { positions, velocities, box, time } = await parse(source);
      return {
        atomCount: positions.length / 3,
        offsets: Float64Array.of(0),
        times: time === undefined ? undefined : Float64Array.of(time),
        layout: { positions, velocities, box },
      };
    },
    reader:
      (_source, { layout: { positions, velocities, box } }) =>
      (_place, frame) => {
        frame.setBox(box);
        frame.xyz.set(positions.subarray(0, frame.xyz.length));
        if (frame.dynamics && velocities)
          frame.provide("velocities").set(velocities.subarray(0, frame.xyz.length));
        return Promise.resolve();
      },
  };
}
