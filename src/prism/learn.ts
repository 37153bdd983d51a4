// `learn/1`: fits the switches to some observed goals, by EM over their explanation graph.
import { bound, integer, itemsIn } from '../builtins/builtin.js';
import { valueOf } from '../builtins/numbers.js';
import { FlatGraph } from '../explanation/counts.js';
import { em, type EStep, type Fit } from '../learning/em.js';
import { toDouble } from '../terms/arithmetic.js';
import { domainError } from '../terms/errors.js';
import { variantKey } from '../terms/summary.js';
import { argumentsOf, Compound, Float, isCompound, listOf, type Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import type { PrismDatabase } from './database.js';
import { unsupported } from './inner.js';
import { explainEach } from './search.js';
import { distributionOf, shown, type Switch } from './switch.js';

/** Each distinct goal, with how often it was seen. An item may be `count(Goal, N)`. */
function observationsIn(program: PrismDatabase, list: Term): { goal: Term; times: number }[] {
  const found = new Map<string, { goal: Term; times: number }>();
  for (const item of itemsIn(list).map(bound)) {
    const isCounted = isCompound(item, 'count', 2) && !program.search.probabilistic.has('count/2');
    const [goal, count] = isCounted ? argumentsOf(item) : [item, 1];
    const times = Number(integer(count));
    if (times < 0) domainError('not_less_than_zero', count, `${shown(item)} has a negative count`);
    if (times === 0) continue;
    const key = variantKey(bound(goal));
    found.set(key, { goal, times: times + (found.get(key)?.times ?? 0) });
  }
  if (found.size === 0) domainError('goals', list, 'there is no goal to learn from');
  return [...found.values()];
}

/** `settings` are the flags `learn_mode`, `init`, `epsilon`, `max_iterate`, `restart` and `default_sw_d`. Returns the statistics. */
export function* learn(program: PrismDatabase, list: Term, settings: Term): Task<Term> {
  const [mode, init, ...numbers] = itemsIn(settings).map(bound);
  if (mode !== 'ml' && mode !== 'params')
    unsupported(
      'learn_mode',
      `learn_mode ${shown(mode)} is not supported: problo has no Bayesian learning or Viterbi training`,
    );
  const [epsilon, mostRounds, restarts, prior] = numbers.map((it) =>
    toDouble(valueOf(it, program.functions)),
  );
  const observed = observationsIn(program, list);
  const { roots, groups } = yield* explainEach(
    program.search,
    observed.map(({ goal }) => goal),
  );
  const failed = roots.find(({ rules }) => rules.length === 0);
  if (failed) domainError('possible_goal', failed.term, `${shown(failed.term)} has no explanation`);
  const graph = new FlatGraph(groups.flat(), (it: Switch) => it.outcomes.length);
  const { choices, logs, uses } = graph;
  const goals = roots.map((root, at) => [root, observed[at].times] as const);
  const free = [...choices.keys()].filter(({ isFixed }) => !isFixed);
  for (const [it, place] of choices) logs.set(it.probabilities.map(Math.log), place);
  const counts = free.map((it) => uses.subarray(choices.get(it)).subarray(0, it.outcomes.length));
  const expect: EStep = function* (rows) {
    rows.forEach((row, at) => logs.set(row.map(Math.log), choices.get(free[at])));
    yield* graph.count(goals);
    let logLikelihood = 0;
    for (const [root, times] of goals) {
      const log = logs[graph.placeOf(root)];
      if (log === -Infinity)
        domainError(
          'possible_goal',
          root.term,
          `${shown(root.term)} has probability 0, since each explanation has an outcome that is set to 0`,
        );
      logLikelihood += times * log;
    }
    return { counts, logLikelihood };
  };
  const startOf = ({ probabilities, outcomes }: Switch): Float64Array => {
    if (init === 'none') return Float64Array.from(probabilities);
    const drawn = distributionOf(program, 'random', outcomes.length, '');
    return Float64Array.from(drawn, (p) => (init === 'random' ? p : 0.1 * p + 0.9 / drawn.length));
  };
  const isComplete = graph.isUnambiguous;
  let best: Fit | null = null;
  for (let run = 0; run < (isComplete || init === 'none' ? 1 : restarts); run++) {
    const start = free.map(startOf);
    // `em` takes a share of the log likelihood, and epsilon is an amount.
    const tolerance = epsilon / Math.max(1, -(yield* expect(start)).logLikelihood);
    const { onRound } = program;
    const fit = yield* em(start, expect, { prior, isComplete, tolerance, mostRounds, onRound });
    if (!best || fit.logLikelihood > best.logLikelihood) best = fit;
  }
  const { rows, unreached, logLikelihood, iterations, converged } = best!;
  const isKept = new Set(unreached);
  free.forEach((it, at) => isKept.has(at) || (it.probabilities = [...rows[at]]));
  const cases = observed.reduce((sum, { times }) => sum + times, 0);
  const parameters = free.reduce((sum, { outcomes }) => sum + outcomes.length - 1, 0);
  const statistics: Record<string, Term> = {
    log_likelihood: new Float(logLikelihood),
    bic: new Float(logLikelihood - (parameters / 2) * Math.log(cases)),
    num_goals: cases,
    num_switches: free.length,
    num_parameters: parameters,
    num_iterations: iterations,
    converged: String(converged),
  };
  return listOf(Object.entries(statistics).map((pair) => new Compound('=', pair)));
}
