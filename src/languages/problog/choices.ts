// The choices that a watched ProbLog proof makes: at a probabilistic clause, and to settle `\+` and `findall`.
import { valueOf } from '../../builtins/numbers.js';
import type { Goal, Test } from '../../machine/goal.js';
import type { Code, Frame, Machine } from '../../machine/machine.js';
import { Numeral, PYTHON } from '../../problog/arithmetic.js';
import type { Rule } from '../../problog/ground-program.js';
import { showGoalTerm } from '../../problog/operators.js';
import type { Choice, Watcher } from '../../prolog/watcher.js';
import { toDouble } from '../../terms/arithmetic.js';
import { variantKey } from '../../terms/summary.js';
import { Compound, listOf, renamed, substitute, Var, type Term } from '../../terms/term.js';

export const watcherOf = (m: Machine): Watcher => m.watcher as Watcher;

/** One outcome of a ground instance of a probabilistic clause. */
interface Outcome extends Choice {
  /** Each of its heads, and then none of them. */
  readonly all: readonly Outcome[];
}

/** Weights that leave less than this add up to 1. */
const ROUNDING = 1e-12;

/** The choice of a head, in the instance of a clause whose variables have these values. */
export function choiceFor(rule: Rule, values: readonly Term[], head: number): Choice {
  const instance = (term: Term): Term =>
    substitute(term, (it) => values[rule.variables.indexOf(it)]);
  const written = rule.weights!.map((it) =>
    it instanceof Numeral ? it.written : toDouble(valueOf(instance(it), PYTHON)),
  );
  const weights = rule.tunable?.weightsOf(rule.tunable.parameterOf(values, written)) ?? written;
  const heads = rule.heads.map((it) => showGoalTerm(renamed(instance(it)), 200));
  const none = weights.reduce((left, weight) => left - weight, 1);
  const texts = [...heads, heads.length > 1 ? `\\+(${heads.join('; ')})` : `\\+${heads[0]}`];
  const key = variantKey(new Compound('', values));
  const all: Outcome[] = [];
  for (const [outcome, weight] of [...weights, none < ROUNDING ? 0 : none].entries())
    all.push({ of: rule, key, outcome, weight, text: texts[outcome], all });
  return all[head];
}

/** The proofs of a goal, each with the choices that it added to the path. */
class Proofs extends Compound {
  readonly found: { readonly item: Term; readonly needs: readonly Outcome[] }[] = [];

  constructor(readonly before: number) {
    super('', []);
  }
}

/**
 * Collects every proof of some goals, and then runs `settle`. With `untilSure`, it fails at once if
 * a proof needs no choice, as `\+` must.
 */
function afterProofs(
  goals: Goal[],
  item: Term,
  untilSure: boolean,
  settle: Code,
  ...args: Term[]
): Goal[] {
  const [proofs, mark] = [new Var('', -1), new Var('', -1)];
  const start: Test = (m) => new Proofs(watcherOf(m).choices().length);
  const note: Test = (m, bag, value) => {
    const { found, before } = bag as Proofs;
    const needs = watcherOf(m).choices().slice(before) as Outcome[];
    found.push({ item: renamed(value, m.clock), needs });
    return untilSure && needs.length === 0;
  };
  const branches: Goal[][] = [
    [
      ...goals,
      { kind: 'test', run: note, args: [proofs, item] },
      { kind: 'cut', mark },
      { kind: 'test', run: () => false, args: [] },
    ],
    [{ kind: 'call', procedure: { code: settle }, args: [proofs, ...args] }],
  ];
  return [
    { kind: 'test', run: start, args: [], result: proofs },
    { kind: 'or', mark, branches },
  ];
}

/**
 * Makes further choices, in each possible way, until every proof holds or is ruled out. `use` gets
 * the items of those that hold; with `untilOne`, as soon as there is one.
 */
function decide(
  m: Machine,
  k: Frame,
  proofs: Proofs['found'],
  untilOne: boolean,
  use: (items: Term[]) => boolean,
): void {
  const watcher = watcherOf(m);
  const made = watcher.choices();
  const madeFor = (wanted: Choice): Choice | undefined =>
    made.find((it) => it.of === wanted.of && it.key === wanted.key);
  const left = proofs
    .filter(({ needs }) => needs.every((it) => (madeFor(it) ?? it).outcome === it.outcome))
    .map(({ item, needs }) => ({ item, needs: needs.filter((it) => !madeFor(it)) }));
  const held = left.filter(({ needs }) => needs.length === 0).map(({ item }) => item);
  const open = left.find(({ needs }) => needs.length > 0)?.needs[0];
  if (!open || (untilOne && held.length > 0)) return void (use(held) && m.proceed(k));
  // Under `\+`, an outcome that would complete a proof is bound to fail, so it is not tried.
  const completes = ({ of, key, outcome }: Choice): boolean =>
    left.some(({ needs }) =>
      needs.every((it) => it.of === of && it.key === key && it.outcome === outcome),
    );
  const outcomes = open.all.filter((it) => it.weight > 0 && !(untilOne && completes(it)));
  const again = { code: () => decide(m, k, left, untilOne, use), parent: k };
  m.each(again, outcomes.length, (at) => watcher.choose(outcomes[at]));
}

/** `\+`, given the goals under it. It holds once for each way to rule out all their proofs. */
export function negation(goals: Goal[]): Goal[] {
  return afterProofs(goals, '', true, (m, k, proofs) =>
    decide(m, k, (proofs as Proofs).found, true, (held) => held.length === 0),
  );
}

export const COLLECTS = /^(findall|all|all_or_none)\/3$/;

/** `findall` and its kin give each list that the choices allow. */
export function collecting({ name, args }: Compound, goals: Goal[]): Goal[] {
  const settle: Code = (m, k, proofs, list) =>
    decide(m, k, (proofs as Proofs).found, false, (held) => {
      const items =
        name === 'findall' ? held : [...new Map(held.map((it) => [variantKey(it), it])).values()];
      return (name !== 'all' || items.length > 0) && m.unify(list, listOf(items));
    });
  return afterProofs(goals, args[0], false, settle, args[2]);
}
