import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { PRIVATE_FOLDER, readPipeline } from "@enscope/flows/engine";
import type { Command } from "commander";
import { addRunFlags, execute, type RunFlags } from "./execute.js";
import { SAVED_PIPELINE } from "./saved-pipeline.js";

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .summary("Runs a pipeline file")
    .description("Runs a pipeline file. A second run redoes only the steps whose inputs or options changed.")
    .argument(
      "<file>",
      "the pipeline, in YAML or JSON; one that a command saved runs in its own result folder",
    )
    .action(async (file: string, flags: RunFlags) => {
      const saved = basename(file) === SAVED_PIPELINE && existsSync(join(dirname(file), PRIVATE_FOLDER));
      await execute(await readPipeline(file), { ...(saved && { out: dirname(file) }), ...flags });
    });
  addRunFlags(command);
}
