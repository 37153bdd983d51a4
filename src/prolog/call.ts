// Runs a goal that is only known at run time.
import type { Builtin, IoMachine } from '../builtins/builtin.js';
import { compile } from '../machine/compile.js';
import type { Frame } from '../machine/machine.js';
import { resourceError, typeError } from '../terms/errors.js';
import { argumentsOf, Compound, deref, Var, type Term } from '../terms/term.js';
import { goalPlaces, goalsOf } from './body.js';
import {
  arityOf,
  goalOf,
  isBody,
  isCallable,
  nameOf,
  unqualified,
  type Callable,
} from './clause.js';
import type { Database } from './database.js';

/** A goal with more parts than this is probably cyclic. */
const MOST_GOALS = 100_000;

/** Runs a predicate or a built-in. A control construct, such as a conjunction, has to go to `callBody`. */
export function callDirectly(
  m: IoMachine,
  k: Frame,
  found: Builtin | ReturnType<Database['definition']>,
  args: readonly Term[],
): void {
  if (!('form' in found)) return found.code(m, k, ...args);
  const values = args.map(deref);
  if (found.code) found.code(m, k, ...values);
  else if (found.test!(m, ...values)) m.proceed(k);
}

/**
 * Compiles a goal and runs it. Code is cached by the goal's shape: `a(1), \+ b(X, 2)` has the shape
 * `a(_), \+ b(_, _)`. So a loop that builds such goals compiles only once.
 */
export function callBody(m: IoMachine, k: Frame, database: Database, goal: Callable): void {
  const values: Term[] = [];
  let key = '';
  const placesIn = (part: Callable): readonly number[] =>
    (!database.find(nameOf(part), arityOf(part)) && goalPlaces(part)) || [];
  const pending: [term: Term, isGoal: boolean][] = [[goal, true]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const part = next[1] ? unqualified(next[0]) : null;
    if (part === null || !isCallable(part)) {
      values.push(next[0]);
      key += part === null ? '' : '_';
      continue;
    }
    const [name, args, places] = [nameOf(part), argumentsOf(part), placesIn(part)];
    key += `${name.length},${args.length},${name}`;
    if (key.length > 10 * MOST_GOALS) resourceError('the goal is too long');
    for (let at = args.length - 1; at >= 0; at--) pending.push([args[at], places.includes(at)]);
  }
  if (key.includes('_') && !isBody(goal)) typeError('callable', goal);
  let code = database.shapes.get(key);
  if (!code) {
    const variables: Var[] = [];
    const shapeOf = (term: Term, isGoal: boolean): Term => {
      const part = isGoal ? unqualified(term) : null;
      if (part === null || !isCallable(part)) return variables[variables.push(new Var('_', 0)) - 1];
      const places = placesIn(part);
      return goalOf(
        nameOf(part),
        argumentsOf(part).map((it, at) => shapeOf(it, places.includes(at))),
      );
    };
    const body = goalsOf(shapeOf(goal, true), null, database);
    code = compile([{ args: [goalOf('', variables)], body }], null, m.occursCheck);
    if (database.shapes.size < 10_000) database.shapes.set(key, code);
  }
  m.cutBarrier = m.choice.clock;
  code(m, k, values.length === 0 ? '' : new Compound('', values));
}
