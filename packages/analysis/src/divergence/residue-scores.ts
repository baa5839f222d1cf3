// A ranking of features, seen residue by residue.
import {
  Atoms,
  compareResidues,
  DisplayStructure,
  locateResidues,
  moments,
  pickRows,
  rounded,
  structureFile,
  Table,
  textAt,
  type Feature,
  type Residue,
  type System,
  type View,
  type Warn,
} from "@enscope/core";

import type { Ranking } from "./ranking.js";

const LINES_SHOWN = 10;

interface Change {
  readonly feature: Feature;
  readonly difference: number;
}

export interface ResidueScore extends Residue {
  readonly features: number;
  readonly js_max: number;
  readonly js_mean: number;
  readonly excess_max: number;
  readonly top_feature: string;
  /** The root mean square of the differences of its distances, in Å; NaN if it has none. */
  readonly shift: number;
}

export function isSoundDistance({ kind, doubtful }: Feature): boolean {
  return kind === "dist" && !doubtful;
}

/** In order of chain and residue number. */
export function scoreResidues(features: readonly Feature[], { columns, scores }: Ranking): ResidueScore[] {
  const involved = new Map<string, { residue: Residue; ranks: number[] }>();
  for (let rank = 0; rank < columns.length; rank++) {
    for (const residue of features[columns[rank]].residues ?? []) {
      const ranks = involved.get(residue.id)?.ranks;
      if (!ranks) involved.set(residue.id, { residue, ranks: [rank] });
      else if (ranks.at(-1) !== rank) ranks.push(rank);
    }
  }
  const largest = (values: Float64Array): number =>
    values.reduce((best, value) => (value > best || Number.isNaN(best) ? value : best), NaN);
  const squares = scores.difference.map((difference, rank) =>
    isSoundDistance(features[columns[rank]]) ? difference ** 2 : NaN,
  );
  return [...involved.values()]
    .map(({ residue, ranks }) => {
      const own = Int32Array.from(ranks);
      const distances = pickRows(scores.js_distance, own);
      return {
        ...residue,
        features: own.length,
        js_max: largest(distances),
        js_mean: moments(distances).mean,
        excess_max: largest(pickRows(scores.excess, own)),
        top_feature: features[columns[own[0]]].name,
        shift: Math.sqrt(moments(pickRows(squares, own)).mean),
      };
    })
    .sort(compareResidues);
}

export function bestDistances(
  features: readonly Feature[],
  columns: Int32Array,
  differences: Float64Array,
): Change[] {
  const best: Change[] = [];
  for (let rank = 0; rank < columns.length && best.length < LINES_SHOWN; rank++) {
    const feature = features[columns[rank]];
    if (isSoundDistance(feature)) best.push({ feature, difference: differences[rank] });
  }
  return best;
}

export function residueTable(scores: readonly ResidueScore[]): Table {
  return Table.fromRows(
    ["chain", "resid", "resname", "features", "js_max", "js_mean", "excess_max", "top_feature"],
    scores,
  );
}

/** For each atom, its residue's `js_max`, or 0. */
function paint(
  system: System,
  scores: readonly ResidueScore[],
  located: ReadonlyMap<string, number[]>,
): Float64Array {
  const values = new Float64Array(system.topology.atomCount);
  for (const { id, js_max } of scores) for (const atom of located.get(id) ?? []) values[atom] = js_max || 0;
  return values;
}

/** The protein, or without one the scored residues, as PDB with `js_max` as each residue's B-factor. */
export function paintedProtein(
  system: System,
  scores: readonly ResidueScore[],
  warn: Warn,
): Uint8Array | undefined {
  const located = locateResidues(system, scores);
  const protein = system.select("peptide", { allowEmpty: true });
  const atoms =
    protein.length > 0
      ? protein
      : new Atoms(system.topology, Int32Array.from([...located.values()].flat()).sort());
  if (atoms.length === 0) return undefined;
  return structureFile("pdb", atoms, system.requireFrame(), {
    warn,
    bfactors: atoms.pick(paint(system, scores, located)),
  });
}

export function paintedView(
  system: System,
  scores: readonly ResidueScore[],
  distances: readonly Change[],
): View[] {
  const located = locateResidues(system, scores);
  const display = new DisplayStructure(system);
  if (display.atoms.length === 0) return [];
  const names = system.topology.text("name");
  const lines = distances.flatMap(({ feature: { residues = [], atoms = [], label, name }, difference }) => {
    const [from, to] = residues.map(({ id }, end) => {
      const atomName = atoms[end]?.replace(/^.*\.|#\d+$/g, "");
      return display.positionOf(located.get(id)?.find((atom) => textAt(names, atom) === atomName) ?? -1);
    });
    return from && to
      ? [
          {
            from,
            to,
            label: `${label ?? name}: ${difference > 0 ? "+" : ""}${rounded(difference, "Å", 2)}`,
          },
        ]
      : [];
  });
  const values = scores.map(({ js_max }) => js_max).filter(Number.isFinite);
  const view: View = {
    title: "Where the structure differs",
    caption: `Each residue is coloured by its most different feature; grey ones have none.${lines.length > 0 ? " Dashes are the best-ranked distances." : ""}`,
    models: [{ name: system.name, pdb: display.pdb(paint(system, scores, located)) }],
    scale: {
      title: "Largest Jensen–Shannon distance",
      min: Math.floor(10 * Math.min(0.9, ...values)) / 10,
      max: Math.ceil(10 * Math.max(0.1, ...values)) / 10,
    },
    lines,
  };
  return [view];
}
