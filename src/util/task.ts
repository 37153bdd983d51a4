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
