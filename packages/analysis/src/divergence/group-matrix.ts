import { Bins, pickRows, Table, wrapPeriodic, type FrameTable } from "@enscope/core";
import { jensenShannon, meanGroupDistances } from "@enscope/kernels";
import { rowsOfGroups, type Groups } from "../rows/groups.js";

/** A column as the kernels take it: angles lie from −period/2 to period/2. */
export function wrappedColumn(table: FrameTable, column: number): { values: Float64Array; period?: number } {
  const [values, { period }] = [table.values(column), table.features[column]];
  return { values: period ? values.map((value) => wrapPeriodic(value, period)) : values, period };
}

/** Each group's two-dimensional histogram of the first two columns. */
function jointHistograms(table: FrameTable, groups: Groups, count: number): Float64Array[] {
  const all = rowsOfGroups(groups, [...groups.rows.keys()]);
  const [x, y] = [table.values(0), table.values(1)];
  const [binsX, binsY] = [x, y].map((values, column) =>
    Bins.spanning(pickRows(values, all), count, table.features[column].period),
  );
  return [...groups.rows.values()].map((rows) => {
    const counts = new Float64Array(count * count);
    for (const row of rows)
      if (!Number.isNaN(x[row] + y[row])) counts[binsX.indexOf(x[row]) * count + binsY.indexOf(y[row])]++;
    return counts;
  });
}

/**
 * For every ordered pair of groups, the mean distance over the columns, and that between the joint histograms of
 * the first two. With two groups the mean is already known, as `ofOnlyPair`.
 */
export function groupMatrix(
  table: FrameTable,
  groups: Groups,
  { bins, jointBins }: { bins: number; jointBins: number },
  ofOnlyPair: number,
): Table {
  const names = [...groups.rows.keys()];
  const layout = { length: table.length, blocks: [...groups.rows.values()], bins };
  const means =
    names.length > 2
      ? meanGroupDistances(layout, table.features.length, (column) => wrappedColumn(table, column))
      : undefined;
  const joint = table.features.length > 1 ? jointHistograms(table, groups, jointBins) : undefined;
  const rows = names.flatMap((a, i) =>
    names.map((b, j) => {
      const [later, earlier] = [Math.max(i, j), Math.min(i, j)];
      return {
        a,
        b,
        value: i === j ? 0 : (means?.[later * names.length + earlier] ?? ofOnlyPair),
        joint: joint ? Math.sqrt(jensenShannon(joint[later], joint[earlier])) : NaN,
      };
    }),
  );
  return Table.fromRows(["a", "b", "value", "joint"], rows);
}
