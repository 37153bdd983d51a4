// Answers a question by sampling, for as long as it is given.
import { Estimator } from '../inference/estimator.js';
import type { Wanted } from '../inference/importance.js';
import { labelsOf, type Evidence } from '../network/network.js';
import type { EstimateResult } from '../results/estimate.js';
import { refuse } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';
import { Random } from '../util/random.js';
import { until } from '../util/task.js';
import { Stop, TimedOut, type Context, type Results } from './context.js';
import { showEvidence } from './events.js';
import { refuseImpossible } from './impossible.js';
import type { DistributionQuery, Given, ProbabilityQuery } from './query.js';

const DEFAULT_SECONDS = 5;
const MOST_ROWS = 10_000;

/** The rows of an estimate, with their names. */
export interface Rows extends Wanted {
  readonly labels: readonly string[];
  readonly nodes?: readonly string[];
}

export function rowsFor(query: DistributionQuery | ProbabilityQuery): Rows {
  const { network } = query;
  if (query.kind === 'probability') {
    const { events } = query;
    const label = events.map((event) => showEvidence(network, event).join(', ')).join(' & ');
    const holds = (event: Evidence, valueOf: (node: number) => number): boolean =>
      [...event].every(([id, values]) => values.includes(valueOf(id)));
    if (
      new Set(events.map((event) => showEvidence(network, event).sort().join())).size <
      events.length
    )
      refuse('this goal has the same case twice, so its weight is no probability', query.at);
    return {
      targets: [...events[0].keys()],
      rows: 1,
      labels: [label],
      rowsIn: (valueOf) => (events.some((event) => holds(event, valueOf)) ? [0] : []),
    };
  }
  const { targets } = query;
  const nodes = targets.map((id) => network.nodes[id]);
  const rows = nodes.reduce((count, { values }) => count * values.length, 1);
  if (rows > MOST_ROWS)
    refuse(`an estimate has at most ${counted(MOST_ROWS, 'row')}; ask about fewer nodes`, query.at);
  return {
    targets,
    rows,
    labels: Array.from({ length: rows }, (_, row) => labelsOf(nodes, row).join(', ')),
    nodes: nodes.map(({ name }) => name),
    rowsIn: (valueOf) => [
      targets.reduce((row, id, at) => row * nodes[at].values.length + valueOf(id), 0),
    ],
  };
}

/** Ctrl-C and the time limit end it early, with the estimate so far. */
export async function* answerEstimate(
  context: Context,
  given: Given,
  rows: Rows,
  seconds = DEFAULT_SECONDS,
): Results {
  const { state } = context;
  const budget = { seconds: Math.min(seconds, state.timeout), memory: state.resources.memory };
  // A separate random generator: how many numbers it draws depends on the clock, and must not
  // affect later queries.
  const random = new Random(state.random.bits());
  const estimator = new Estimator(given.network, given.evidence, rows, budget, random);
  const sofar = (): EstimateResult | null => resultOf(estimator, rows, given);
  const start = performance.now();
  const used = (): number => (performance.now() - start) / (1000 * budget.seconds);
  let stop: Stop | TimedOut | undefined;
  let isPossible: boolean | undefined;
  Object.assign(context, { stage: 'estimating', sofar });
  try {
    isPossible = await context.drive(
      until(estimator.run(), () => (estimator.hasTried ? used() : Math.min(used(), 0.99))),
    );
  } catch (error) {
    if (!(error instanceof Stop || error instanceof TimedOut) || !estimator.estimate) throw error;
    stop = error;
  } finally {
    Object.assign(context, { stage: 'working', sofar: undefined });
  }
  if (isPossible === false) return await refuseImpossible(context, given, { briefly: true });
  const result =
    sofar() ??
    refuse(
      `none of ${counted(estimator.drawn, 'sample')} met the evidence, which is impossible or very unlikely. ` +
        'Try more seconds, or less evidence.',
      given.at,
    );
  state.last = { note: 'an estimate comes from samples' };
  yield result;
  if (stop instanceof Stop) throw stop;
}

function resultOf(
  { estimate }: Estimator,
  { labels, nodes }: Rows,
  { remarks }: Given,
): EstimateResult | null {
  if (!estimate) return null;
  const { rows, samples, effective, doubt, isSettled } = estimate;
  return {
    kind: 'estimate',
    rows: rows.map((interval, row) => ({ value: labels[row], ...interval })),
    ...(nodes && { nodes }),
    samples,
    effective: Math.round(effective),
    trusted: doubt === null,
    ...(doubt !== null && { doubt }),
    ...(isSettled && { settled: true }),
    ...remarks,
  };
}
