type Numbers = Float64Array | Float32Array | Int32Array;

/** A count in a file is believed up to this, so that a false one allocates little. */
const MOST_AT_FIRST = 1 << 22;

/** A list of numbers that grows, in a typed array. */
export class NumberList<Values extends Numbers = Float64Array> {
  length = 0;
  #values: Values;
  readonly #create: new (length: number) => Values;

  /** Room for the `expected` number spares copying, which takes a third of the time of reading a structure. */
  constructor(expected = 0, create = Float64Array as unknown as new (length: number) => Values) {
    this.#create = create;
    this.#values = new create(Math.ceil(Math.max(256, Math.min(MOST_AT_FIRST, expected))));
  }

  push(value: number): void {
    if (this.length === this.#values.length) this.#grow();
    this.#values[this.length++] = value;
  }

  #grow(): void {
    const larger = new this.#create(2 * this.length);
    larger.set(this.#values);
    this.#values = larger;
  }

  /** The numbers so far, without a copy. */
  view(): Values {
    return this.#values.subarray(0, this.length) as Values;
  }

  /** The same for keeping, once nothing more is added. */
  toArray(): Values {
    return this.length > 0.8 * this.#values.length
      ? this.view()
      : (this.#values.slice(0, this.length) as Values);
  }
}
