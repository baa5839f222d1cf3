// Gets each step's result, from the cache or by running it, and writes its files.
import { posix } from "node:path";
import { InputError, suggestion, type Executor, type StepResult, type Warn } from "@enscope/core";
import {
  checkedInputs,
  inputKind,
  runStep,
  stepContext,
  type AnyInputs,
  type Pass,
  type Runtime,
} from "@enscope/core/engine";
import { openSource } from "@enscope/io/engine";
import type { Plan, PlannedStep } from "../pipeline/plan.js";
import { at, faultAt } from "../pipeline/references.js";
import type { DerivedFiles } from "../results/derived-files.js";
import { resultFiles, tableNamed, writtenTables } from "../results/result-files.js";
import { PendingFile, type ResultFolder, type WrittenFiles } from "../results/result-folder.js";
import { digest, enscopeVersion } from "../results/stamps.js";
import { StepCache, type StepRecord } from "../results/step-cache.js";
import type { Listener } from "./events.js";
import { scan } from "./scanner.js";
import { takeTurns, type Wait } from "./scheduler.js";
import { note, pluginStamp, Sources, type Reader } from "./sources.js";
import type { StepOutcome } from "./step-outcome.js";

export interface Workplace {
  readonly folder: ResultFolder;
  readonly derived: DerivedFiles;
  readonly executor: Executor;
  readonly listen: Listener;
  /** Tells a warning, once. */
  readonly warn: Warn;
}

type Made = Pick<StepOutcome, "result" | "record">;

class StepRunner {
  readonly outcomes = new Map<string, StepOutcome>();
  readonly #sources: Sources;
  /** The passes that wait for the next scan. */
  readonly #passes = new Set<Pass>();
  readonly #appended = new Map<string, PendingFile>();

  constructor(
    readonly plan: Plan,
    readonly place: Workplace,
  ) {
    this.#sources = new Sources(plan, place.folder, (id) => this.outcomes.has(id), place.warn);
    for (const { files, after } of plan.ensembles.values())
      if (after.length === 0) for (const file of files) place.folder.protect(file);
  }

