// Writes numbers as decimal text, for result tables of millions of cells.
import { at, get } from "./address";

const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);

const ZEROS: u64 = 0x3030303030303030;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const LETTER_E = 101;

/** The four digits of each number under 10⁴, one in each byte, the leading digit in the lowest. */
const FOURS = memory.data(4 * 10000, 16);
for (let n: u32 = 0; n < 10000; n++) {
  store<u32>(
    FOURS + 4 * n,
    (n / 1000) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24),
  );
}

/** The same for the eight digits of a number under 10⁸. */
function eightDigits(value: u32): u64 {
  const high = u32((u64(value) * 109951163) >> 40);
  return u64(load<u32>(high << 2, FOURS)) | (u64(load<u32>((value - high * 10000) << 2, FOURS)) << 32);
}

/** Writes a number under 10¹⁶ as exactly `width` digits. */
function writeDigits(out: usize, value: u64, width: i32): usize {
  if (width <= 8) {
    store<u64>(out, (inline.always(eightDigits(u32(value))) | ZEROS) >> u64(64 - 8 * width));
  } else {
    store<u64>(out, (eightDigits(u32(value / 100000000)) | ZEROS) >> u64(128 - 8 * width));
    store<u64>(out + usize(width - 8), eightDigits(u32(value % 100000000)) | ZEROS);
  }
  return out + usize(width);
}

/** ⌊log₁₀ x⌋ for 1 ≤ x < 10²² */
function magnitude(x: f64): i32 {
  const guess = ((i32(reinterpret<u64>(x) >> 52) - 1023) * 1233) >> 12;
  return guess + i32(x >= load<f64>(usize(guess + 1) << 3, POWERS));
}

function dropTrailingZeros(out: usize): usize {
  while (load<u8>(out - 1) == 48) out--;
  return load<u8>(out - 1) == POINT ? out - 1 : out;
}

/** Writes 1 ≤ x < 10¹⁵ with `digits` significant digits, or all of its whole part if that is longer. */
function writeFixed(out: usize, x: f64, digits: i32): usize {
  let whole = inline.always(magnitude(x)) + 1;
  const decimals = max(0, digits - whole);
  const scaled = nearest(x * get(POWERS, decimals));
  if (scaled >= get(POWERS, whole + decimals)) whole++;
  const end = inline.always(writeDigits(out, u64(i64(scaled)), whole + decimals));
  const point = out + usize(whole);
  v128.store(point, v128.load(point), 1);
  store<u8>(point, POINT);
  return inline.always(dropTrailingZeros(end + 1));
}

/** The same for x < 10⁷ at seven digits, in one word: most cells of a feature table take this path. */
function writeSeven(out: usize, x: f64): usize {
  const whole = inline.always(magnitude(x)) + 1;
  // Adding 2⁵² rounds to a whole number, and leaves that in the low bits.
  const scaled = u32(reinterpret<u64>(x * load<f64>(usize(7 - whole) << 3, POWERS) + 4503599627370496));
  if (scaled >= 10000000) return writeFixed(out, x, 7);
  const digits = inline.always(eightDigits(scaled * 10));
  const significant = 8 - (i32(clz(digits)) >> 3);
  const text = digits | ZEROS;
  store<u64>(out, text);
  store<u64>(out + usize(whole), ((text >> u64(8 * whole - 8)) & ~0xff) | POINT);
  return out + usize(select(significant + 1, whole, significant > whole));
}

/** Writes 0 < x < 1 or x ≥ 10¹⁵: plainly down to 10⁻⁴, and otherwise with an exponent. */
function writeScaled(out: usize, x: f64, digits: i32): usize {
  let exponent = 0;
  for (; x >= 1e22; exponent += 22) x /= 1e22;
  for (; x < 1e-21; exponent -= 22) x *= 1e22;
  const shift = x >= 1 ? magnitude(x) : magnitude(x * 1e22) - 22;
  const scale = digits - 1 - shift;
  const stretched = scale > 22 ? x * 1e22 * get(POWERS, scale - 22) : x * get(POWERS, max(0, scale));
  let scaled = nearest(stretched / get(POWERS, max(0, -scale)));
  exponent += shift;
  if (scaled >= get(POWERS, digits)) {
    scaled /= 10;
    exponent++;
  }
  if (exponent < 0 && exponent >= -4) {
    store<u64>(out, 0x3030303030302e30); // "0.000000"
    return dropTrailingZeros(writeDigits(out + usize(1 - exponent), u64(scaled), digits));
  }
  out = writeFixed(out, scaled / get(POWERS, digits - 1), digits);
  if (exponent == 0) return out;
  store<u8>(out++, LETTER_E);
  if (exponent < 0) store<u8>(out++, MINUS);
  return writeFixed(out, f64(abs(exponent)), 3);
}

