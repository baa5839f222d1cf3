import type { ByteSource, FileInput, FrameIndex, FrameReader } from "../plugins/format.js";
import { findPlugin, host } from "../plugins/registry.js";
import { Frame, FRAME_VECTORS, pickVectors } from "./frame.js";

/** One file of a replica. */
export interface TrajectoryPart {
  readonly file: FileInput;
  readonly format: string;
  readonly index: FrameIndex;
  /** The file's atom for each of the topology's, where alternate locations were left out. */
  readonly kept?: Int32Array;
}

/** One run. The arrays have an entry for each frame that is analysed. */
export interface Replica {
  readonly parts: readonly TrajectoryPart[];
  readonly numbers: Int32Array;
  readonly times: Float64Array;
  /** The part that holds the frame, and its place in that part. */
  readonly partOf: Int32Array;
  readonly placeInPart: Int32Array;
}

/** Reads frames as their files hold them. It keeps its place in the last file, which makes gzipped text quick to go on with. */
export class TrajectoryReader {
  #open?: { part: TrajectoryPart; source: ByteSource; reader: FrameReader };
  #unpicked?: Frame;

  async read(replica: Replica, position: number, frame: Frame): Promise<void> {
    const part = replica.parts[replica.partOf[position]];
    if (this.#open?.part !== part) {
      this.release();
      const source = await host().open(part.file);
      const frames = findPlugin("format", part.format).frames;
      if (!frames) throw new Error(`The format ${part.format} has no frames.`);
      this.#open = { part, source, reader: frames.reader(source, part.index) };
    }
    const target = part.kept ? this.#roomFor(part.kept, frame) : frame;
    target.clear();
    await this.#open.reader(replica.placeInPart[position], target);
    if (part.kept) {
      frame.clear();
      for (const quantity of FRAME_VECTORS)
        if (target[quantity]) pickVectors(target[quantity], part.kept, frame.provide(quantity));
      frame.setBox(target.box?.vectors);
    }
    frame.number = replica.numbers[position];
    frame.time = replica.times[position];
  }

  #roomFor(kept: Int32Array, { atomCount, dynamics }: Frame): Frame {
    const needed = atomCount > 0 ? kept[atomCount - 1] + 1 : 0;
    if (this.#unpicked?.atomCount !== needed || this.#unpicked.dynamics !== dynamics)
      this.#unpicked = new Frame(needed, dynamics);
    return this.#unpicked;
  }

  /** Gives back the file's handle until the next `read`. */
  release(): void {
    this.#open?.source.release();
  }
}
