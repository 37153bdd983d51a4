// Explains why a Prolog query failed: the calls at which it got furthest.
import { Run, type PortTest } from '../../debugger/run.js';
import { arityOf, nameOf } from '../../prolog/clause.js';
import type { Database } from '../../prolog/database.js';
import { placeOfSite } from '../../prolog/places.js';
import { writtenAround } from '../../prolog/resolvent.js';
import { ownParent, type Box } from '../../prolog/watcher.js';
import { citeBriefly } from '../../syntax/diagnostic.js';
import { evaluate } from '../../terms/arithmetic.js';
import { PrologError } from '../../terms/errors.js';
import { ORDERS } from '../../terms/guard.js';
import { byNearness, showMismatch } from '../../terms/mismatch.js';
import { argumentsOf, Compound, isNumber, renamed, type Term } from '../../terms/term.js';
import { clip } from '../../text/width.js';
import type { Task } from '../../util/task.js';
import { showIn, suspectOf } from './suspects.js';
import { endOf, type Asked } from './trace.js';

const MOST_CALLERS = 3;

function callersOf(box: Box): Box[] {
  const callers: Box[] = [];
  for (let it = ownParent(box); it && callers.length < MOST_CALLERS; it = ownParent(it))
    callers.push(it);
  return callers;
}

/** The goals of some calls as they were made, by the numbers of their ports. It takes another run. */
function* goalsOf({ query, asItWas }: Asked, boxes: readonly Box[]): Task<Map<number, Term>> {
  const run = new Run(asItWas(), query);
  const wanted = new Set(boxes.map(({ called }) => called));
  const goals = new Map<number, Term>();
  const copy: PortTest = (_, box, number) => {
    if (wanted.has(number)) goals.set(number, renamed(box.goal));
    return false;
  };
  for (; goals.size < wanted.size && run.m.status !== 'failure'; run.resume()) {
    yield* run.until(copy);
    run.m.io.takeOutput();
  }
  return goals;
}

/** A comparison or an `is` with its sides worked out, unless they are numbers already. */
function valuesIn(goal: Term, database: Database): string[] {
  if (!(goal instanceof Compound) || goal.arity !== 2) return [];
  if ((goal.name !== 'is' && !ORDERS.has(goal.name)) || goal.args.every(isNumber)) return [];
  try {
    const values = goal.args.map((it, at) =>
      goal.name === 'is' && at === 0 ? it : evaluate(it, database.functions),
    );
    return [`that is ${showIn(database)(new Compound(goal.name, values))}`];
  } catch (error) {
    if (error instanceof PrologError) return [];
    throw error;
  }
}

function causeOf({ site, goal: called }: Box, goal: Term, database: Database): string[] {
  const [name, arity, args] = [nameOf(called), arityOf(called), argumentsOf(goal)];
  const show = showIn(database);
  if (site.kind === 'negation' || name === 'not') return [`${show(args[0])} has an answer`];
  if (site.kind !== 'own') return valuesIn(goal, database);
  const nearest = byNearness(args, database.find(name, arity)?.clauses ?? []).at(0);
  if (!nearest) return [`${name}/${arity} has no clauses`];
  const { at, text } = suspectOf(nearest.clause, database);
  const clause = `${at ? `${citeBriefly(at)}: ` : ''}${clip(text().replace(/\s+/g, ' '), 120)}`;
  if (nearest.differ.length === 0)
    return ['this clause matches, but gave no answer:', `  ${clause}`];
  return [
    'no clause matches. The nearest is',
    `  ${clause}`,
    showMismatch(args, nearest.clause.args, show),
  ];
}

export function* whyFailed(asked: Asked): Task<string[]> {
  const database = asked.asItWas();
  const { failures } = yield* endOf(new Run(database, asked.query), Infinity);
  if (failures.length === 0) return ['The query had no answer.'];
  const boxes = failures.map(({ box }) => box);
  const goals = yield* goalsOf(asked, [...boxes, ...boxes.flatMap(callersOf)]);
  const placed = (box: Box): string => {
    const { site } = writtenAround(box);
    const at = site.clause!.name !== '' && placeOfSite(site, database.io.dialect);
    const where = at
      ? `at ${citeBriefly(at)}`
      : ownParent(box)
        ? 'in an asserted clause'
        : 'in the query';
    return `${showIn(database)(goals.get(box.called)!)}, ${where}`;
  };
  return [
    `The query had no answer. It got furthest at ${boxes.length > 1 ? 'these calls' : 'this call'}:`,
    ...boxes.flatMap((box, at) => [
      `  ${placed(box)}`,
      ...causeOf(box, goals.get(box.called)!, database).map((line) => `    ${line}`),
      // Calls from the same place share one list of their callers.
      ...(at + 1 < boxes.length && ownParent(boxes[at + 1]) === ownParent(box)
        ? []
        : callersOf(box).map((it) => `    inside ${placed(it)}`)),
    ]),
    'back. opens the debugger there, and blame. looks for the clause at fault.',
  ];
}
