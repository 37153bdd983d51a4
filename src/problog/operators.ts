// ProbLog's operators, and terms as ProbLog prints them.
import { printable } from '../terms/atom.js';
import { AS_WRITTEN } from '../logic/method.js';
import { CLAUSE, Operators } from '../terms/operators.js';
import { showInner, showNumber, showTerm, type Notation } from '../terms/write.js';
import { Compound, isCompound, type Numeric, type Term } from '../terms/term.js';

/** ProbLog puts a space after each comma of a list or a tuple, and after no other. */
export const PROBLOG_NOTATION: Notation = {
  operators: Operators.of(
    [1200, 'xfx', ':- <- -->'],
    [1200, 'fx', ':- ?-'],
    [1150, 'xfx', '|'],
    [1150, 'fx', 'dynamic discontiguous table multifile'],
    [1100, 'xfy', ';'],
    [1050, 'xfy', '-> *->'],
    [1000, 'xfy', ','],
    [950, 'xfx', '::'],
    [900, 'fy', '\\+ not'],
    [700, 'xfx', '= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= ~ ~= as'],
    [600, 'xfy', ':'],
    [500, 'yfx', '+ - /\\ \\/ xor # ><'],
    [400, 'yfx', '* / // mod rem div << >>'],
    [200, 'xfy', '** ^'],
    [200, 'fy', '- + \\'],
  ),
  showName: (name, functor) => (name[0] === '"' && !functor ? printable(name) : showInner(name)),
  showInfix: (name) =>
    /^[,;]$/.test(name) ? `${name} ` : /^\w|:-/.test(name) ? ` ${name} ` : name,
  commas: [',', ', '],
  onlyPrefixes: ['\\+', '-', '+', '\\'],
  partsSigns: false,
  // ProbLog has no strings of Prolog's kind.
  showConstant: (it) =>
    showNumber(it as Numeric)
      .replace('Infinity', 'inf')
      .replace('NaN', 'nan'),
};

/** A goal as ProbLog spells it. */
export function showGoalTerm(goal: Term, longest = 100_000): string {
  const { nameOf } = AS_WRITTEN;
  return showTerm(goal, { nameOf, longest, notation: PROBLOG_NOTATION, priority: CLAUSE });
}

/** The operands of a chain such as `a, b, c`. */
export function chainOf(term: Term, operator: string): Term[] {
  const parts: Term[] = [];
  const pending = [term];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (isCompound(next, operator, 2)) pending.push(...(next as Compound).args.toReversed());
    else parts.push(next);
  }
  return parts;
}

/** What `\+` or `not` negates, if the term is a negation. */
export function negated(term: Term): Term | null {
  return isCompound(term, '\\+', 1) || isCompound(term, 'not', 1)
    ? (term as Compound).args[0]
    : null;
}

export function indicatorOf(goal: Term): string {
  return goal instanceof Compound ? `${goal.name}/${goal.args.length}` : `${goal as string}/0`;
}
