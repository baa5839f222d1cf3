// Packs the positions of one XTC frame. The level stays fixed, which costs a few per cent against GROMACS's sizes.
import { bitLength, FIRST_LEVEL, LAST_LEVEL, productBits, rangeAt } from "./xtc-levels";

const LONGEST_RUN = 8;
/** With positions up to this, the size of their range fits in an int32. */
const LARGEST = 1073741822.0;

let cursor: usize = 0;
let pending: u64 = 0;
let pendingBits: u64 = 0;

/** Up to 32 bits, the highest first. */
function putBits(value: u32, bits: i32): void {
  pending = (pending << u64(bits)) | u64(value);
  for (pendingBits += bits; pendingBits >= 8; cursor++) store<u8>(cursor, u8(pending >> (pendingBits -= 8)));
}

/** (x·sizeY + y)·sizeZ + z, as whole bytes from the lowest and then the bits that remain. */
function putTriple(values: v128, sizeY: u64, sizeZ: u64, bits: i32): void {
  const xy = u64(u32(i32x4.extract_lane(values, 0))) * sizeY + u64(u32(i32x4.extract_lane(values, 1)));
  const low = (xy & 0xff) * sizeZ + u64(u32(i32x4.extract_lane(values, 2)));
  // The lowest byte is split off, so that 72 bits fit.
  let rest = (xy >> 8) * sizeZ + (low >> 8);
  putBits(u32(low & 0xff), min(8, bits));
  for (bits -= 8; bits > 0; bits -= 8, rest >>= 8) putBits(u32(rest & 0xff), min(8, bits));
}

function atomAt(grid: usize, atom: i32): v128 {
  return v128.load(grid + 12 * usize(atom));
}

function near(a: v128, b: v128, half: v128): bool {
  return (i32x4.bitmask(i32x4.lt_s(i32x4.abs(i32x4.sub(a, b)), half)) & 7) == 7;
}

/** Turns the float32 positions into int32 on the grid, in place, and writes their bounds. False if one is too large. */
function roundToGrid(xyz: usize, atoms: i32, scale: f64, bounds: usize): bool {
  for (let axis: usize = 0; axis < 12; axis += 4) {
    let low = i32.MAX_VALUE;
    let high = i32.MIN_VALUE;
    for (let at = xyz + axis, end = xyz + 12 * usize(atoms); at < end; at += 12) {
      const value = nearest(f64(load<f32>(at)) * scale);
      if (!(abs(value) <= LARGEST)) return false;
      store<i32>(at, i32(value));
      low = min(low, i32(value));
      high = max(high, i32(value));
    }
    store<i32>(bounds + axis, low);
    store<i32>(bounds + axis, high, 12);
  }
  return true;
}

/**
 * Packs the float32 positions at `xyz` (destroyed), times `scale`, into `out`, which needs 13 bytes an atom and 16
 * more. Writes lo, hi and the level (seven int32) to `bounds`. Returns the number of bytes, or −1 if a position is
 * too large. Atoms within `reach` grid points of each other are stored as displacements.
 */
export function encodeXtc(xyz: usize, atoms: i32, scale: f64, reach: f64, bounds: usize, out: usize): f64 {
  if (!roundToGrid(xyz, atoms, scale, bounds)) return -1;
  let level = FIRST_LEVEL;
  while (level < LAST_LEVEL && f64(rangeAt(level)) < 2 * reach) level++;
  store<i32>(bounds, level, 24);
  const range = rangeAt(level);
  const half = i32x4.splat(range >> 1);
  const low = v128.load(bounds);
  const sizes = i32x4.add(i32x4.sub(v128.load(bounds, 12), low), i32x4.splat(1));
  const sizeX = u32(i32x4.extract_lane(sizes, 0));
  const sizeY = u32(i32x4.extract_lane(sizes, 1));
  const sizeZ = u32(i32x4.extract_lane(sizes, 2));
  const bits = (sizeX | sizeY | sizeZ) > 0xffffff ? 0 : productBits(sizeX, sizeY, sizeZ);

  cursor = out;
  pendingBits = 0;
  for (let atom = 0, lastRun = -1; atom < atoms; atom += lastRun + 1) {
    // A run is its first atom, and those after the second. The second is stored whole.
    let run = i32(atom + 1 < atoms && near(atomAt(xyz, atom), atomAt(xyz, atom + 1), half));
    while (run > 0 && run < LONGEST_RUN && atom + run + 1 < atoms) {
      if (!near(atomAt(xyz, atom + run + 1), atomAt(xyz, run == 1 ? atom : atom + run), half)) break;
      run++;
    }
    let previous = atomAt(xyz, atom + i32(run > 0));
    const whole = i32x4.sub(previous, low);
    if (bits > 0) putTriple(whole, sizeY, sizeZ, bits);
    else {
      putBits(i32x4.extract_lane(whole, 0), bitLength(sizeX));
      putBits(i32x4.extract_lane(whole, 1), bitLength(sizeY));
      putBits(i32x4.extract_lane(whole, 2), bitLength(sizeZ));
    }
    if (run == lastRun) putBits(0, 1);
    else putBits(32 + 3 * run + 1, 6);
    for (let i = 0; i < run; i++) {
      const next = atomAt(xyz, i == 0 ? atom : atom + i + 1);
      putTriple(i32x4.add(i32x4.sub(next, previous), half), range, range, level);
      previous = next;
    }
    lastRun = run;
  }
  if (pendingBits > 0) putBits(0, i32(8 - pendingBits));
  store<u32>(cursor, 0);
  return f64(cursor - out);
}