/**
 * Writes each row of a column-major block as cells with a comma before each, and stores where each row ends
 * (uint32, from `out`). A number that is not finite is an empty cell. A cell takes at most 24 bytes.
 */
export function formatRows(
  values: usize,
  rows: i32,
  columns: i32,
  digits: i32,
  out: usize,
  ends: usize,
): void {
  let cursor = out;
  const stride = usize(rows) << 3;
  // The sizes from 1 up to this, as the top half of their bits, go to `writeSeven`.
  const sevenSpan: u32 = digits == 7 ? 0x416312d0 - 0x3ff00000 : 0;
  for (let row = 0; row < rows; row++) {
    for (let cell = at(values, row), end = cell + stride * usize(columns); cell < end; cell += stride) {
      const top = load<u32>(cell, 4);
      const size = abs(load<f64>(cell));
      store<u16>(cursor++, COMMA | (MINUS << 8));
      if ((top & 0x7fffffff) - 0x3ff00000 < sevenSpan) {
        cursor = inline.always(writeSeven(cursor + (top >> 31), size));
      } else if (size == 0) store<u8>(cursor++, 48);
      else if (size >= 1 && size < 1e15) cursor = writeFixed(cursor + (top >> 31), size, digits);
      else if (isFinite(size)) cursor = writeScaled(cursor + (top >> 31), size, digits);
    }
    store<u32>(ends + (usize(row) << 2), u32(cursor - out));
  }
}

/**
 * Writes `count` numbers right-aligned in fields of `width` (at most 8), `stride` bytes apart. Returns how many
 * were written before one did not fit.
 */
export function formatFixed(
  values: usize,
  step: i32,
  count: i32,
  width: i32,
  decimals: i32,
  out: usize,
  stride: usize,
): i32 {
  const point = i32(decimals > 0);
  for (let i = 0; i < count; i++, out += stride) {
    const value = get(values, i * step);
    const scaled = nearest(abs(value) * get(POWERS, decimals));
    const negative = i32(value < 0 && scaled > 0);
    if (!(scaled < get(POWERS, width - point - negative))) return i;
    const digits = inline.always(eightDigits(u32(i32(scaled))));
    const length = max(decimals + 1, 8 - (i32(ctz(digits)) >> 3));
    // The field is built at the top of a word: the digits, the point pushed in among them, blanks and a sign.
    const fraction = select<u64>(~(u64(-1) >> u64(8 * decimals)), 0, point != 0);
    let text = digits | ZEROS;
    if (point) text = (text & fraction) | (u64(POINT) << u64(56 - 8 * decimals)) | ((text & ~fraction) >> 8);
    const unused = 8 - length - point;
    const blanks = (u64(1) << u64(8 * unused)) - 1;
    text =
      (text & ~blanks) |
      (0x2020202020202020 & blanks) |
      (u64(negative * (MINUS - 32)) << u64(8 * unused - 8));
    const kept = select<u64>(u64(-1) << u64(8 * width), 0, width < 8);
    store<u64>(out, (load<u64>(out) & kept) | (text >> u64(64 - 8 * width)));
  }
  return count;
}

/** Joins each row of several parts into a line, without its first comma. A part is the addresses of its text and ends. */
export function joinRows(parts: usize, count: usize, rows: usize, out: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    for (let part: usize = 0; part < count; part++) {
      const end = usize(load<u32>(parts + 8 * part, 4)) + 4 * row;
      const from = (row > 0 ? load<u32>(end - 4) : 0) + u32(part == 0);
      memory.copy(out, load<u32>(parts + 8 * part) + from, load<u32>(end) - from);
      out += load<u32>(end) - from;
    }
    store<u8>(out++, 10);
  }
}
