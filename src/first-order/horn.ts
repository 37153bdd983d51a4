// Reusable, single-headed methods are Horn clauses, so the machine can run them. This makes its goals.
import { Braces, valuesIn } from '../logic/braces.js';
import type { Table } from '../logic/method.js';
import { ONE, times, type Weight } from '../logic/weight.js';
import type { Goal, TestGoal } from '../machine/goal.js';
import { Machine, type Frame, type Procedure } from '../machine/machine.js';
import { FUNCTIONS } from '../terms/arithmetic.js';
import { ORDERS, rangeOf } from '../terms/guard.js';
import { Compound, listOf, Var, variablesOf, type Term } from '../terms/term.js';
import type { Link } from '../util/link.js';
import { argumentsOfAtom } from './atoms.js';
import { Fault, Guard, isDone, reach, start, wake } from './guards.js';
import { eachSolution, type RunBraces } from './solutions.js';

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

  constructor(readonly runBraces: RunBraces) {
    super(true, FUNCTIONS);
  }

  /** Notes a guard that is still undecided at its place. */
  passOver(guard: Guard): void {
    this.path = { ...this.path, passed: { item: guard, next: this.path.passed } };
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

/**
 * Tries a waiting guard at its place in the body. If it is still undecided, it is recorded in the
 * path, and the clause goes on.
 */
export function pass(m: HornMachine, guard: Guard): boolean | 'choice' {
  const verdict = isDone(guard) || reach(m, guard);
  if (verdict instanceof Fault) throw verdict;
  if (verdict === 'waits') m.passOver(guard);
  return verdict === 'waits' || verdict;
}

const passTest = (m: Machine, guard: Term): boolean =>
  pass(m as HornMachine, guard as Guard) === true;

const BETWEEN: Procedure = {
  code(m: Machine, k: Frame, guard: Term) {
    const verdict = !(guard instanceof Guard) || pass(m as HornMachine, guard);
    if (verdict !== 'choice') return void (verdict && m.proceed(k));
    const { count, valueAt } = rangeOf(guard as Guard);
    m.bind((guard as Guard).status, 'done');
    m.each(k, count, (at) => m.unify((guard as Guard).args[2], valueAt(at)));
  },
};

const BRACES: Procedure = {
  code(machine: Machine, k: Frame, term: Term) {
    const [m, guard] = [machine as HornMachine, term as Guard];
    if (pass(m, guard) !== 'choice') return m.proceed(k);
    m.bind(guard.status, 'done');
    eachSolution(m, k, m.runBraces(guard.origin.written as Braces, valuesIn(guard)));
  },
};

const isFree = (_: Machine, term: Term): true | 0 => (term instanceof Var && !term.watchers) || 0;

/**
 * Whether a guard only names a result, as in `size(T, M), N is M + 1`. While N is unbound and no other
 * guard waits for it, this one can cut nothing short, so it need not be started before its place.
 */
function namesResult(parts: readonly Part[], at: number, head: readonly Term[]): boolean {
  const { name, args } = parts[at].term as Compound;
  if (name !== 'is' || !(args[0] instanceof Var)) return false;
  const variablesIn = (keep: (part: Part, place: number) => boolean): Var[] =>
    variablesOf(listOf(parts.filter(keep).map(({ term }) => term)));
  const before = variablesIn(({ predicate }, place) => !!predicate && place < at);
  const [given, guarded] = [
    variablesOf(listOf(head)),
    variablesIn(({ predicate }, place) => !predicate && place !== at),
  ];
  const isResult = (it: Var): boolean =>
    before.includes(it) && !given.includes(it) && !guarded.includes(it);
  return ![...before, ...guarded].includes(args[0]) && variablesOf(args[1]).some(isResult);
}

/**
 * Each guard is tried as the clause is entered, so that it can fail early. One that had to wait is
 * tried again at its place in the body.
 */
export function goalsOf(
  head: readonly Term[],
  parts: readonly Part[],
  weight: Weight,
  table?: Table,
): Goal[] {
  const starts: Goal[] = [];
  const rest = parts.flatMap(({ term, copies, predicate }, at): Goal[] => {
    if (predicate?.shared || copies > 1) return [{ kind: 'test', run: notHorn, args: [] }];
    if (predicate) return [{ kind: 'call', procedure: predicate, args: argumentsOfAtom(term) }];
    const { name, args } = term as Compound;
    if (name === '=') return (starts.push({ kind: 'unify', args: [args[0], args[1]] }), []);
    const goal = startOf(term as Compound, table);
    const passing = {
      kind: 'test',
      run: passTest,
      args: [goal.result],
      unless: goal.result,
    } as const;
    if (!namesResult(parts, at, head)) {
      starts.push(goal);
      if (term instanceof Braces) return [{ kind: 'call', procedure: BRACES, args: passing.args }];
      return [
        name === 'between' ? { kind: 'call', procedure: BETWEEN, args: passing.args } : passing,
      ];
    }
    const free = {
      kind: 'test',
      run: isFree,
      args: [args[0]],
      pure: true,
      result: new Var('', -1),
    } as const;
    starts.push(free, { ...goal, arithmetic: undefined, result: undefined, unless: free.result });
    return [goal, passing];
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
