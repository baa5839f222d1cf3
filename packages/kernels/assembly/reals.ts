// Turns the big-endian numbers of a binary file into float32.

/**
 * Replaces `count` floats or doubles (`size` 4 or 8) by factor · x as float32, in place. False if one is not
 * finite, or 10³⁰ or more. The array is padded with zeros to a multiple of 16 bytes.
 */
export function readBigEndian(data: usize, count: usize, size: usize, factor: f64): bool {
  const factors = f64x2.splat(factor);
  const limit = f64x2.splat(1e30);
  let sound = i64x2.splat(-1);
  for (let i: usize = 0; i < count; i += 2) {
    const bytes = v128.load(data + i * size);
    const given =
      size == 4
        ? f64x2.promote_low_f32x4(
            v128.shuffle<u8>(bytes, bytes, 3, 2, 1, 0, 7, 6, 5, 4, 0, 0, 0, 0, 0, 0, 0, 0),
          )
        : v128.shuffle<u8>(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
    const values = f64x2.mul(given, factors);
    sound = v128.and(sound, f64x2.lt(f64x2.abs(values), limit));
    v128.store64_lane(data + (i << 2), f32x4.demote_f64x2_zero(values), 0);
  }
  return i64x2.all_true(sound);
}
