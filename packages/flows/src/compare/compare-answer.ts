// What the report of `compare` opens with.
import {
  counted,
  listed,
  rounded,
  Table,
  type Chart,
  type FlowResultContext,
  type View,
} from "@enscope/core";
import type { ComparedPocket, CompareOptions } from "./compare.js";

type Context = FlowResultContext<CompareOptions>;

const MOST_PAIRS_TOLD = 3;

const isWholeProtein = ({ select, ligand }: CompareOptions): boolean =>
  select === undefined && ligand === undefined;

export function describePocket(
  { details: { residues, reference } }: ComparedPocket,
  options: CompareOptions,
): string {
  const count = counted(residues.length, "residue");
  if (isWholeProtein(options)) return `the whole protein (${count})`;
  if (options.select !== undefined) return `the ${count} of "${options.select}"`;
  return `the ${count} within ${rounded(options.cutoff, "Å")} of "${options.ligand}" in the first frame of ${reference}`;
}

function overlapSentence(context: Context): string[] {
  const { matrix } = context.inner("overlap").result.tables;
  if (!(matrix instanceof Table)) return [];
  const names = [...new Set(matrix.text("a"))];
  const pairs = matrix
    .objects()
    .map(({ a, b, joint }) => ({ a: String(a), b: String(b), joint: Number(joint) }))
    .filter(({ a, b, joint }) => names.indexOf(a) < names.indexOf(b) && !Number.isNaN(joint))
    .sort((x, y) => y.joint - x.joint);
  if (pairs.length === 0) return [];
  const shown = pairs.length > MOST_PAIRS_TOLD ? [pairs[0], pairs[pairs.length - 1]] : pairs;
  const told = shown.map(({ a, b, joint }) => {
    const verdict =
      joint > 0.999
        ? "never meet"
        : joint > 0.85
          ? "hardly overlap"
          : joint > 0.5
            ? "overlap in part"
            : "overlap widely";
    return `${a} and ${b} ${verdict} (Jensen–Shannon distance ${joint.toFixed(2)})`;
  });
  return [
    `In the plane of the first two, ${listed(told)}${shown === pairs ? "" : "; these are the farthest and the nearest pair"}.`,
  ];
}

export function compareFindings(own: ComparedPocket, context: Context): string[] {
  const [overall, ...details] = context.inner("ranking").findings;
  const pocket = describePocket(own, context.options);
  const told = (id: string): readonly string[] => context.inner(id).findings;
  return [
    `This compares ${pocket}. ${overall}`,
    ...details.slice(0, 2),
    told("states").join(" "),
    [...told("pca"), ...overlapSentence(context)].join(" "),
    ...details.slice(2),
  ];
}

export function compareHighlights(own: ComparedPocket, context: Context): { charts: Chart[]; views: View[] } {
  const charts = (id: string, ...names: string[]): Chart[] =>
    context.inner(id).charts.filter(({ name }) => names.includes(name));
  const views = (id: string): readonly View[] => context.inner(id).views;
  const states = views("representatives").map((view) =>
    isWholeProtein(context.options)
      ? view
      : {
          ...view,
          highlight: own.details.residues,
          caption: `${view.caption} The pocket's side chains are sticks.`,
        },
  );
  return {
    charts: [
      ...charts("pca", "projection"),
      ...charts("ranking", "difference-map"),
      ...charts("states", "timeline"),
      ...charts("ranking", "ranking"),
    ],
    views: [...states, ...views("ranking")],
  };
}
