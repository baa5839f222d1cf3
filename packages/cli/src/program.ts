import "@enscope/io";
import "@enscope/features";
import "@enscope/analysis";
import { InputError, suggestion } from "@enscope/core";
import { listPlugins } from "@enscope/core/engine";
import { enscopeVersion } from "@enscope/flows/engine";
import { Command } from "commander";
import { addInfo } from "./commands/info.js";
import { addInit } from "./commands/init.js";
import { addList } from "./commands/list.js";
import { addRun } from "./commands/run.js";
import { addSelect } from "./commands/select.js";
import { addStep } from "./commands/step.js";
import { addConvert } from "./commands/convert.js";

const EPILOGUE = `
Any step is a command too, as in "enscope pca features.csv". "enscope list" names
the steps, and "enscope STEP --help" gives their options.

Example:
  enscope compare apo=apo.tpr,apo-1.xtc,apo-2.xtc holo=holo.tpr,holo-*.xtc --ligand "resname LIG"`;

/** Of all the steps, only `compare` and one that the words name become commands. */
export function createProgram(words: readonly string[]): Command {
  const program = new Command("enscope")
    .description("Tells how sets of molecular structures differ, and whether it matters.")
    .version(enscopeVersion())
    .addHelpText("after", EPILOGUE)
    .exitOverride();
  const named = words[0] === "help" ? words.at(1) : words.at(0);
  const steps = listPlugins("step");
  for (const step of steps)
    if (step.name === named || (step.name === "compare" && named !== "run")) addStep(program, step);
  for (const add of [addRun, addInfo, addSelect, addConvert, addList, addInit]) add(program);

  const commands = program.commands.map((command) => command.name());
  if (named !== undefined && !named.startsWith("-") && !commands.includes(named)) {
    throw new InputError(
      `There is no command or step "${named}". ${suggestion(named, [...new Set([...commands, ...steps.map(({ name }) => name)])])}`,
    );
  }
  return program;
}
