// The places where a pipeline names a step, a plugin or a file.
import { isAbsolute, join, normalize } from "node:path";
import { isInputError, listed, suggestion } from "@enscope/core";
import type { Path } from "@enscope/core/engine";
import { isMap, orderedObject } from "./ordered-object.js";
import type { PlannedInput, PlannedStep } from "./plan.js";
import { PipelineFault } from "./source.js";

/** A step's name, as it was written at `path`. */
export interface Mention {
  readonly step: string;
  readonly path: Path;
}

/** Gives an `InputError` its place in the pipeline, unless it has one. */
export function faultAt(path: Path, error: unknown, prefix = ""): unknown {
  return isInputError(error) && !(error instanceof PipelineFault)
    ? new PipelineFault(prefix + error.message, path)
    : error;
}

export async function at<T>(path: Path, action: () => T | Promise<T>, prefix = ""): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw faultAt(path, error, prefix);
  }
}

/** Replaces each `{ from: STEP, file: NAME }` by its path in the result folder, and notes the step. */
export function resolveResultFiles(value: unknown, out: string, path: Path, mentions: Mention[]): unknown {
  if (Array.isArray(value))
    return value.map((item, i) => resolveResultFiles(item, out, [...path, i], mentions));
  if (!isMap(value)) return value;
  const { from, file } = value;
  if (
    Object.keys(value).length !== 2 ||
    typeof file !== "string" ||
    (typeof from !== "string" && typeof from !== "number")
  ) {
    return orderedObject(
      Object.entries(value).map(([key, item]) => [
        key,
        resolveResultFiles(item, out, [...path, key], mentions),
      ]),
    );
  }
  if (isAbsolute(file) || normalize(file).split(/[\\/]/).includes("..")) {
    throw new PipelineFault(`"${file}" leads out of the step's folder. Give a path within it.`, [
      ...path,
      "file",
    ]);
  }
  mentions.push({ step: String(from), path: [...path, "from"] });
  return join(out, String(from), file);
}

export function checkMention({ step, path }: Mention, ids: ReadonlySet<string>): string {
  if (ids.has(step)) return step;
  throw new PipelineFault(`There is no step "${step}". ${suggestion(step, [...ids])}`, path);
}

/** `step`, or `step.table`. An id may itself hold a dot. */
export function resolveInput(mention: Mention, ids: ReadonlySet<string>): PlannedInput {
  const dot = mention.step.lastIndexOf(".");
  const step = mention.step.slice(0, dot);
  return dot > 0 && !ids.has(mention.step) && ids.has(step)
    ? { step, table: mention.step.slice(dot + 1) }
    : { step: checkMention(mention, ids) };
}

/** `needs` gives the steps that one must wait for. */
export function refuseCircles(
  steps: ReadonlyMap<string, PlannedStep>,
  needs: (step: PlannedStep) => readonly string[],
): void {
  const cleared = new Set<string>();
  const trail: string[] = [];
  const follow = (id: string): void => {
    const step = steps.get(id);
    if (!step || cleared.has(id)) return;
    if (trail.includes(id)) {
      const others = trail.slice(trail.indexOf(id) + 1).map((other) => `"${other}"`);
      const through = others.length > 0 ? `, through ${listed(others)}` : "";
      throw new PipelineFault(
        `Step "${id}" depends on its own result${through}. Change a "from", or list the step's "ensembles".`,
        step.path,
      );
    }
    trail.push(id);
    needs(step).forEach(follow);
    cleared.add(id);
    trail.pop();
  };
  for (const id of steps.keys()) follow(id);
}
