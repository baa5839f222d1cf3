// Any step as a command. It writes the pipeline that the step needs, saves it, and runs it.
import { existsSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { InputError, isInputError, suggestion, type FlowDefinition } from "@enscope/core";
import { inputKind, type StepDefinition } from "@enscope/core/engine";
import { orderedObject, PIPELINE_VERSION, realPath } from "@enscope/flows/engine";
import type { Command } from "commander";
import {
  addEnsembleFlags,
  parseEnsembles,
  splitName,
  type EnsembleEntry,
  type EnsembleFlags,
} from "../arguments/ensemble-arguments.js";
import {
  addOptionFlags,
  FILE_OPTIONS,
  flagAt,
  givenOptions,
  optionSchemas,
} from "../arguments/option-flags.js";
import { addRunFlags, DEFAULT_OUT, execute, type RunFlags } from "./execute.js";
import { savePipeline } from "./saved-pipeline.js";

type Definition = StepDefinition | FlowDefinition;
type Rebase = (path: string) => string;

function fileOption({ options }: Definition): string | undefined {
  return optionSchemas(options).find(
    ([name, schema]) => FILE_OPTIONS.includes(name) && schema.isRequired,
  )?.[0];
}

function requiredInputs({ inputs = {} }: Definition): string[] {
  return Object.keys(inputs).filter((name) => !inputKind(inputs[name]).optional);
}

/** Each input is a `table` step. Bare files are the first input, and `NAME=FILE` any other. */
function tableSteps(
  definition: Definition,
  words: readonly string[],
  rebase: Rebase,
): { id: string; use: string; with: { path: string[] } }[] {
  const names = Object.keys(definition.inputs ?? {});
  const paths = new Map<string, string[]>();
  for (const { name = names[0], files } of words.map(splitName)) {
    if (!names.includes(name))
      throw new InputError(
        `${definition.name} takes tables, and has no input "${name}". ${suggestion(name, names)}`,
      );
    paths.set(name, [...(paths.get(name) ?? []), ...files.map(rebase)]);
  }
  const missing = requiredInputs(definition).find((name) => !paths.has(name));
  if (missing)
    throw new InputError(`${definition.name} also needs the table "${missing}". Add ${missing}=FILE.`);
  return [...paths].map(([id, path]) => ({ id, use: "table", with: { path } }));
}

function rebased({ topology, trajectory, index, ...rest }: EnsembleEntry, rebase: Rebase): object {
  const all = (files: unknown): unknown =>
    Array.isArray(files) ? files.map(all) : typeof files === "string" ? rebase(files) : files;
  return Object.fromEntries(
    Object.entries({
      topology: all(topology),
      trajectory: all(trajectory),
      index: all(index),
      ...rest,
    }).filter(([, value]) => value !== undefined),
  );
}

async function buildPipeline(
  definition: Definition,
  words: readonly string[],
  command: Command,
  rebase: Rebase,
): Promise<object> {
  const options = await givenOptions(command, definition.options);
  for (const [name, schema] of optionSchemas(definition.options)) {
    const isFile = (value: unknown): value is string =>
      typeof value === "string" &&
      (JSON.stringify(schema).includes('"format":"path"') ||
        (name === "reference" && existsSync(value) && value.includes(".")));
    const value = options[name];
    if (value !== undefined)
      options[name] = Array.isArray(value)
        ? value.map((item: unknown) => (isFile(item) ? rebase(item) : item))
        : isFile(value)
          ? rebase(value)
          : value;
  }
  const files = fileOption(definition);
  if (files) options[files] = words.length === 1 ? rebase(words[0]) : words.map(rebase);
  const step = { use: definition.name, ...(Object.keys(options).length > 0 && { with: options }) };
  if (files) return { version: PIPELINE_VERSION, steps: [step] };
  if (requiredInputs(definition).length > 0) {
    const tables = tableSteps(definition, words, rebase);
    return {
      version: PIPELINE_VERSION,
      steps: [...tables, { ...step, from: Object.fromEntries(tables.map(({ id }) => [id, id])) }],
    };
  }
  const ensembles = [...(await parseEnsembles(words, command.opts<EnsembleFlags>()))].map(
    ([name, entry]) => [name, rebased(entry, rebase)] as const,
  );
  return { version: PIPELINE_VERSION, ensembles: orderedObject(ensembles), steps: [step] };
}

/** Paths start from the result folder, where the pipeline is saved; one that is far from it stays absolute. */
function rebaser(out: string): Rebase {
  return (path) => {
    const near = relative(out, resolve(path));
    return (isAbsolute(path) || near.startsWith(`..${sep}..${sep}..`) ? resolve(path) : near).replaceAll(
      sep,
      "/",
    );
  };
}

/** Messages speak of a pipeline file's keys. */
function withFlagHint(error: unknown): never {
  if (!isInputError(error) || !error.message.includes("residueOffset")) throw error;
  const [, offset = "NUMBER", name = "NAME"] = /residueOffset: (-?\d+) on "(.*)"/.exec(error.message) ?? [];
  throw new InputError(`${error.message} On the command line, that is --set ${name}.residueOffset=${offset}`);
}

function describeInputs(definition: Definition): [string, string] {
  if (fileOption(definition)) return ["<file...>", "the files to read"];
  if (requiredInputs(definition).length === 0) {
    return [
      "<ensemble...>",
      "NAME=TOPOLOGY,TRAJECTORY,… with each trajectory a replica, or a topology followed by its trajectories",
    ];
  }
  const others = Object.keys(definition.inputs ?? {}).slice(1);
  return [
    "<table...>",
    `tables, such as a features.csv${others.map((name) => `; ${name}=FILE gives the input "${name}"`).join("")}`,
  ];
}

export function addStep(program: Command, definition: Definition): void {
  const [argument, meaning] = describeInputs(definition);
  const command = program
    .command(definition.name)
    .description(definition.summary)
    .argument(argument, meaning);
  addOptionFlags(command, definition.options, [fileOption(definition) ?? ""]);
  if (argument === "<ensemble...>") addEnsembleFlags(command);
  addRunFlags(command);
  if (definition.cite)
    command.addHelpText("after", `\nCite:\n${definition.cite.map((paper) => `  ${paper}`).join("\n")}`);
  command.action(async (words: string[], flags: RunFlags) => {
    const folder = realPath(flags.out ?? DEFAULT_OUT);
    const data = await buildPipeline(definition, words, command, rebaser(folder));
    await execute({ data, folder, locate: (path) => Promise.resolve(flagAt(path)) }, flags, () =>
      savePipeline(data, folder),
    ).catch(withFlagHint);
  });
}
