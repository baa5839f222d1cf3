import { counted, InputError, listed, splitIntoRuns, type FrameRows } from "@enscope/core";
import { groupLabel, rowsOfGroups, type Groups } from "../rows/groups.js";

/** With this many runs, a side's runs are its blocks. */
const ENOUGH_RUNS = 3;

export interface Side {
  readonly groups: readonly string[];
  readonly label: string;
  readonly rows: Int32Array;
  /** The stretches of `rows` that are taken as independent of each other. */
  readonly blocks: readonly Int32Array[];
  readonly runs: number;
}

/** The runs, if there are three or more; otherwise each run cut into ceil(`wanted` / runs) stretches of time. */
export function blocksOf(runs: readonly Int32Array[], wanted: number): Int32Array[] {
  const cuts = runs.length >= ENOUGH_RUNS ? 1 : Math.ceil(wanted / runs.length);
  return runs
    .flatMap((run) =>
      Array.from({ length: cuts }, (_, k) =>
        run.subarray(Math.floor((k * run.length) / cuts), Math.floor(((k + 1) * run.length) / cuts)),
      ),
    )
    .filter(({ length }) => length > 0);
}

/** By default the first two groups. If only one side is named, the other is all the remaining groups. */
export function findSides(
  frames: FrameRows,
  groups: Groups,
  named: { a?: string[]; b?: string[]; blocks: number },
): [Side, Side] {
  const all = [...groups.rows.keys()];
  if (all.length < 2) {
    const has = `${counted(all.length, "group")} by ${groups.by}${all.length > 0 ? ` (${all[0]})` : ""}`;
    throw new InputError(
      `Two groups are needed for a comparison, but the rows form ${has}. Add an ensemble, or choose another column with "by".`,
    );
  }
  const others = (side: string[] | undefined, otherwise: string): string[] =>
    side ? all.filter((name) => !side.includes(name)) : [otherwise];
  const [a, b] = [named.a ?? others(named.b, all[0]), named.b ?? others(named.a, all[1])];
  const side = (names: string[]): Side => {
    const rows = rowsOfGroups(groups, names);
    const runs = splitIntoRuns(frames, rows);
    return {
      groups: [...new Set(names)],
      label: groupLabel(groups.by, names),
      rows,
      blocks: blocksOf(runs, named.blocks),
      runs: runs.length,
    };
  };
  const sides: [Side, Side] = [side(a), side(b)];
  const both = a.filter((name) => b.includes(name));
  if (both.length > 0)
    throw new InputError(
      `${listed(both.map((name) => `"${name}"`))} is on both sides, a and b. Put each group on one side.`,
    );
  if (a.length === 0 || b.length === 0)
    throw new InputError(
      "Two sides are needed, but one of them names all groups. Leave at least one group for the other.",
    );
  return sides;
}
