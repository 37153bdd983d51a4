// The guide for programs without variables.
import type { Goal } from '../logic/goal.js';
import type { Expansion, Move } from '../logic/rules.js';
import type { Choice, DeadEnd, Guide, Strategy } from './guide.js';
import { naiveLimit } from './limit.js';
import { copiesIn, type Numbering, type TableGroup } from './numbering.js';
import type { Side } from './node.js';
import { Position } from './position.js';

/** Failed sequents are forgotten past this many, so that a long search stays in flat memory. */
const REMEMBERED = 250_000;

/** Comparing a move with this many earlier ones takes about as long as a step. */
const COMPARISONS_PER_STEP = 25;

/**
 * The part of a derivation above its last `bra`. `answers` has a hash of the methods used by each
 * of its answers so far.
 */
interface Branch {
  answers: Set<string> | null;
}

/** A move on the way to the current sequent. */
interface Taken {
  /** -1 for `bra`. */
  readonly clause: number;
  readonly from: Clauses | null;
  readonly branch: Branch | null;
  /** Whether this move, or an earlier one of the branch, had alternatives. */
  readonly contested: boolean;
  /** Whether this move, or an earlier one of the branch, was not the first tried at its sequent. */
  readonly retried: boolean;
}

interface Numbered extends Expansion {
  readonly clause: number;
  readonly byHand?: boolean;
}

/** Proposes moves on any program. It never offers the same methods twice in different orders. */
export class ProgramGuide implements Guide {
  readonly position: Position;
  private readonly trail: Taken[] = [];
  private readonly failed = new Set<string>();
  private steered = false;
  private comparisons = 0;
  /** Counts the times that a move was withheld though it may lead to an answer. */
  withheld = 0;

  constructor(
    private readonly program: Numbering,
    private readonly goal: Goal,
    private readonly strategy: Strategy,
  ) {
    this.position = new Position(program, goal);
  }

  enter(move: Move, side: Side, from: Choice | null): void {
    const top = this.trail.at(-1);
    if (move.rule === 'bra') {
      this.position.branch(move.formula, side ? move.formula.right : move.formula.left, 1);
      this.trail.push({ clause: -1, from: null, branch: null, contested: false, retried: false });
      return;
    }
    const { clause, byHand } = move as Numbered;
    const clauses = from instanceof Clauses && !byHand ? from : null;
    this.position.use(clause, 1);
    this.trail.push({
      clause,
      from: clauses,
      branch: top?.branch ?? (from instanceof Clauses ? (from.branch ??= { answers: null }) : null),
      contested: !!top?.contested || !clauses?.forced,
      retried: !!top?.retried || (!!clauses && clause !== clauses.first),
    });
  }

  leave(move: Move, side: Side): void {
    const { clause } = this.trail.pop()!;
    if (move.rule !== 'bra') this.position.use(clause, -1);
    else this.position.branch(move.formula, side ? move.formula.right : move.formula.left, -1);
  }

  choose(): Choice {
    const { withs, enabled, sequentHash } = this.position;
    if (this.failed.size > 0 && this.failed.has(sequentHash.key)) return choiceOf([], 'remembered');
    const guided = this.strategy === 'guided';
    let best: TableGroup | null = null;
    let usableInBest = Infinity;
    let id = guided || withs.length === 0 ? enabled.next(0) : -1;
    while (id >= 0 && usableInBest > 1) {
      const { group } = this.program.clauses[id];
      const usable = this.position.uncontested(group);
      if (usable === 1 || (usable > 1 && !best)) [best, usableInBest] = [group, usable];
      id = guided ? enabled.next(group.end) : -1;
    }
    // Only a step with no alternative may come before bra: its branches may choose differently.
    if (withs.length > 0 && usableInBest > 1) {
      return choiceOf([{ rule: 'bra', formula: withs[withs.length - 1] }], 'stuck');
    }
    return new Clauses(this, best?.first ?? 0, best?.end ?? Infinity, usableInBest === 1);
  }

  moves(most: number): Move[] {
    const { enabled, withs } = this.position;
    const moves: Move[] = [];
    for (let id = enabled.next(0); id >= 0 && moves.length < most; id = enabled.next(id + 1)) {
      const move: Numbered = { ...this.moveOf(id), byHand: true };
      moves.push(move);
    }
    for (const formula of new Set(withs.toReversed())) moves.push({ rule: 'bra', formula });
    return moves;
  }

