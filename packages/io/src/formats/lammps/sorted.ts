import { evenlySpaced, InputError, pickRows, type TopologyData } from "@enscope/core";
import { keepAtoms } from "../../ensemble/alternate-locations.js";

/** LAMMPS writes atoms in any order. Their order here is that of their ids. */
export function sortedById(data: TopologyData): TopologyData {
  const ids = data.numbers.serial;
  if (!ids || ids.every((id, atom) => atom === 0 || id > ids[atom - 1])) return data;
  const order = evenlySpaced(ids.length).sort((a, b) => ids[a] - ids[b]);
  const repeated = pickRows(ids, order).find((id, i, sorted) => id === sorted[i - 1]);
  if (repeated !== undefined)
    throw new InputError(`In ${data.source}, two atoms have the id ${repeated}. Correct one of them.`);
  return keepAtoms(data, order);
}

/** a, b and c from the lower and upper bounds of each axis in turn, and the tilts xy, xz and yz. */
export function tiltedBox(
  [xlo, xhi, ylo, yhi, zlo, zhi]: readonly number[],
  [xy, xz, yz]: readonly number[],
): number[] {
  return [xhi - xlo, 0, 0, xy, yhi - ylo, 0, xz, yz, zhi - zlo];
}
