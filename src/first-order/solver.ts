// Finds a goal's answers without tracing: on the machine if it can, or else by LO's own search.
import { ONE, type Weight } from '../logic/weight.js';
import { compile } from '../machine/compile.js';
import { ANSWER } from '../machine/machine.js';
import type { Strategy } from '../search/guide.js';
import { variantHash } from '../terms/summary.js';
import { Compound, type Var } from '../terms/term.js';
import { HashStack } from '../util/hash-stack.js';
import { heapCeiling } from '../util/heap-use.js';
import type { Task } from '../util/task.js';
import { DepthFirst, STRIDE } from './depth-first.js';
import { undecided } from './guards.js';
import { goalsOf, HornMachine, NotHorn } from './horn.js';
import { tooLarge, tooLong } from './limit.js';
import { LoopCheck } from './loop-check.js';
import type { Resolution } from './resolution.js';
import { variablesFor, type SearchState } from './state.js';

export interface Solution {
  readonly weight: Weight;
  /** The goal's variables, which stay bound until the next answer is asked for. */
  readonly values: readonly Var[];
}

export function solutionAt(resolution: Resolution, end: SearchState): Solution {
  resolution.trail.goTo(end.trail);
  return { weight: end.progress.finished, values: resolution.values };
}

const MOST_STEPS = 50_000_000;
const MOST_ATOMS = 1_000_000;
const MOST_BYTES = 512 * 2 ** 20;
/** After the machine has reached a limit, the search goes this deep to see what repeats. */
const CONFIRMING_STEPS = 100_000;
/** The search takes one step for this many that the machine takes back. */
const SHARE = 128;

/**
 * The machine searches as Prolog does. LO's search differs only in what it leaves out: a ground
 * sequent that repeats, and an answer that it has given. Neither can change an answer with new
 * bindings, so the search takes over only when bindings repeat, or when the machine is in a loop. It
 * also remembers failures, which can save exponential time, so it gets a small share as the machine
 * backtracks, and takes over if it gets ahead.
 */
export class Solver {
  readonly search: DepthFirst;
  private machine: HornMachine | null = null;
  private readonly values: Var[];
  private readonly seen = new HashStack();
  /** The answers that have been given, and those that the search has found. */
  private given = 0;
  private found = 0;
  private searched = 0;
  private readonly loops = new LoopCheck();
  private readonly ceiling = heapCeiling(MOST_BYTES);

  constructor(
    resolution: Resolution,
    private readonly strategy: Strategy,
  ) {
    const { database, problem } = resolution;
    this.search = new DepthFirst(resolution, strategy);
    const values = (this.values = variablesFor(problem));
    const literals = problem.goal.filter((it) => 'term' in it);
    if (database.linear > 0 || literals.length < problem.goal.length || literals.length > 1000)
      return;
    const body = goalsOf(
      [],
      literals.map((it) => database.partOf(it)),
      ONE,
    );
    this.machine = new HornMachine(database.runBraces!);
    const code = compile([{ args: problem.variables, body }], null, true);
    this.machine.pause({ code }, ANSWER, values);
  }

  get mayRedo(): boolean {
    return this.machine ? this.machine.hasChoice : this.search.mayRedo;
  }

  /** Whether the machine has done so much that LO's search would be slow to repeat it. */
  get isFarAhead(): boolean {
    return !!this.machine && this.machine.steps + this.machine.undone > 200_000;
  }

  *next(): Task<Solution | null> {
    const { search } = this;
    for (let turn = 1; !search.isOver || this.machine; turn++) {
      const { machine } = this;
      const isDue =
        !machine ||
        (this.strategy === 'guided' && machine.undone > SHARE * (this.searched + STRIDE));
      if (isDue) {
        this.searched += STRIDE;
        const end = search.run();
        const isAhead = !!end && ++this.found > this.given;
        if (isAhead || search.isOver) this.machine = null;
        if (isAhead) return (this.given++, solutionAt(search.resolution, end));
      } else if (this.advance(machine, turn))
        return (this.given++, { weight: machine.path.weight, values: this.values });
      else if (machine.status === 'failure') return null;
      if (isDue || turn % 8 === 0) yield;
    }
    return null;
  }

  /**
   * Runs the machine for one slice, and says whether it has a new answer. It sets `machine` to null
   * if LO's search has to take over.
   */
  private advance(machine: HornMachine, turn: number): boolean {
    try {
      if (machine.run() === 'answer') {
        const fault = undecided(machine, machine.path.passed);
        if (fault) throw fault;
        // The only answer needs no hash, and may be a very long list.
        if (this.given === 0 && !machine.hasChoice) return true;
        const { low, high } = variantHash(new Compound('', this.values));
        if (this.seen.add(low, high)) return true;
      } else if (machine.steps > MOST_STEPS)
        this.search.limit.lower(CONFIRMING_STEPS, tooLong(MOST_STEPS));
      else if (turn % 256 === 0 && this.ceiling.isPassed())
        this.search.limit.lower(CONFIRMING_STEPS, tooLarge(machine.steps));
      else if (turn % 8 !== 0 || !this.loops.isLooping(machine)) return false;
      else this.search.limit.mostAtoms = MOST_ATOMS;
    } catch (error) {
      if (!(error instanceof NotHorn)) throw error;
    }
    this.machine = null;
    return false;
  }
}
