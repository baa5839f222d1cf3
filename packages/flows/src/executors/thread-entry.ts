// What each worker thread runs. It imports nothing, so that a thread loads only what its tasks need.

export interface Assignment {
  readonly module: string;
  readonly task: unknown;
}

/** An error loses its name between threads, so it travels as plain values. */
export type Settled<Result> =
  { readonly result: Result } | { readonly error: Pick<Error, "name" | "message" | "stack"> };

export async function settle<Result>(action: () => Promise<Result>): Promise<Settled<Result>> {
  try {
    return { result: await action() };
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { error: { name, message, stack } };
  }
}

let queue: Promise<unknown> = Promise.resolve();

/** A thread is sent its next task early, so that it never waits, but does one at a time. */
export default function runAssignment({ module, task }: Assignment): Promise<Settled<unknown>> {
  const run = async (): Promise<unknown> =>
    ((await import(module)) as { default: (task: unknown) => unknown }).default(task);
  const settled = queue.then(() => settle(run));
  queue = settled;
  return settled;
}
