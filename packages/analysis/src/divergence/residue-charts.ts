import { category, evenlySpaced, quantity, residueLabel, type FrameTable, type Spec } from "@enscope/core";
import type { DivergenceResult } from "./divergence.js";
import { isSoundDistance } from "./residue-scores.js";

const MOST_CELLS_A_SIDE = 72;

/** An axis of residues in their order, with at most so many labels. */
export function residueAxis(field: string, labels: readonly string[], mostLabels: number): Spec {
  const every = Math.ceil(labels.length / mostLabels);
  const values = labels.filter((_, i) => i % every === 0);
  return category(field, "Residue", {
    scale: { domain: labels, paddingInner: 0 },
    axis: { values, labelFontSize: 10 },
  });
}

/** The change of each distance, residue by residue. With many residues, a cell is the mean of a few neighbours. */
export function differenceMap(
  { tables, details }: DivergenceResult,
  table: FrameTable,
): { spec: Spec; note: string } | undefined {
  const { residues, columns } = details;
  const width = Math.ceil(residues.length / MOST_CELLS_A_SIDE);
  const size = Math.ceil(residues.length / width);
  const cellOf = new Map(residues.map(({ id }, i) => [id, Math.floor(i / width)]));
  const [sums, counts] = [new Float64Array(size * size), new Int32Array(size * size)];
  tables.divergence.numbers("difference").forEach((difference, row) => {
    const feature = table.features[columns[row]];
    const pair = feature.residues;
    if (!isSoundDistance(feature) || pair?.length !== 2 || Number.isNaN(difference)) return;
    const [i, j] = pair.map(({ id }) => cellOf.get(id) ?? 0);
    for (const cell of [i * size + j, j * size + i]) {
      sums[cell] += difference;
      counts[cell]++;
    }
  });
  const filled = [...evenlySpaced(sums.length, Infinity)].filter((cell) => counts[cell] > 0);
  if (filled.length === 0) return undefined;

  const labels = Array.from({ length: size }, (_, cell) => residueLabel(residues[cell * width]));
  const values = filled.map((cell) => ({
    a: labels[Math.floor(cell / size)],
    b: labels[cell % size],
    difference: sums[cell] / counts[cell],
  }));
  const limit = values.reduce((largest, { difference }) => Math.max(largest, Math.abs(difference)), 1e-6);
  const scale = { domain: [-limit, 0, limit], range: ["#1b5aa6", "#fbfbfb", "#b5182b"], interpolate: "rgb" };
  return {
    spec: {
      width: 330,
      height: 330,
      data: { values },
      // Cells overlap a little, or the background would show between them.
      mark: { type: "rect", width: { band: 1.04 }, height: { band: 1.04 } },
      encoding: {
        x: residueAxis("a", labels, 24),
        y: residueAxis("b", labels, 24),
        color: quantity("difference", "Change (Å)", { scale }),
        tooltip: [
          { field: "a", title: "Residue" },
          { field: "b", title: "and residue" },
          { field: "difference", title: "Change (Å)", format: "+.2f" },
        ],
      },
    },
    note:
      (width > 1 ? ` Each cell is the mean of ${width} by ${width} residues.` : "") +
      (table.features.some(({ doubtful }) => doubtful)
        ? " Pairs that span half the box are left blank."
        : ""),
  };
}
