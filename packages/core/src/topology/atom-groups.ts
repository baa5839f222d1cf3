import type { Atoms } from "./atoms.js";

/** The residues, molecules or single atoms that have a selected atom, each with all of its atoms, in order of their first. */
export class AtomGroups {
  readonly count: number;
  /** Group g has the atoms, rising, from `members[starts[g]]` up to `members[starts[g + 1]]`. */
  readonly members: Int32Array;
  readonly starts: Int32Array;

  constructor({ topology, indices }: Atoms, per: "atom" | "residue" | "molecule") {
    const { atomCount } = topology;
    const owners = per === "atom" ? undefined : per === "residue" ? topology.residueOf : topology.molecules();
    const ownerOf = (atom: number): number => (owners ? owners[atom] : atom);
    const [UNWANTED, WANTED] = [-2, -1];
    const groupOf = new Int32Array(atomCount).fill(UNWANTED);
    for (let i = 0; i < indices.length; i++) groupOf[ownerOf(indices[i])] = WANTED;

    const starts = new Int32Array(atomCount + 2);
    let count = 0;
    for (let atom = 0; atom < atomCount; atom++) {
      if (groupOf[ownerOf(atom)] === WANTED) groupOf[ownerOf(atom)] = count++;
      if (groupOf[ownerOf(atom)] >= 0) starts[groupOf[ownerOf(atom)] + 2]++;
    }
    for (let group = 2; group < count + 2; group++) starts[group] += starts[group - 1];
    this.members = new Int32Array(starts[count + 1]);
    for (let atom = 0; atom < atomCount; atom++)
      if (groupOf[ownerOf(atom)] >= 0) this.members[starts[groupOf[ownerOf(atom)] + 1]++] = atom;
    this.starts = starts.slice(0, count + 1);
    this.count = count;
  }

  size(group: number): number {
    return this.starts[group + 1] - this.starts[group];
  }

  /** How many groups start among the first so many atoms. */
  startingWithin(atoms: number): number {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (this.members[this.starts[middle]] < atoms) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Whether all of a group lies among the first so many atoms. */
  liesWithin(group: number, atoms: number): boolean {
    return this.members[this.starts[group + 1] - 1] < atoms;
  }

  /** How many atoms, from the first, hold all of each group that starts among the first so many. */
  extentOf(atoms: number): number {
    let extent = 0;
    for (let group = this.startingWithin(atoms); group > 0; group--)
      extent = Math.max(extent, this.members[this.starts[group] - 1] + 1);
    return extent;
  }

  /** Writes a group's centre. `weights` has one for each of `members`; a group whose weights are all 0 gets its plain mean. */
  center(group: number, xyz: Float32Array, out: Float64Array, weights?: Float64Array): void {
    const { members } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    let total = 0;
    for (let i = this.starts[group], end = this.starts[group + 1]; i < end; i++) {
      const weight = weights ? weights[i] : 1;
      x += weight * xyz[3 * members[i]];
      y += weight * xyz[3 * members[i] + 1];
      z += weight * xyz[3 * members[i] + 2];
      total += weight;
    }
    if (total === 0) return this.center(group, xyz, out);
    out[0] = x / total;
    out[1] = y / total;
    out[2] = z / total;
  }

  move(group: number, xyz: Float32Array, shift: Float64Array): void {
    const { members } = this;
    if (shift[0] === 0 && shift[1] === 0 && shift[2] === 0) return;
    for (let i = this.starts[group], end = this.starts[group + 1]; i < end; i++)
      for (let axis = 0; axis < 3; axis++) xyz[3 * members[i] + axis] += shift[axis];
  }
}
