// Reusable, single-headed methods are Horn clauses, so the machine can run them. This makes its goals.
import type { Table } from '../logic/method.js';
import { ONE, times, type Weight } from '../logic/weight.js';
import type { Goal, TestGoal } from '../machine/goal.js';
import { Machine, type Frame, type Procedure } from '../machine/machine.js';
import { FUNCTIONS } from '../terms/arithmetic.js';
import { ORDERS, rangeOf } from '../terms/guard.js';
import { Compound, Var, type Term } from '../terms/term.js';
import type { Link } from '../util/link.js';
import { argumentsOfAtom } from './atoms.js';
import { Fault, Guard, isDone, reach, start, wake } from './guards.js';

/** An atom with its predicate, or a guard, which has none. */
interface Part {
  readonly term: Term;
  readonly copies: number;
  readonly predicate: (Procedure & { readonly shared: boolean }) | null;
}

/** Thrown where the machine meets what only LO's own search can do. */
export class NotHorn extends Error {}

function notHorn(): never {
  throw new NotHorn();
}

export class HornMachine extends Machine {
  /** The derivation's weight so far, and the guards that it has passed undecided. */
  override path: { readonly weight: Weight; readonly passed: Link<Guard> | null } = {
    weight: ONE,
    passed: null,
  };

  constructor() {
    super(true, FUNCTIONS);
  }

  override wake(): boolean {
    return wake(this, notHorn) === null;
  }
}

/** Tries a guard as its clause is entered. The result is `true`, or the guard if it has to wait. */
export function startOf(written: Compound, table?: Table): TestGoal & { result: Var } {
  const { name, args } = written;
  const origin = { written, table };
  return {
    kind: 'test',
    run: (m, ...values) => start(m, new Compound(name, values), origin),
    args,
    pure: true,
    arithmetic: name === 'is' || ORDERS.has(name) ? { name, functions: FUNCTIONS } : undefined,
    result: new Var('', -1),
  };
}

/** What becomes of a waiting guard at its place. */
function pass(m: HornMachine, guard: Guard): boolean | 'choice' {
  const verdict = isDone(guard) || reach(m, guard);
  if (verdict instanceof Fault) throw verdict;
  if (verdict === 'waits') m.path = { ...m.path, passed: { item: guard, next: m.path.passed } };
  return verdict === 'waits' || verdict;
}

const passTest = (m: Machine, guard: Term): boolean =>
  !(guard instanceof Guard) || pass(m as HornMachine, guard) === true;

const BETWEEN: Procedure = {
  code(m: Machine, k: Frame, guard: Term) {
    const verdict = !(guard instanceof Guard) || pass(m as HornMachine, guard);
    if (verdict !== 'choice') return void (verdict && m.proceed(k));
    const { count, valueAt } = rangeOf(guard as Guard);
    m.bind((guard as Guard).status, 'done');
    m.each(k, count, (at) => m.unify((guard as Guard).args[2], valueAt(at)));
  },
};

/** All guards are started first, so a failure wastes nothing. Each is also passed at its place. */
export function goalsOf(parts: readonly Part[], weight: Weight, table?: Table): Goal[] {
  const starts: Goal[] = [];
  const rest = parts.flatMap(({ term, copies, predicate }): Goal[] => {
    if (predicate?.shared || copies > 1) return [{ kind: 'test', run: notHorn, args: [] }];
    if (predicate) return [{ kind: 'call', procedure: predicate, args: argumentsOfAtom(term) }];
    const { name, args } = term as Compound;
    if (name === '=') return (starts.push({ kind: 'unify', args: [args[0], args[1]] }), []);
    const goal = startOf(term as Compound, table);
    starts.push(goal);
    const result = [goal.result];
    return [
      name === 'between'
        ? { kind: 'call', procedure: BETWEEN, args: result }
        : { kind: 'test', run: passTest, args: result, unless: goal.result },
    ];
  });
  const weigh = (m: Machine): boolean => {
    const { path } = m as HornMachine;
    m.path = { weight: times(path.weight, weight), passed: path.passed };
    return true;
  };
  return [
    ...starts,
    ...(weight === ONE ? [] : [{ kind: 'test', run: weigh, args: [] } as const]),
    ...rest,
  ];
}
