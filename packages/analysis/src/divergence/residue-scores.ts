// A ranking of features, seen residue by residue.
import {
  compareResidues,
  moments,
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
import { DisplayStructure, locateResidues } from "../structures/display.js";
import type { Scores } from "./column-comparison.js";

const LINES_SHOWN = 10;

export interface RankedFeature extends Scores {
  readonly feature: Feature;
  /** Its position in the input table. */
  readonly column: number;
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

/** In order of chain and residue number. */
export function scoreResidues(ranked: readonly RankedFeature[]): ResidueScore[] {
  const involved = new Map<string, { residue: Residue; own: RankedFeature[] }>();
  for (const entry of ranked) {
    for (const residue of entry.feature.residues ?? []) {
      const own = involved.get(residue.id)?.own;
      if (!own) involved.set(residue.id, { residue, own: [entry] });
      else if (own.at(-1) !== entry) own.push(entry);
    }
  }
  const largest = (values: number[]): number =>
    values.reduce((best, value) => (value > best || Number.isNaN(best) ? value : best), NaN);
  const mean = (values: number[]): number => moments(Float64Array.from(values)).mean;
  return [...involved.values()]
    .map(({ residue, own }) => ({
      ...residue,
      features: own.length,
      js_max: largest(own.map((entry) => entry.js_distance)),
      js_mean: mean(own.map((entry) => entry.js_distance)),
      excess_max: largest(own.map((entry) => entry.excess)),
      top_feature: own[0].feature.name,
      shift: Math.sqrt(
        mean(own.map((entry) => (entry.feature.kind === "dist" ? entry.difference ** 2 : NaN))),
      ),
    }))
    .sort(compareResidues);
}

export function residueTable(scores: readonly ResidueScore[]): Table {
  return Table.fromRows(
    ["chain", "resid", "resname", "features", "js_max", "js_mean", "excess_max", "top_feature"],
    scores,
  );
}

/** The protein with `js_max` as each residue's B-factor, as a file and for the viewer. */
export function paintStructure(
  system: System,
  scores: readonly ResidueScore[],
  ranked: readonly RankedFeature[],
  warn: Warn,
): { pdb?: Uint8Array; views: View[] } {
  const located = locateResidues(system, scores);
  const painted = (valueOf: (score: ResidueScore) => number): Float64Array => {
    const values = new Float64Array(system.topology.atomCount);
    for (const score of scores)
      for (const atom of located.get(score.id) ?? []) values[atom] = valueOf(score) || 0;
    return values;
  };
  const bfactors = painted(({ js_max }) => js_max);
  const protein = system.select("protein", { allowEmpty: true });
  const display = new DisplayStructure(system);
  const written = protein.length > 0 ? protein : display.atoms;
  if (written.length === 0 || display.atoms.length === 0) return { views: [] };

  const names = system.topology.text("name");
  const lines = ranked
    .filter(({ feature }) => feature.kind === "dist")
    .slice(0, LINES_SHOWN)
    .flatMap(({ feature: { residues = [], atoms = [], label, name }, difference }) => {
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
    models: [{ name: system.name, pdb: display.pdb(bfactors) }],
    scale: {
      title: "Largest Jensen–Shannon distance",
      min: Math.floor(10 * Math.min(0.9, ...values)) / 10,
      max: Math.ceil(10 * Math.max(0.1, ...values)) / 10,
    },
    lines,
  };
  return {
    pdb: structureFile("pdb", written, system.requireFrame(), { warn, bfactors: written.pick(bfactors) }),
    views: [view],
  };
}
