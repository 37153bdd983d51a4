// ProbLog's operators, and terms as ProbLog prints them.
import { printable } from '../terms/atom.js';
import { AS_WRITTEN } from '../logic/method.js';
import { showTerm, type Operator } from '../terms/write.js';
import { Compound, CONS, deref, isCompound, NIL, unlist, type Term } from '../terms/term.js';

const table = (
  rows: readonly (readonly [number, string, string])[],
): ReadonlyMap<string, Operator> =>
  new Map(
    rows.flatMap(([priority, type, names]) =>
      names.split(' ').map((name): [string, Operator] => [
        name,
        {
          priority,
          left: type[0] === 'y' ? priority : priority - 1,
          right: type.endsWith('y') ? priority : priority - 1,
        },
      ]),
    ),
  );

export const PROLOG_INFIX = table([
  [1200, 'xfx', ':- <- -->'],
  [1150, 'xfx', '|'],
  [1100, 'xfy', ';'],
  [1050, 'xfy', '-> *->'],
  [1000, 'xfy', ','],
  [950, 'xfx', '::'],
  [700, 'xfx', '= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= ~ ~= as'],
  [600, 'xfy', ':'],
  [500, 'yfx', '+ - /\\ \\/ xor # ><'],
  [400, 'yfx', '* / // mod rem div << >>'],
  [200, 'xfy', '** ^'],
]);

export const PROLOG_PREFIX = table([
  [1200, 'fx', ':- ?-'],
  [1150, 'fx', 'dynamic discontiguous table multifile'],
  [900, 'fy', '\\+ not'],
  [200, 'fy', '- + \\'],
]);

/** A goal as ProbLog spells it: a space after each comma of a list or a tuple, and after no other. */
export function showGoalTerm(goal: Term, longest = 100_000): string {
  let text = '';
  const pending: (string | readonly [Term, number])[] = [[goal, 1200]];
  const joined = (terms: readonly Term[], comma: string): typeof pending =>
    terms.flatMap((it, at) => [at > 0 ? comma : '', [it, 999] as const]);
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (text.length > longest) return `${text.slice(0, longest)}…`;
    if (typeof next === 'string') {
      text += next;
      continue;
    }
    const term = deref(next[0]);
    if (!(term instanceof Compound)) {
      text +=
        typeof term === 'string' && term[0] === '"' ? printable(term) : showTerm(term, AS_WRITTEN);
      continue;
    }
    const { name, args } = term;
    const operator = (
      args.length === 2 ? PROLOG_INFIX : args.length === 1 && name === '\\+' ? PROLOG_PREFIX : null
    )?.get(name);
    let parts: typeof pending = [`${showTerm(name)}(`, ...joined(args, ','), ')'];
    if (isCompound(term, CONS, 2)) {
      const { items, tail } = unlist(term);
      parts = [
        '[',
        ...joined(items, ', '),
        ...(tail === NIL ? [] : ['|', [tail, 999] as const]),
        ']',
      ];
    } else if (operator) {
      const sign = /^[,;]$/.test(name) ? `${name} ` : /^\w|:-/.test(name) ? ` ${name} ` : name;
      parts = [
        ...(args.length === 2 ? [[args[0], operator.left] as const] : []),
        sign,
        [args[args.length - 1], operator.right],
      ];
      if (operator.priority > next[1]) parts = ['(', ...parts, ')'];
    }
    for (const part of parts.reverse()) pending.push(part);
  }
  return text;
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
