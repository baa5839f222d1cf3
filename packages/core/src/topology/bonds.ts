import { firstAppearance } from "./text-column.js";

export const BOND_SOURCES = ["file", "virtual", "guessed"] as const;

/** The bonds of a topology, as each atom's neighbours in rising order. */
export interface Bonds {
  /** The neighbours of an atom run from `starts[atom]` up to `starts[atom + 1]`. */
  readonly starts: Int32Array;
  readonly neighbors: Int32Array;
  /** Beside each neighbour, where the bond comes from: 0 the file, 1 a virtual site's construction, 2 a guess. */
  readonly sources: Uint8Array;
}

/** Joins lists of pairs, one for each source. A bond that is listed again keeps its first source. */
export function joinBonds(atomCount: number, lists: readonly (Int32Array | undefined)[]): Bonds {
  const ends = new Int32Array(atomCount + 1);
  for (const pairs of lists) for (const atom of pairs ?? []) ends[atom + 1]++;
  for (let atom = 0; atom < atomCount; atom++) ends[atom + 1] += ends[atom];
  const keys = new Float64Array(ends[atomCount]);
  lists.forEach((pairs = new Int32Array(), source) => {
    for (let i = 0; i < pairs.length; i++) keys[ends[pairs[i]]++] = 4 * pairs[i ^ 1] + source;
  });

  const starts = new Int32Array(atomCount + 1);
  const [neighbors, sources] = [new Int32Array(keys.length), new Uint8Array(keys.length)];
  let count = 0;
  for (let atom = 0, from = 0; atom < atomCount; from = ends[atom++]) {
    sortRange(keys, from, ends[atom]);
    for (let i = from; i < ends[atom]; i++) {
      const neighbor = Math.floor(keys[i] / 4);
      if (neighbor === atom || (count > starts[atom] && neighbors[count - 1] === neighbor)) continue;
      neighbors[count] = neighbor;
      sources[count++] = keys[i] - 4 * neighbor;
    }
    starts[atom + 1] = count;
  }
  return { starts, neighbors: neighbors.subarray(0, count), sources: sources.subarray(0, count) };
}

/** Most atoms have up to four bonds, for which insertion is far quicker than a call of `sort`. */
function sortRange(keys: Float64Array, from: number, to: number): void {
  if (to - from > 16) keys.subarray(from, to).sort();
  for (let i = from + 1; i < to; i++) {
    const key = keys[i];
    let j = i;
    for (; j > from && keys[j - 1] > key; j--) keys[j] = keys[j - 1];
    keys[j] = key;
  }
}

/**
 * Numbers the connected sets of atoms from 0, in order of their first atom. Besides the bonds, `joinsPrevious`
 * may connect an atom to the one before it.
 */
export function connectedSets(
  { starts, neighbors }: Bonds,
  joinsPrevious?: (atom: number) => boolean,
): Int32Array {
  const parents = new Int32Array(starts.length - 1).map((_, atom) => atom);
  const root = (atom: number): number => {
    while (parents[atom] !== atom) atom = parents[atom] = parents[parents[atom]];
    return atom;
  };
  const join = (a: number, b: number): void => {
    parents[root(a)] = root(b);
  };
  for (let atom = 1; atom < parents.length; atom++) {
    for (let i = starts[atom]; i < starts[atom + 1] && neighbors[i] < atom; i++) join(atom, neighbors[i]);
    if (joinsPrevious?.(atom)) join(atom, atom - 1);
  }
  return firstAppearance(
    parents.map((_, atom) => root(atom)),
    parents.length,
  );
}
