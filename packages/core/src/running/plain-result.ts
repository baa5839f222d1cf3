import type { ResultTable, StepResult } from "../plugins/result.js";
import { DistanceMatrix } from "../tables/distance-matrix.js";
import { FrameTable } from "../tables/frame-table.js";
import { Table } from "../tables/table.js";

function reviveTable(plain: ResultTable): ResultTable {
  if (plain.type === "table") return new Table(plain.columns, plain.digits);
  if (plain.type === "frames") return new FrameTable(plain.rows, plain.features, plain.stored, plain.digits);
  return new DistanceMatrix(plain.rows, plain.values, plain.unit);
}

/** Gives a result its methods back after it was cloned, as by the cache. */
export function reviveResult(plain: StepResult): StepResult {
  return {
    ...plain,
    tables: Object.fromEntries(
      Object.entries(plain.tables).map(([name, table]) => [name, reviveTable(table)]),
    ),
  };
}
