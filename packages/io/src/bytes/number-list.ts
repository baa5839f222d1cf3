/** A list of numbers that grows, in a typed array. */
export class NumberList {
  length = 0;
  #values = new Float64Array(256);

  push(value: number): void {
    if (this.length === this.#values.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.length++] = value;
  }

  /** The numbers so far, without a copy. */
  view(): Float64Array {
    return this.#values.subarray(0, this.length);
  }

  toArray(): Float64Array {
    return this.#values.slice(0, this.length);
  }
}
