import type { ByteSource } from "@enscope/core";

/** Bytes in memory, or a `Blob`, which is read piece by piece. */
export function contentSource(name: string, content: Uint8Array | Blob): ByteSource {
  return {
    name,
    size: content instanceof Blob ? content.size : content.length,
    async read(offset, target) {
      const end = offset + target.length;
      const piece =
        content instanceof Blob
          ? new Uint8Array(await content.slice(offset, end).arrayBuffer())
          : content.subarray(offset, end);
      target.set(piece);
      return piece.length;
    },
    release() {},
  };
}
