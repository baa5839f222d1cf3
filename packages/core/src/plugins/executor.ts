import type { z } from "zod";
import { described, type Description } from "./definition.js";

/** Tasks that can be done anywhere and in any order. Tasks and their results are plain values. */
export interface Work<Task = unknown, Result = unknown> {
  readonly tasks: readonly Task[];
  /** The URL of a module whose default export does one task. */
  readonly module: string;
  /** Set if this thread has other things to do meanwhile, so that even a single task is worth sending away. */
  readonly background?: boolean;
  /** Does a task in this thread, where its inputs are already open. */
  here(task: Task): Promise<Result>;
}

export interface Executor {
  /** How many tasks it does at once. */
  readonly capacity: number;
  /** A hint that much work for this module is coming, so that workers can start meanwhile. */
  prepare?(module: string, task: unknown): void;
  /** The results, in the order of the tasks. */
  run<Task, Result>(work: Work<Task, Result>): AsyncIterable<Result>;
  close(): Promise<void>;
}

export interface ExecutorContext {
  /** The number of threads that the user asked for, if any. */
  readonly workers?: number;
  /** The result folder. */
  readonly folder: string;
}

interface ExecutorParts<Options> {
  start(options: Options, context: ExecutorContext): Executor;
}

export interface ExecutorDefinition extends Description, ExecutorParts<unknown> {
  readonly kind: "executor";
}

export function defineExecutor<Schema extends z.ZodObject>(
  definition: Description<Schema> & ExecutorParts<z.output<Schema>>,
): ExecutorDefinition {
  return described("executor", definition);
}
