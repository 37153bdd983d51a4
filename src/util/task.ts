// Work that can be stopped.

/**
 * Work that may take long. It yields often, so that whoever drives it can stop it, and what it
 * yields is the fraction done, where that is known.
 */
export type Task<T> = Generator<number | void, T, void>;

/** A task whose result is already known. */
export function* known<T>(value: T): Task<T> {
  yield;
  return value;
}

/** Runs a short task to its end. */
export function finish<T>(task: Task<T>): T {
  for (let step = task.next(); ; step = task.next()) if (step.done) return step.value;
}

/** Runs a task until `used`, the share of its time that has gone, reaches 1. Undefined if it had not ended. */
export function* until<T>(task: Task<T>, used: () => number): Task<T | undefined> {
  try {
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      const fraction = used();
      if (fraction >= 1) return undefined;
      yield fraction;
    }
  } finally {
    task.return(undefined as T);
  }
}
