// What is left to prove at a port, read from the clauses that are running.
import { argumentsOf, Compound, deref, substitute, type Term } from '../terms/term.js';
import { goalPlaces } from './body.js';
import { isCallable, nameOf, unqualified, type Site } from './clause.js';
import { Box, type Activation, type Path } from './watcher.js';

const isOperator = (term: Term, names: RegExp): term is Compound =>
  term instanceof Compound && term.arity === 2 && names.test(term.name);

/** The goals of a conjunction. */
export function conjunctsOf(body: Term): Term[] {
  const goals: Term[] = [];
  let rest = deref(body);
  for (; isOperator(rest, /^,$/); rest = deref(rest.second))
    goals.push(...conjunctsOf(rest.arg(0)));
  return rest === 'true' && goals.length === 0 ? [] : [...goals, rest];
}

const known = new WeakMap<Site, readonly Term[]>();

/** The goals that follow one in its clause, up to the end of the body, or of the `\+` or the like that it is in. */
function goalsAfter(site: Site): readonly Term[] {
  if (known.has(site) || !site.clause) return known.get(site) ?? [];
  let skipped = 0;
  const search = (body: Term, then: () => Term[]): Term[] | null => {
    const goal = unqualified(body);
    const [first, second] = argumentsOf(goal);
    if (isOperator(goal, /^(,|\*?->)$/))
      return search(first, () => [...conjunctsOf(second), ...then()]) ?? search(second, then);
    if (isOperator(goal, /^[;|]$/)) return search(first, then) ?? search(second, then);
    const name = isCallable(goal) ? nameOf(goal) : 'call';
    if (name === nameOf(site.goal) && skipped++ === site.nth) return then();
    const inner = (isCallable(goal) && goalPlaces(goal)) || [];
    return inner.reduce<Term[] | null>(
      (found, at) => found ?? search(argumentsOf(goal)[at], () => []),
      null,
    );
  };
  return known.set(site, search(site.clause.body, () => []) ?? []).get(site)!;
}

/** A part of a clause, with the values that its variables have in one use of it. */
export const instanceIn = ({ variables, values }: Activation, term: Term): Term =>
  substitute(term, (variable) => values.arg(variables.indexOf(variable)));

/** The nearest goal around a box that is written in a clause, and that clause. */
export function writtenAround(box: Box): { site: Site; activation: Activation } {
  let written = box;
  while (!written.site.clause) written = written.parent!;
  let path: Path = written.caller;
  while (path instanceof Box) path = path.caller;
  return { site: written.site, activation: path };
}

/** The goals that wait for a box to exit, nearest first. Under `\+` or `findall`, only those inside it. */
export function* goalsLeft(box: Box): Generator<Term> {
  for (let at: Box | null = box; at; at = at.parent) {
    const isOpaque = at.site.kind === 'negation' || /^(not|findall|forall)$/.test(nameOf(at.goal));
    if (at !== box && at.site.kind !== 'own' && isOpaque) return;
    for (const goal of goalsAfter(at.site)) yield instanceIn(writtenAround(at).activation, goal);
  }
}
