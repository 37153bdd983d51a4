// Finds the step that gave a variable its value.
import { writtenAround } from '../prolog/resolvent.js';
import { argumentsOf, deref, Var, type Binding, type Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { replay, type History } from './history.js';
import { Run, type PortTest } from './run.js';

/** The last variable on the way from a term to its value. */
function lastVariable(term: Term): Var | null {
  let last = null;
  for (; term instanceof Var && term.value !== null; term = term.value) last = term;
  return last;
}

/** A variable of a call, at or a little below its arguments, through which a value came. */
function carrierIn(goal: Term, value: Term, depth = 3): Var | null {
  for (const argument of depth > 0 ? argumentsOf(goal) : []) {
    const found =
      deref(argument) === value
        ? lastVariable(argument)
        : carrierIn(deref(argument), value, depth - 1);
    if (found) return found;
  }
  return null;
}

/**
 * The number of the first port at which a variable of the clause at port `number` had its value. The
 * query is run again, and each port puts a mark on the trail.
 */
export function* originOf(history: History, number: number, name: string): Task<number> {
  const run = new Run(history.asItWas(), history.query);
  const { m } = run;
  const mark: PortTest = (_port, _box, at) => {
    m.keepPoint();
    m.bind(new Var('port', -m.clock), at);
    return false;
  };
  yield* replay(run, mark, number);
  const { box, top } = run.ports.get(number)!;
  return run.at(top!, () => {
    let { activation } = writtenAround(box);
    const term = activation.values.arg(activation.variables.findIndex((it) => it.name === name));
    let variable = lastVariable(term);
    // A value that was only handed down is followed to the call that first had it.
    let called = 1;
    for (let call = activation.box; !variable && call; call = activation.box) {
      [variable, called] = [carrierIn(call.goal, deref(term)), call.called];
      ({ activation } = writtenAround(call));
      if (!activation.values.args.some((it) => deref(it) === deref(term))) break;
    }
    if (!variable) return called;
    let origin = number;
    // A variable that was made and bound between two ports has no entry, but its age tells which.
    for (let it: Binding | null = top; it && it !== variable.binding; it = it.previous) {
      if (it.variable.name !== 'port' || it.variable.id >= 0) continue;
      if (-it.variable.id <= variable.id) break;
      origin = it.value as number;
    }
    return origin;
  });
}
