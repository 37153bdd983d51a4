import type { Task } from '../logic/task.js';
import { isZero, log10, toNumber, ZERO, type Weight } from '../logic/weight.js';
import { distribution, normalise } from '../inference/infer.js';
import { digitsOf, labelsOf, type Variable } from '../network/network.js';
import { STRIDE } from '../inference/reduce.js';
import { refuse } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';
import { charts } from '../results/charts.js';
import type { Results } from './context.js';
import type { DistributionResult, DistributionRow } from '../results/results.js';
import { within } from './events.js';
import { eventPart, refuseImpossible, standing, titleOf, type Inquiry } from './conjectures.js';
import { attemptAll, known, type Attempt, type Part } from '../search/attempt.js';
import { failedByHand, mustSearch, Prover } from './prover.js';

const MOST_ROWS = 1_000_000;
/** `proof` shows a derivation per row, up to this many. */
const MOST_PROOFS = 32;
/** Below this, a double loses digits. */
const LEAST_DOUBLE = 2 ** -1022;

/** The joint distribution of some nodes. Each row is a derivation, and their sum divides them. */
export async function* distributionOf(inquiry: Inquiry, targets: readonly number[]): Results {
  const { context, engine, evidence, at } = inquiry;
  const { network } = engine;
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
  const partsByRow = (): (Part | null)[] =>
    Array.from({ length: count }, (_, row) => {
      const event = within(
        new Map(digitsOf(row, sizes).map((value, place) => [targets[place], [value]])),
        evidence,
      );
      return event && eventPart(inquiry, event, titleOf(network, event));
    });
  const present = (parts: (Part | null)[]): Part[] => parts.filter((part) => part !== null);

  let attempts: readonly Attempt[] | undefined;
  let weights: Weight[] | null;
  if (mustSearch(context)) {
    const parts = partsByRow();
    attempts = yield* new Prover(context, present(parts)).next();
    if (attempts.some(({ found }) => !found)) return yield failedByHand(context, attempts);
    const found = attempts.map((attempt) => attempt.found!.weight).reverse();
    weights = await context.drive(normalise(parts.map((part) => (part ? found.pop()! : ZERO))));
  } else weights = await context.drive(distribution(engine, targets, evidence));
  if (!weights) return await refuseImpossible(inquiry);

  const rows = await context.drive(rowsOf(nodes, weights));

  const few = count <= MOST_PROOFS;
  context.state.last = {
    subject: 'program',
    ratio: false,
    attempts: () =>
      few && !attempts ? attemptAll(present(partsByRow())) : known(few ? attempts! : []),
    note: few
      ? undefined
      : `a table of ${counted(count, 'row')} has as many derivations; ask for one row`,
  };
  const observed = targets.filter((id) => evidence.has(id)).map((id) => network.nodes[id].name);
  const result: DistributionResult = {
    kind: 'distribution',
    nodes: nodes.map(({ name }) => name),
    rows,
    observed,
    ...standing(inquiry),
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
