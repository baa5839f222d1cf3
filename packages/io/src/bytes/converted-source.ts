// Files that are converted as they are read: gzip, and UTF-16 text.
import { InputError, isInputError, type ByteSource } from "@enscope/core";

const PIECE = 1 << 16;

/** Deflate can reach about 1,030; real structures and tables stay far below this. */
const MOST_EXPANSION = 500;
const EXPANSION_ALWAYS_ALLOWED = 2 << 20;

type Pieces = AsyncGenerator<Uint8Array, void>;

/** Serves reads from a stream of pieces, which starts again if a read goes back. */
function sequentialSource(inner: ByteSource, start: () => Pieces): ByteSource {
  let pieces: Pieces | undefined;
  let piece: Uint8Array = new Uint8Array();
  let pieceOffset = 0;
  return {
    name: inner.name,
    async read(offset, target) {
      if (!pieces || offset < pieceOffset) [pieces, piece, pieceOffset] = [start(), new Uint8Array(), 0];
      let filled = 0;
      while (filled < target.length) {
        const from = offset + filled - pieceOffset;
        if (from < piece.length) {
          const part = piece.subarray(from, from + target.length - filled);
          target.set(part, filled);
          filled += part.length;
          continue;
        }
        const next = await pieces.next();
        if (next.done) break;
        pieceOffset += piece.length;
        piece = next.value;
      }
      return filled;
    },
    release: () => inner.release(),
  };
}

/** The first pieces are small, so that too great an expansion shows early. */
async function* piecesOf(source: ByteSource): Pieces {
  for (let offset = 0; ;) {
    const piece = new Uint8Array(Math.min(PIECE, Math.max(1024, Math.floor(offset / 4))));
    const length = await source.read(offset, piece);
    if (length === 0) return;
    offset += length;
    yield piece.subarray(0, length);
  }
}

async function* gunzip(source: ByteSource): Pieces {
  const stream = new DecompressionStream("gzip");
  const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];
  const packed = piecesOf(source);
  let [read, written] = [0, 0];
  let feeding: Promise<boolean> | undefined;
  /** Gives the stream one more piece; false once there is none. Its errors come out of `reader`. */
  const feed = async (): Promise<boolean> => {
    const next = await packed.next();
    read += next.value?.length ?? 0;
    const accepted = next.done ? writer.close() : writer.write(next.value);
    return accepted.then(
      () => !next.done,
      () => false,
    );
  };
  try {
    for (let more = true; ;) {
      // The file is read only while output is awaited, so that nothing reopens it after `release`.
      const output = reader.read();
      while (more) {
        const first: unknown = await Promise.race([output, (feeding ??= feed())]);
        if (typeof first !== "boolean") break;
        [more, feeding] = [first, undefined];
      }
      const piece = (await output).value as Uint8Array | undefined;
      if (!piece) return;
      written += piece.length;
      if (written > Math.max(EXPANSION_ALWAYS_ALLOWED, MOST_EXPANSION * read)) {
        throw new InputError(
          `${source.name} grows more than ${MOST_EXPANSION} times when unpacked, which is the limit. If that is right, gunzip it first.`,
        );
      }
      yield piece;
    }
  } catch (error) {
    if (isInputError(error)) throw error;
    throw new InputError(
      `${source.name} is a gzip file that is damaged or cut short, near byte ${read}. Copy or pack it again.`,
    );
  }
}

export function gunzipped(source: ByteSource): ByteSource {
  return sequentialSource(source, () => gunzip(source));
}

export function fromUtf16(source: ByteSource, encoding: "utf-16le" | "utf-16be"): ByteSource {
  return sequentialSource(source, async function* () {
    const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
    for await (const piece of piecesOf(source)) yield encoder.encode(decoder.decode(piece, { stream: true }));
  });
}
