import {
  AtomGroups,
  defineTransform,
  evenlySpaced,
  selection,
  z,
  type Box,
  type Topology,
} from "@enscope/core";
import { moveAtom, shiftToNearest } from "./motion.js";

/** Each molecule's atoms in the order in which they are placed, as in `members`, and the atom that each is reached from. */
interface Walk {
  readonly order: Int32Array;
  readonly parents: Int32Array;
}

/** Outwards along the bonds. An atom that no bond reaches follows the molecule's atom before it in the file. */
function planWalk(topology: Topology, { members, starts, count }: AtomGroups): Walk {
  const { starts: firstBond, neighbors } = topology.bonds();
  const molecules = topology.molecules();
  const [order, parents] = [new Int32Array(members.length), new Int32Array(members.length)];
  const reached = new Uint8Array(topology.atomCount);
  let planned = 0;
  const reach = (atom: number, parent: number): void => {
    reached[atom] = 1;
    parents[planned] = parent;
    order[planned++] = atom;
  };
  for (let group = 0; group < count; group++) {
    for (let i = starts[group]; i < starts[group + 1]; i++) {
      if (reached[members[i]]) continue;
      reach(members[i], members[Math.max(starts[group], i - 1)]);
      for (let next = planned - 1; next < planned; next++) {
        const atom = order[next];
        for (let bond = firstBond[atom]; bond < firstBond[atom + 1]; bond++)
          if (!reached[neighbors[bond]] && molecules[neighbors[bond]] === molecules[atom])
            reach(neighbors[bond], atom);
      }
    }
  }
  return { order, parents };
}

const [shift, center, placedSum] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];

function makeWhole(xyz: Float32Array, box: Box, { order, parents }: Walk, start: number, end: number): void {
  const { safeSquare } = box.lattice;
  for (let i = start + 1; i < end; i++) {
    const atom = 3 * order[i];
    const parent = 3 * parents[i];
    const x = (shift[0] = xyz[atom] - xyz[parent]);
    const y = (shift[1] = xyz[atom + 1] - xyz[parent + 1]);
    const z = (shift[2] = xyz[atom + 2] - xyz[parent + 2]);
    if (x * x + y * y + z * z <= safeSquare) continue;
    shiftToNearest(box, shift);
    moveAtom(xyz, order[i], shift);
  }
}

/** Each molecule in turn takes the image nearest the mean of all atoms placed so far. */
function gatherMolecules(xyz: Float32Array, box: Box, groups: AtomGroups, bySize: Int32Array): void {
  placedSum.fill(0);
  for (let i = 0, placed = 0; i < bySize.length; i++) {
    const size = groups.size(bySize[i]);
    groups.center(bySize[i], xyz, center);
    for (let axis = 0; axis < 3; axis++)
      shift[axis] = placed === 0 ? 0 : center[axis] - placedSum[axis] / placed;
    shiftToNearest(box, shift);
    groups.move(bySize[i], xyz, shift);
    for (let axis = 0; axis < 3; axis++) placedSum[axis] += size * (center[axis] + shift[axis]);
    placed += size;
  }
}

/** Makes whole every molecule that has a selected atom. Its first atom stays. */
export const unwrap = defineTransform({
  name: "unwrap",
  summary: "Makes molecules whole that the box cuts through",
  options: z.object({
    select: selection().default("all").describe("molecules with a selected atom are made whole"),
    together: z
      .boolean()
      .default(false)
      .describe("then gather them, which keeps a dimer or a duplex in one piece"),
  }),
  prepare(system, { select, together }) {
    const groups = new AtomGroups(system.select(select), "molecule");
    const walk = planWalk(system.topology, groups);
    const bySize = together
      ? evenlySpaced(groups.count).sort((a, b) => groups.size(b) - groups.size(a) || a - b)
      : undefined;
    return {
      extent: (needed) => groups.extentOf(together ? Infinity : needed),
      apply({ xyz, atomCount, box }) {
        if (!box) return system.warn("There is no box, so unwrap changes nothing.");
        for (let group = 0, end = groups.startingWithin(atomCount); group < end; group++)
          if (groups.liesWithin(group, atomCount))
            makeWhole(xyz, box, walk, groups.starts[group], groups.starts[group + 1]);
        if (bySize) gatherMolecules(xyz, box, groups, bySize);
      },
    };
  },
});
