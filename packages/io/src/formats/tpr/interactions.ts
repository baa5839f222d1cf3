// GROMACS's kinds of interaction, by their numbers in the newest version.
import type { TprCursor } from "./cursor.js";

const KINDS = 95;
export const LENNARD_JONES = 37;
const SETTLE = 64;

/** The first version that has a kind, where that is not 58. */
// prettier-ignore
const INTRODUCED: Readonly<Record<number, number>> = {
  9: 70, 12: 98, 13: 76, 21: 98, 22: 98, 27: 65, 28: 60, 29: 61, 30: 61, 31: 72, 32: 72, 46: 93, 51: 76, 53: 90,
  65: 121, 67: 118, 76: 117, 78: 137, 84: 69, 85: 66, 90: 79, 91: 79, 92: 79, 93: 79, 94: 79,
};

/** A file numbers only the kinds that its version has. */
export function kindsOf(version: number): number[] {
  return Array.from({ length: KINDS }, (_, kind) => kind).filter(
    (kind) => (INTRODUCED[kind] ?? 0) <= version,
  );
}

/** The reals in a parameter set of each kind. */
function reals(v: number): Readonly<Record<number, number>> {
  const born = v < 68 ? 9 : v < 113 ? 5 : 0;
  // prettier-ignore
  return {
    0: 4, 1: 4, 2: v < 79 ? 3 : 6, 3: 3, 4: 0, 5: 4, 6: 2, 7: 2, 8: 2, 9: 8, 10: 4, 11: 4, 12: v < 134 ? 2 : 4, 13: 4,
    14: 3, 15: 4, 16: v < 79 ? 4 : 8, 17: 6, 18: 2, 19: 4, 20: 12, 21: v < 134 ? 2 : 4, 22: v < 134 ? 6 : 12, 23: 12,
    24: 4, 25: 4, 26: 2, 27: 0, 28: born, 29: born, 30: born, 33: 4, 35: 5, 36: 4, 37: 2, 38: 3, 48: 1, 49: 6,
    50: v < 127 ? 4 : 3, 51: 3, 52: 12, 53: 5, 54: 4, 56: 3, 58: 4, 59: 4, 60: v < 82 ? 3 : 6, 62: 2, 63: 2, 64: 2,
    65: 0, 66: 1, 67: 1, 68: 2, 69: 2, 70: 2, 71: 3, 72: 3, 73: 3, 74: 1,
  };
}

function ints(v: number): Readonly<Record<number, number>> {
  return {
    7: 1,
    8: 1,
    18: 1,
    19: 1,
    25: 1,
    26: 1,
    27: 2,
    53: 1,
    54: 2,
    56: 3,
    58: 1,
    59: 1,
    60: v < 82 ? 2 : 0,
    74: 1,
  };
}

/** The bytes of a parameter set, by the file's number for its kind; NaN for an energy term, which has none. */
export function parameterSizes({ version, realSize }: TprCursor): number[] {
  const [realCounts, intCounts] = [reals(version), ints(version)];
  return kindsOf(version).map((kind) => (realCounts[kind] ?? NaN) * realSize + 4 * (intCounts[kind] ?? 0));
}

const BONDS = new Set([0, 1, 2, 3, 4, 6, 7, 48, 51, 62]);

/** The atoms in an entry of each kind of virtual site, the site included. */
const SITE_ATOMS: Readonly<Record<number, number>> = {
  65: 2,
  66: 3,
  67: 3,
  68: 4,
  69: 4,
  70: 4,
  71: 4,
  72: 5,
  73: 5,
  74: 2,
};

/** Pairs of atoms. */
export interface Connections {
  readonly bonds: number[];
  readonly virtualBonds: number[];
}

/** Reads one list for each kind. An entry is a parameter number followed by atoms. */
export function readInteractions(cursor: TprCursor, atomCount: number): Connections {
  const [bonds, virtualBonds]: number[][] = [[], []];
  const atom = (index: number | undefined): number =>
    cursor.index(atomCount, "an atom of a bond", index ?? -1);
  const sites = new Set<number>();
  for (const kind of kindsOf(cursor.version)) {
    const atoms = BONDS.has(kind) ? 2 : kind === SETTLE ? (cursor.version < 78 ? 1 : 3) : SITE_ATOMS[kind];
    if (!atoms) {
      cursor.skipList(4);
      continue;
    }
    const [list, isBond, isSite] = [cursor.ints(), BONDS.has(kind), kind in SITE_ATOMS];
    for (let at = 1; at < list.length; at += atoms + 1) {
      const first = atom(list[at]);
      if (isBond) bonds.push(first, atom(list[at + 1]));
      else if (!isSite)
        for (const step of [1, 2]) bonds.push(first, atom(atoms === 1 ? first + step : list[at + step]));
      else if (sites.size < sites.add(first).size) virtualBonds.push(first, atom(list[at + 1]));
    }
  }
  return { bonds, virtualBonds };
}
