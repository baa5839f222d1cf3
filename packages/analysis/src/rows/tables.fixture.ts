import { FrameTable } from "@enscope/core";

/** `runs` maps `ensemble` or `ensemble replica` to its rows, each a number or a list of them. */
export function tableOf(runs, features) {
  const rows = Object.entries(runs).flatMap(([run, values]) =>
    values.map((cells, frame) => ({
      ensemble: run.split(" ")[0],
      replica: Number(run.split(" ")[1] ?? 0),
      frame,
      cells: [cells].flat(),
    })),
  );
  const columns = rows[0].cells.map((_, column) => Float64Array.from(rows, ({ cells }) => cells[column]));
  return new FrameTable(
    {
      ensemble: rows.map(({ ensemble }) => ensemble),
      replica: Int32Array.from(rows, ({ replica }) => replica),
      frame: Int32Array.from(rows, ({ frame }) => frame),
      time: Float64Array.from(rows, ({ frame }) => frame),
      labels: new Map(),
      hasStructures: false,
    },
    features ?? columns.map((_, column) => ({ name: `v${column}` })),
    columns,
  );
}

export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));
