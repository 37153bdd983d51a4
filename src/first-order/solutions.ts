// Runs a goal in braces, or a method that braces call, apart from its caller and in short slices,
// so that it can be interrupted.
import type { Braces } from '../logic/braces.js';
import type { Frame, Machine } from '../machine/machine.js';
import { listOf, renamed, variablesOf, type Term } from '../terms/term.js';
import { counted } from '../text/words.js';
import { Fault } from './guards.js';

/** The values of a goal's unbound variables, as a list that shares no variable with the search. */
export interface Found {
  readonly values: Term;
  readonly isLast: boolean;
}

/** Yields each solution, and nothing now and then while it works. */
export type Finder = Generator<Found | void, void, void>;

/** Runs the braces of a program. `values` is a list, with a term for each variable of the goal. */
export type RunBraces = (braces: Braces, values: Term) => Solutions;

const MOST_NESTED = 20_000;
const SLICES = 4;

/** The `chain` of the goal whose `work` is running, if any is. */
let active: Solutions[] | null = null;

export class Solutions {
  /** The caller's variables that a solution gives values to. */
  readonly unbound: Term;
  /** Set once no solution follows those that were taken. */
  isOver = false;
  private readonly finder: Finder;
  private ready: Found | 'none' | null = null;
  /** The goals that this one waits for, the innermost last. */
  private readonly chain: Solutions[] = [];

  /** `find` gets a copy of the caller's term, and the list of that copy's variables. */
  constructor(
    term: Term,
    find: (copy: Term, unbound: Term) => Finder,
    private readonly braces?: Braces,
  ) {
    const copy = renamed(term);
    this.unbound = listOf(variablesOf(term));
    this.finder = find(copy, listOf(variablesOf(copy)));
  }

  /** The next solution, null if there is none, or `working` if it has to be asked for again. */
  poll(): Term | null {
    if (this.isOver) return null;
    // Braces can call methods that have braces. An inner goal only joins the chain, and the
    // outermost one runs it, so JavaScript's stack does not grow.
    if (!this.ready && !active) this.work();
    else if (!this.ready && active!.at(-1) !== this) active!.push(this);
    const { ready } = this;
    if (!ready) return 'working';
    this.ready = null;
    this.isOver = ready === 'none' || ready.isLast;
    return ready === 'none' ? null : ready.values;
  }

  private work(): void {
    const chain = (active = this.chain);
    try {
      for (let left = SLICES; left > 0 && !this.ready; left--) {
        const inner = chain.at(-1) ?? this;
        if (!inner.ready) {
          const { done, value } = inner.finder.next();
          inner.ready = done ? 'none' : (value ?? null);
        }
        while (chain.at(-1)?.ready || chain.at(-1)?.isOver) chain.pop();
        if (chain.length > MOST_NESTED)
          throw new Fault(
            `braces and methods call one another past the limit of ${counted(MOST_NESTED, 'level')}; is a recursion endless?`,
          );
      }
    } catch (error) {
      if (error instanceof Fault && !error.table)
        error.at ??= (chain.findLast((it) => it.braces) ?? this).braces?.at;
      throw error;
    } finally {
      active = null;
    }
  }
}

/**
 * Runs `work` as if no outer goal were running. Code that polls in a loop needs this, since an
 * outer goal would never get to run the inner ones.
 */
export function outermost<T>(work: () => T): T {
  const outer = active;
  active = null;
  try {
    return work();
  } finally {
    active = outer;
  }
}

/** Makes a machine go on with `k` for each solution. */
export function eachSolution(m: Machine, k: Frame, solutions: Solutions): void {
  const frame: Frame = {
    parent: k,
    code() {
      const values = solutions.poll();
      if (values === 'working') [m.next, m.fuel] = [frame, 0];
      else if (values !== null) {
        if (!solutions.isOver) m.push(frame);
        if (m.unify(renamed(values, m.clock), solutions.unbound)) m.proceed(k);
      }
    },
  };
  frame.code(m, frame);
}
