const LEAF = 8;

/** A k-d tree, for the nearest point at any distance. Once its arrays have grown to size it allocates nothing. */
export class PointTree {
  /** The squared distance that the last `nearest` found. */
  square = Infinity;

  /** The points, sorted into the tree, and where each came from. */
  #points = new Float64Array(0);
  #origins = new Int32Array(0);
  /** The least and the greatest x, y, z of each node. Node n has the children 2n and 2n + 1, and the root is 1. */
  #bounds = new Float64Array(0);
  #count = 0;
  #best = -1;
  readonly #query = new Float64Array(3);

  /** Takes x, y, z of each point in turn. */
  build(positions: ArrayLike<number>): this {
    const count = (this.#count = positions.length / 3);
    if (this.#origins.length < count || this.#bounds.length === 0) {
      this.#points = new Float64Array(3 * count);
      this.#origins = new Int32Array(count);
      this.#bounds = new Float64Array(6 * (4 * Math.ceil(count / LEAF) + 2));
    }
    this.#points.set(positions);
    for (let i = 0; i < count; i++) this.#origins[i] = i;
    this.#split(1, 0, count);
    return this;
  }

  /** The nearest point whose squared distance is under `limit`, or −1 if there is none. */
  nearest(x: number, y: number, z: number, limit = Infinity): number {
    this.#query[0] = x;
    this.#query[1] = y;
    this.#query[2] = z;
    this.square = limit;
    this.#best = -1;
    if (this.#gap(1) < limit) this.#search(1, 0, this.#count);
    return this.#best;
  }

  #split(node: number, start: number, end: number): void {
    const points = this.#points;
    const bounds = this.#bounds;
    let widest = 0;
    for (let axis = 0, most = -1; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i++) {
        low = Math.min(low, points[3 * i + axis]);
        high = Math.max(high, points[3 * i + axis]);
      }
      bounds[6 * node + axis] = low;
      bounds[6 * node + 3 + axis] = high;
      if (high - low <= most) continue;
      most = high - low;
      widest = axis;
    }
    if (end - start <= LEAF) return;
    const middle = (start + end) >> 1;
    this.#partition(start, end - 1, middle, widest);
    this.#split(2 * node, start, middle);
    this.#split(2 * node + 1, middle, end);
  }

  /** Hoare's selection: puts at `middle` the point that sorting along the axis would. */
  #partition(low: number, high: number, middle: number, axis: number): void {
    const points = this.#points;
    while (low < high) {
      const pivot = points[3 * middle + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (points[3 * i + axis] < pivot) i++;
        while (points[3 * j + axis] > pivot) j--;
        if (i <= j) this.#swap(i++, j--);
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }

  #swap(i: number, j: number): void {
    const origin = this.#origins[i];
    this.#origins[i] = this.#origins[j];
    this.#origins[j] = origin;
    for (let axis = 0; axis < 3; axis++) {
      const value = this.#points[3 * i + axis];
      this.#points[3 * i + axis] = this.#points[3 * j + axis];
      this.#points[3 * j + axis] = value;
    }
  }

  /** The squared distance to a node's bounds. */
  #gap(node: number): number {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = this.#bounds[6 * node + axis] - this.#query[axis];
      const above = this.#query[axis] - this.#bounds[6 * node + 3 + axis];
      if (below > 0) square += below * below;
      else if (above > 0) square += above * above;
    }
    return square;
  }

  #search(node: number, start: number, end: number): void {
    if (end - start <= LEAF) return this.#scan(start, end);
    const middle = (start + end) >> 1;
    const left = this.#gap(2 * node);
    const right = this.#gap(2 * node + 1);
    if (left <= right && left < this.square) this.#search(2 * node, start, middle);
    if (right < this.square) this.#search(2 * node + 1, middle, end);
    if (left > right && left < this.square) this.#search(2 * node, start, middle);
  }

  #scan(start: number, end: number): void {
    const points = this.#points;
    const query = this.#query;
    for (let i = start; i < end; i++) {
      const x = points[3 * i] - query[0];
      const y = points[3 * i + 1] - query[1];
      const z = points[3 * i + 2] - query[2];
      const square = x * x + y * y + z * z;
      if (square >= this.square) continue;
      this.square = square;
      this.#best = this.#origins[i];
    }
  }
}
