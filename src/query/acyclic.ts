// Answers `acyclic`: a graph has no cycle exactly when its encoding has a derivation.
import { showName } from '../terms/atom.js';
import { known } from '../util/task.js';
import { encodeGraph } from '../network/encode.js';
import { cycleAmong, type Graph } from '../network/graph.js';
import { probabilityOf } from '../results/probability.js';
import { sequentAt, type Found } from '../search/node.js';
import { few } from '../text/words.js';
import { backTo } from './back.js';
import { endSequentOf } from './end-sequents.js';
import type { Context, Results } from './context.js';
import { Prover } from './prover.js';

/** A derivation gives a topological order, and a failed search gives a cycle. */
export async function* answerAcyclic(context: Context, graph: Graph): Results {
  const { state } = context;
  await context.breathe();
  const sequent = encodeGraph(graph);
  const endSequent = endSequentOf(() => sequent, { strategy: state.strategy });
  const attempts = yield* new Prover(context, [endSequent]).next();
  const [{ found, furthest }] = attempts;
  const outcome = {
    subject: 'graph',
    attempts: () => known(attempts),
    back: backTo(() => [endSequent]),
  } as const;
  state.last = outcome;
  if (found) {
    const order: string[] = [];
    for (let step: Found | undefined = found; step; step = step.premises?.[0]) {
      if (step.move.rule !== 'bra') order.push(step.move.table.name);
    }
    return yield { kind: 'answer', ...probabilityOf(found.weight), order: order.reverse() };
  }
  const unspent = new Set(sequentAt(furthest).tables);
  const stuck = [...sequent.tables.keys()].filter((vertex) => unspent.has(sequent.tables[vertex]));
  const blocked = new Set(stuck.flatMap((vertex) => graph.parents[vertex]));
  if (stuck.some((vertex) => !blocked.has(vertex)))
    return yield { kind: 'failure', reason: 'it was failed by hand' };
  const cycle = cycleAmong(graph.parents, stuck).map((vertex) => graph.names[vertex]);
  const reason = `there is a cycle: ${few(cycle.map(showName), 30, ' → ')}`;
  state.last = { ...outcome, note: reason };
  yield { kind: 'failure', reason, cycle };
}
