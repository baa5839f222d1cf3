// The header of a classic NetCDF file, in versions 1, 2 and 5.
import { InputError, type ByteSource } from "@enscope/core";
import { impossibleCount, seekableSize } from "../../bytes/binary.js";
import { headOf } from "../../bytes/open-source.js";

/** The bytes of a value, by its type. */
const SIZES = [NaN, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];
const [SHORT, INT, FLOAT, DOUBLE] = [3, 4, 5, 6];
const LONGEST_HEADER = 16 << 20;

export interface Variable {
  /** The lengths of its dimensions; the record dimension has 0. */
  readonly shape: readonly number[];
  /** 4 or 8, or undefined if it is no real number. */
  readonly realSize?: number;
  readonly factor: number;
  readonly size: number;
  readonly offset: number;
}

export interface Header {
  /** Infinity if the writer left it open. */
  readonly records: number;
  readonly variables: ReadonlyMap<string, Variable>;
}

class Cursor {
  #offset = 4;
  readonly #view: DataView;
  readonly version: number;

  constructor(
    readonly source: ByteSource,
    readonly bytes: Uint8Array,
  ) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.version = bytes[3];
  }

  /** Passes over some bytes and their padding, and returns where they start. */
  skip(length: number): number {
    const start = this.#offset;
    this.#offset += 4 * Math.ceil(length / 4);
    if (!(this.#offset <= this.bytes.length)) throw new RangeError(String(start));
    return start;
  }

  int(wide = false): number {
    return wide ? Number(this.#view.getBigUint64(this.skip(8))) : this.#view.getUint32(this.skip(4));
  }

  count(): number {
    return this.int(this.version === 5);
  }

  name(): string {
    const length = this.count();
    const start = this.skip(length);
    return new TextDecoder().decode(this.bytes.subarray(start, start + length));
  }

  items<T>(item: () => T): T[] {
    const count = this.count();
    if (4 * count > seekableSize(this.source)) throw impossibleCount(this.source, count, "item");
    const items: T[] = [];
    while (items.length < count) items.push(item());
    return items;
  }

  /** A list of named things. */
  list<T>(item: () => T): [string, T][] {
    this.int();
    return this.items(() => [this.name(), item()]);
  }

  /** Of each attribute that is a number, its value. */
  attributes(): Map<string, number | undefined> {
    return new Map(
      this.list(() => {
        const [type, count] = [this.int(), this.count()];
        const at = this.skip(SIZES[type] * count);
        if (count === 0 || type < SHORT || type > DOUBLE) return undefined;
        if (type <= INT) return type === INT ? this.#view.getInt32(at) : this.#view.getInt16(at);
        return type === FLOAT ? this.#view.getFloat32(at) : this.#view.getFloat64(at);
      }),
    );
  }
}

function parse(cursor: Cursor): Header {
  const records = cursor.count();
  const lengths = cursor.list(() => cursor.count()).map(([, length]) => length);
  cursor.attributes();
  const variables = cursor.list((): Variable => {
    const shape = cursor.items(() => lengths[cursor.count()] ?? NaN);
    const factor = cursor.attributes().get("scale_factor") ?? 1;
    const type = cursor.int();
    const realSize = type === FLOAT || type === DOUBLE ? SIZES[type] : undefined;
    return { shape, factor, realSize, size: cursor.count(), offset: cursor.int(cursor.version > 1) };
  });
  return { records: records >= 2 ** 32 - 1 ? Infinity : records, variables: new Map(variables) };
}

/** Nothing tells a header's length, so more of the file is read until it is all there. */
export async function readHeader(source: ByteSource): Promise<Header> {
  for (let length = 1 << 14; ; length *= 32) {
    const bytes = await headOf(source, Math.min(length, seekableSize(source)));
    try {
      return parse(new Cursor(source, bytes));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      if (bytes.length === length && length < LONGEST_HEADER) continue;
      throw new InputError(
        `The header of ${source.name} is damaged or cut short at byte ${error.message}. Copy the file again.`,
      );
    }
  }
}
