import {
  Bins,
  counted,
  defineAnalysis,
  InputError,
  moments,
  seed,
  shares,
  Table,
  z,
  type FrameTable,
  type View,
} from "@enscope/core";
import { withSurvey, type Survey } from "@enscope/kernels";
import { findGroups, groupColumn, GROUPED_INPUTS, groupNames } from "../rows/groups.js";
import { structureOfRow } from "../structures/representatives.js";
import { ColumnScorer, SCORES } from "./column-comparison.js";
import { chanceOf, deal } from "./dealings.js";
import { divergenceCharts } from "./divergence-charts.js";
import { divergenceFindings } from "./divergence-findings.js";
import { groupMatrix, wrappedColumn } from "./group-matrix.js";
import {
  paintStructure,
  residueTable,
  scoreResidues,
  type RankedFeature,
  type ResidueScore,
} from "./residue-scores.js";
import { findSides, type Side } from "./sides.js";

const HISTOGRAMS = 16;

export interface DivergenceDetails {
  readonly by: string;
  readonly sides: readonly (Pick<Side, "groups" | "label" | "runs"> & {
    readonly frames: number;
    readonly blocks: number;
  })[];
  /** How many different dealings were evaluated; the least p-value is one over that. */
  readonly dealings: number;
  /** The mean distance over all features, judged against the same dealings. */
  readonly overall: { readonly distance: number; readonly noise: number; readonly pValue: number };
  /** The input column of each row of the ranking. */
  readonly columns: Int32Array;
  readonly residues: readonly ResidueScore[];
}

export interface DivergenceResult {
  readonly tables: {
    readonly divergence: Table;
    readonly sides: Table;
    readonly histograms: Table;
    readonly matrix: Table;
    readonly residues?: Table;
  };
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly views: readonly View[];
  readonly details: DivergenceDetails;
}

/** By falling distance, rounded to nine decimals; then by falling size of the difference; then in column order. */
function rank(entries: readonly RankedFeature[]): RankedFeature[] {
  const distances = Float64Array.from(entries, ({ js_distance }) =>
    Number.isNaN(js_distance) ? -1 : Math.round(1e9 * js_distance),
  );
  const sizes = Float64Array.from(entries, ({ difference }) => Math.abs(difference) || 0);
  return [...entries.keys()]
    .sort((a, b) => distances[b] - distances[a] || sizes[b] - sizes[a])
    .map((column) => entries[column]);
}

/** Surveys the table's column at a position. */
type Surveying = (column: number) => Survey;

function compareAll(
  table: FrameTable,
  survey: Surveying,
  scorer: ColumnScorer,
): { ranked: RankedFeature[]; meanDistances: Float64Array } {
  const { distances } = scorer;
  const [sums, terms] = [new Float64Array(distances.length), new Float64Array(distances.length)];
  const entries = table.features.map((feature, column) => {
    const scores = scorer.score(survey(column), table.values(column), feature.period);
    for (let i = 0; i < distances.length; i++) {
      if (Number.isNaN(distances[i] + distances[0])) continue;
      sums[i] += distances[i];
      terms[i]++;
    }
    return Object.assign(scores, { feature, column });
  });
  return { ranked: rank(entries), meanDistances: sums.map((sum, i) => sum / terms[i]) };
}

function histogramsOf(best: readonly RankedFeature[], survey: Surveying): Table {
  const rows = best.flatMap(({ feature, column }) => {
    const { min, max, counts } = survey(column);
    const bins = new Bins(min, max, counts[0].length);
    const [a, b] = counts.map((side) => shares(Float64Array.from(side)));
    return Array.from({ length: bins.count }, (_, bin) => ({
      feature: feature.name,
      center: bins.center(bin),
      share_a: a[bin],
      share_b: b[bin],
    }));
  });
  return Table.fromRows(["feature", "center", "share_a", "share_b"], rows);
}

function compareSides(
  table: FrameTable,
  scorer: ColumnScorer,
  bins: number,
): { ranked: RankedFeature[]; meanDistances: Float64Array; histograms: Table } {
  const [a, b] = scorer.sides;
  const layout = {
    length: table.length,
    blocks: [...a.blocks, ...b.blocks],
    blocksOfA: a.blocks.length,
    bins,
    dealings: scorer.dealings.members,
  };
  return withSurvey(layout, (measure) => {
    const survey: Surveying = (column) => {
      const { values, period } = wrappedColumn(table, column);
      return measure(values, period);
    };
    const compared = compareAll(table, survey, scorer);
    return { ...compared, histograms: histogramsOf(compared.ranked.slice(0, HISTOGRAMS), survey) };
  });
}

