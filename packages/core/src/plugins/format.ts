import type { Frame } from "../ensemble/frame.js";
import type { Warn } from "../messages/input-error.js";
import type { Atoms } from "../topology/atoms.js";
import type { TopologyData } from "../topology/topology-data.js";

/** A path (in a browser, a URL), or named content such as a file that the user picked. */
export type FileInput = string | { readonly name: string; readonly content: Uint8Array | Blob };

/** A file's bytes. Gzip is already undone, and UTF-16 text is turned into UTF-8. */
export interface ByteSource {
  readonly name: string;
  /** Unknown for a file that is converted as it is read; that is quick to read only forwards. */
  readonly size?: number;
  /** Fills `target` from `offset` on, and returns the number of bytes read, which is less only at the end. */
  read(offset: number, target: Uint8Array): Promise<number>;
  /** Gives back the file's handle. A later `read` takes it again. */
  release(): void;
}

/** Where a file's whole frames lie, as plain values that can be sent to another thread. */
export interface FrameIndex<Layout = unknown> {
  readonly atomCount: number;
  readonly offsets: Float64Array;
  /** In ps, if the file gives them. */
  readonly times?: Float64Array;
  /** Whatever else the format's reader needs. */
  readonly layout: Layout;
}

/** Fills a frame from the file's frame number `place`: as many atoms as it has room for, and its box. */
export type FrameReader = (place: number, frame: Frame) => Promise<void>;

export interface WriteRequest {
  readonly first: Frame;
  /** The time of each frame that will be written. */
  readonly times: ArrayLike<number>;
  /** A number for each written atom, in place of its B-factor. */
  readonly bfactors?: ArrayLike<number>;
  /** Leaves out the names of segments. */
  readonly omitSegments?: boolean;
  /** The grid, in Å, of a format that rounds positions. */
  readonly precision?: number;
  readonly warn: Warn;
}

/** A file is its header, its frames and its footer. Frames may be encoded in any order, and on any thread. */
export interface FrameWriter {
  /** Set if it writes velocities or forces where a frame has them. */
  readonly dynamics?: boolean;
  readonly header?: string | Uint8Array;
  /** The frame's pieces, which the next call may overwrite. */
  frame(frame: Frame, place: number): (string | Uint8Array)[];
  readonly footer?: string;
}

export interface FormatDefinition<Layout = unknown> {
  readonly kind: "format";
  readonly name: string;
  readonly summary: string;
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  readonly binary?: boolean;
  /** Whether a file's first bytes (up to 16 KiB) are surely of this format. `text` is the same bytes as text. */
  recognize(head: Uint8Array, text: string): boolean;
  /** Absent in a format whose atoms have no names. */
  topology?(source: ByteSource, warn: Warn): Promise<TopologyData>;
  readonly frames?: {
    index(source: ByteSource, warn: Warn): Promise<FrameIndex<Layout>>;
    reader(source: ByteSource, index: FrameIndex<Layout>): FrameReader;
  };
  writer?(atoms: Atoms, request: WriteRequest): FrameWriter;
}

export function defineFormat<Layout = undefined>(
  definition: Omit<FormatDefinition<Layout>, "kind">,
): FormatDefinition<Layout> {
  return { kind: "format", ...definition };
}
