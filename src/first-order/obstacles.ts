// Says why a first-order sequent has no move.
import { showClause } from '../logic/method.js';
import { showAtom, showGuard, type TermStyle } from '../terms/write.js';
import type { Binding, Compound, Term } from '../terms/term.js';
import { clip } from '../text/width.js';
import { few } from '../text/words.js';
import type { Clause } from './database.js';
import { liveName } from './guards.js';
import type { Machine } from './machine.js';
import { predicateName } from '../machine/predicate.js';
import { cellsFrom, type SearchState } from './state.js';
import type { Frame } from '../terms/trail.js';

const MOST_METHODS = 5;

const BRIEF: TermStyle = { nameOf: liveName, longest: 200 };

/** Why one clause is no use on an atom. The trail stands at the sequent. */
function objection(machine: Machine, state: SearchState, clause: Clause, atom: Term): string {
  const { trail } = machine;
  const frame: Frame = [];
  if (!trail.match(clause.head[0].term, atom, frame)) return 'its head does not match';
  if (!machine.canUse(clause, state)) return 'it is already spent; ! would make it reusable';
  for (const { term, predicate } of clause.body) {
    if (predicate) continue;
    const guard = trail.build(term, frame) as Compound;
    if (machine.guards.start(guard, clause, guard) === false)
      return `${showGuard(guard, BRIEF)} does not hold`;
  }
  const failed = machine.guards.wake(state.next()) ? null : machine.guards.failed;
  return failed
    ? `the waiting guard ${showGuard(failed, BRIEF)} does not hold`
    : 'it leads to no derivation';
}

/** A line on the whole, and then one for each method that comes near. */
export function obstaclesAt(machine: Machine, state: SearchState, at: Binding): string[] {
  const { trail } = machine;
  trail.goTo(at);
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
    return [`no head has ${predicateName(cell.term)}, so nothing can consume ${atom}`];
  const near = clauses.length <= MOST_METHODS ? clauses : cell.predicate!.candidates(cell.term);
  const lines = near.slice(0, MOST_METHODS).map((clause) => {
    trail.goTo(at);
    return `  ${clip(showClause(clause.method), 45)}: ${objection(machine, state, clause, cell.term)}`;
  });
  return [`no method applies to ${atom}`, ...lines];
}
