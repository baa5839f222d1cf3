import {
  InputError,
  listed,
  looseText,
  oneOrMore,
  rowsByText,
  suggestion,
  z,
  type FrameRows,
  type FrameTable,
} from "@enscope/core";

/** The inputs of a step that sorts rows into groups: a frame table, and perhaps a clusterer's. */
export const GROUPED_INPUTS = { features: "frames", groups: "frames?" } as const;

export interface GroupedInputs {
  readonly features: FrameTable;
  readonly groups?: FrameTable;
}

export function groupColumn(): z.ZodOptional<z.ZodString> {
  return z
    .string()
    .optional()
    .describe(
      "the column that groups rows: ensemble, replica, a label or cluster; by default cluster if groups are given, else ensemble",
    );
}

export function groupNames(): z.ZodOptional<
  z.ZodType<string[], string | number | boolean | (string | number | boolean)[]>
> {
  return oneOrMore(looseText()).optional();
}

export interface Groups {
  /** The column that they come from. */
  readonly by: string;
  /** Each group's rows, rising. Clusters are ordered by number, other groups by their first row. */
  readonly rows: ReadonlyMap<string, Int32Array>;
}

function ownColumn(table: FrameTable, by: string): readonly string[] | undefined {
  const { rows } = table;
  if (by === "ensemble") return rows.ensemble;
  if (by === "replica") return Array.from(rows.replica, String);
  if (by !== "cluster" || !table.features.some(({ name }) => name === by)) return rows.labels.get(by);
  return Array.from(table.values(by), (value) => (Number.isNaN(value) ? "" : String(value)));
}

/** For each row, the cell of the other table's row with the same ensemble, replica and frame; empty if there is none. */
function joined(rows: FrameRows, other: FrameRows, cells: readonly string[]): readonly string[] {
  const same = (row: number): boolean =>
    rows.frame[row] === other.frame[row] &&
    rows.replica[row] === other.replica[row] &&
    rows.ensemble[row] === other.ensemble[row];
  if (rows.frame.length === other.frame.length && rows.frame.every((_, row) => same(row))) return cells;
  const key = ({ ensemble, replica, frame }: FrameRows, row: number): string =>
    `${replica[row]} ${frame[row]} ${ensemble[row]}`;
  const byKey = new Map(cells.map((cell, row) => [key(other, row), cell]));
  if (byKey.size < cells.length)
    throw new InputError(
      'Rows of "groups" repeat an ensemble, replica and frame, so they cannot be joined. Number them apart.',
    );
  const found = rows.ensemble.map((_, row) => byKey.get(key(rows, row)));
  if (found.some((cell) => cell !== undefined)) return found.map((cell) => cell ?? "");
  throw new InputError(
    '"features" and "groups" have no frame in common, by ensemble, replica and frame. Take both from the same ensembles.',
  );
}

/** Cluster −1 and empty cells belong to no group. */
export function findGroups(
  { features, groups }: GroupedInputs,
  by = groups ? "cluster" : "ensemble",
): Groups {
  const clusters = groups && by === "cluster" ? ownColumn(groups, by) : undefined;
  const cells = groups && clusters ? joined(features.rows, groups.rows, clusters) : ownColumn(features, by);
  if (!cells) {
    const remedy =
      by === "cluster"
        ? "Give a clusterer as groups, as in from: { features: STEP, groups: CLUSTERER }."
        : suggestion(by, ["ensemble", "replica", ...features.rows.labels.keys()]);
    throw new InputError(`There is no column "${by}" to group the rows by. ${remedy}`);
  }
  const rows = rowsByText(cells);
  rows.delete("");
  if (by !== "cluster") return { by, rows };
  rows.delete("-1");
  return { by, rows: new Map([...rows].sort(([a], [b]) => Number(a) - Number(b))) };
}

/** The rows of the named groups together, rising. */
export function rowsOfGroups({ by, rows }: Groups, names: readonly string[]): Int32Array {
  const parts = [...new Set(names)].map((name) => {
    const own = rows.get(name);
    if (own) return own;
    throw new InputError(
      `There is no group "${name}" by ${by}. The groups are ${listed([...rows.keys()], 30)}.`,
    );
  });
  const all = new Int32Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return parts.length > 1 ? all.sort() : all;
}

/** `apo`, or `cluster 0`, `replicas 0 and 1`. */
export function groupLabel(by: string, names: readonly string[]): string {
  const numbered = by === "cluster" || by === "replica" || names.every((name) => /^\d+$/.test(name));
  return `${numbered ? `${by}${names.length > 1 ? "s" : ""} ` : ""}${listed(names, 3)}`;
}
