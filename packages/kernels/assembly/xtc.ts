// Unpacks the compressed positions of one XTC frame.

const FIRST_LEVEL = 9;
const LAST_LEVEL = 72;

/** The range of a small displacement at each level, from level 9. */
const RANGES = memory.data<u32>([
  8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 101, 128, 161, 203, 256, 322, 406, 512, 645, 812, 1024, 1290,
  1625, 2048, 2580, 3250, 4096, 5060, 6501, 8192, 10321, 13003, 16384, 20642, 26007, 32768, 41285, 52015,
  65536, 82570, 104031, 131072, 165140, 208063, 262144, 330280, 416127, 524287, 660561, 832255, 1048576,
  1321122, 1664510, 2097152, 2642245, 3329021, 4194304, 5284491, 6658042, 8388607, 10568983, 13316085,
  16777216,
]);

const OUT_OF_DATA = -1;
const DAMAGED = -2;

/** The stream from a bit on, at the top of a word; at least 57 bits are valid. */
function window(data: usize, bit: u64): u64 {
  const bytes = v128.load64_zero(data + usize(bit >> 3));
  const swapped = i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
  return u64(i64x2.extract_lane(swapped, 0)) << (bit & 7);
}

function plainBits(data: usize, bit: u64, bits: i32): u32 {
  return u32(window(data, bit) >> u64(64 - bits));
}

/** A number of 1 to 57 bits, stored as whole bytes from the lowest and then the bits that remain. */
function packedNumber(data: usize, bit: u64, bits: i32): u64 {
  const word = window(data, bit);
  const whole = u64((bits - 1) & ~7);
  const lanes = i64x2.splat(word);
  const swapped = i8x16.shuffle(lanes, lanes, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
  const low = u64(i64x2.extract_lane(swapped, 0)) & ((u64(1) << whole) - 1);
  return low | (((word << whole) >> (64 - u64(bits) + whole)) << whole);
}

function triple(x: u32, y: u32, z: u32): v128 {
  return i32x4.replace_lane(i32x4.replace_lane(i32x4.splat(x), 1, y), 2, z);
}

/** A triple of more than 57 bits, by long division on two limbs. */
function wideTriple(data: usize, bit: u64, bits: i32, sizeY: u64, sizeZ: u64): v128 {
  const high = packedNumber(data, bit + 32, bits - 32);
  const rest = ((high % sizeZ) << 32) | packedNumber(data, bit, 32);
  const xy = ((high / sizeZ) << 32) + rest / sizeZ;
  return triple(u32(xy / sizeY), u32(xy % sizeY), u32(rest % sizeZ));
}

function readTriple(data: usize, bit: u64, bits: i32, sizeY: u32, sizeZ: u32): v128 {
  if (bits > 57) return wideTriple(data, bit, bits, sizeY, sizeZ);
  const all = inline.always(packedNumber(data, bit, bits));
  if (bits <= 32) {
    const xy = u32(all) / sizeZ;
    const x = xy / sizeY;
    return inline.always(triple(x, xy - x * sizeY, u32(all) - xy * sizeZ));
  }
  const xy = all / u64(sizeZ);
  const x = xy / u64(sizeY);
  return inline.always(triple(u32(x), u32(xy - x * u64(sizeY)), u32(all - xy * u64(sizeZ))));
}

function bitLength(value: u32): i32 {
  return 32 - i32(clz(value));
}

/** The bit length of x·y·z, for factors under 2²⁴. */
function productBits(x: u64, y: u64, z: u64): i32 {
  const xy = x * y;
  const high = (xy >> 32) * z + (((xy & 0xffffffff) * z) >> 32);
  return high != 0 ? 96 - i32(clz(high)) : bitLength(u32(xy * z));
}

/**
 * Decodes at least `wanted` of `atoms` atoms into `out`, as float32 x, y, z divided by `scale`.
 * `bounds` holds lo and hi, three int32 each. `data` needs 128 readable bytes after `size`, and `out` room
 * for 12 further atoms. Returns the number of bytes used, OUT_OF_DATA or DAMAGED.
 */
export function decodeXtc(
  data: usize,
  size: u32,
  bounds: usize,
  level: i32,
  atoms: i32,
  wanted: i32,
  scale: f32,
  out: usize,
): f64 {
  const low = v128.load(bounds);
  const sizes = i32x4.add(i32x4.sub(v128.load(bounds, 12), low), i32x4.splat(1));
  const sizeX = u32(i32x4.extract_lane(sizes, 0));
  const sizeY = u32(i32x4.extract_lane(sizes, 1));
  const sizeZ = u32(i32x4.extract_lane(sizes, 2));
  if (sizeX == 0 || sizeY == 0 || sizeZ == 0) return DAMAGED;
  const separate = (sizeX | sizeY | sizeZ) > 0xffffff;
  const bits = separate ? 0 : productBits(sizeX, sizeY, sizeZ);
  const divisor = f32x4.splat(scale);
  const end = u64(size) << 3;

  let bit: u64 = 0;
  let run = 0;
  let done = 0;
  while (done < wanted) {
    let atom: v128;
    if (separate) {
      const x = plainBits(data, bit, bitLength(sizeX));
      bit += bitLength(sizeX);
      const y = plainBits(data, bit, bitLength(sizeY));
      bit += bitLength(sizeY);
      atom = triple(x, y, plainBits(data, bit, bitLength(sizeZ)));
      bit += bitLength(sizeZ);
    } else {
      atom = inline.always(readTriple(data, bit, bits, sizeY, sizeZ));
      bit += bits;
    }
    const inRange = u32(i32x4.extract_lane(atom, 0)) < sizeX;
    atom = i32x4.add(atom, low);

    const flagAndCode = i32(inline.always(window(data, bit)) >> 58);
    let step = 0;
    bit += 1;
    if (flagAndCode >= 32) {
      run = (flagAndCode - 32) / 3;
      step = flagAndCode - 33 - 3 * run;
      bit += 5;
    }
    if (bit > end) return OUT_OF_DATA;
    if (!inRange || run >= atoms - done) return DAMAGED;

    if (run > 0) {
      if (level < FIRST_LEVEL || level > LAST_LEVEL) return DAMAGED;
      const range = load<u32>(RANGES + (usize(level - FIRST_LEVEL) << 2));
      const half = i32x4.splat(range >> 1);
      // The first atom of a run comes out before the atom that it is measured from.
      let next = i32x4.add(atom, i32x4.sub(inline.always(readTriple(data, bit, level, range, range)), half));
      bit += level;
      v128.store(out, f32x4.div(f32x4.convert_i32x4_s(next), divisor));
      v128.store(out, f32x4.div(f32x4.convert_i32x4_s(atom), divisor), 12);
      out += 24;
      for (let i = 1; i < run; i++) {
        next = i32x4.add(next, i32x4.sub(inline.always(readTriple(data, bit, level, range, range)), half));
        bit += level;
        v128.store(out, f32x4.div(f32x4.convert_i32x4_s(next), divisor));
        out += 12;
      }
      if (bit > end) return OUT_OF_DATA;
    } else {
      v128.store(out, f32x4.div(f32x4.convert_i32x4_s(atom), divisor));
      out += 12;
    }
    done += run + 1;
    level += step;
  }
  return f64((bit + 7) >> 3);
}
