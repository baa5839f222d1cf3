import { counted, InputError } from "@enscope/core";
import { decodeText } from "../../text/line-reader.js";

/** The newest version whose layout is known. */
export const NEWEST_VERSION = 139;

/** Reads the values of a TPR file in turn, and checks each count and index. */
export class TprCursor {
  offset = 0;
  version = 0;
  realSize = 4;
  /** From GROMACS 2020 on, the body's small values are no longer padded to four bytes. */
  compact = false;
  readonly #view: DataView;

  constructor(
    readonly file: string,
    readonly bytes: Uint8Array,
  ) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  error(fault: string): InputError {
    const remedy =
      this.version > NEWEST_VERSION
        ? `Its version, ${this.version}, is newer than those known; use a GRO file as the topology`
        : "It is damaged or cut short; copy it again, or use a GRO file as the topology";
    return new InputError(`${this.file} cannot be read at byte ${this.offset}: ${fault}. ${remedy}.`);
  }

  /** Passes over some bytes, and returns where they start. */
  skip(length: number): number {
    if (this.offset + length > this.bytes.length) throw this.error("the file ends too early");
    return (this.offset += length) - length;
  }

  skipReals(count: number): number {
    return this.skip(count * this.realSize);
  }

  int(): number {
    return this.#view.getInt32(this.skip(4));
  }

  long(): number {
    return 2 ** 32 * this.int() + (this.int() >>> 0);
  }

  real(): number {
    return this.realSize === 4 ? this.#view.getFloat32(this.skip(4)) : this.#view.getFloat64(this.skip(8));
  }

  byte(): number {
    return this.compact ? this.bytes[this.skip(1)] : this.int();
  }

  short(): number {
    return this.compact ? this.#view.getUint16(this.skip(2)) : this.int();
  }

  /** A number of items, each of which takes at least `itemSize` bytes. */
  count(itemSize: number, what = "item", count = this.int()): number {
    if (count >= 0 && count * itemSize <= this.bytes.length - this.offset) return count;
    throw this.error(`it claims ${counted(count, what)}, too many for the rest of the file`);
  }

  /** A number from 0 up to `limit`. */
  index(limit: number, what: string, index = this.int()): number {
    if (index >= 0 && index < limit) return index;
    throw this.error(`${what} is ${index}, but there are ${limit}`);
  }

  ints(count = this.count(4)): Int32Array {
    const values = new Int32Array(count);
    for (let i = 0; i < count; i++) values[i] = this.int();
    return values;
  }

  /** Passes over a count and that many items. */
  skipList(itemSize: number): void {
    this.skip(itemSize * this.count(itemSize));
  }

  string(): string {
    if (!this.compact) this.int();
    const length = this.count(1, "character", this.compact ? this.long() : this.int());
    const start = this.skip(this.compact ? length : 4 * Math.ceil(length / 4));
    return decodeText(this.bytes.subarray(start, start + length)).replace(/\0.*/s, "");
  }
}
