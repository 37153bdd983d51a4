// Lets a built-in do long work, on a machine of its own, a slice at a time.
import type { Frame } from '../machine/machine.js';
import { Uncaught, type PrologMachine } from '../prolog/machine.js';
import { PrologError } from '../terms/errors.js';
import { Compound } from '../terms/term.js';
import type { Task } from '../util/task.js';

export function unsupported(what: string, message: string): never {
  throw new PrologError(message, new Compound('domain_error', ['supported', what]));
}

/** Whether the machine has an answer. */
export function* succeeds(m: PrologMachine): Task<boolean> {
  while ((yield* m.solve()) === 'running') yield;
  if (m.status === 'waiting')
    unsupported('request', 'a model cannot read, consult, trace or halt while it is explained');
  return m.status === 'answer';
}

/** Runs a task between the turns of `m`, and gives its result to `then`. An inner machine's exception becomes one of `m`. */
export function perform<T>(
  m: PrologMachine,
  k: Frame,
  task: Task<T>,
  then: (result: T) => void,
): void {
  const code = (): void => {
    let step;
    try {
      step = task.next();
    } catch (error) {
      if (!(error instanceof Uncaught)) throw error;
      return raiseAgain(m, error);
    }
    if (step.done) return then(step.value);
    [m.next, m.fuel] = [{ code, parent: k }, 0];
  };
  code();
}

function raiseAgain(m: PrologMachine, { ball, words, sites }: Uncaught): void {
  try {
    m.raise(ball, words);
  } catch (error) {
    throw error instanceof Uncaught ? new Uncaught(ball, words, [...sites, ...error.sites]) : error;
  }
}
