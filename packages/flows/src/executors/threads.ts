import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { defineExecutor, z, type Executor, type Work } from "@enscope/core";
import type { Tinypool } from "tinypool";
import { settle, type Assignment, type Settled } from "./thread-entry.js";

/** With more threads than this, the main one only hands out tasks and merges results. */
const MOST_WITH_MAIN = 4;
const QUEUED_PER_THREAD = 2;
/** How far, in tasks a thread, the work may run ahead of the result that is next in order. */
const LEAD_PER_THREAD = 12;
/** Starting a thread takes some 300 ms, so none is started for less work than this. */
const WORTH_A_THREAD_MS = 500;

class Threads implements Executor {
  readonly #mainWorks: boolean;
  readonly #size: number;
  #starting?: Promise<Tinypool>;
  #pool?: Tinypool;
  /** How full the workers' queues are, from all runs. */
  #away = 0;
  /** The runs that want to know when a worker has room. */
  readonly #runs = new Set<() => void>();
  /** For each module that the workers were told to load, whether one has done so. */
  readonly #loaded = new Map<string, boolean>();

  /** With `eager`, the workers get tasks from the start, however little there is to do. */
  constructor(
    readonly capacity: number,
    readonly eager: boolean,
  ) {
    this.#mainWorks = capacity <= MOST_WITH_MAIN;
    this.#size = capacity - Number(this.#mainWorks);
  }

  /** Once the pool is there, a task leaves at once, so that it does not wait for this thread's next piece of work. */
  async #send<Result>(assignment: Assignment): Promise<Settled<Result>> {
    this.#starting ??= import("tinypool").then(
      ({ Tinypool }) =>
        new Tinypool({
          filename: new URL("./thread-entry.js", import.meta.url).href,
          minThreads: this.#size,
          maxThreads: this.#size,
          concurrentTasksPerWorker: QUEUED_PER_THREAD,
          useAtomics: false,
        }),
    );
    const pool = (this.#pool ??= await this.#starting);
    const sent = await settle(() => pool.run(assignment) as Promise<Settled<Result>>);
    this.#loaded.set(assignment.module, true);
    setImmediate(() => this.#runs.forEach((wake) => wake()));
    return "result" in sent ? sent.result : sent;
  }

  prepare(module: string, task: unknown): void {
    if (this.#loaded.has(module)) return;
    this.#loaded.set(module, false);
    for (let thread = 0; thread < this.#size; thread++) void this.#send({ module, task });
  }

  async *run<Task, Result>(work: Work<Task, Result>): AsyncGenerator<Result, void> {
    const { tasks, module } = work;
    const results = new Map<number, Settled<Result>>();
    const started = performance.now();
    let [next, delivered] = [0, 0];
    let arrived = (): void => {};
    const mayStart = (): boolean =>
      next < Math.min(tasks.length, delivered + LEAD_PER_THREAD * this.capacity);
    const workersHelp = (): boolean =>
      this.eager ||
      (this.#loaded.get(module) ??
        (next > 0 && ((performance.now() - started) * (tasks.length - next)) / next > WORTH_A_THREAD_MS));
    const handOut = (): void => {
      // Nothing is queued behind the last tasks of a run, since the main thread may be free for it sooner.
      const share = (): number => (tasks.length - next <= this.capacity ? QUEUED_PER_THREAD : 1);
      while (mayStart() && this.#away + share() <= QUEUED_PER_THREAD * this.#size && workersHelp()) {
        const weight = share();
        const index = next++;
        this.#away += weight;
        void this.#send<Result>({ module, task: tasks[index] }).then((settled) => {
          results.set(index, settled);
          this.#away -= weight;
        });
      }
    };

    const wake = (): void => {
      handOut();
      arrived();
    };

    this.#runs.add(wake);
    try {
      while (delivered < tasks.length) {
        handOut();
        const settled = results.get(delivered);
        if (settled) {
          results.delete(delivered++);
          if ("error" in settled) throw Object.assign(new Error(), settled.error);
          yield settled.result;
        } else if (mayStart() && (this.#mainWorks || this.#away === 0)) {
          const index = next++;
          results.set(index, await settle(() => work.here(tasks[index])));
          await nextTurn();
        } else await new Promise<void>((resolve) => (arrived = resolve));
      }
    } finally {
      this.#runs.delete(wake);
    }
  }

  async close(): Promise<void> {
    const pool = this.#starting;
    this.#pool = this.#starting = undefined;
    await (await pool)?.destroy();
  }
}

export const threads = defineExecutor({
  name: "threads",
  summary: "Does the work on this machine's cores",
  options: z.object({}),
  start: (_options, { workers }) => new Threads(workers ?? availableParallelism(), workers !== undefined),
});
