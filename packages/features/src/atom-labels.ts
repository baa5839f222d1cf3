import { residueLabel, type AtomRoster, type Atoms, type Feature } from "@enscope/core";

/** What a feature calls each atom, and each atom's residue if the file names residues. */
export function atomLabels(
  atoms: Atoms,
  { ids, withChain }: AtomRoster,
): { labels: string[]; residues?: Feature["residues"] } {
  if (!atoms.topology.data.texts.resname) return { labels: ids.map((id) => `atom ${id}`) };
  const residues = atoms.residues(withChain);
  return { labels: atoms.text("name").map((name, i) => `${residueLabel(residues[i])} ${name}`), residues };
}
