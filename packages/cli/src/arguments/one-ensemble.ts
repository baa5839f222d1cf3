import { InputError } from "@enscope/core";
import { parseEnsembles, type EnsembleEntry, type EnsembleFlags } from "./ensemble-arguments.js";

/** Takes the files as one ensemble: a topology, its trajectories, and perhaps an index file. */
export async function parseOneEnsemble(
  words: readonly string[],
  flags: EnsembleFlags,
): Promise<[name: string, entry: EnsembleEntry]> {
  const index = words.find((word) => /\.ndx(\.gz)?$/i.test(word));
  const [first, ...others] = words.filter((word) => word !== index);
  if (first === undefined) throw new InputError("A topology is needed. Name one first.");
  const [[name, entry]] = await parseEnsembles([first], flags);
  const trajectory = [...(entry.trajectory ?? []), ...others];
  return [
    name,
    { ...(index !== undefined && { index }), ...entry, ...(trajectory.length > 0 && { trajectory }) },
  ];
}
