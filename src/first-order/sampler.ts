// Draws a goal's derivations, each in proportion to its weight.
import { groupsOf, insideOf, productOf } from '../explanation/sums.js';
import { divide, isZero, ONE, plus, times, toNumber, ZERO, type Weight } from '../logic/weight.js';
import { renamed, Compound } from '../terms/term.js';
import { Trail } from '../terms/trail.js';
import { counted } from '../text/words.js';
import type { Random } from '../util/random.js';
import { known, type Task } from '../util/task.js';
import { bindingsOf } from './answers.js';
import { Fault } from './guards.js';
import { methodsUnder } from './heaviest.js';
import { optionsAt, type Options } from './options.js';
import type { Resolution } from './resolution.js';
import { variablesFor, type OpenProblem, type SearchState } from './state.js';
import { explain, TooManyTables, type Answer } from './tabled.js';
import { eachDerivation, weigh } from './total.js';

export interface Drawn {
  readonly weight: Weight;
  readonly bindings: [name: string, value: string][];
}

type Draw = () => Task<Drawn>;

/** A goal whose tables are larger than this is first run forwards. */
const SMALL_TABLES = 30_000;
/** If no run succeeds, they may grow to this. */
const LARGE_TABLES = 300_000;
const MOST_LISTED = 1_000_000;
/** The steps of one run, and of failed runs in a row. */
const RUN_STEPS = 200_000;
const FAILED_STEPS = 1_000_000;
/** The successful runs that are made before the first draw, unless they take too many steps. */
const TRIAL_RUNS = 300;
const TRIAL_STEPS = 200_000;

export function* samplerFor(newResolution: () => Resolution, random: Random): Task<Draw> {
  const { database, problem } = newResolution();
  if (!database.isHorn(problem.goal)) return yield* fromList(newResolution(), random);
  const tabled = function* (most: number): Task<Draw | null> {
    try {
      const answers = yield* explain(database, problem, most);
      return answers && (yield* fromGraph(answers, problem, random));
    } catch (error) {
      if (error instanceof TooManyTables) return null;
      throw error;
    }
  };
  const exact = yield* tabled(SMALL_TABLES);
  if (exact) return exact;
  const forwards = new ForwardSampler(newResolution, random);
  try {
    yield* forwards.prepare();
    return () => forwards.draw();
  } catch (error) {
    const late = error instanceof NoSuccess && (yield* tabled(LARGE_TABLES));
    if (late) return late;
    throw error;
  }
}

/** A function that picks one of some items, by their weights. */
function chooser<T>(items: readonly T[], weights: readonly Weight[], random: Random): () => T {
  const total = weights.reduce(plus, ZERO);
  if (isZero(total))
    throw new Fault(
      `there is nothing to sample: ${items.length > 0 ? 'every derivation of the goal weighs 0' : 'the goal has no derivation'}`,
    );
  let sum = 0;
  const sums = weights.map((it) => (sum += toNumber(divide(it, total))));
  return () => {
    const point = random.next() * sum;
    let [low, high] = [0, items.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] > point) high = middle;
      else low = middle + 1;
    }
    return items[low];
  };
}

/** From the goal down, each way to derive an answer is chosen by its share of that answer's sum. */
function* fromGraph(answers: readonly Answer[], problem: OpenProblem, random: Random): Task<Draw> {
  const inside = yield* insideOf(groupsOf(answers), weigh);
  const sums = answers.map(({ id }) => inside[id]);
  const chooseAnswer = chooser(answers, sums, random);
  const choosers = new Map<Answer, () => Answer['rules'][number]>();
  const chooseRule = (answer: Answer): Answer['rules'][number] => {
    if (!choosers.has(answer)) {
      const shares = answer.rules.map((it) => productOf(it, weigh, inside));
      choosers.set(answer, chooser(answer.rules, shares, random));
    }
    return choosers.get(answer)!();
  };
  return function* () {
    const [answer, values] = [chooseAnswer(), variablesFor(problem)];
    new Trail().unify(new Compound('', values), renamed(answer.term));
    const clauses = yield* methodsUnder(answer, chooseRule);
    return { weight: clauses.map(weigh).reduce(times, ONE), bindings: bindingsOf(values) };
  };
}