  async runAll(): Promise<void> {
    const jobs = [...this.plan.steps.values()].map(
      (step) => (wait: Wait) => at(step.path, () => this.#obtain(step, wait), `Step "${step.id}": `),
    );
    try {
      await takeTurns(jobs, async () => {
        if (this.#passes.size === 0) return false;
        await scan([...this.#passes], this.place.executor, this.place.listen);
        this.#passes.clear();
        return true;
      });
    } finally {
      for (const file of this.#appended.values()) file.discard();
    }
  }

  async #obtain(step: PlannedStep, wait: Wait): Promise<void> {
    await wait(() => step.after.every((id) => this.outcomes.has(id)));
    const started = performance.now();
    const options = step.options(step.flow === undefined ? undefined : this.outcomes.get(step.flow)?.result);
    const inputs = this.#inputsOf(step);
    const sources = [...step.inputs].map(([name, input]) => [
      name,
      input.table,
      this.outcomes.get(input.step)?.key,
    ]);
    const key = digest([
      enscopeVersion(),
      step.id,
      step.definition.name,
      pluginStamp(step.definition),
      options,
      sources,
      this.plan.folder,
    ]);
    const cache = new StepCache(this.place.folder, step.id);
    const earlier = cache.record();
    const kept = earlier?.key === key ? await this.#restore(step, cache, earlier, wait) : undefined;
    const { result, record } = kept ?? (await this.#make(step, { key, options, inputs }, cache, wait));
    this.outcomes.set(step.id, {
      step,
      options,
      inputs,
      result,
      record,
      key: digest([key, record.uses]),
      cached: kept !== undefined,
    });
    this.place.listen({
      type: "step",
      id: step.id,
      cached: kept !== undefined,
      seconds: (performance.now() - started) / 1000,
    });
  }

  #inputsOf({ inputs, definition }: PlannedStep): AnyInputs {
    const given = [...inputs].map(([name, { step, table }]) => {
      const { result } = this.outcomes.get(step) as StepOutcome;
      const value =
        inputKind(definition.inputs?.[name] ?? "table").kind === "result"
          ? result
          : tableNamed(result, table);
      if (value) return [name, value] as const;
      throw new InputError(
        `"${step}" has no table${table === undefined ? "" : ` "${table}"`}. ${suggestion(table ?? "", [...writtenTables(result).keys()])}`,
      );
    });
    return checkedInputs(definition.inputs, Object.fromEntries(given));
  }

  async #restore(
    step: PlannedStep,
    cache: StepCache,
    record: StepRecord,
    wait: Wait,
  ): Promise<Made | undefined> {
    for (const use of record.uses)
      if ((await this.#sources.stampOf(use, step, wait)) !== use[2]) return undefined;
    const result = this.place.folder.intact(record.outputs) ? cache.result(record) : undefined;
    if (!result) return undefined;
    for (const [kind, path] of record.uses) if (kind === "file") this.place.folder.protect(path);
    for (const message of record.ensembles.flatMap(({ warnings }) => warnings)) this.place.warn(message);
    for (const message of record.warnings) this.place.warn(`Step "${step.id}": ${message}`);
    return { result, record };
  }

  async #make(
    step: PlannedStep,
    { key, options, inputs }: Pick<StepOutcome, "key" | "options" | "inputs">,
    cache: StepCache,
    wait: Wait,
  ): Promise<Made> {
    const warnings = new Set<string>();
    const warn: Warn = (message) => {
      warnings.add(message);
      this.place.warn(`Step "${step.id}": ${message}`);
    };
    const reader: Reader = { wait, warn, uses: new Map(), chain: [] };
    const appended: string[] = [];
    const runtime = this.#runtime(step, reader, appended);
    const { definition } = step;
    const result =
      definition.kind === "flow"
        ? ((await definition.run?.(stepContext(runtime, inputs), options)) ?? { tables: {} })
        : await runStep(definition, options, inputs, runtime);

    const outputs = this.#write(step, result, appended, cache.record()?.outputs ?? {});
    const uses = [...reader.uses.values()];
    const ensembles = uses.flatMap(([kind, name]) => (kind === "ensemble" ? this.#sources.facts(name) : []));
    return { result, record: cache.save(result, { key, uses, outputs, warnings: [...warnings], ensembles }) };
  }

  /** Writes the new files, and removes those of the earlier result that the new one lacks. */
  #write(
    step: PlannedStep,
    result: StepResult,
    appended: readonly string[],
    earlier: WrittenFiles,
  ): WrittenFiles {
    const { folder, derived } = this.place;
    derived.outdate(step.id);
    const outputs: WrittenFiles = {};
    for (const [name, content] of resultFiles(result))
      outputs[fileIn(step, name)] = folder.write(fileIn(step, name), content);
    for (const file of appended) {
      this.#appended.get(file)?.commit();
      outputs[file] = folder.stamp(file);
    }
    folder.remove(Object.fromEntries(Object.entries(earlier).filter(([file]) => !(file in outputs))));
    return outputs;
  }

  #runtime(step: PlannedStep, reader: Reader, appended: string[]): Runtime {
    const sources = this.#sources;
    return {
      id: step.id,
      warn: reader.warn,
      ...sources.surroundings(reader),
      ensembleNames: () => {
        note(reader, ["ensembles", "", digest(sources.ensembleNames(step))]);
        return sources.ensembleNames(step);
      },
      findFiles: (pattern) => sources.findFiles(pattern, reader),
      openFile: (path) => openSource(sources.file(path, reader)),
      uses: (definition) => note(reader, ["step", definition.name, pluginStamp(definition)]),
      scan: (pass) => {
        const receive: Pass["receive"] = async (...delivery) => {
          try {
            await pass.receive(...delivery);
          } catch (error) {
            throw faultAt(step.path, error, `Step "${step.id}": `);
          }
        };
        const own = { ...pass, receive };
        this.#passes.add(own);
        return reader.wait(() => !this.#passes.has(own));
      },
      append: (name, content) => {
        const file = fileIn(step, name);
        if (!this.#appended.has(file)) {
          this.#appended.set(file, new PendingFile(this.place.folder.target(file)));
          appended.push(file);
        }
        this.#appended.get(file)?.write(content);
        return Promise.resolve();
      },
    };
  }
}

function fileIn({ id }: PlannedStep, name: string): string {
  const file = posix.join(id, name.replaceAll("\\", "/"));
  if (file.startsWith(`${id}/`)) return file;
  throw new InputError(
    `The file name "${name}" leads out of the step's folder. Rename what it is named after.`,
  );
}

/** The outcomes, in the order of the plan. */
export async function runSteps(plan: Plan, place: Workplace): Promise<StepOutcome[]> {
  const runner = new StepRunner(plan, place);
  await runner.runAll();
  return [...plan.steps.keys()].map((id) => runner.outcomes.get(id) as StepOutcome);
}
