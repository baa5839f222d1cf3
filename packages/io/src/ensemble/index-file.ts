import { InputError, type ByteSource, type FileInput, type FrameIndex } from "@enscope/core";
import { openSource } from "../bytes/open-source.js";
import { recognize } from "./recognize.js";

/** Where a file's frames lie, as plain values. */
export interface IndexedFile {
  readonly file: FileInput;
  readonly name: string;
  readonly format: string;
  readonly index: FrameIndex;
  readonly warnings: readonly string[];
}

export async function indexSource(
  file: FileInput,
  source: ByteSource,
  named: string | undefined,
): Promise<IndexedFile> {
  try {
    const format = await recognize(source, named);
    if (!format.frames)
      throw new InputError(
        `${source.name} is a ${format.name} file, which holds no coordinates. Use it as the topology, not as a trajectory.`,
      );
    const warnings: string[] = [];
    const index = await format.frames.index(source, (message) => warnings.push(message));
    return { file, name: source.name, format: format.name, index, warnings };
  } finally {
    source.release();
  }
}

export async function indexFile(file: FileInput, named: string | undefined): Promise<IndexedFile> {
  return indexSource(file, await openSource(file), named);
}
