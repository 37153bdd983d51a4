// What the tracer shows of the current step, before any layout.
import { showGoal } from '../logic/goal.js';
import type { Move } from '../logic/rules.js';
import type { Weight } from '../logic/weight.js';
import type { MadeBindings } from '../search/substitution.js';
import { pathTo, productAt } from '../search/node.js';
import type { Port } from '../search/search.js';
import type { BoxView } from './box-view.js';
import { CallView } from './call-view.js';
import type { BoxPort } from './calls.js';
import type { Debugger } from './debugger.js';
import { currentOf, figureOf, type FigureNode } from './figure.js';
import { isSpiedPort, isSpiedStep } from './method-spies.js';
import { remarkOn, withOwnNames, type Snapshot } from './snapshot.js';

/** A line of the derivation around the current step, root first. */
export interface TreeRow {
  readonly state: 'above' | 'current' | 'done' | 'pending';
  /** Per `bra` between the first row and this one, the side taken. */
  readonly sides: readonly (0 | 1)[];
  /** Whether this row is the first of its branch. */
  readonly opens: boolean;
  readonly move: Move | null;
  /** For a branch that is not unfolded here, its side of the `&`. */
  readonly branch?: string;
  readonly weight: Weight | null;
}

/** All that the tracer shows of the current step. */
export interface View {
  readonly title: string | null;
  readonly position: Debugger['position'];
  readonly port: Port;
  readonly depth: number;
  readonly current: FigureNode;
  /** Null where the sequents are too long for one. */
  readonly figure: FigureNode | null;
  readonly spied: boolean;
  readonly bindings: MadeBindings | null;
  /** The product of the weights between the root and this sequent. */
  readonly product: Weight;
  readonly remark: string | null;
  readonly tree: readonly TreeRow[];
}

const MOST_IN_FIGURE = 60;

/** `reach` is how many ancestors the tree may go back. */
export function viewOf(tracer: Debugger, reach: number, shown = tracer.snapshot): View {
  const { position, spies } = tracer;
  const snapshot = withOwnNames(shown);
  const { port, node, move, substitution } = snapshot.step;
  const current = currentOf(snapshot, false);
  const { tables, goal } = current.sequent;
  const small = tables.filter(({ reusable }) => !reusable).length + goal.length <= MOST_IN_FIGURE;
  return {
    title: snapshot.title,
    position,
    port,
    depth: node.depth,
    current,
    figure: small ? figureOf(snapshot, reach >> 1) : null,
    spied: isSpiedStep(spies, snapshot.step),
    bindings: move && substitution.bindings(move),
    product: productAt(node),
    remark: remarkOn(snapshot, current.sequent),
    tree: treeAround(snapshot, reach),
  };
}

/** `reach` is how many callers it may show, and `longest` how much of a term. */
export function boxViewOf(
  { snapshot, spies, count }: Debugger,
  at: BoxPort,
  reach: number,
  longest?: number,
): BoxView {
  const spied = isSpiedPort(spies, snapshot.step, at);
  return {
    ...new CallView(snapshot.step, at, longest).view(reach),
    position: `step ${count}`,
    spied,
  };
}

function treeAround(snapshot: Snapshot, reach: number): TreeRow[] {
  const { node, move, found } = snapshot.step;
  const path = pathTo(node).slice(-reach - 1);
  const rows: TreeRow[] = [];
  const pending: TreeRow[] = [];
  let sides: (0 | 1)[] = [];
  let opens = false;
  const branchRow = (via: Move & { rule: 'bra' }, side: 0 | 1, weight: Weight | null): TreeRow => {
    const branch = showGoal(side === 0 ? via.formula.left : via.formula.right);
    return {
      state: weight ? 'done' : 'pending',
      sides: [...sides, side],
      opens: true,
      move: null,
      branch,
      weight,
    };
  };
  for (const { via, side, parent, sibling } of path.slice(1)) {
    rows.push({
      state: 'above',
      sides,
      opens,
      move: via,
      weight: snapshot.weight && parent!.known,
    });
    opens = via!.rule === 'bra';
    if (via!.rule !== 'bra') continue;
    if (side === 1) rows.push(branchRow(via!, 0, sibling!.weight));
    else pending.unshift(branchRow(via!, 1, null));
    sides = [...sides, side];
  }
  rows.push({ state: 'current', sides, opens, move, weight: snapshot.weight });
  const premises = found?.premises ?? [];
  if (move?.rule === 'bra' && (!found || found.premises)) {
    rows.push(
      branchRow(move, 0, premises[0]?.weight ?? null),
      branchRow(move, 1, premises[1]?.weight ?? null),
    );
  } else if (premises.length > 0) {
    rows.push({
      state: 'done',
      sides,
      opens: false,
      move: premises[0].move,
      weight: premises[0].weight,
    });
  }
  return [...rows, ...pending];
}

/** The moves from the root to the current sequent, the nearest first. */
export function ancestorsOf({
  snapshot,
}: Debugger): { depth: number; move: Move; weight: Weight | null }[] {
  return pathTo(snapshot.step.node)
    .slice(1)
    .reverse()
    .map(({ depth, via, parent }) => ({
      depth: depth - 1,
      move: via!,
      weight: snapshot.weight && parent!.known,
    }));
}
