// Reads a Prolog goal in braces, and works out which variables it waits for.
import { Braces } from '../logic/braces.js';
import type { Literal, OpenGoal } from '../logic/method.js';
import { listOf, variablesOf, type Compound, type Var } from '../terms/term.js';
import { prologNotation } from '../terms/write-prolog.js';
import { refuse, type Source } from './diagnostic.js';
import { lexicalFault } from './explain.js';
import type { Token } from './lexer.js';
import { prologDialect } from './prolog.js';
import { TermReader, Unexpected } from './term-reader.js';
import type { Scope } from './variables.js';

const PROLOG = prologDialect();
const NOTATION = prologNotation(PROLOG.operators, { quoted: true, spacing: true });

export function readBraces(source: Source, { text, offset }: Token, scope: Scope): Braces {
  const at = { source, offset };
  const reader = new TermReader(PROLOG, source, offset + 1, offset + text.length);
  try {
    const goal = reader.read(scope);
    if (reader.token.text !== '}') reader.fail('braces');
    return new Braces(goal, at, NOTATION);
  } catch (error) {
    if (!(error instanceof Unexpected)) throw error;
    const { token, expected } = error;
    if (token.type === 'eof')
      refuse('this { is never closed with }; a goal in braces has no full stop', at);
    const wanted = expected === 'term' ? 'a term' : 'a comma, an operator or a closing bracket';
    return refuse(
      lexicalFault(token) ??
        `expected ${wanted} in the braces, but found '${token.text.slice(0, 40)}'`,
      { source, offset: token.offset },
    );
  }
}

/** The guards that can give a variable its value. */
const BINDING = ['=', 'is', 'between', '{}'];

/**
 * The variables that braces share with the atoms on their left. Sharing passes through a guard that
 * binds: in `p(X), Y is X + 1, { q(Y) }` they wait for X, since Y has no value until then.
 */
function awaited(braces: Braces, left: readonly Literal[]): Var[] {
  const reached = new Set(variablesOf(braces.goal));
  const links = left
    .filter(({ guard, term }) => guard && BINDING.includes((term as Compound).name))
    .map(({ term }) => variablesOf(term));
  for (const variable of reached)
    for (const link of links) if (link.includes(variable)) link.forEach((it) => reached.add(it));
  const atoms = left.filter(({ guard }) => !guard).map(({ term }) => term);
  return variablesOf(listOf(atoms)).filter((it) => reached.has(it));
}

const literalsIn = (goal: OpenGoal): Literal[] =>
  goal.flatMap((it) => ('term' in it ? [it] : literalsIn([...it.left, ...it.right])));

/** A body or a goal in which each pair of braces knows what it waits for. `before` lies to its left. */
export function withAwaited<Goal extends OpenGoal>(goal: Goal, before: OpenGoal = []): Goal {
  if (!literalsIn(goal).some(({ term }) => term instanceof Braces)) return goal;
  const parts: OpenGoal = goal.map((it, at) => {
    const left = [...before, ...goal.slice(0, at)];
    if (!('term' in it))
      return { left: withAwaited(it.left, left), right: withAwaited(it.right, left) };
    const { term } = it;
    return term instanceof Braces
      ? { ...it, term: term.awaiting(awaited(term, literalsIn(left))) }
      : it;
  });
  return parts as Goal;
}
