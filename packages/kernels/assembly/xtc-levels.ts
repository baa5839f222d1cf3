// What packing and unpacking an XTC frame share.

export const FIRST_LEVEL = 9;
export const LAST_LEVEL = 72;

const RANGES = memory.data<u32>([
  8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 101, 128, 161, 203, 256, 322, 406, 512, 645, 812, 1024, 1290,
  1625, 2048, 2580, 3250, 4096, 5060, 6501, 8192, 10321, 13003, 16384, 20642, 26007, 32768, 41285, 52015,
  65536, 82570, 104031, 131072, 165140, 208063, 262144, 330280, 416127, 524287, 660561, 832255, 1048576,
  1321122, 1664510, 2097152, 2642245, 3329021, 4194304, 5284491, 6658042, 8388607, 10568983, 13316085,
  16777216,
]);

/** The range of a small displacement on each axis, when all three take `level` bits. */
export function rangeAt(level: i32): u32 {
  return load<u32>(RANGES + (usize(level - FIRST_LEVEL) << 2));
}

export function bitLength(value: u32): i32 {
  return 32 - i32(clz(value));
}

/** The bit length of x·y·z, for factors under 2²⁴. */
export function productBits(x: u64, y: u64, z: u64): i32 {
  const xy = x * y;
  const high = (xy >> 32) * z + (((xy & 0xffffffff) * z) >> 32);
  return high != 0 ? 96 - i32(clz(high)) : bitLength(u32(xy * z));
}
