// A switch: its outcomes and their probabilities, and how both are read from terms.
import { bound, integer, itemsIn } from '../builtins/builtin.js';
import { valueOf } from '../builtins/numbers.js';
import { isCallable, nameOf } from '../prolog/clause.js';
import type { Database } from '../prolog/database.js';
import { toDouble } from '../terms/arithmetic.js';
import { domainError, resourceError } from '../terms/errors.js';
import { isGround, variantKey } from '../terms/summary.js';
import { argumentsOf, CONS, deref, isCompound, isInteger, type Term } from '../terms/term.js';
import { showTerm } from '../terms/write.js';
import { counted } from '../text/words.js';

export type Key = string | number;

/** The same for equal ground terms. A name or a small integer needs no hash. */
export function keyOf(given: Term): Key {
  const term = deref(given);
  return typeof term === 'string' || typeof term === 'number' ? term : variantKey(term);
}

export interface Switch {
  readonly name: Term;
  readonly outcomes: readonly Term[];
  /** The place of each outcome, by its `keyOf`. */
  readonly places: ReadonlyMap<Key, number>;
  /** It is replaced and never changed, so copies of a program can share it. */
  probabilities: readonly number[];
  /** Whether learning is to leave it alone. */
  isFixed: boolean;
}

const MOST_OUTCOMES = 1_000_000;
const TOLERANCE = 1e-6;

export const shown = (term: Term): string => showTerm(term, { longest: 60 });

/** As a derivation names its table, which quotes a name for itself. */
export const tableName = ({ name }: Switch): string =>
  typeof name === 'string' ? name : shown(name);

/** `1-3` stands for 1, 2 and 3, and `1-5@2` for 1, 3 and 5. Any other term stands for itself. */
function expanded(item: Term): Term[] {
  const [range, step] = isCompound(item, '@', 2) ? argumentsOf(item).map(deref) : [item, 1];
  const ends = isCompound(range, '-', 2) ? argumentsOf(range).map(deref) : [range];
  if (ends.length < 2 || !ends.every(isInteger)) return [item];
  const [low, high, by] = [...ends, integer(step)].map(Number);
  if (by < 1 || low > high) domainError('range', item, `the range ${shown(item)} is empty`);
  const length = Math.floor((high - low) / by) + 1;
  if (length > MOST_OUTCOMES) resourceError(`the range ${shown(item)} has too many outcomes`);
  return Array.from({ length }, (_, at) => low + at * by);
}

export const outcomesIn = (list: Term): Term[] => itemsIn(list).map(deref).flatMap(expanded);

/** `a+b+c` or `a:b:c`, however it is bracketed. */
function operandsOf(term: Term, operator: string): Term[] {
  const top = deref(term);
  return isCompound(top, operator, 2)
    ? argumentsOf(top).flatMap((it) => operandsOf(it, operator))
    : [top];
}

const sumOf = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

function normalised(numbers: readonly number[]): number[] {
  const sum = sumOf(numbers);
  return numbers.map((it) => it / sum);
}

/** Reads a list, a sum, a ratio, `uniform`, `random`, `f_geometric` or `default`. `owner` names what has the outcomes. */
export function distributionOf(
  database: Database,
  given: Term,
  count: number,
  owner: string,
): number[] {
  const term = bound(given);
  const spec = term === 'default' ? (database.flags.get('default_sw') ?? 'uniform') : term;
  const refuse: (message: string) => never = (it) => domainError('distribution', spec, it);
  const by = (weightAt: (at: number) => number): number[] =>
    normalised(Array.from({ length: count }, (_, at) => weightAt(at)));
  if (spec === 'uniform') return by(() => 1);
  if (spec === 'random') return by(() => 1 - database.io.random());
  if (isCallable(spec) && nameOf(spec) === 'f_geometric') {
    const [given = 2, order = 'desc'] = argumentsOf(spec).map(bound);
    const base = toDouble(valueOf(given, database.functions));
    if (!(base > 1) || (order !== 'asc' && order !== 'desc'))
      refuse('f_geometric takes a base above 1, and then asc or desc');
    return by((at) => base ** (order === 'asc' ? at + 1 - count : -at));
  }
  const operator = ['+', ':'].find((it) => isCompound(spec, it, 2));
  if (!operator && !isCompound(spec, CONS, 2))
    refuse(
      `${shown(spec)} is no distribution for ${owner}: give a list, a ratio such as 1:3, uniform or random`,
    );
  const items = operator ? operandsOf(spec, operator) : itemsIn(spec);
  const numbers = items.map((it) => toDouble(valueOf(it, database.functions)));
  const sum = sumOf(numbers);
  if (numbers.length !== count)
    refuse(
      `${owner} has ${counted(count, 'outcome')}, but ${numbers.length} ${numbers.length === 1 ? 'probability is' : 'probabilities are'} given`,
    );
  if (numbers.some((it) => !(it >= 0))) refuse(`a probability of ${owner} is negative`);
  if (operator === ':' && sum > 0 && sum < Infinity) return normalised(numbers);
  if (Math.abs(sum - 1) > TOLERANCE)
    refuse(`the probabilities of ${owner} sum to ${Number(sum.toPrecision(10))}, not 1`);
  return numbers;
}

/** The switch that `values(name, list, setting)` declares. The terms must have no bound variable. */
export function newSwitch(
  database: Database,
  name: Term,
  list: Term,
  setting: Term,
  owner: string,
): Switch {
  const outcomes = outcomesIn(list);
  const places = new Map(outcomes.map((it, at) => [keyOf(it), at]));
  if (outcomes.length === 0 || !isGround(list) || places.size < outcomes.length)
    domainError('outcomes', list, `${owner} needs outcomes that are ground and all different`);
  const [how, spec] = isCompound(setting, '@', 2) ? argumentsOf(setting) : ['set', setting];
  if ((how !== 'set' && how !== 'fix') || isCompound(setting, ',', 2))
    domainError(
      'distribution',
      setting,
      `${shown(setting)} is not supported: problo has no Bayesian learning, so ${owner} takes only set@ or fix@`,
    );
  const probabilities = distributionOf(database, spec, outcomes.length, owner);
  return { name, outcomes, places, probabilities, isFixed: how === 'fix' };
}

/** The place that a number from 0 up to 1 falls on. One with probability 0 is never drawn. */
export function drawn(probabilities: readonly number[], random: number): number {
  for (let at = 0; at < probabilities.length; at++)
    if ((random -= probabilities[at]) < 0) return at;
  return probabilities.findLastIndex((it) => it > 0);
}
