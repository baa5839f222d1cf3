// Structures for the report's viewer: whole, superposed, and without solvent.
import {
  Atoms,
  Frame,
  gather,
  structureText,
  Superposition,
  textAt,
  type Residue,
  type System,
} from "@enscope/core";

/** Other molecules are shown if the system has at most this many of their kind: ligands, but not lipids or salt. */
const MOST_COPIES = 4;

function solute(system: System): Atoms {
  const { residueOf, residueStarts } = system.topology;
  const names = system.topology.text("resname");
  const copies = new Int32Array(names.values.length);
  for (const first of residueStarts.subarray(0, -1)) copies[names.codes[first]]++;
  const [protein, nucleic, water] = (["protein", "nucleic", "water"] as const).map((kind) =>
    system.topology.ofKind(kind),
  );
  const [elements, virtual] = [system.topology.atomicNumbers(), system.topology.virtualSites()];
  const inSolute = (atom: number): boolean =>
    protein[atom] + nucleic[atom] > 0 ||
    (!water[atom] && copies[names.codes[residueStarts[residueOf[atom]]]] <= MOST_COPIES);
  return Atoms.all(system.topology).filter(
    (atom) => elements[atom] !== 1 && !virtual[atom] && inSolute(atom),
  );
}

export class DisplayStructure {
  readonly atoms: Atoms;
  readonly positions: Float64Array;

  constructor(system: System) {
    const { topology } = system;
    const frame = system.requireFrame();
    this.atoms = solute(system);
    this.positions = frame.positions(this.atoms).slice();
    const [other, chains] = [topology.ofKind("other"), topology.text("chain").codes];
    const pieces = this.atoms.indices.map((atom) =>
      other[atom] ? -1 - topology.residueOf[atom] : chains[atom],
    );
    if (frame.box) gather(this.positions, pieces, frame.box);
  }

  /** Where an atom of the topology is shown, if it is. */
  positionOf(atom: number): number[] | undefined {
    const i = this.atoms.indices.indexOf(atom);
    return i < 0 ? undefined : [...this.positions.subarray(3 * i, 3 * i + 3)];
  }

  /** Fits on the Cα atoms that both have, or failing that on all atoms that both have. */
  superposeOn(reference: DisplayStructure): void {
    const withChain = this.atoms.spansChains() && reference.atoms.spansChains();
    const there = new Map(reference.atoms.ids(withChain).map((id, i) => [id, i]));
    const pairs = this.atoms
      .ids(withChain)
      .flatMap((id, i) => (there.has(id) ? [{ id, i, j: there.get(id) ?? 0 }] : []));
    const alphas = pairs.filter(({ id }) => id.endsWith(".CA"));
    const fitted = alphas.length >= 3 ? alphas : pairs;
    if (fitted.length < 3) return;
    const motion = new Superposition();
    motion.fit(
      fitted.flatMap(({ i }) => [...this.positions.subarray(3 * i, 3 * i + 3)]),
      fitted.flatMap(({ j }) => [...reference.positions.subarray(3 * j, 3 * j + 3)]),
    );
    motion.apply(this.positions);
  }

  /** `bfactors` has a number for each atom of the topology. */
  pdb(bfactors?: Float64Array): string {
    const frame = new Frame(this.atoms.extent);
    this.atoms.indices.forEach((atom, i) => {
      for (let axis = 0; axis < 3; axis++) frame.xyz[3 * atom + axis] = this.positions[3 * i + axis];
    });
    return structureText("pdb", this.atoms, frame, {
      warn: () => {},
      bfactors: bfactors && this.atoms.pick(bfactors),
    });
  }
}

/** The atoms of some features' residues in a system, by residue id. The system may name its chains otherwise than theirs did. */
export function locateResidues({ topology }: System, residues: readonly Residue[]): Map<string, number[]> {
  const withChain = residues.some(({ id, chain }) => chain !== "" && id.startsWith(`${chain}.`));
  const chains = topology.text("chain");
  const wanted = new Set(
    residues.map(({ chain }) => chain).filter((chain) => chain !== "" && chains.values.includes(chain)),
  );
  const numbers = new Set(residues.map(({ resid }) => resid));
  const candidates = Atoms.all(topology).filter(
    (atom) =>
      numbers.has(topology.resids[atom]) &&
      (wanted.size === 0 || withChain || wanted.has(textAt(chains, atom))),
  );
  const found = new Map<string, number[]>(residues.map(({ id }) => [id, []]));
  candidates.residues(withChain).forEach(({ id }, i) => found.get(id)?.push(candidates.indices[i]));
  return found;
}
