// The goals that are left at a node of a Prolog search tree, and their words.
import type { Branch, Step } from '../../proof/search-tree.js';
import { unqualified } from '../../prolog/clause.js';
import { RELATION, type Operators } from '../../terms/operators.js';
import { argumentsOf, Compound, deref, isCompound, Var, type Term } from '../../terms/term.js';
import { showProlog } from '../../terms/write-prolog.js';

/** Stands where a condition ends, and where the goal of a negation does. */
export const COMMIT = new Compound('->', []);

export interface Goals {
  readonly goal: Term;
  /** The node whose later branches this would remove, if it is a cut or `COMMIT`. */
  readonly owner: Branch | null;
  readonly next: Goals | null;
}

export const prepend = (
  goals: readonly Term[],
  owner: Branch | null,
  rest: Goals | null,
): Goals | null => goals.reduceRight<Goals | null>((next, goal) => ({ goal, owner, next }), rest);

/** The goals of a body, one for each that the compiler makes of it. */
export function goalsIn(body: Term): Term[] {
  const goals: Term[] = [];
  let rest = unqualified(body);
  for (; isCompound(rest, ',', 2); rest = unqualified((rest as Compound).second))
    goals.push(...goalsIn((rest as Compound).arg(0)));
  return [...goals, rest instanceof Var ? new Compound('call', [rest]) : rest];
}

export interface Alternative {
  readonly via: string;
  readonly goals: readonly Term[];
}

/** The branches of a chain such as `a -> b ; c ; d`. */
export function alternativesIn(chain: Term, before = ''): Alternative[] {
  const isChain = isCompound(chain, ';', 2) || isCompound(chain, '|', 2);
  const branch = isChain ? deref(argumentsOf(chain)[0]) : chain;
  const isHard = isCompound(branch, '->', 2);
  const [condition, then] = argumentsOf(branch);
  const first =
    isHard || isCompound(branch, '*->', 2)
      ? { via: 'if', goals: [...goalsIn(condition), ...(isHard ? [COMMIT] : []), ...goalsIn(then)] }
      : { via: before === 'if' ? 'else' : before ? 'or' : 'either', goals: goalsIn(branch) };
  return [first, ...(isChain ? alternativesIn(deref(argumentsOf(chain)[1]), first.via) : [])];
}

const LONGEST = 400;
const MOST_GOALS = 20;

/** Writes terms with one name for each variable: `Y_2` first shows after the second step. */
export class Writer {
  private readonly names = new WeakMap<Var, string>();
  private taken = new Set<string>();
  private depth = 0;

  constructor(
    private readonly operators: Operators,
    private readonly asked: readonly Var[],
  ) {
    for (const it of asked) if (!/^_\d*$/.test(it.name)) this.names.set(it, it.name);
  }

  private readonly nameOf = (variable: Var): string => {
    if (!this.names.has(variable)) {
      const stem = /^(_G?\d*)?$/.test(variable.name) ? '' : variable.name;
      let name = `${stem}_${this.depth}`;
      for (let count = 2; this.taken.has(name); count++) name = `${stem}_${this.depth}_${count}`;
      this.taken.add(name);
      this.names.set(variable, name);
    }
    return this.names.get(variable)!;
  };

  show(term: Term, priority = RELATION - 1, nameOf = this.nameOf): string {
    const options = { quoted: true, spacing: true, numberVars: true, longest: LONGEST };
    return showProlog(term, this.operators, { ...options, priority, nameOf });
  }

  /** `open` are the variables that were unbound before the step. */
  step(goals: Goals | null, open: readonly Var[], depth: number): Step {
    [this.depth, this.taken] = [depth, new Set(this.asked.map(({ name }) => name))];
    let [goal, joint, count] = ['', '', 0];
    for (let at = goals; at && count <= MOST_GOALS; at = at.next) {
      if (at.goal === COMMIT) joint &&= ' -> ';
      else {
        goal += joint + (count++ < MOST_GOALS ? this.show(at.goal, 999) : '…');
        joint = ', ';
      }
    }
    const bound = open.filter((it) => it.value !== null && this.names.has(it));
    const bindings = bound.map((it) => [this.nameOf(it), this.show(it)] as const);
    return {
      goal: goal || 'true',
      ...(bindings.length > 0 && { bindings: Object.fromEntries(bindings) }),
    };
  }
}
