// One step of a trace, kept and put into words.
import { showName } from '../terms/atom.js';
import { TrailSubstitution } from '../first-order/substitution.js';
import { itemsOf } from '../logic/bag.js';
import { showFormula } from '../logic/goal.js';
import { showMethod, type Table } from '../logic/method.js';
import { writtenOf, type Move, type Sequent } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import { isZero, log10, showWeight, toNumber, type Weight } from '../logic/weight.js';
import type { StepResult } from '../results/results.js';
import { orphanIn, shortfalls } from '../search/diagnose.js';
import type { Search, Step } from '../search/search.js';
import { counted } from '../text/words.js';
import { CallView } from './call-view.js';
import { boxOf, hasBoxes } from './calls.js';

/** A step as someone watching sees it. */
export interface Snapshot {
  readonly title: string | null;
  readonly step: Step;
  /** The sequent's own weight, where that is known. */
  readonly weight: Weight | null;
  readonly overruled: number;
  /** For the tracer: the weights of the move's premises, where they are known. */
  readonly premises?: readonly (Weight | null)[];
}

export function* snapshotOf(search: Search, title: string | null): Task<Snapshot> {
  const { step, overruled } = search;
  const work = search.weigh();
  return { title, step, overruled, weight: step.found?.weight ?? (work && (yield* work)) };
}

/** For the screen, where a variable is `Row` and not `Row_20`. */
export function withOwnNames(snapshot: Snapshot): Snapshot {
  const { step } = snapshot;
  if (!(step.substitution instanceof TrailSubstitution)) return snapshot;
  return { ...snapshot, step: { ...step, substitution: step.substitution.withOwnNames() } };
}

function showMove(move: Move): string {
  return move.rule === 'bra' ? showFormula(move.formula) : showMethod(writtenOf(move));
}

/** The heads that the goal comes nearest to holding, and what each lacks. */
export function showShortfalls(
  sequent: Sequent,
  most: number,
  nameOf = (table: Table): string => showName(table.name),
): string[] {
  const all = shortfalls(sequent);
  return all
    .slice(0, most)
    .filter(({ met }, at) => met > 0 || at === 0 || all[0].met === 0)
    .map(
      ({ table, atom, needs, has }) =>
        `${nameOf(table)} needs ${counted(needs, 'copy', 'copies')} of ${atom}; the goal has ${has}`,
    );
}

/** At an exit, the arithmetic; at a failure or a dead end, its cause; otherwise null. */
export function remarkOn({ step, weight }: Snapshot, sequent: Sequent): string | null {
  const { found, move, deadEnd, port } = step;
  if (found && weight) {
    const sides = found.premises?.map((premise) => showWeight(premise.weight));
    const own = showWeight(weight);
    if (found.move.rule === 'term') return `${own}, the method's weight`;
    if (!sides) return `${own}, by elimination`;
    if (found.move.rule === 'bra') return `${own} = ${sides.join(' + ')}`;
    return `${own} = ${showWeight(writtenOf(found.move).weight)} × ${sides[0]}`;
  }
  if (deadEnd === 'by hand') return 'failed by hand';
  if (deadEnd === 'remembered') return 'this sequent has failed before';
  if (deadEnd === 'visited') return 'this sequent repeats an ancestor, or has failed before';
  if (deadEnd === 'reordering') return 'what applies here was already tried, in another order';
  if (move) {
    if (port !== 'fail') return null;
    if (step.byHand) return 'this move leads to no derivation';
    return move.rule === 'bra'
      ? 'a branch has no derivation left, and bra needs both'
      : 'no move is left to try';
  }
  const [obstacle] = step.substitution.obstacles(step.node);
  if (obstacle !== undefined) return `stuck: ${obstacle}`;
  if (sequent.tables.length === 0) return 'stuck: no table is left to consume the goal';
  if (sequent.goal.length === 0) return 'stuck: the goal is used up, but not the tables';
  const orphan = orphanIn(sequent);
  if (orphan !== undefined) return `stuck: no table that is left can consume ${orphan}`;
  return `stuck: ${showShortfalls(sequent, 1)[0] ?? 'no move can lead to a derivation'}`;
}

export function stepResult(snapshot: Snapshot): StepResult {
  const { title, step, weight } = snapshot;
  const { port, node, move } = step;
  const sequent = step.substitution.sequent(node);
  const reusable = [
    ...new Set(sequent.tables.filter((table) => table.reusable).map(({ name }) => name)),
  ];
  const made = move && step.substitution.bindings(move);
  return {
    kind: 'step',
    port,
    rule: move?.rule ?? null,
    depth: node.depth,
    table: move && move.rule !== 'bra' ? move.table.name : null,
    tables: sequent.tables.filter((table) => !table.reusable).map(({ name }) => name),
    goal: itemsOf(sequent.goal).map(showFormula),
    weight: weight && toNumber(weight),
    log10: weight && !isZero(weight) ? log10(weight) : null,
    text: weight && showWeight(weight),
    detail: remarkOn(snapshot, sequent) ?? showMove(move!),
    ...(reusable.length > 0 && { reusable }),
    ...(!!made?.method.length && { bindings: Object.fromEntries(made.method) }),
    ...(!!made?.goal.length && { binds: Object.fromEntries(made.goal) }),
    ...(title === null ? {} : { derivation: title }),
    ...(hasBoxes(step) && new CallView(step, { port, box: boxOf(step) }, 2000).fields()),
  };
}
