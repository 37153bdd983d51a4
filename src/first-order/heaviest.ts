// Finds the heaviest derivation in an explanation graph, and has the search make it again.
import type { Condition, GroundRule } from '../explanation/graph.js';
import { groupsOf, heaviestOf, productOf } from '../explanation/sums.js';
import { agree, exceeds, isZero } from '../logic/weight.js';
import type { Task } from '../util/task.js';
import type { Clause } from './clause.js';
import { Fault, Guard } from './guards.js';
import { MOST_STEPS, tooLong } from './limit.js';
import { optionsAt, type Options } from './options.js';
import type { Resolution } from './resolution.js';
import type { SearchState } from './state.js';
import { explain, type Answer, type Note } from './tabled.js';
import { hasFork, weigh } from './total.js';

/** The methods of one derivation, in the search's order. `choose` says how each answer is derived. */
export function* methodsUnder(
  root: Answer,
  choose: (answer: Answer) => GroundRule<Note, never>,
): Task<Clause[]> {
  const clauses: Clause[] = [];
  const pending: Condition<Note, never>[] = [{ atom: root, holds: true }];
  for (let it = pending.pop(), turn = 1; it; it = pending.pop(), turn++) {
    if ('atom' in it)
      for (const part of choose(it.atom).conditions.toReversed()) pending.push(part);
    else if (it.toss !== 'branch' && !(it.toss instanceof Guard)) clauses.push(it.toss);
    if (turn % 1024 === 0) yield;
    // Answers are shared, so a small graph can stand for a derivation that no memory holds.
    if (clauses.length > MOST_STEPS) throw new Fault(tooLong(MOST_STEPS));
  }
  return clauses;
}

/** The end of a heaviest derivation of some answers, and whether another weighs the same. */
export function* heaviestEnd(
  resolution: Resolution,
  answers: readonly Answer[],
): Task<{ end: SearchState | null; isTied: boolean }> {
  const { values, rules } = yield* heaviestOf(groupsOf(answers), weigh);
  const root = answers.reduce((a, b) => (exceeds(values[b.id], values[a.id]) ? b : a));
  let isTied = answers.some((it) => it !== root && agree(values[it.id], values[root.id]));
  const clauses = yield* methodsUnder(root, ({ id, rules: all }) => {
    isTied ||= all.some(
      (it) => it !== rules[id] && agree(productOf(it, weigh, values), values[id]),
    );
    return rules[id];
  });
  return { end: yield* replay(resolution, clauses), isTied: isTied || isZero(values[root.id]) };
}

/** Searches with just these methods, in this order. Only the values that guards choose are left to find. */
function* replay(resolution: Resolution, clauses: readonly Clause[]): Task<SearchState | null> {
  const choices: { options: Options; used: number }[] = [];
  for (let state = resolution.root, used = 0, turn = 1; ; turn++) {
    if (turn % 256 === 0) yield;
    if (state && state.ends !== 'failure' && (!state.clause || state.clause === clauses[used++])) {
      if (state.fault) throw state.fault;
      if (state.ends === 'derivation') return state;
      choices.push({ options: optionsAt(resolution, state), used });
    }
    const choice = choices.at(-1);
    if (!choice) return null;
    [state, used] = [choice.options.next(), choice.used];
    if (choice.options.exhausted) choices.pop();
  }
}

/**
 * The search runs alone for this many yields before tabling starts, since most searches end sooner.
 */
const HEAD_START = 200;
const MOST_FOR_BEST = 500_000;

/**
 * The first answer of `best`. The best-first search and tabling take turns, and the first to finish
 * wins. Tabling drops out if a tie could change the bindings, since only the search knows the order
 * among equals. Only tabling's answer comes with a `resolution`.
 */
export function* bestSooner(
  searching: Task<SearchState | null>,
  newResolution: () => Resolution,
): Task<{ resolution?: Resolution; end: SearchState | null }> {
  const tabling = bestInTable(newResolution);
  for (let turn = 0, hasGivenWay = false; ; turn++, yield) {
    const searched = searching.next();
    if (searched.done) return { end: searched.value };
    if (hasGivenWay || turn < HEAD_START) continue;
    const tabled = tabling.next();
    if (tabled.done && tabled.value) return tabled.value;
    hasGivenWay = !!tabled.done;
  }
}

function* bestInTable(
  newResolution: () => Resolution,
): Task<{ resolution: Resolution; end: SearchState | null } | null> {
  const resolution = newResolution();
  const { database, problem } = resolution;
  try {
    const answers = hasFork(problem) ? null : yield* explain(database, problem, MOST_FOR_BEST);
    if (!answers) return null;
    if (answers.length === 0) return { resolution, end: null };
    const { end, isTied } = yield* heaviestEnd(resolution, answers);
    return !end || (isTied && answers.length > 1) ? null : { resolution, end };
  } catch (error) {
    if (error instanceof Fault) return null;
    throw error;
  }
}
