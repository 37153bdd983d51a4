// Clauses, laid out as SWI-Prolog's portray_clause/1 and listing/1 do.
import { wouldJoin } from './atom.js';
import { isCyclic } from './cycles.js';
import { resourceError } from './errors.js';
import { ARGUMENT, CLAUSE, type Operators } from './operators.js';
import { Compound, CONS, deref, isCompound, NIL, unlist, Var, type Term } from './term.js';
import { letterFor, writtenName } from './variable-names.js';
import { showProlog } from './write-prolog.js';

const MARGIN = 72;
const STEP = 4;
const BRANCHES = [';', '->', '*->'];
const NECKS = [':-', '-->', '=>'];

/** The arguments of these predicates that are goals. */
const GOALS = new Map<string, readonly number[]>([
  ...['findall/3', 'findall/4', 'bagof/3', 'setof/3', 'aggregate_all/3'].map(
    (it) => [it, [1]] as const,
  ),
  ...['call/1', 'once/1', 'ignore/1', 'not/1'].map((it) => [it, [0]] as const),
  ['forall/2', [0, 1]],
  ['catch/3', [0, 2]],
]);

/** Text, or what lays out a part once it is reached. A clause can be deep, so nothing recurses. */
type Part = string | (() => Part[]);

const newline = (column: number): string => `\n${' '.repeat(column)}`;

const isOneOf = (term: Term, names: readonly string[]): boolean =>
  names.some((name) => isCompound(term, name, 2));

/** A, B, … from left to right, and `_` for a variable that stands only once. */
function namesIn(clause: Term): Map<Var, string> {
  const counts = new Map<Var, number>();
  for (const pending = [clause]; pending.length > 0;) {
    const term = deref(pending.pop()!);
    if (term instanceof Var) counts.set(term, (counts.get(term) ?? 0) + 1);
    else if (term instanceof Compound)
      for (let at = term.arity - 1; at >= 0; at--) pending.push(term.arg(at));
  }
  let named = 0;
  return new Map([...counts].map(([it, count]) => [it, count > 1 ? letterFor(named++) : '_']));
}

class Layout {
  constructor(
    private readonly operators: Operators,
    private readonly names: Map<Var, string>,
  ) {}

  clause(term: Term): Part[] {
    if (isCompound(term, ':-', 1)) return [':- ', this.body((term as Compound).arg(0), 3)];
    if (!isOneOf(term, NECKS)) return [this.show(term, CLAUSE)];
    const { name, args } = term as Compound;
    if (name === ':-' && deref(args[1]) === 'true' && !isOneOf(deref(args[0]), NECKS))
      return [this.show(args[0], CLAUSE)];
    return [this.show(args[0], CLAUSE - 1), ` ${name}`, newline(STEP), this.body(args[1], STEP)];
  }

  private show(term: Term, priority = ARGUMENT, longest?: number): string {
    const nameOf = (variable: Var): string => this.names.get(variable)!;
    const options = { quoted: true, numberVars: true, spacing: true, priority, nameOf, longest };
    return showProlog(term, this.operators, options);
  }

  /** The goals of a conjunction, one below the other. */
  private body(body: Term, column: number): Part {
    return () => {
      const term = deref(body);
      if (!isCompound(term, ',', 2)) return this.goal(term, column);
      const [first, rest] = (term as Compound).args;
      return [this.body(first, column), `,${newline(column)}`, this.body(rest, column)];
    };
  }

  private goal(goal: Term, column: number): Part[] {
    if (!(goal instanceof Compound))
      return [
        typeof goal === 'string' && this.operators.has(goal)
          ? `(${this.show(goal)})`
          : this.show(goal),
      ];
    const end = newline(column);
    if (isOneOf(goal, BRANCHES)) return ['(   ', this.branches(goal, column), `${end})`];
    if (isCompound(goal, ',', 2)) return ['( ', this.body(goal, column + 2), `${end})`];
    if (isCompound(goal, '{}', 1)) return ['{ ', this.body(goal.arg(0), column + 2), `${end}}`];
    if (isCompound(goal, '\\+', 1)) {
      const negated = deref(goal.arg(0));
      const isLoose = this.priorityOf(negated) > 900 && !isOneOf(negated, [',', ...BRANCHES]);
      return ['\\+ ', isLoose ? this.show(negated, 900) : () => this.goal(negated, column + 3)];
    }
    const goals = GOALS.get(`${goal.name}/${goal.arity}`) ?? [];
    if (!goals.some((at) => isOneOf(deref(goal.arg(at)), [',', ...BRANCHES])))
      return this.wrapped(goal, column);
    return this.stacked(goal, column, (arg, inner, at) =>
      goals.includes(at) ? this.goal(arg, inner) : this.wrapped(arg, inner),
    );
  }

  /** What stands between the brackets of a disjunction or an if-then-else. */
  private branches({ name, args }: Compound, column: number): Part {
    const side = (arg: Term, joins: readonly string[]): Part => {
      const term = deref(arg);
      return isOneOf(term, joins)
        ? this.branches(term as Compound, column)
        : this.body(term, column + STEP);
    };
    const arrows = BRANCHES.slice(1);
    return () => [
      side(args[0], name === ';' ? arrows : []),
      newline(column) + name.padEnd(STEP),
      side(args[1], name === ';' ? BRANCHES : arrows),
    ];
  }

  private priorityOf(term: Term): number {
    if (!(term instanceof Compound) || term.arity > 2) return 0;
    const { prefix, infix, postfix } = this.operators;
    const operator =
      term.arity === 2 ? infix.get(term.name) : (prefix.get(term.name) ?? postfix.get(term.name));
    return operator?.priority ?? 0;
  }

  /** A term on one line if it fits, and otherwise with a line for each argument or item. */
  private wrapped(term: Term, column: number): Part[] {
    const isBreakable =
      term instanceof Compound && term.arity > 0 && this.priorityOf(term) === 0 && column < MARGIN;
    if (!isBreakable || column + this.show(term, ARGUMENT, MARGIN).length < MARGIN)
      return [this.show(term)];
    if (!isCompound(term, CONS, 2))
      return this.stacked(term, column, (arg, inner) => this.wrapped(arg, inner));
    const { items, tail } = unlist(term);
    const end = newline(column);
    const lines = items.flatMap((item, at): Part[] => [
      at === 0 ? '[ ' : `,${end}  `,
      () => this.wrapped(deref(item), column + 2),
    ]);
    return [...lines, tail === NIL ? '' : `${end}| ${this.show(tail)}`, `${end}]`];
  }

  private stacked(
    { name, args }: Compound,
    column: number,
    lay: (arg: Term, column: number, at: number) => Part[],
  ): Part[] {
    const open = `${this.show(name)}(`;
    const inner = column + open.length;
    const lines = args.flatMap((arg, at): Part[] => [
      at === 0 ? open : `,${newline(inner)}`,
      () => lay(deref(arg), inner, at),
    ]);
    return [...lines, ')'];
  }
}

/** With its full stop and its line's end. */
export function portrayClause(clause: Term, operators: Operators, keepsNames = false): string {
  if (isCyclic(clause)) resourceError('the term is cyclic');
  const names = namesIn(clause);
  if (keepsNames) for (const it of names.keys()) names.set(it, writtenName(it));
  const pending = new Layout(operators, names).clause(deref(clause)).reverse();
  let text = '';
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (typeof part === 'string') text += part;
    else for (const inner of part().reverse()) pending.push(inner);
  }
  return text + (wouldJoin(text, '.') ? ' .\n' : '.\n');
}