  stopPruning(): void {
    this.steered = true;
  }

  weigh(): null {
    return null;
  }

  stepCheck(): (() => void) | null {
    if (this.strategy !== 'naive') return null;
    const tables = this.program.groups.reduce((sum, group) => sum + group.tables.length, 0);
    const check = naiveLimit(this.goal, tables);
    const before = this.comparisons;
    let steps = 0;
    return () => check(++steps + (this.comparisons - before) / COMPARISONS_PER_STEP);
  }

  moveOf(clause: number): Numbered {
    const { rule, table, index } = this.position.moveOf(clause);
    return { rule, table, index, clause };
  }

  /**
   * Records that the current sequent has no derivation. If a move was withheld during its search,
   * that is not certain, and nothing is recorded.
   */
  remember(withheldBefore: number): void {
    if (this.strategy === 'naive' || this.steered || this.withheld !== withheldBefore) return;
    if (this.failed.size >= REMEMBERED) this.failed.clear();
    this.failed.add(this.position.sequentHash.key);
  }

  /** Whether a move can only repeat what has been tried. A `term` that is new is noted here. */
  repeats(move: Numbered): boolean {
    const top = this.trail.at(-1);
    if (!top?.contested || !top.branch) return false;
    let repeated = this.wasTriedEarlier(move.clause);
    if (!repeated && move.rule === 'term') {
      const answers = (top.branch.answers ??= new Set());
      const key = this.position.methodsHash.keyWith(move.clause);
      repeated = answers.size === answers.add(key).size;
    }
    // Until the branch has an answer, whatever was tried has truly failed.
    if (repeated && top.branch.answers) this.withheld++;
    return repeated;
  }

  /**
   * Whether the clause could be moved back to a sequent at which it has already had its turn. With
   * `a. b.` and the goal `a, b`, the search tries a then b. When it retries with b first, a is
   * withheld above it: a applied at the root too, and took nothing that b needs.
   */
  private wasTriedEarlier(id: number): boolean {
    if (!this.trail.at(-1)?.retried) return false;
    const { head, body } = this.program.clauses[id];
    const held = head.map((atom, at) => (at % 2 === 0 ? this.position.held[atom] : 0));
    for (let depth = this.trail.length - 1; this.trail[depth]?.retried; depth--) {
      const { clause, from } = this.trail[depth];
      const earlier = this.program.clauses[clause];
      let applies = true;
      this.comparisons++;
      for (let at = 0; at < head.length; at += 2) {
        const taken = copiesIn(earlier.head, head[at]);
        held[at] += taken - copiesIn(earlier.body, head[at]);
        if (held[at] - head[at + 1] + copiesIn(body, head[at]) < taken) return false;
        applies &&= held[at] >= head[at + 1];
      }
      if (applies && from && id >= from.start && id < clause) return true;
    }
    return false;
  }
}

/** A choice among moves whose failure is not worth remembering. */
function choiceOf(moves: Move[], deadEnd: DeadEnd): Choice {
  return { next: () => moves.pop() ?? null, deadEnd, refute: () => {} };
}

/** The enabled clauses in a range, in written order. */
class Clauses implements Choice {
  deadEnd: DeadEnd = 'stuck';
  /** Set if this is the first choice of its branch. */
  branch: Branch | null = null;
  readonly first: number;
  private cursor: number;
  private readonly withheld: number;

  constructor(
    private readonly guide: ProgramGuide,
    readonly start: number,
    private readonly end: number,
    readonly forced: boolean,
  ) {
    this.first = this.cursor = guide.position.enabled.next(start);
    this.withheld = guide.withheld;
  }

  next(): Move | null {
    while (this.cursor >= 0 && this.cursor < this.end) {
      const move = this.guide.moveOf(this.cursor);
      this.cursor = this.forced ? -1 : this.guide.position.enabled.next(this.cursor + 1);
      if (!this.guide.repeats(move)) return move;
      this.deadEnd = 'reordering';
    }
    return null;
  }

  refute(): void {
    if (!this.forced && this.first >= 0) this.guide.remember(this.withheld);
  }
}
