// Stores plain values in a file. Large arrays follow the rest as raw bytes, so that they are not copied on the
// way and are not bound by the size of one buffer.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { Deserializer, Serializer } from "node:v8";
import { crc32 } from "node:zlib";

const ARRAY_TYPES = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];
/** A table's columns share one large buffer, which would be copied whole with each column that goes to a thread. */
const WORTH_SHARING = 1 << 16;
const LARGEST_PIECE = 2 ** 30;

function* piecesOf(buffer: ArrayBufferLike): Generator<Uint8Array, void> {
  for (let at = 0; at < buffer.byteLength; at += LARGEST_PIECE)
    yield new Uint8Array(buffer, at, Math.min(LARGEST_PIECE, buffer.byteLength - at));
}

/** Writes each typed array as a place in one of the `buffers`. */
class ArraySerializer extends Serializer {
  readonly buffers = new Map<ArrayBufferLike, number>();

  constructor() {
    super();
    (
      this as unknown as { _setTreatArrayBufferViewsAsHostObjects(flag: boolean): void }
    )._setTreatArrayBufferViewsAsHostObjects(true);
  }

  _writeHostObject(view: Uint8Array): void {
    const type = ARRAY_TYPES.findIndex((candidate) => view instanceof candidate);
    if (type < 0) throw new TypeError("A step's result holds something other than plain values.");
    if (!this.buffers.has(view.buffer)) this.buffers.set(view.buffer, this.buffers.size);
    this.writeUint32(8 * (this.buffers.get(view.buffer) ?? 0) + type);
    this.writeDouble(view.byteOffset);
    this.writeDouble(view.length);
  }
}

class ArrayDeserializer extends Deserializer {
  buffers: readonly ArrayBufferLike[] = [];

  _readHostObject(): ArrayBufferView {
    const code = this.readUint32();
    return new ARRAY_TYPES[code % 8](
      this.buffers[code >> 3] as ArrayBuffer,
      this.readDouble(),
      this.readDouble(),
    );
  }
}

/** The file is the number of parts, their sizes, the serialised value, and the buffers. */
export function pack(value: unknown): { pieces: Uint8Array[]; checksum: number } {
  const serializer = new ArraySerializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  const parts = [new Uint8Array(serializer.releaseBuffer()).buffer, ...serializer.buffers.keys()];
  const sizes = new Float64Array([parts.length, ...parts.map(({ byteLength }) => byteLength)]);
  const pieces = [sizes.buffer, ...parts].flatMap((part) => [...piecesOf(part)]);
  return { pieces, checksum: pieces.reduce((sum, piece) => crc32(piece, sum), 0) };
}

/** Undefined if the file is absent or damaged. */
export function unpack(path: string, checksum: number): unknown {
  let handle: number | undefined;
  try {
    const file = (handle = openSync(path, "r"));
    let [left, sum] = [fstatSync(file).size, 0];
    const read = (size: number): ArrayBufferLike => {
      if (!(size >= 0 && (left -= size) >= 0)) throw new RangeError("The file is too short.");
      const buffer = size > WORTH_SHARING ? new SharedArrayBuffer(size) : new ArrayBuffer(size);
      for (const piece of piecesOf(buffer)) sum = crc32(piece.subarray(0, readSync(file, piece)), sum);
      return buffer;
    };
    const [value, ...buffers] = Array.from(new Float64Array(read(8 * new Float64Array(read(8))[0])), read);
    if (sum !== checksum) return undefined;
    const deserializer = Object.assign(new ArrayDeserializer(new Uint8Array(value)), { buffers });
    deserializer.readHeader();
    return deserializer.readValue();
  } catch {
    return undefined;
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}
