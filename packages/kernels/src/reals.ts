import { allocate, heap, scoped, wasm } from "./wasm.js";

/** Few enough to stay in the cache. */
const AT_ONCE = 4096;

/** Fills `out` with the big-endian floats or doubles of `bytes`, times a factor. False if one is not finite, or 10³⁰ or more. */
export function readBigEndian(bytes: Uint8Array, size: number, factor: number, out: Float32Array): boolean {
  return scoped(() => {
    const data = allocate(size * AT_ONCE + 16);
    for (let start = 0; start < out.length; start += AT_ONCE) {
      const count = Math.min(AT_ONCE, out.length - start);
      heap.u8.set(bytes.subarray(size * start, size * (start + count)), data);
      heap.u8.fill(0, data + size * count, data + size * count + 16);
      if (!wasm.readBigEndian(data, count, size, factor)) return false;
      out.set(heap.f32.subarray(data / 4, data / 4 + count), start);
    }
    return true;
  });
}
