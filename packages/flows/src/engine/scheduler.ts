import { InputError } from "@enscope/core";

/** Waits until a condition holds, and lets the other steps go on meanwhile. */
export type Wait = (ready: () => boolean) => Promise<void>;

interface Waiter {
  readonly order: number;
  readonly ready: () => boolean;
  readonly resume: () => void;
}

/**
 * Runs jobs one at a time, each until it ends or waits; the earliest that can go on is next. When all of them
 * wait, `idle` does, or waits for, what they wait for; it returns false if there is nothing. That is how every
 * step that wants frames gets them from one pass.
 */
export async function takeTurns(
  jobs: readonly ((wait: Wait) => Promise<void>)[],
  idle: () => Promise<boolean>,
): Promise<void> {
  const waiters = new Set<Waiter>();
  const unfinished = new Set(jobs.keys());
  const errors: unknown[] = [];
  let turnEnded = (): void => {};

  jobs.forEach((job, order) => {
    const wait: Wait = (ready) =>
      new Promise((resume) => {
        waiters.add({ order, ready, resume });
        turnEnded();
      });
    void wait(() => true)
      .then(() => job((ready) => (ready() ? Promise.resolve() : wait(ready))))
      .catch((error: unknown) => errors.push(error))
      .finally(() => {
        unfinished.delete(order);
        turnEnded();
      });
  });

  while (unfinished.size > 0 && errors.length === 0) {
    const waiting = [...waiters].sort((a, b) => a.order - b.order);
    const next = waiting.find(({ ready }) => ready());
    if (new Set(waiting.map(({ order }) => order)).size < unfinished.size)
      await new Promise<void>((resolve) => (turnEnded = resolve));
    else if (next) {
      waiters.delete(next);
      next.resume();
    } else if (!(await idle())) {
      throw new InputError(
        'Steps and ensembles wait for each other in a circle: a step cannot depend on its own result. List its "ensembles".',
      );
    }
  }
  if (errors.length > 0) throw errors[0];
}
