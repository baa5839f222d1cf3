import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, isInputError } from "@enscope/core";

/** Loads a local file or an installed package, which registers its steps. */
export async function loadPlugin(name: string, folder: string): Promise<void> {
  let path = resolve(folder, name);
  if (/^\.|\.m?js$/.test(name)) {
    if (!existsSync(path)) throw new InputError(`The plugin ${path} does not exist. Check the path.`);
  } else {
    try {
      path = createRequire(join(folder, "pipeline")).resolve(name);
    } catch {
      throw new InputError(`The plugin ${name} is not installed. Run: npm install ${name}`);
    }
  }
  try {
    await import(pathToFileURL(path).href);
  } catch (error) {
    if (isInputError(error)) throw error;
    throw new InputError(
      `The plugin ${name} failed while loading: ${error instanceof Error ? error.message : String(error)}. Repair or remove it.`,
    );
  }
}
