// Ensembles on a command line: NAME=TOPOLOGY,TRAJECTORY,… or bare files.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { InputError, suggestion } from "@enscope/core";
import { formatByExtension } from "@enscope/io/engine";
import { isMap } from "@enscope/flows/engine";
import { Option, type Command } from "commander";
import { collect, parseValue } from "./option-flags.js";

export type EnsembleEntry = Record<string, unknown> & { topology: string; trajectory?: string[] };

export interface EnsembleFlags {
  readonly frames?: string;
  readonly transform?: readonly string[];
  readonly set?: readonly string[];
}

export function addEnsembleFlags(command: Command): void {
  const flags = [
    new Option("--frames <start:stop:step>", "the frames of each replica to use, as in 100: or ::10"),
    new Option(
      "--transform <name[=options]>",
      'changes each frame, in the order given: unwrap, or "fit={ select: name CA }"',
    ).argParser(collect),
    new Option(
      "--set <key=value>",
      "an ensemble's key in the pipeline file, for all or for one: dt=2, apo.residueOffset=-567",
    ).argParser(collect),
  ];
  for (const flag of flags)
    if (!command.options.some(({ long }) => long === flag.long))
      command.addOption(flag.helpGroup("Ensembles:"));
}

/** `NAME=FILES`, unless a file has that very name. */
export function splitName(word: string): { name?: string; files: string[] } {
  if (existsSync(word)) return { files: [word] };
  const [, name, rest = word] = /^([^=,]*)=(.*)$/s.exec(word) ?? [];
  const files = existsSync(rest) ? [rest] : rest.split(/,(?![^{]*})/).filter(Boolean);
  if (name === "" || files.length === 0)
    throw new InputError(`"${word}" needs a name and files, as in apo=apo.tpr,run1.xtc,run2.xtc.`);
  return { name, files };
}

/** A bare file whose format has no atom names is a trajectory of the ensemble before it. */
function gatherFiles(words: readonly string[]): Map<string, EnsembleEntry> {
  const ensembles = new Map<string, EnsembleEntry>();
  for (const { name, files } of words.map(splitName)) {
    const last = [...ensembles.values()].at(-1);
    const format = formatByExtension(files[0]);
    if (
      last &&
      name === undefined &&
      format &&
      (!format.topology || (!last.trajectory && !formatByExtension(last.topology)?.frames && format.frames))
    ) {
      last.trajectory = [...(last.trajectory ?? []), ...files];
      continue;
    }
    const [topology, ...trajectory] = files;
    const own = name ?? basename(topology).replace(/\.[^.]+(\.gz)?$/, "");
    if (ensembles.has(own))
      throw new InputError(`Two ensembles are named "${own}". Name each, as in apo=${files.join(",")}.`);
    ensembles.set(own, { topology, ...(trajectory.length > 0 && { trajectory }) });
  }
  return ensembles;
}

function frameChoice(text: string): Record<string, number> {
  const match = /^(-?\d*):(-?\d*)(?::(\d*))?$/.exec(text);
  if (!match) throw new InputError(`--frames takes START:STOP:STEP, as in 100: or ::10, not "${text}".`);
  return Object.fromEntries(
    ["start", "stop", "step"].flatMap((key, i) => (match[i + 1] ? [[key, Number(match[i + 1])]] : [])),
  );
}

async function transformOf(text: string): Promise<object> {
  const [, use, options] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
  if (options === undefined) return { use };
  return { use, with: await parseValue(/^\s*\{/.test(options) ? options : `{ ${options} }`) };
}

async function applySetting(ensembles: Map<string, EnsembleEntry>, setting: string): Promise<void> {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (key === undefined)
    throw new InputError(
      `--set takes KEY=VALUE or NAME.KEY=VALUE, as in apo.residueOffset=-567, not "${setting}".`,
    );
  const name = [...ensembles.keys()]
    .sort((a, b) => b.length - a.length)
    .find((candidate) => key.startsWith(`${candidate}.`));
  const path = key.slice(name === undefined ? 0 : name.length + 1).split(".");
  if (name === undefined && path.length > 1 && !["frames", "labels"].includes(path[0])) {
    throw new InputError(
      `--set names no ensemble "${path[0]}". ${suggestion(path[0], [...ensembles.keys()])}`,
    );
  }
  const value = path[0] === "labels" && path.length > 1 ? text : await parseValue(text);
  const withValue = (inner: unknown, [first, ...rest]: readonly string[]): unknown =>
    first === undefined
      ? value
      : { ...(isMap(inner) && inner), [first]: withValue(isMap(inner) ? inner[first] : undefined, rest) };
  for (const [own, entry] of ensembles)
    if (name === undefined || own === name) ensembles.set(own, withValue(entry, path) as EnsembleEntry);
}

export async function parseEnsembles(
  words: readonly string[],
  { frames, transform = [], set = [] }: EnsembleFlags = {},
): Promise<Map<string, EnsembleEntry>> {
  const ensembles = gatherFiles(words);
  if (frames !== undefined) for (const entry of ensembles.values()) entry.frames = frameChoice(frames);
  const transforms = await Promise.all(transform.map(transformOf));
  if (transforms.length > 0) for (const entry of ensembles.values()) entry.transforms = transforms;
  for (const setting of set) await applySetting(ensembles, setting);
  return ensembles;
}
