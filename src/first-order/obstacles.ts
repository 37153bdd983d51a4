// Says why a first-order sequent has no move.
import { awaitedBy, Braces, valuesIn } from '../logic/braces.js';
import { AS_WRITTEN, showClause } from '../logic/method.js';
import { showAtom, showGuard, showTerm } from '../terms/write.js';
import { substitute, Var, type Binding, type Compound, type Term } from '../terms/term.js';
import type { Cite } from '../search/substitution.js';
import { byNearness, showMismatch } from '../terms/mismatch.js';
import { isGround } from '../terms/summary.js';
import { clip } from '../text/width.js';
import { few } from '../text/words.js';
import { argumentsOfAtom, predicateName } from './atoms.js';
import { codeOf, type Clause, type Values } from './clause.js';
import { Fault, Guard, start, wake } from './guards.js';
import { BRIEF } from './names.js';
import type { Resolution } from './resolution.js';
import { cellsFrom, type Cell, type SearchState } from './state.js';

const MOST_METHODS = 5;

/** Braces that are still running after this many polls are not reported as failing. */
const MOST_POLLS = 1000;

/** Says so if a guard is a goal in braces that may run, and has no solution. */
function unsolved({ database }: Resolution, written: Term, guard: Compound): string | null {
  if (!(written instanceof Braces) || !isGround(awaitedBy(guard))) return null;
  const solutions = database.runBraces!(written, valuesIn(guard));
  try {
    let values = solutions.poll();
    for (let left = MOST_POLLS; values === 'working' && left > 0; left--) values = solutions.poll();
    return values === null ? `${written.show(BRIEF, guard)} does not hold` : null;
  } catch (error) {
    if (error instanceof Fault) return error.message;
    throw error;
  }
}

/** Why one clause is no use on an atom. The trail stands at the sequent. */
function objection(
  resolution: Resolution,
  state: SearchState,
  clause: Clause,
  atom: Term,
  inFull: boolean,
): string {
  const { trail } = resolution;
  const { top } = trail;
  const frame: Values = [];
  if (!codeOf(clause).heads[0](trail, atom, frame)) {
    trail.goTo(top);
    if (!inFull) return 'its head does not match';
    const args = argumentsOfAtom(atom);
    return showMismatch(
      args,
      clause.args,
      (it) => showTerm(it, BRIEF),
      (it) => showTerm(it, AS_WRITTEN),
    );
  }
  if (!resolution.canUse(clause, state)) return 'it is already spent; ! would make it reusable';
  for (const { term, predicate } of clause.body) {
    if (predicate) continue;
    const guard = substitute(
      term,
      (it) => (frame[it.id] ??= new Var(it.name, trail.clock)),
    ) as Compound;
    if (start(trail, guard, { written: guard }) === false)
      return `${showGuard(guard, BRIEF)} does not hold`;
    const failure = unsolved(resolution, term, guard);
    if (failure) return failure;
  }
  const failed = wake(trail, () => {});
  return failed
    ? `the waiting guard ${showGuard(failed, BRIEF)} does not hold`
    : 'it leads to no derivation';
}

/** What `why` needs to give files and lines. */
interface Places {
  readonly cite: Cite;
  callerOf(cell: Cell): Clause | undefined;
}

/** A line on the whole, and then one for each method that comes near. */
export function obstaclesAt(
  resolution: Resolution,
  state: SearchState,
  at: Binding,
  places?: Places,
): string[] {
  const placeOf = (clause?: Clause): string | undefined =>
    clause && places?.cite(clause.group.tables[0], clause.indexes[0]);
  const from = (cell: Cell): string => {
    const place = placeOf(places?.callerOf(cell));
    return place ? `, called at ${place}` : '';
  };
  const { trail } = resolution;
  trail.goTo(at);
  const first = state.agenda?.term;
  const failure = first instanceof Guard && unsolved(resolution, first.origin.written, first);
  if (failure) return [`the guard ${failure}${from(state.agenda!)}`];
  const cell = cellsFrom(state.agenda).find(({ predicate }) => predicate);
  if (!cell) {
    const atoms = state.pool.flatMap(cellsFrom).map(({ term }) => showAtom(term, BRIEF));
    return [
      atoms.length > 0
        ? `no method that is left applies to ${few(atoms, 5)}`
        : 'the goal is used up, but not the tables',
    ];
  }
  const atom = showAtom(cell.term, BRIEF);
  const { clauses } = cell.predicate!;
  if (clauses.length === 0)
    return [`no head has ${predicateName(cell.term)}, so nothing can consume ${atom}${from(cell)}`];
  const nearest = (): Clause[] =>
    byNearness(argumentsOfAtom(cell.term), clauses).map(({ clause }) => clause);
  const near = places
    ? nearest()
    : clauses.length <= MOST_METHODS
      ? clauses
      : cell.predicate!.candidatesFor(cell.term);
  const lines = near.slice(0, MOST_METHODS).map((clause) => {
    trail.goTo(at);
    const place = placeOf(clause);
    return `  ${place ? `${place}: ` : ''}${clip(showClause(clause.method), 45)}: ${objection(resolution, state, clause, cell.term, !!places)}`;
  });
  return [`no method applies to ${atom}${from(cell)}`, ...lines];
}
