// Answers a query for the distribution of some nodes, such as `rain | wet=true`.
import { distribution, normalise } from '../inference/infer.js';
import { STRIDE } from '../inference/reduce.js';
import { known, type Task } from '../util/task.js';
import { isZero, log10, toNumber, ZERO, type Weight } from '../logic/weight.js';
import { digitsOf, labelsOf, type Variable } from '../network/network.js';
import { charts } from '../results/charts.js';
import type { DistributionResult, DistributionRow } from '../results/results.js';
import { attemptAll, type Attempt, type LazyEndSequent } from '../search/attempt.js';
import { refuse } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';
import { backTo } from './back.js';
import { endSequentOfEvents, titleOf } from './end-sequents.js';
import type { Context, Results } from './context.js';
import { within } from './events.js';
import { refuseImpossible } from './impossible.js';
import { influenceOnRow } from './influence.js';
import { failedByHand, mustSearch, Prover } from './prover.js';
import type { DistributionQuery } from './query.js';

const MOST_ROWS = 1_000_000;
/** `proof` shows a derivation per row, up to this many. */
const MOST_PROOFS = 32;
/** Below this, a double loses digits. */
const LEAST_DOUBLE = 2 ** -1022;

/**
 * Inference computes all the rows at once. In the calculus each row is a derivation, divided by the
 * sum of them all. Those are searched for only if `mustSearch`, or later by `proof`.
 */
export async function* answerDistribution(context: Context, query: DistributionQuery): Results {
  const { state } = context;
  const { network, evidence, targets, at } = query;
  const engine = state.engineFor(network);
  const { strategy } = state;
  const nodes = targets.map((id) => network.nodes[id]);
  const sizes = nodes.map(({ values }) => values.length);
  const count = sizes.reduce((product, size) => product * size);
  if (count > MOST_ROWS) {
    const rows = count < 1e15 ? counted(count, 'row') : 'over 1e15 rows';
    refuse(
      `this joint table would have ${rows}, and the limit is a million. Try fewer nodes, marginals. or mpe.`,
      at,
    );
  }
  const endSequentsByRow = (): (LazyEndSequent | null)[] =>
    Array.from({ length: count }, (_, row) => {
      const event = within(
        new Map(digitsOf(row, sizes).map((value, place) => [targets[place], [value]])),
        evidence,
      );
      return (
        event && endSequentOfEvents([event], { engine, strategy, title: titleOf(network, event) })
      );
    });
  const present = (all: (LazyEndSequent | null)[]): LazyEndSequent[] =>
    all.filter((it) => it !== null);

  let attempts: readonly Attempt[] | undefined;
  let weights: Weight[] | null;
  if (mustSearch(context)) {
    const byRow = endSequentsByRow();
    attempts = yield* new Prover(context, present(byRow)).next();
    if (attempts.some(({ found }) => !found)) return yield failedByHand(context, attempts);
    const found = attempts.map((attempt) => attempt.found!.weight).reverse();
    weights = await context.drive(normalise(byRow.map((it) => (it ? found.pop()! : ZERO))));
  } else weights = await context.drive(distribution(engine, targets, evidence));
  if (!weights) return await refuseImpossible(context, query);

  const rows = await context.drive(rowsOf(nodes, weights));

  state.last = {
    given: query,
    influence: () => influenceOnRow(query, weights, state.resources),
    ...(count <= MOST_PROOFS
      ? {
          attempts: () => (attempts ? known(attempts) : attemptAll(present(endSequentsByRow()))),
          back: backTo(() => present(endSequentsByRow())),
        }
      : { note: `a table of ${counted(count, 'row')} has as many derivations; ask for one row` }),
  };
  const observed = targets.filter((id) => evidence.has(id)).map((id) => network.nodes[id].name);
  const result: DistributionResult = {
    kind: 'distribution',
    nodes: nodes.map(({ name }) => name),
    rows,
    observed,
    ...query.remarks,
  };
  charts.set(result, () => [{ nodes, weights, observed: observed.length === nodes.length }]);
  yield result;
}

function* rowsOf(nodes: readonly Variable[], weights: readonly Weight[]): Task<DistributionRow[]> {
  const rows: DistributionRow[] = [];
  for (const p of weights) {
    const row = { values: labelsOf(nodes, rows.length), probability: toNumber(p) };
    rows.push(row.probability < LEAST_DOUBLE && !isZero(p) ? { ...row, log10: log10(p) } : row);
    if (rows.length % STRIDE === 0) yield;
  }
  return rows;
}
