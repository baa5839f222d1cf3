import {
  counted,
  defineClusterer,
  InputError,
  moments,
  pickRows,
  quantity,
  rounded,
  seed,
  Table,
  z,
  type Chart,
  type FrameTable,
} from "@enscope/core";
import { bestPartition, Random } from "@enscope/kernels";
import { featureSpace, leadingColumns, Points, spaceOptions } from "../rows/feature-space.js";
import { clusterCharts, clusterFindings } from "./cluster-report.js";
import {
  clusterStatistics,
  clusterTables,
  numberBySize,
  type Clustering,
  type ClusterTables,
} from "./cluster-tables.js";
import { meanSilhouette } from "./silhouette.js";

const MOST_AUTOMATIC = 10;

export interface KmeansResult {
  readonly tables: ClusterTables & {
    readonly statistics: Table;
    readonly centroids: Table;
    readonly scan: Table;
  };
}

/** The numbers of clusters to try. */
function candidates(points: Points, clusters: number | "auto"): number[] {
  const distinct = points.distinct(clusters === "auto" ? MOST_AUTOMATIC : clusters);
  const has = `${counted(points.count, "row")}, of which ${distinct} ${distinct === 1 ? "is" : "are"} distinct`;
  if (clusters !== "auto") {
    if (clusters > distinct)
      throw new InputError(
        `${clusters} clusters cannot be made from ${has}. Ask for fewer clusters, or add frames.`,
      );
    return [clusters];
  }
  const most = Math.min(distinct, points.count - 1);
  if (most < 2)
    throw new InputError(
      `"clusters: auto" needs at least three rows, two of them distinct, but there are ${has}. Give a number.`,
    );
  return Array.from({ length: most - 1 }, (_, i) => i + 2);
}

function centroidsOf(table: FrameTable, { members }: Clustering): Table {
  const means = table.features.map(
    ({ name, period }, column) =>
      [name, members.map((rows) => moments(pickRows(table.values(column), rows), period).mean)] as const,
  );
  return new Table([["cluster", [...members.keys()]], ...means]);
}

function scanChart(scan: Table): Chart {
  const x = { field: "clusters", type: "ordinal", title: "Number of clusters", axis: { labelAngle: 0 } };
  const line = (field: string, title: string): object => ({
    width: 280,
    height: 200,
    mark: { type: "line", point: true },
    encoding: { x, y: quantity(field, title) },
  });
  return {
    name: "scan",
    title: "Choosing the number of clusters",
    caption: "The number with the highest silhouette is kept.",
    spec: {
      data: { values: scan.objects() },
      hconcat: [line("inertia", "Inertia (sum of squared distances)"), line("silhouette", "Silhouette")],
    },
  };
}

/** k-means: the partition with the least sum of squared distances to the centroids, over several starts. */
export const kmeans = defineClusterer({
  name: "kmeans",
  summary: "Sorts the rows into a given number of compact clusters",
  inputs: { features: "frames" },
  options: z.object({
    clusters: z
      .union([z.int().min(1), z.literal("auto")])
      .default(3)
      .describe("how many, or auto for the best silhouette from 2 to 10"),
    components: leadingColumns(),
    restarts: z
      .int()
      .min(1)
      .max(10000)
      .default(30)
      .describe("independent starts; the one of least inertia is kept"),
    seed: seed(),
    ...spaceOptions,
  }),
  cite: [
    "Lloyd, IEEE Trans. Inf. Theory 28, 129 (1982)",
    "Arthur and Vassilvitskii, Proc. SODA, 1027 (2007)",
  ],
  run({ inputs: { features } }, options): KmeansResult {
    const space = featureSpace(features, options);
    const points = new Points(space);
    const tried = candidates(points, options.clusters).map((clusters) => {
      const partition = bestPartition(
        points.coordinates,
        points.count,
        clusters,
        options.restarts,
        new Random(options.seed),
      );
      return { ...partition, clusters, silhouette: meanSilhouette(points, partition.labels) };
    });
    const clustering = numberBySize(
      tried.reduce((best, other) => (other.silhouette > best.silhouette + 1e-12 ? other : best)).labels,
    );
    const centers = clustering.members.map((rows) => points.nearestToMean(rows).row);
    return {
      tables: {
        ...clusterTables(features.rows, clustering, centers),
        statistics: clusterStatistics(space.table, clustering, centers),
        centroids: centroidsOf(space.table, clustering),
        scan: Table.fromRows(["clusters", "inertia", "silhouette"], tried),
      },
    };
  },
  findings({ tables }) {
    const silhouette =
      tables.scan.numbers("silhouette")[tables.scan.numbers("clusters").indexOf(tables.summary.length)];
    const verdict =
      silhouette > 0.5
        ? "well apart"
        : silhouette > 0.25
          ? "close together, so their borders are uncertain"
          : "hardly apart, and may be cuts through one state";
    return [
      ...clusterFindings(tables),
      ...(Number.isNaN(silhouette)
        ? []
        : [`The clusters are ${verdict} (silhouette ${rounded(silhouette, "", 2)}).`]),
    ];
  },
  method: ({ tables }, { options }) =>
    `Frames were sorted into ${counted(tables.summary.length, "cluster")} by k-means on ${counted(tables.centroids.names.length - 1, "column")}, ` +
    `keeping the best of ${options.restarts} k-means++ starts${options.clusters === "auto" ? "; the number was chosen by the highest silhouette" : ""}.`,
  charts: ({ tables }, { inputs, options }) => [
    ...clusterCharts(tables, inputs.features.pick(tables.centroids.names.slice(1, 3))),
    ...(options.clusters === "auto" ? [scanChart(tables.scan)] : []),
  ],
});
