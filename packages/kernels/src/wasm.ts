import { WASM_BASE64 } from "./wasm-bytes.js";

/** The arguments of each kernel are documented beside its source, in `assembly/`. */
type Kernel = (...args: number[]) => number;

interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly heapBase: Kernel;
  readonly readBigEndian: Kernel;
  readonly decodeXtc: Kernel;
  readonly encodeXtc: Kernel;
  readonly addProduct: Kernel;
  readonly addProductTransposed: Kernel;
  readonly addScaled: Kernel;
  readonly dot: Kernel;
  readonly orthonormalize: Kernel;
  readonly shiftAndScale: Kernel;
  readonly symmetricEigen: Kernel;
  readonly formatRows: Kernel;
  readonly widen: Kernel;
  readonly fillRandom: Kernel;
  readonly joinRows: Kernel;
  readonly combineMasks: Kernel;
  readonly countUp: Kernel;
  readonly lookUp: Kernel;
  readonly markChanges: Kernel;
  readonly maskBetween: Kernel;
  readonly maskIndices: Kernel;
  readonly numberRuns: Kernel;
  readonly putTexts: Kernel;
  readonly sumPresent: Kernel;
  readonly formatFixed: Kernel;
  readonly latticeAddress: Kernel;
  readonly invertLattice: Kernel;
  readonly reduceLattice: Kernel;
  readonly minimumImage: Kernel;
  readonly pairDistances: Kernel;
  readonly dealtDivergences: Kernel;
  readonly pairDivergence: Kernel;
  readonly tabulateEntropy: Kernel;
  readonly gatherBlocks: Kernel;
  readonly sumBlock: Kernel;
  readonly findCells: Kernel;
  readonly countCells: Kernel;
  readonly distributionGap: Kernel;
  readonly sumOfDistances: Kernel;
  readonly nearestCenters: Kernel;
  readonly sumByLabel: Kernel;
}

const PAGE = 65536;
const ADDRESSABLE = 2 ** 32 - PAGE;

const text = atob(WASM_BASE64);
const code = new Uint8Array(text.length);
for (let i = 0; i < code.length; i++) code[i] = text.charCodeAt(i);
export const wasm = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as unknown as Kernels;

/** Views of the kernels' memory. `allocate` may replace them, so they are never kept in a variable across it. */
export const heap = viewsOf(wasm.memory.buffer);

function viewsOf(buffer: ArrayBuffer): {
  u8: Uint8Array;
  i32: Int32Array;
  f32: Float32Array;
  f64: Float64Array;
} {
  return {
    u8: new Uint8Array(buffer),
    i32: new Int32Array(buffer),
    f32: new Float32Array(buffer),
    f64: new Float64Array(buffer),
  };
}

let top = Math.ceil(wasm.heapBase() / 64) * 64;

/** The address of `bytes` bytes with any content, valid until the enclosing `scoped` returns. */
export function allocate(bytes: number): number {
  const address = top;
  const end = address + Math.ceil(bytes / 64) * 64;
  if (end > ADDRESSABLE) throw new RangeError("This calculation needs more than 4 GB of working memory.");
  if (end > heap.u8.length) {
    wasm.memory.grow(Math.ceil((end - heap.u8.length) / PAGE));
    Object.assign(heap, viewsOf(wasm.memory.buffer));
  }
  top = end;
  return address;
}

/** Runs a synchronous job, and frees all that it allocated. */
export function scoped<T>(job: () => T): T {
  const mark = top;
  try {
    return job();
  } finally {
    top = mark;
  }
}

/** A view of float64 memory, valid until the next `allocate`. */
export function doubles(address: number, length: number): Float64Array {
  return heap.f64.subarray(address / 8, address / 8 + length);
}

export function allocateZeros(length: number): number {
  const address = allocate(8 * length);
  heap.f64.fill(0, address / 8, address / 8 + length);
  return address;
}

export function copyIn(values: Float64Array): number {
  const address = allocate(8 * values.length);
  heap.f64.set(values, address / 8);
  return address;
}

export type Reals = Float64Array | Float32Array;

/** Writes (x − shift) · factor for each number, as float64 at an address. */
export function putDoubles(values: Reals, address: number, shift = 0, factor = 1): void {
  if (values instanceof Float32Array) {
    heap.f32.set(values, address / 4 + values.length);
    wasm.widen(address, values.length, shift, factor);
  } else {
    heap.f64.set(values, address / 8);
    if (shift !== 0 || factor !== 1) wasm.shiftAndScale(address, values.length, shift, factor);
  }
}
