// What the calls of a `.plo` program of plain clauses answered, for `blame`; and such a program as a model solution.
import type { Claim, Claims, Model, Suspect } from '../debugger/claims.js';
import { argumentsOfAtom, predicateName } from '../first-order/atoms.js';
import { filled, type Clause } from '../first-order/clause.js';
import type { Database } from '../first-order/database.js';
import { DepthFirst } from '../first-order/depth-first.js';
import { Fault } from '../first-order/guards.js';
import { follow } from '../first-order/options.js';
import { Resolution } from '../first-order/resolution.js';
import { cellsFrom, type Cell, type OpenProblem, type SearchState } from '../first-order/state.js';
import { showClause } from '../logic/method.js';
import { placeOfMethod } from '../program/program.js';
import { refuse } from '../syntax/diagnostic.js';
import { variantKey } from '../terms/summary.js';
import { listOf, renamed, substitute, Var, variablesOf, type Term } from '../terms/term.js';
import { showAtom } from '../terms/write.js';
import type { Task } from '../util/task.js';

const MOST_STATES = 500_000;
const MOST_ANSWERS = 2000;

export function needHorn({ linear, manyHeaded }: Database, what: string): void {
  if (linear > 0 || manyHeaded)
    refuse(`blame needs methods that are reusable (!) and have one head, and ${what} has others`);
}

const keyOf = ({ head, body }: Clause): string =>
  variantKey(listOf([...head, ...body].map(({ term }) => term)));

const clausesFor = (database: Database, term: Term): readonly Clause[] =>
  database.partOf({ term, copies: 1, guard: false }).predicate!.clauses;

function suspectsFor(
  database: Database,
  goal: Term,
  used: Clause | null,
): ReturnType<Claim['clauses']> {
  const clauses = clausesFor(database, goal);
  const all = clauses.map((clause): Suspect => ({
    args: clause.args,
    key: keyOf(clause),
    at: placeOfMethod(clause.group.tables[0], clause.indexes[0]),
    hasCut: false,
    text: () => `${showClause(clause.method)}.`,
  }));
  return { all, used: clauses.indexOf(used!) };
}

function problemOf(atom: Term): OpenProblem & { term: Term } {
  const unbound = variablesOf(atom);
  const variables = unbound.map(({ name }, id) => new Var(name, id));
  const term = substitute(atom, (it) => variables[unbound.indexOf(it)]);
  return { goal: [{ term, copies: 1, guard: false }], variables, term };
}

function* find(
  database: Database,
  goal: Term,
  isWanted: (answer: Term) => boolean,
): ReturnType<Model['find']> {
  const problem = problemOf(goal);
  const resolution = new Resolution(database, problem);
  let [states, answers] = [0, 0];
  const search = new DepthFirst(resolution, 'guided', () => states++);
  try {
    for (; !search.isOver; yield) {
      if (states > MOST_STATES || answers > MOST_ANSWERS) return 'unknown';
      const end = search.run();
      if (!end) continue;
      answers++;
      resolution.trail.goTo(end.trail);
      const answer = renamed(filled(problem.term, resolution.values));
      if (isWanted(answer)) return { answer };
    }
  } catch (error) {
    if (error instanceof Fault) return 'unknown';
    throw error;
  }
  return 'none';
}

export function hornModel(database: Database): Model {
  const predicates = new Set(database.clauses.map(({ head }) => predicateName(head[0].term)));
  return {
    defines: (predicate) => predicates.has(predicate),
    has: (goal, key) => clausesFor(database, goal).some((it) => keyOf(it) === key),
    find: (goal, isWanted) => find(database, goal, isWanted),
  };
}

/**
 * A claim to have all the answers, for each call that a search makes from the goal (at 0 `steps`) or
 * from the clauses for it (at 1). `above` has the calls that led here, which a cycle must not ask again.
 */
function* callsOf(
  database: Database,
  problem: OpenProblem,
  steps: number,
  above: ReadonlySet<string>,
): Task<Claim[]> {
  const resolution = new Resolution(database, problem);
  const cells = new Set<Cell | null>();
  const calls = new Map<string, Term>();
  const search = new DepthFirst(resolution, 'guided', ({ agenda, trail, ...state }) => {
    if (state.steps === steps) for (const cell of cellsFrom(agenda)) cells.add(cell);
    if (!cells.has(agenda) || !agenda!.predicate) return;
    resolution.trail.goTo(trail);
    calls.set(variantKey(agenda!.term), renamed(agenda!.term));
  });
  while (yield* search.next());
  const claims: Claim[] = [];
  for (const [key, call] of calls) {
    const answers: Term[] = [];
    if (above.has(key) || (yield* find(database, call, (it) => !answers.push(it))) !== 'none')
      continue;
    let premises: Claim[] | undefined;
    claims.push({
      kind: 'all',
      predicate: predicateName(call),
      call: () => call,
      answers: () => answers,
      argumentsOf: argumentsOfAtom,
      premises: () => premises ?? [],
      *expand() {
        premises ??= yield* callsOf(database, problemOf(call), 1, new Set(above).add(key));
      },
      clauses: () => suspectsFor(database, call, null),
    });
  }
  return claims;
}

/**
 * The steps of a derivation as a tree of claims. A delayed guard may bind late, so each answer is
 * read at the end.
 */
function* answersIn(resolution: Resolution, end: SearchState): Task<Claim[]> {
  const roots: Claim[] = [];
  const owners = new Map<Cell, Claim[]>();
  let latest = resolution.root!;
  for (const cell of cellsFrom(latest.agenda)) owners.set(cell, roots);
  for (const state of follow(resolution, end)) {
    if (state.depth % 256 === 0) yield;
    if (state.ends === 'failure') continue;
    const { clause } = state;
    if (clause) {
      const [from, atom] = [latest, state.taken as Term];
      const atomAt = ({ trail }: SearchState): Term => (
        resolution.trail.goTo(trail),
        renamed(atom)
      );
      const premises: Claim[] = [];
      owners.get(from.agenda!)!.push({
        kind: 'answer',
        predicate: predicateName(atom),
        call: () => atomAt(from),
        answers: () => [atomAt(latest)],
        argumentsOf: argumentsOfAtom,
        premises: () => premises,
        clauses: () => suspectsFor(resolution.database, atom, clause),
      });
      for (let cell = state.agenda; cell && !owners.has(cell); cell = cell.next)
        owners.set(cell, premises);
    }
    latest = state;
  }
  return roots;
}

/** The claims behind a goal's answer, or behind its failure. `search` finds that answer again. */
export function* hornClaims(
  database: Database,
  problem: OpenProblem,
  search: () => Task<SearchState | null>,
): Task<Claims> {
  needHorn(database, 'this program');
  if (problem.goal.some((it) => !('term' in it))) refuse('blame needs a goal without &');
  const end = yield* search();
  const premises = yield* end
    ? answersIn(new Resolution(database, problem), end)
    : callsOf(database, problem, 0, new Set());
  return {
    premises,
    whole: problem.goal.length === 1 ? premises.at(0) : undefined,
    show: (term, nameOf) => showAtom(term, { nameOf, longest: 300 }),
  };
}