/** Ranks every column by how much its distribution differs between two sides, and measures what chance alone would give. */
export const divergence = defineAnalysis({
  name: "divergence",
  summary: "Ranks the features by how much they differ between two sides, with a noise floor",
  inputs: GROUPED_INPUTS,
  options: z.object({
    by: groupColumn(),
    a: groupNames().describe("the group or groups of one side; by default the first, or all that b leaves"),
    b: groupNames().describe("those of the other side; by default the second, or all that a leaves"),
    bins: z.int().min(1).max(10000).default(50).describe("for each histogram; use fewer with few frames"),
    pseudocount: z
      .number()
      .min(0)
      .default(0.5)
      .describe("added to every bin's count, for the Kullback–Leibler divergences only"),
    blocks: z
      .int()
      .min(1)
      .max(1000)
      .default(5)
      .describe("stretches of time for a side with fewer than three runs"),
    permutations: z
      .int()
      .min(1)
      .max(100000)
      .default(500)
      .describe("the most dealings of the blocks to evaluate"),
    seed: seed(),
    jointBins: z
      .int()
      .min(1)
      .max(200)
      .default(10)
      .describe("bins on each axis of the joint histogram of the first two columns"),
  }),
  cite: ["Lin, IEEE Trans. Inf. Theory 37, 145 (1991)", "Vögele et al., J. Chem. Phys. 162, 014101 (2025)"],
  async run(context, options): Promise<DivergenceResult> {
    const table = context.inputs.features;
    if (table.features.length === 0)
      throw new InputError("The table has no value columns to compare. Take it from another step.");
    const groups = findGroups(context.inputs, options.by);
    const sides = findSides(table.rows, groups, options);
    const [blocksA, blocksB] = sides.map(({ blocks }) => blocks.length);
    const tested = blocksA > 1 && blocksB > 1;
    const dealings = deal(blocksA, blocksB, tested ? options.permutations : 1, options.seed);
    const { ranked, meanDistances, histograms } = compareSides(
      table,
      new ColumnScorer(sides, dealings, options.pseudocount),
      options.bins,
    );
    const scores = SCORES.map(
      (name) => [name, new Float64Array(ranked.length).map((_, row) => ranked[row][name])] as const,
    );
    const ranking = new Table([
      ["feature", ranked.map(({ feature }) => feature.name)],
      ["label", ranked.map(({ feature }) => feature.label ?? feature.name)],
      ["rank", ranked.map((_, row) => row + 1)],
      ...scores,
    ]);

    const residues = scoreResidues(ranked);
    const structure =
      residues.length > 0 && table.rows.hasStructures
        ? await structureOfRow(context, sides[0].rows[0])
        : undefined;
    const { pdb, views } = structure
      ? paintStructure(structure, residues, ranked, context.warn)
      : { pdb: undefined, views: [] };
    const sizes = sides.map(({ groups: own, label, runs, rows, blocks }) => ({
      groups: own,
      label,
      runs,
      frames: rows.length,
      blocks: blocks.length,
    }));
    return {
      tables: {
        divergence: ranking,
        sides: Table.fromRows(
          ["side", "groups", "frames", "blocks"],
          sizes.map((size, i) => ({ ...size, side: "ab"[i], groups: size.groups.join(" ") })),
        ),
        ...(residues.length > 0 && { residues: residueTable(residues) }),
        histograms,
        matrix: groupMatrix(table, groups, options, moments(ranking.numbers("js_distance")).mean),
      },
      files: pdb === undefined ? {} : { "residues.pdb": pdb },
      views,
      details: {
        by: groups.by,
        sides: sizes,
        dealings: dealings.count,
        overall: {
          distance: meanDistances[0],
          ...(tested ? chanceOf(meanDistances, dealings) : { noise: NaN, pValue: NaN }),
        },
        columns: Int32Array.from(ranked, ({ column }) => column),
        residues,
      },
    };
  },
  findings: (result, { inputs, options }) => divergenceFindings(result, inputs.features, options.bins),
  method: ({ details: { sides, dealings, overall } }, { options }) =>
    `Each feature's distribution was compared between ${sides[0].label} and ${sides[1].label} by the Jensen–Shannon distance (base 2) of histograms with ${options.bins} bins.` +
    (Number.isNaN(overall.noise)
      ? ""
      : ` Its noise floor and p-value were taken from ${counted(dealings, "dealing")} of ${sides[0].blocks} and ${sides[1].blocks} blocks of frames to the two sides.`),
  charts: (result, { inputs }) => divergenceCharts(result, inputs.features),
});