function drawnAt({ trail, values }: Resolution, end: SearchState): Drawn {
  trail.goTo(end.trail);
  return { weight: end.progress.finished, bindings: bindingsOf(values) };
}

/** Where steps can be reordered, a run would favour the derivations with many orders. So all are listed. */
function* fromList(resolution: Resolution, random: Random): Task<Draw> {
  const all: Drawn[] = [];
  yield* eachDerivation(resolution, (end) => {
    if (all.push(drawnAt(resolution, end)) > MOST_LISTED)
      throw new Fault(
        `with linear tables, many heads or &, a goal's derivations are listed to be sampled, and this one has over ${counted(MOST_LISTED, 'derivation')}`,
      );
  });
  const weights = all.map(({ weight }) => weight);
  const choose = chooser(all, weights, random);
  return () => known(choose());
}

class NoSuccess extends Fault {}

/**
 * Samples by random runs from the goal. A run follows each method that applies with a probability
 * equal to its weight, and so reaches a derivation with a probability equal to that one's weight.
 * Where the weights sum to 1 it follows exactly one method; below 1 perhaps none, and above 1
 * perhaps several. A run can thus have many answers, so it is accepted with a probability in
 * proportion to their number.
 */
class ForwardSampler {
  /** The most answers that a run has had. */
  private most = 1;
  private steps = 0;
  private wasCut = false;

  constructor(
    private readonly newResolution: () => Resolution,
    private readonly random: Random,
  ) {}

  *prepare(): Task<void> {
    for (let runs = 0; runs < TRIAL_RUNS && this.steps < TRIAL_STEPS; runs++) yield* this.succeed();
  }

  *draw(): Task<Drawn> {
    for (;;) {
      const { drawn, count } = yield* this.succeed();
      if (this.random.next() * this.most < count) return drawn;
    }
  }

  private *succeed(): Task<{ drawn: Drawn; count: number }> {
    for (let runs = 1, since = this.steps; ; runs++, yield) {
      const found = yield* this.run();
      if (found) return ((this.most = Math.max(this.most, found.count)), found);
      if (this.steps - since > FAILED_STEPS)
        throw new NoSuccess(
          `none of ${counted(runs, 'run')} succeeded: ${this.wasCut ? `some grew past the limit of ${counted(RUN_STEPS, 'step')}` : 'the goal has no derivation, or is too unlikely to sample'}`,
        );
    }
  }

  /** One of a run's answers, and how many it had. */
  private *run(): Task<{ drawn: Drawn; count: number } | null> {
    const [resolution, { random }] = [this.newResolution(), this];
    /** The options' weights are laid end to end, and one is taken at each of the points `gap`, `gap + 1`, … */
    const choices: { options: Options; gap: number }[] = [];
    const last = this.steps + RUN_STEPS;
    let [drawn, count] = [null as Drawn | null, 0];
    for (let state = resolution.root; ;) {
      if (state?.fault) throw state.fault;
      if (state?.ends === 'derivation') {
        if (random.next() * ++count < 1) drawn = drawnAt(resolution, state);
      } else if (state) choices.push({ options: optionsAt(resolution, state), gap: random.next() });
      if (++this.steps % 256 === 0) yield;
      const choice = choices.at(-1);
      if (!choice) return drawn && { drawn, count };
      if (this.steps > last) break;
      state = choice.options.next();
      if (choice.options.exhausted) choices.pop();
      if (state && state.ends !== 'failure')
        choice.gap -= state.clause ? toNumber(state.clause.method.weight) : 1;
      if (choice.gap < 0) choice.gap++;
      else state = null;
    }
    if (count > 1)
      throw new NoSuccess(
        `a run was still finding answers at the limit of ${counted(RUN_STEPS, 'step')}, so their weights may have no finite sum. Methods of weight 1 are all taken: give the alternatives weights that sum to 1`,
      );
    this.wasCut = true;
    return null;
  }
}
