// Prolog's clauses and terms as `why` and `blame` show them, and a Prolog program as a model solution.
import type { Model, Namer, Suspect } from '../../debugger/claims.js';
import {
  arityOf,
  nameOf,
  placeOfClause,
  termOfClause,
  type Callable,
  type PrologClause,
} from '../../prolog/clause.js';
import { hasCut } from '../../prolog/conditions.js';
import type { Database } from '../../prolog/database.js';
import { PrologMachine, Uncaught } from '../../prolog/machine.js';
import { writtenOf } from '../../prolog/places.js';
import { ANSWER } from '../../machine/machine.js';
import { variantKey } from '../../terms/summary.js';
import { argumentsOf, Compound, renamed, type Term } from '../../terms/term.js';
import { showProlog } from '../../terms/write-prolog.js';

const asWritten: Namer = ({ name }) => (/^(_\d*)?$/.test(name) ? '_' : name);

export const showIn =
  ({ io }: Database) =>
  (term: Term, nameOf = asWritten): string =>
    showProlog(term, io.dialect.operators, {
      quoted: true,
      spacing: true,
      longest: 300,
      nameOf,
    });

const keyOf = ({ args, body }: PrologClause): string =>
  variantKey(new Compound('', [...args, body]));

export function suspectOf(clause: PrologClause, database: Database): Suspect {
  const { source, args, body } = clause;
  const text = (): string => {
    const extent = writtenOf(clause, database.io.dialect)?.extent;
    if (extent) return `${source!.text.slice(extent.start, extent.end)}.`;
    return `${showIn(database)(termOfClause(clause))}.`;
  };
  return { args, key: keyOf(clause), at: placeOfClause(clause), hasCut: hasCut(body), text };
}

/** A turn of the machine is up to 200 calls. */
const MOST_TURNS = 20_000;
const MOST_ANSWERS = 2000;

/** Each goal runs in a fresh copy, and what it prints is dropped. */
export function modelOf(database: Database): Model {
  const copy = database.snapshot();
  const predicates = new Set([...database.definitions()].map((it) => `${it.name}/${it.arity}`));
  const definitionIn = (program: Database, goal: Term): ReturnType<Database['find']> =>
    program.find(nameOf(goal as Callable), arityOf(goal as Callable));
  return {
    defines: (predicate) => predicates.has(predicate),
    has: (goal, key) => !!definitionIn(database, goal)?.clauses.some((it) => keyOf(it) === key),
    *find(asked, isWanted) {
      const m = new PrologMachine(copy());
      const goal = renamed(asked, -1);
      m.pause(definitionIn(m.database, goal)!, ANSWER, argumentsOf(goal));
      try {
        for (let [turns, answers] = [0, 0]; turns < MOST_TURNS && answers < MOST_ANSWERS; turns++) {
          const status = m.run();
          m.io.takeOutput();
          if (status === 'failure') return 'none';
          if (status === 'waiting') break;
          if (status === 'answer' && (answers++, isWanted(goal))) return { answer: renamed(goal) };
          yield;
        }
      } catch (error) {
        if (!(error instanceof Uncaught)) throw error;
      }
      return 'unknown';
    },
  };
}
