// Fills a search tree from the search over sequents.
import { bindingsOf } from '../first-order/answers.js';
import { databaseOf } from '../first-order/braces.js';
import { Fault } from '../first-order/guards.js';
import { FirstOrderGuide } from '../first-order/guide.js';
import { Resolution } from '../first-order/resolution.js';
import { solutionAt } from '../first-order/solver.js';
import { showEntry } from '../logic/goal.js';
import { writtenOf, type Move } from '../logic/rules.js';
import { ONE, showWeight, times, toNumber, type Weight } from '../logic/weight.js';
import { placeOf } from '../program/program.js';
import type { Branch, Grow, GrowingTree, Step as Edge } from '../proof/search-tree.js';
import type { EndSequent } from '../search/attempt.js';
import type { DeadEnd } from '../search/guide.js';
import { productAt, type SearchNode, type Side } from '../search/node.js';
import { Search, type Step } from '../search/search.js';
import { lineOf, refuse, type Span } from '../syntax/diagnostic.js';
import { clip } from '../text/width.js';
import { few, fewOf } from '../text/words.js';
import type { Task } from '../util/task.js';
import { endSequentOf } from './end-sequents.js';
import type { Context } from './context.js';
import { endSequentFor } from './open-goals.js';
import { endSequentsOf } from './probability.js';
import type { Query } from './query.js';

const REASONS: Partial<Record<DeadEnd, string>> = {
  remembered: 'failed before',
  visited: 'was met before',
  reordering: 'was tried in another order',
};

const unlessOne = (p: Weight): number | undefined => (toNumber(p) === 1 ? undefined : toNumber(p));

function goalAt({ substitution, node }: Step): string {
  return fewOf(substitution.sequent(node).goal, (it) => clip(showEntry(it), 400), 20) || 'true';
}

function edgeOf({ substitution }: Step, move: Move, side: Side): Omit<Edge, 'goal'> {
  if (move.rule === 'bra') return { via: side === 0 ? 'left of &' : 'right of &' };
  const { goal } = substitution.bindings(move);
  const { table } = move;
  const at = placeOf(table);
  return {
    ...(at?.source.file && table.reusable && table.size === 1
      ? { line: lineOf(at).line }
      : { via: table.name }),
    bindings: goal.length > 0 ? Object.fromEntries(goal) : undefined,
    weight: unlessOne(writtenOf(move).weight),
  };
}

function answerOf({ guide }: Search): Edge['answer'] {
  if (!(guide instanceof FirstOrderGuide) || guide.answer.ends !== 'derivation') return undefined;
  return Object.fromEntries(bindingsOf(solutionAt(guide.resolution, guide.answer).values));
}

function* fill(tree: GrowingTree, { root, guide, title }: EndSequent): Task<void> {
  const branches = new Map<SearchNode, Branch>();
  const totals: string[] = [];
  let hasFork = false;
  if (title !== null) tree.notes.add(`this is the search for the ${title}`);
  const search = new Search(root, guide());
  for (; !tree.isTooLarge; search.advance()) {
    const { step } = search;
    const { port, node, move, found, deadEnd } = step;
    if (port === 'call') {
      const edge = node.via && edgeOf(step, node.via, node.side);
      const parent = node.parent && branches.get(node.parent)!;
      branches.set(node, tree.add(parent, { goal: goalAt(step), ...edge }));
    }
    const branch = branches.get(node)!;
    hasFork ||= move?.rule === 'bra';
    if (port === 'call' && deadEnd) branch.close('failure', { reason: REASONS[deadEnd] });
    else if (port === 'call' && branch.depth >= tree.limits.depth) {
      branch.close('depth');
      // Skipping it as if proved lets the right side of an `&` be drawn too, unless that side needs
      // bindings from here.
      if (search.guide.sharesBindings) search.abandon();
      else search.skip(ONE);
    } else if (port === 'redo' && tree.closeIfFull(branch)) search.abandon();
    else if (found?.move.rule === 'term') {
      const leaf = tree.add(branch, { goal: 'true', ...edgeOf(step, found.move, 0) });
      const product = unlessOne(times(productAt(node), found.weight));
      leaf.close('success', { answer: answerOf(search), product });
    }
    if (search.settled && search.step.port === 'fail') break;
    if (search.settled) totals.push(showWeight(search.step.found!.weight));
    yield;
  }
  if (!hasFork) return;
  const sum = tree.isWhole && totals.length > 0 ? `: ${few(totals, 4, ', or ')}` : '';
  tree.notes.add(`an answer needs both sides of each &, and adds their weights${sum}`);
}

/** The search that the tracer would show for a query. */
export async function searchOfQuery(context: Context, query: Query, at: Span): Promise<Grow> {
  const endSequent = await context.drive(endSequentIn(context, query, at));
  return function* (tree) {
    try {
      yield* fill(tree, endSequent);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      refuse(error.message, error.at ?? at);
    }
  };
}

function* endSequentIn(context: Context, query: Query, at: Span): Task<EndSequent> {
  const { state } = context;
  const { strategy } = state;
  switch (query.kind) {
    case 'open goal': {
      if (query.guardsOnly)
        refuse('guards are no steps, so a goal of guards alone has no tree', at);
      const database = yield* databaseOf(query.tables, query.seenByBraces);
      return endSequentFor(() => new Resolution(database, query), strategy);
    }
    case 'goal': {
      const { tables, network } = query.program;
      const engine = network && state.engineFor(network);
      return yield* endSequentOf(() => ({ tables, goal: query.goal }), { strategy, engine })();
    }
    case 'probability':
      return yield* endSequentsOf(context, query)[0]();
    case 'failure':
      return refuse(`there is no search to draw: ${query.reason}`, at);
    default:
      return refuse('a tree is the search for one event, so give each node a value', at);
  }
}
