import { spellName } from '../logic/atom.js';
import { encodeGraph } from '../network/encode.js';
import { cycleAmong, graphOfNetwork, graphOfTables, type Graph } from '../network/graph.js';
import { sequentAt } from '../search/place.js';
import type { Found } from '../search/search.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { few } from '../text/words.js';
import { noArgument, type Call } from '../commands/arguments.js';
import type { Context, Results } from './context.js';
import type { State } from './state.js';
import { known, probabilityOf } from '../search/attempt.js';
import { Prover } from './prover.js';

export function needGraph(state: State, at: Span): Graph {
  const { network, tables } = state.needProgram(at);
  const graph = network ? graphOfNetwork(network) : graphOfTables(tables);
  if (graph && graph.names.length > 0) return graph;
  return refuse(
    'this program is neither a network nor a graph, which has a table of its own for each atom',
    at,
  );
}

/** Proves the goal of all vertices. The order and the cycle are both read off the search. */
export async function* acyclic(context: Context, call: Call): Results {
  noArgument(call);
  const { state } = context;
  const graph = needGraph(state, call.at);
  await context.breathe();
  const sequent = encodeGraph(graph);
  const part = { title: null, strategy: state.strategy, engine: null, sequent: () => sequent };
  const attempts = yield* new Prover(context, [part]).next();
  const [{ found, furthest }] = attempts;
  const outcome = { subject: 'graph', ratio: false, attempts: () => known(attempts) } as const;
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
  const reason = `there is a cycle: ${few(cycle.map(spellName), 30, ' → ')}`;
  state.last = { ...outcome, note: reason };
  yield { kind: 'failure', reason, cycle };
}
