import {
  category,
  evenlySpaced,
  featureTitle,
  histogramMarks,
  moments,
  panels,
  quantity,
  residueLabel,
  rowsByText,
  type Chart,
  type FrameTable,
  type Spec,
} from "@enscope/core";
import type { DivergenceResult } from "./divergence.js";
import { differenceMap, residueAxis } from "./residue-charts.js";

const DISTANCE = "Jensen–Shannon distance";
const RANK_POINTS = 300;
const MOST_ANNOTATED = 12;
const MOST_GROUPS = 100;

function histogramChart(
  { tables: { histograms, divergence }, details }: DivergenceResult,
  table: FrameTable,
): Spec {
  const { by, sides } = details;
  const named = (by === "ensemble" || by === "cluster") && sides.every(({ groups }) => groups.length === 1);
  const field = named ? by : "side";
  const [distances, noises, centers] = [
    divergence.numbers("js_distance"),
    divergence.numbers("noise"),
    histograms.numbers("center"),
  ];
  const values = [...rowsByText(histograms.text("feature")).values()].flatMap((rows, rank) => {
    const noise = Number.isNaN(noises[rank]) ? "" : `, noise ${noises[rank].toFixed(2)}`;
    const panel = `${featureTitle(table.features[details.columns[rank]])}\nJS distance ${distances[rank].toFixed(2)}${noise}`;
    const width = centers[rows[1]] - centers[rows[0]] || 1;
    return sides.flatMap(({ groups, label }, side) => {
      const heights = [
        0,
        ...histograms.numbers(side === 0 ? "share_a" : "share_b").subarray(rows[0], rows[0] + rows.length),
        0,
      ];
      return heights.map((share, bin) => ({
        panel,
        [field]: named ? groups[0] : label,
        value: centers[rows[0]] + (bin - 1) * width,
        share,
      }));
    });
  });
  return panels(values, 4, {
    width: 170,
    height: 90,
    ...histogramMarks(null, category(field, named ? by[0].toUpperCase() + by.slice(1) : by)),
  });
}

/** With many features, each point is the mean of a stretch of ranks. */
function rankChart({ tables: { divergence } }: DivergenceResult): Spec {
  const starts = [...evenlySpaced(divergence.length, RANK_POINTS), divergence.length];
  const values = Object.entries({ js_distance: "Observed", noise: "Noise floor" }).flatMap(
    ([column, series]) =>
      starts.slice(1).map((end, i) => ({
        rank: starts[i] + 1,
        series,
        value: moments(divergence.numbers(column).subarray(starts[i], end)).mean,
        feature: divergence.text("label")[starts[i]],
      })),
  );
  const encoding = {
    x: quantity("rank", "Rank of the feature", {
      scale: { zero: false, nice: false },
      axis: { tickMinStep: 1, format: ",d", tickCount: 6 },
    }),
    y: quantity("value", DISTANCE, { scale: { domain: [0, 1] }, stack: null }),
    color: category("series", null, {
      scale: { domain: ["Observed", "Noise floor"], range: ["#20324d", "#b4bac4"] },
      legend: { orient: "top" },
    }),
    tooltip: [
      { field: "rank" },
      { field: "feature" },
      { field: "series" },
      { field: "value", format: ".3f" },
    ],
  };
  return {
    width: 400,
    height: 260,
    data: { values },
    layer: [
      {
        transform: [{ filter: { field: "series", equal: "Noise floor" } }],
        mark: { type: "area", opacity: 0.6 },
        encoding,
      },
      { mark: { type: "line", point: divergence.length <= 30 }, encoding },
    ],
  };
}

function residueChart({ details: { residues } }: DivergenceResult): Spec {
  const values = residues.flatMap((residue) =>
    Object.entries({ Largest: residue.js_max, Mean: residue.js_mean }).map(([series, value]) => ({
      residue: residueLabel(residue),
      series,
      value,
    })),
  );
  return {
    width: Math.max(400, Math.min(840, 16 * residues.length)),
    height: 180,
    data: { values },
    mark: { type: "bar", width: { band: residues.length > 80 ? 1.1 : 0.9 } },
    encoding: {
      x: residueAxis("residue", residues.map(residueLabel), 50),
      y: quantity("value", DISTANCE, { scale: { domain: [0, 1] }, stack: null }),
      color: category("series", "Of its features", {
        scale: { range: ["#a9bfdc", "#20324d"] },
        legend: { orient: "top", titleOrient: "left" },
      }),
    },
  };
}

function matrixChart({ tables: { matrix }, details: { by } }: DivergenceResult): Spec {
  const groups = Math.round(Math.sqrt(matrix.length));
  const kinds = Object.entries({ value: "Mean over the features", joint: "First two columns jointly" });
  const values = kinds.flatMap(([column, panel]) =>
    matrix
      .objects()
      .map(({ a, b, [column]: value }) => ({ panel, a, b, value }))
      .filter(({ value }) => !Number.isNaN(value)),
  );
  const size = Math.min(360, Math.max(110, 44 * groups));
  const axis = { labelOverlap: groups > 30 };
  const encoding = {
    x: category("b", by, { axis: { ...axis, labelAngle: -45 } }),
    y: category("a", by, { axis }),
  };
  const cells = {
    mark: "rect",
    encoding: {
      ...encoding,
      color: quantity("value", "JS distance", {
        scale: { domain: [0, 1], scheme: "blues" },
        legend: { gradientLength: 100 },
      }),
    },
  };
  const numbers = {
    mark: { type: "text", fontSize: groups > 7 ? 9 : 12 },
    encoding: {
      ...encoding,
      text: { field: "value", format: ".2f" },
      color: { condition: { test: "datum.value > 0.55", value: "white" }, value: "black" },
    },
  };
  return panels(
    values,
    2,
    { width: size, height: size, layer: groups <= MOST_ANNOTATED ? [cells, numbers] : [cells] },
    [],
  );
}

export function divergenceCharts(result: DivergenceResult, table: FrameTable): Chart[] {
  const { residues, sides, overall, by } = result.details;
  const [a, b] = sides.map(({ label }) => label);
  const map = differenceMap(result, table);
  const noise = Number.isNaN(overall.noise)
    ? "A side has too few frames for a noise floor."
    : "The grey floor is what the same features score when blocks of frames are dealt to the sides at random.";
  const built = by === "cluster" ? " Clusters found from these features differ by construction." : "";
  return [
    {
      name: "ranking",
      title: `How much each feature differs: ${a} and ${b}`,
      caption: noise + built,
      spec: rankChart(result),
    },
    ...(map
      ? [
          {
            name: "difference-map",
            title: `Change of the distances: ${b} less ${a}`,
            caption: `Red pairs of residues are farther apart in ${b}, and blue ones closer.${map.note}`,
            spec: map.spec,
          },
        ]
      : []),
    ...(residues.length > 0
      ? [
          {
            name: "residues",
            title: `How much each residue differs: ${a} and ${b}`,
            spec: residueChart(result),
          },
        ]
      : []),
    {
      name: "histograms",
      title: `The features that differ most: ${a} and ${b}`,
      spec: histogramChart(result, table),
    },
    ...(result.tables.matrix.length <= MOST_GROUPS ** 2
      ? [{ name: "matrix", title: "Distance between every two groups", spec: matrixChart(result) }]
      : []),
  ];
}
