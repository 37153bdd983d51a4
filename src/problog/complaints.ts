// The grounder's error messages, and the checks on each instance of a probabilistic clause.
import { valueOf } from '../builtins/numbers.js';
import { toDouble } from '../terms/arithmetic.js';
import { PrologError } from '../terms/errors.js';
import { isGround } from '../terms/summary.js';
import { Tally } from '../logic/bag.js';
import { AS_WRITTEN } from '../logic/method.js';
import { listOf, substitute, variablesOf, type Term } from '../terms/term.js';
import { showWeight, weight } from '../logic/weight.js';
import { libraryEntries } from '../prolog/library.js';
import { cite, refuse, type Span } from '../syntax/diagnostic.js';
import { nearest } from '../syntax/suggest.js';
import { oneOf } from '../text/words.js';
import { Numeral, PYTHON } from './arithmetic.js';
import type { Toss } from './ground-program.js';
import { isShared, problogLibrary } from './library.js';
import { functorOf, placeIn, type Model } from './model.js';
import { indicatorOf, showGoalTerm } from './operators.js';
import type { Definition, Subgoal } from './definitions.js';
import { refuseUnsupported } from './unsupported.js';

const BRIEF = 70;

/** The user's own clause nearest to this one, since the library's lines are in no file. */
export function placeOfCall(caller: Subgoal['caller'], name: string, otherwise: Span): Span {
  while (caller && (caller.definition.rule.inLibrary || caller.definition.order < 0))
    caller = caller.call.caller;
  return caller ? placeIn(caller.definition.rule, name) : otherwise;
}

export function refuseUnknown(goal: Term, { definitions }: Model, at: Span): never {
  const name = functorOf(goal);
  for (const each of [name, indicatorOf(goal)]) refuseUnsupported(each, at);
  const known = [
    ...definitions.keys(),
    ...problogLibrary().keys(),
    ...[...libraryEntries().keys()].filter(isShared),
  ];
  const bare = (indicator: string): string => indicator.replace(/\/\d+$/, '');
  const own = nearest(name, [...definitions.keys()].map(bare));
  // Every name of one letter is one edit from every other.
  const near = (own.length > 0 ? own : nearest(name, known.map(bare))).filter(
    (it) => name.length > 1 || it === name,
  );
  const hint =
    near.length > 0
      ? ` Did you mean ${oneOf(known.filter((it) => near.includes(bare(it))).slice(0, 3))}?`
      : '';
  return refuse(`there is no clause for ${indicatorOf(goal)}.${hint}`, at);
}

/**
 * Refuses `outer`, which runs as Prolog, for calling a goal with an uncertain `answer`; or, if that
 * is null, a goal in a cycle with it.
 */
export function refuseUncertain(answer: Term | null, outer: Term, model: Model, at: Span): never {
  const name = indicatorOf(outer);
  const what = /^\*?->\/2$/.test(name)
    ? 'the condition of an if-then-else'
    : model.definitions.has(name)
      ? `${name}, which cuts or commits,`
      : name;
  return refuse(
    answer === null
      ? `${what} cannot depend on the goal that it is to decide`
      : `${what} must reach no weight, and ${showGoalTerm(answer, BRIEF)} is uncertain. Give each case a clause of its own, with \\+ for the other`,
    at,
  );
}

export function refuseEndless(latest: Subgoal, cause: string, at: Span): never {
  const chain: Subgoal[] = [];
  for (
    let call: Subgoal | undefined = latest;
    call && chain.length < 2000;
    call = call.caller?.call
  )
    chain.push(call);
  const busiest = chain.reduce((a, b) => (b.answers.length > a.answers.length ? b : a));
  const counts = new Tally(chain.map(({ goal }) => ({ item: indicatorOf(goal), copies: 1 })));
  const repeating = chain
    .filter(({ goal }) => counts.count(indicatorOf(goal)) > 2)
    .slice(0, 3)
    .reverse();
  const show = (terms: readonly Term[], separator: string): string =>
    terms.map((it) => showGoalTerm(it, BRIEF / 2)).join(separator);
  const what =
    busiest.answers.length > 500 || repeating.length === 0
      ? `The call ${show([busiest.goal], '')} keeps finding answers: ${show(
          busiest.answers.slice(0, 3).map(({ term }) => term),
          ', ',
        )}, …`
      : `These calls repeat: ${show(
          repeating.map(({ goal }) => goal),
          ' → ',
        )} → …`;
  return refuse(
    `grounding does not end: it is past ${cause}. ${what}`,
    placeOfCall(latest.caller, functorOf(latest.goal), at),
  );
}

export const weightOf = (term: Term): number =>
  term instanceof Numeral ? term.written : toDouble(valueOf(term, PYTHON));

/** The instance of a probabilistic clause that its variables' values make. */
export function tossOf(
  id: number,
  call: Subgoal,
  definition: Definition,
  values: readonly Term[],
  at: Span,
): Toss {
  const { rule } = definition;
  const [heads, weights] = [rule.heads, rule.weights!].map((terms) =>
    terms.map((term) => substitute(term, (variable) => values[variable.id])),
  );
  const place = (): Span => placeOfCall({ call, definition }, '', at);
  const inHeads = variablesOf(listOf(rule.heads));
  const open = [...inHeads, ...(rule.tunable?.variables ?? [])].find(
    ({ id: slot }) => !isGround(values[slot]),
  );
  if (open) {
    const caller =
      call.caller && call.caller.definition.order >= 0
        ? `, from ${cite(placeOfCall(call.caller, '', at))}`
        : '';
    refuse(
      `a probabilistic clause must be ground once its body is proved, and ${AS_WRITTEN.nameOf!(open)} is not. The call was ${showGoalTerm(call.goal, BRIEF)}${caller}`,
      place(),
    );
  }
  const numbers = weights.map((it) => {
    try {
      const p = weightOf(it);
      return p >= 0 && p <= 1 + 1e-9
        ? Math.min(1, p)
        : refuse(
            `a probability lies between 0 and 1, and that of ${showGoalTerm(heads[weights.indexOf(it)], BRIEF)} is ${p}`,
            place(),
          );
    } catch (error) {
      if (!(error instanceof PrologError)) throw error;
      return refuse(
        `cannot evaluate the probability ${showGoalTerm(it, BRIEF)}: ${error.message}`,
        place(),
      );
    }
  });
  const sum = numbers.reduce((a, b) => a + b);
  if (sum > 1 + 1e-6)
    refuse(
      `the weights of this disjunction sum to ${showWeight(weight(sum))}, which is over 1`,
      place(),
    );
  const shown = new Set([...inHeads, ...variablesOf(listOf(rule.weights!))]);
  const others = rule.variables
    .filter((it) => !shown.has(it) && isGround(values[it.id]))
    .map((it) => `${AS_WRITTEN.nameOf!(it)}=${showGoalTerm(values[it.id], 20)}`);
  const written = sum > 1 ? numbers.map((p) => p / sum) : numbers;
  if (!rule.tunable) return { id, rule, heads, weights: written, others };
  const parameter = rule.tunable.parameterOf(values, written);
  return { id, rule, heads, weights: rule.tunable.weightsOf(parameter), others, parameter };
}
