// Runs the Prolog goals that a program has in braces.
import { valuesIn, type Braces } from '../logic/braces.js';
import type { Table } from '../logic/method.js';
import { ANSWER } from '../machine/machine.js';
import { placeOfClause } from '../prolog/clause.js';
import { Definition } from '../prolog/definition.js';
import { pendingDifs } from '../prolog/dif.js';
import { PrologMachine, Uncaught, type Request } from '../prolog/machine.js';
import { causeOf } from '../prolog/messages.js';
import { nearest } from '../syntax/suggest.js';
import { variantHash, variantKey } from '../terms/summary.js';
import { Compound, NIL, renamed, substitute, type Term } from '../terms/term.js';
import { oneOf } from '../text/words.js';
import { HashStack } from '../util/hash-stack.js';
import type { Task } from '../util/task.js';
import { Database } from './database.js';
import { Fault } from './guards.js';
import { forbid, PrologView } from './prolog-view.js';
import { Solutions, type Finder, type RunBraces } from './solutions.js';

const FORBIDDEN: Record<Request['kind'], string> = {
  line: 'read input',
  halt: 'halt',
  consult: 'consult a file',
  initialization: 'set a goal to run later',
  mode: 'turn tracing on or off',
  time: 'print',
  warning: 'print',
};

/** A program, ready to be searched. Its braces see the methods of `seen`. */
export function* databaseOf(tables: readonly Table[], seen = tables): Task<Database> {
  const database = yield* Database.of(tables);
  database.runBraces ??=
    seen === tables ? runnerFor(database) : (yield* databaseOf(seen)).runBraces;
  return database;
}

/** Nothing of Prolog is set up until some braces run. */
function runnerFor(program: Database): RunBraces {
  let view: PrologView | undefined;
  const clauses = new WeakMap<Braces, Definition>();
  function* find(braces: Braces, values: Term, unbound: Term): Finder {
    if (!view) {
      const reusable = program.tables.filter((it) => it.reusable);
      const task = Database.of(program.linear === 0 ? program.tables : reusable);
      let step = task.next();
      for (; !step.done; step = task.next()) yield;
      step.value.runBraces = run;
      view ??= new PrologView(program, step.value);
    }
    if (!clauses.has(braces)) {
      const definition = new Definition('', 1, false, view);
      definition.addClause(new Compound('', [valuesIn(braces)]), braces.goal, braces.at);
      clauses.set(braces, definition);
    }
    const m = new PrologMachine(view, true);
    m.pause(clauses.get(braces)!, ANSWER, [values]);
    try {
      yield* solutionsOf(m, unbound);
    } catch (error) {
      throw error instanceof Uncaught ? faultOf(error, view) : error;
    }
  }
  const run: RunBraces = (braces, values) =>
    new Solutions(values, (copy, unbound) => find(braces, copy, unbound), braces);
  return run;
}

/** Equal solutions are one instance, so they are given once. A ground goal thus has one at most. */
function* solutionsOf(m: PrologMachine, unbound: Term): Finder {
  let seen: HashStack | undefined;
  for (; ; yield) {
    const task = m.solve();
    while (!task.next().done) yield;
    if (m.io.takeOutput() !== '') forbid('print; format(atom(A), …) gives the text as a term');
    if (m.status === 'waiting') forbid(FORBIDDEN[m.request!.kind]);
    if (m.status === 'failure') return;
    if (m.status === 'running') continue;
    if (m.hasWatchers && pendingDifs(m, unbound).length > 0)
      forbid('leave a dif/2 undecided; outside braces, X \\= Y waits for its variables');
    const isLast = unbound === NIL || !m.hasChoice;
    const values = renamed(unbound);
    if (!isLast || seen) {
      const { low, high } = variantHash(values);
      if (!(seen ??= new HashStack()).add(low, high)) continue;
    }
    yield { values, isLast };
  }
}

function faultOf(error: Uncaught, view: PrologView): Fault {
  // Prolog's advice on an unknown predicate knows nothing of the methods, and offers a directive.
  const cause = causeOf(error, view).replace(
    /^(there is no predicate (.*?)\.) (.*)$/,
    (all, missing: string, indicator: string, advice: string) => {
      const near = nearest(indicator, view.indicators).filter((it) => !it.endsWith('='));
      if (near.length > 0) return `${missing} Did you mean ${oneOf(near)}?`;
      return advice.includes(':- dynamic')
        ? `${missing} Braces see Prolog's built-ins, and the reusable (!) methods whose head has no =value`
        : all;
    },
  );
  const at = placeOfClause(error.sites.find((it) => it.clause?.source)?.clause);
  return new Fault(`in braces, ${cause}`, undefined, at);
}

/** Why some braces do not hold for these values of their method's variables, or null if they do. */
export function* bracesFlaw(
  tables: readonly Table[],
  braces: Braces,
  bindings: readonly Term[],
): Task<string | null> {
  const instance = substitute(braces, ({ id }) => bindings[id]) as Compound;
  const flaw = `the guard ${braces.show({ longest: 200 }, instance)} does not hold`;
  const solutions = (yield* databaseOf(tables)).runBraces!(braces, valuesIn(instance));
  // A step that leaves a variable unbound asserts the goal for all its values, so the solution must
  // leave it unbound too.
  const claimed = variantKey(solutions.unbound);
  try {
    for (let values = solutions.poll(); values !== null; values = solutions.poll()) {
      if (values !== 'working' && variantKey(values) === claimed) return null;
      yield;
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return `${flaw}: ${error.message}`;
  }
  return flaw;
}
