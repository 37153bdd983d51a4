// Backtracking proof search, one port at a time.
import { methodOf, type Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import { divide, isZero, type Weight } from '../logic/weight.js';
import type { Choice, DeadEnd, Guide } from './guide.js';
import { GROUND, type Substitution } from './substitution.js';
import { foundBy, pathTo, nodeAbove, type Found, type SearchNode, type Side } from './node.js';

export type Port = 'call' | 'exit' | 'redo' | 'fail';

export interface Step {
  readonly port: Port;
  readonly node: SearchNode;
  /** Null at a dead end. */
  readonly move: Move | null;
  readonly deadEnd: DeadEnd | null;
  /** Set at `exit`. */
  readonly found: Found | null;
  readonly substitution: Substitution;
  /** Whether a person chose the move. */
  readonly byHand: boolean;
  /** Set at a `redo` that keeps its move, and asks a premise for another answer. */
  readonly reenters: boolean;
}

/** The search's choice point at one sequent. */
interface Frame {
  readonly node: SearchNode;
  readonly parent: Frame | null;
  readonly choice: Choice;
  move: Move | null;
  byHand: boolean;
  /** The move after this one, if it has been looked up. */
  upcoming: Move | null | undefined;
  /** Per premise: its derivation, and its frame if it may have another. */
  premises: { readonly found: Found; readonly frame: Frame | null }[];
  answers: number;
  furthest: SearchNode | null;
}

/**
 * To save memory, a finished `bra` with more steps than this drops them. They are derived again if
 * they are to be shown.
 */
const KEPT_STEPS = 500;

/**
 * Frames live on the heap, so depth is no limit. The guide is always at the sequent of the current
 * step.
 */
export class Search {
  step: Step;
  /** How many steps have been made. */
  count = 1;
  /** How many moves chosen by hand have failed, and given way to the strategy's. */
  overruled = 0;
  private frame: Frame;
  private steered = false;
  /**
   * Set at the Fail of a move chosen by hand. The next step then tries the strategy's moves at the
   * same sequent.
   */
  private resumesStrategy = false;

  constructor(
    start: SearchNode,
    readonly guide: Guide,
  ) {
    for (const { via, side } of pathTo(start)) if (via) guide.enter(via, side, null);
    this.frame = this.open(start, null);
    this.step = this.stepAt('call');
  }

  /** Whether the first sequent has just exited or failed. */
  get settled(): boolean {
    return (
      !this.frame.parent &&
      !this.resumesStrategy &&
      (this.step.port === 'exit' || this.step.port === 'fail')
    );
  }

  /** At an exit, whether the sequent may have another answer. */
  get mayRedo(): boolean {
    const { frame } = this;
    if (this.step.port !== 'exit') return false;
    return frame.premises.some((premise) => premise.frame) || this.peek(frame) !== null;
  }

  /** After a failure, the dead end of the attempt that got furthest. */
  get furthest(): SearchNode {
    return this.frame.furthest ?? this.frame.node;
  }

  /** Makes one step. Once settled, that asks for another answer. */
  advance(): void {
    const { frame, step } = this;
    const { parent, node } = frame;
    if (this.resumesStrategy) this.backtrack();
    else if (step.port === 'call' || step.port === 'redo') {
      if (!frame.move) this.fail();
      else if (frame.move.rule === 'term') {
        this.guide.close?.(frame.move);
        this.exit([]);
      } else if (frame.premises.length === 0) this.call(0);
      else this.reenter();
    } else if (!parent) {
      if (step.port === 'exit') this.backtrack();
    } else {
      if (step.found) {
        const premise = { found: step.found, frame: this.mayRedo ? frame : null };
        parent.premises = parent.premises.concat(premise);
      }
      this.guide.leave(node.via!, node.side);
      this.frame = parent;
      if (!step.found) this.premiseFailed(frame);
      else if (node.via!.rule === 'bra' && node.side === 0) this.call(1);
      else this.exit(parent.premises.map((premise) => premise.found));
    }
  }

  /** Work that gives the current sequent's weight at once, where the guide can do that. */
  weigh(): Task<Weight> | null {
    const { port, move, node } = this.step;
    const work = move && (port === 'call' || port === 'redo') ? this.guide.weigh() : null;
    return move && work && remember(node, move, work);
  }

  /**
   * Like `weigh`, for skipping to the exit. Null for a move chosen by hand, which may have no
   * derivation.
   */
  shortcut(): Task<Weight> | null {
    return this.frame.byHand ? null : this.weigh();
  }

  /** Goes from a call to its exit in one step, with the weight that `shortcut` gave. */
  skip(weight: Weight): void {
    const { node, move } = this.frame;
    this.frame.premises = [];
    this.frame.upcoming = null;
    this.frame.answers++;
    this.emit('exit', { node, move: move!, weight, premises: null, size: 1 });
  }

  /** The moves that a person may choose from at the current sequent. */
  moves(most: number): Move[] {
    return this.guide.moves(most);
  }

  /** Calls the current sequent with this move. If it fails, the strategy's own moves follow. */
  impose(move: Move): void {
    this.steer();
    this.frame = { ...this.open(this.frame.node, this.frame.parent), byHand: true };
    this.frame.upcoming = this.frame.move;
    this.frame.move = this.guide.adopt?.(move) ?? move;
    this.emit('call');
  }

  /** Fails the current sequent, whatever derivations it has. */
  abandon(): void {
    this.steer();
    this.frame.furthest = this.frame.node;
    this.count++;
    this.step = { ...this.stepAt('fail'), deadEnd: 'by hand' };
  }

  private steer(): void {
    this.steered = true;
    this.resumesStrategy = false;
    this.guide.stopPruning();
  }

  private open(node: SearchNode, parent: Frame | null): Frame {
    const choice = this.guide.choose();
    const move = choice.next();
    return {
      node,
      parent,
      choice,
      move,
      byHand: false,
      upcoming: undefined,
      premises: [],
      answers: 0,
      furthest: move ? null : node,
    };
  }

  private enter(side: Side, again = false): void {
    this.guide.enter(this.frame.move!, side, this.frame.choice, again);
  }

  private call(side: Side): void {
    const { node, move, premises } = this.frame;
    this.enter(side);
    const sibling = side === 1 ? premises[0].found : null;
    const above = nodeAbove(node, move!, side, sibling, this.count + 1);
    this.frame = this.open(above, this.frame);
    this.emit('call');
  }

  private exit(premises: Found[]): void {
    const { frame } = this;
    const move = frame.move!;
    const found = foundBy(frame.node, move, premises);
    // A move chosen by hand is final once it works: the others could only repeat its answers.
    if (frame.byHand) frame.upcoming = null;
    frame.answers++;
    this.emit('exit', found);
    const sole = frame.answers === 1 && !this.steered && !this.guide.sharesBindings;
    if (move.rule === 'bra' && found.size > KEPT_STEPS && sole && !this.mayRedo) {
      const slim = premises.map((premise) => ({ ...premise, premises: null }));
      this.step = { ...this.step, found: { ...found, premises: slim } };
    }
  }

  private fail(): void {
    if (this.frame.answers === 0) this.frame.choice.refute();
    this.emit('fail');
  }

  private premiseFailed({ furthest, answers }: Frame): void {
    const { frame } = this;
    if (furthest && furthest.depth > (frame.furthest?.depth ?? 0)) frame.furthest = furthest;
    // Without shared variables, a right branch that has no answer will have none after another left
    // answer either.
    if (answers === 0 && !this.guide.sharesBindings) frame.premises = [];
    if (frame.premises[0]?.frame) this.reenter();
    else this.backtrack();
  }

  /** Redoes the current sequent: through a premise that has more, or else with its next move. */
  private backtrack(): void {
    const { frame } = this;
    while (frame.premises.length > 0 && !frame.premises.at(-1)?.frame) frame.premises.pop();
    if (frame.premises.length === 0) {
      const move = this.peek(frame);
      if (!move) return this.fail();
      this.resumesStrategy = frame.byHand && !this.resumesStrategy;
      if (this.resumesStrategy) return this.emit('fail');
      if (frame.byHand) this.overruled++;
      frame.move = move;
      frame.upcoming = undefined;
      frame.byHand = false;
    }
    this.emit('redo');
  }

  /** Asks the last premise for another answer. */
  private reenter(): void {
    const premise = this.frame.premises.pop()!.frame!;
    this.enter(premise.node.side, true);
    this.frame = premise;
    this.backtrack();
  }

  private peek(frame: Frame): Move | null {
    if (frame.upcoming === undefined) frame.upcoming = frame.choice.next();
    return frame.upcoming;
  }

  private emit(port: Port, found: Found | null = null): void {
    this.count++;
    this.step = this.stepAt(port, found);
  }

  private stepAt(port: Port, found: Found | null = null): Step {
    const { node, move, choice, byHand, premises } = this.frame;
    const substitution = this.guide.substitution?.(found !== null) ?? GROUND;
    const deadEnd = move ? null : choice.deadEnd;
    const reenters = port === 'redo' && premises.length > 0;
    return { port, node, move, deadEnd, found, substitution, byHand, reenters };
  }
}

/**
 * A node's weight, cached in `known`. If the parent's is known, dividing it by the method's weight
 * saves running `work`.
 */
export function* remember(node: SearchNode, move: Move | null, work: Task<Weight>): Task<Weight> {
  if (move?.rule === 'term') return (node.known = methodOf(move).weight);
  const { parent, via } = node;
  if (!node.known && parent?.known && via && via.rule !== 'bra') {
    const p = methodOf(via).weight;
    if (!isZero(p)) node.known = divide(parent.known, p);
  }
  return (node.known ??= yield* work);
}
