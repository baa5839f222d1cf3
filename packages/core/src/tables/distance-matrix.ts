import type { FrameRows } from "./frame-rows.js";

/** The distance between every two frames. */
export class DistanceMatrix {
  readonly type = "matrix";

  constructor(
    readonly rows: FrameRows,
    /** The distance of rows i and j is at i · length + j. */
    readonly values: Float32Array,
    readonly unit = "",
  ) {
    if (values.length !== this.length ** 2)
      throw new Error("A distance matrix needs a value for every two rows.");
  }

  get length(): number {
    return this.rows.frame.length;
  }
}
