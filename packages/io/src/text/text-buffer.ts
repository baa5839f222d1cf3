// Text with fields of any width, for the writers. A frame is written without making a string.
const encoder = new TextEncoder();

/** A text for each atom, as bytes. */
export class AtomTexts {
  readonly bytes: Uint8Array;
  /** An atom's text runs from its entry up to the next. */
  readonly starts: Int32Array;

  constructor(count: number, textOf: (atom: number) => string) {
    const all = new TextBuffer();
    this.starts = new Int32Array(count + 1);
    for (let atom = 0; atom < count; atom++) this.starts[atom + 1] = all.text(textOf(atom)).length;
    this.bytes = all.take();
  }
}

export class TextBuffer {
  length = 0;
  #bytes = new Uint8Array(1 << 12);

  #room(size: number): Uint8Array {
    if (this.length + size > this.#bytes.length) {
      const larger = new Uint8Array(2 * (this.length + size));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }

  text(text: string): this {
    const bytes = this.#room(3 * text.length);
    for (let i = 0; i < text.length; i++) {
      if (text.charCodeAt(i) > 127) {
        this.length += encoder.encodeInto(text.slice(i), bytes.subarray(this.length)).written;
        break;
      }
      bytes[this.length++] = text.charCodeAt(i);
    }
    return this;
  }

  ofAtom({ bytes: from, starts }: AtomTexts, atom: number): this {
    const bytes = this.#room(starts[atom + 1] - starts[atom]);
    for (let at = starts[atom]; at < starts[atom + 1]; at++) bytes[this.length++] = from[at];
    return this;
  }

  /** A blank, and a number with so many decimals, right-aligned in at least `width` columns. */
  number(value: number, decimals: number, width = 0): this {
    const scaled = Math.round(Math.abs(value) * 10 ** decimals);
    if (!(scaled < 2 ** 31)) return this.text(` ${value.toFixed(decimals).padStart(width)}`);
    let digits = decimals + 1;
    for (let limit = 10 ** digits; scaled >= limit; limit *= 10) digits++;
    const negative = value < 0 && scaled > 0;
    const size = 1 + Math.max(width, digits + Number(decimals > 0) + Number(negative));
    const bytes = this.#room(size);
    let at = this.length + size;
    for (let digit = 0, rest = scaled | 0; digit < digits; digit++, rest = (rest / 10) | 0) {
      if (digit === decimals && digit > 0) bytes[--at] = 46;
      bytes[--at] = 48 + (rest % 10);
    }
    if (negative) bytes[--at] = 45;
    while (at > this.length) bytes[--at] = 32;
    this.length += size;
    return this;
  }

  vector(xyz: Float32Array, atom: number, decimals: number, width: number): this {
    for (let axis = 0; axis < 3; axis++) this.number(xyz[3 * atom + axis], decimals, width);
    return this;
  }

  /** What was written, which the next writing overwrites. */
  take(): Uint8Array {
    const written = this.#bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }
}
