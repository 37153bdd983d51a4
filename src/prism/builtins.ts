// `msw`, and the primitives on which library/prism.pl builds PRISM's other built-ins.
import { bound, itemsIn, tableOf, type Builtin } from '../builtins/builtin.js';
import { divide, isZero, ln, ONE, toNumber, type Weight } from '../logic/weight.js';
import type { Frame } from '../machine/machine.js';
import { isCallable, nameOf, type Site } from '../prolog/clause.js';
import { prologChoice, prologTest } from '../prolog/control.js';
import type { Settings } from '../prolog/database.js';
import { prismLibrary } from '../prolog/library.js';
import type { PrologMachine } from '../prolog/machine.js';
import { PROLOG } from '../prolog/table.js';
import type { Box, Watcher } from '../prolog/watcher.js';
import { PrologIo } from '../prolog/io.js';
import { prologDialect } from '../syntax/prolog.js';
import { domainError, PrologError } from '../terms/errors.js';
import { isGround } from '../terms/summary.js';
import { Compound, Float, listOf, renamed, type Term } from '../terms/term.js';
import type { Random } from '../util/random.js';
import { known, type Task } from '../util/task.js';
import { WrittenDatabase } from './as-written.js';
import { PrismDatabase, programOn } from './database.js';
import { perform } from './inner.js';
import { learn } from './learn.js';
import { SearchMachine, topOf, type Graph } from './search.js';
import {
  distributionOf,
  drawn,
  keyOf,
  outcomesIn,
  shown,
  tableName,
  type Switch,
} from './switch.js';
import { graphTerm, hindsightIn, probabilityIn, termOf, viterbiIn } from './weigh.js';

function withSwitch(m: PrologMachine, k: Frame, name: Term, use: (it: Switch) => void): void {
  const program = programOn(m);
  const found = program.switches.get(keyOf(name));
  if (found) use(found);
  else perform(m, k, program.switchNamed(name), use);
}

/** Gives `value` an outcome, and tells whoever keeps the path. */
function take(m: PrologMachine, toss: Switch, head: number, value: Term): boolean {
  const fits = m.unify(value, toss.outcomes[head]);
  if (m instanceof SearchMachine) return fits && (m.explainer.restOn({ toss, head }), true);
  const watcher = m.watcher as Watcher | null;
  if (!watcher) return fits;
  const [of, weight] = [tableName(toss), toss.probabilities[head]];
  if (!fits && !(m.database instanceof WrittenDatabase))
    watcher.remark = `${of} came out as ${shown(toss.outcomes[head])}`;
  const text = shown(termOf({ toss, head }));
  return fits && watcher.choose({ of, key: null, outcome: head, weight, text, box: m.path as Box });
}

function msw(m: PrologMachine, k: Frame, name: Term, value: Term): void {
  withSwitch(m, k, name, (toss) => {
    const isSampling = !(m instanceof SearchMachine || m.database instanceof WrittenDatabase);
    if (!isSampling && !isGround(value))
      return m.each(k, toss.outcomes.length, (at) => take(m, toss, at, value));
    if (isSampling) programOn(m).explained = null;
    const head = isSampling
      ? drawn(toss.probabilities, m.io.random())
      : toss.places.get(keyOf(value));
    if (head !== undefined && take(m, toss, head, value)) m.proceed(k);
  });
}

/** A primitive `name(Goal, Scale, Result)`, which fails if the goal has no explanation. `Scale` is `log` or `plain`. */
function onGraph(
  name: string,
  read: (graph: Graph, number: (p: Weight) => Term) => Task<Term>,
): Builtin {
  return prologChoice(`${name}(Goal, Scale, Result)`, '', (m, k, goal, scale, result) => {
    const number = (p: Weight): Term =>
      new Float(scale !== 'log' ? toNumber(p) : isZero(p) ? -Infinity : ln(p));
    function* work(): Task<Term | null> {
      const graph = yield* programOn(m).explain(bound(goal));
      if (graph.root.rules.length === 0) return null;
      programOn(m).explained = graph;
      return yield* read(graph, number);
    }
    perform(m, k, work(), (term) => {
      if (term !== null && m.unify(result, renamed(term, m.clock))) m.proceed(k);
    });
  });
}

const hindsight = (name: string, isConditional: boolean): Builtin =>
  onGraph(name, function* (graph, number) {
    const whole = isConditional ? yield* probabilityIn(graph) : ONE;
    if (isZero(whole))
      domainError(
        'possible_goal',
        graph.root.term,
        'the goal has probability 0, so nothing can be given it',
      );
    const found = [...(yield* hindsightIn(graph))];
    return listOf(found.map(([{ term }, p]) => listOf([term, number(divide(p, whole))])));
  });

/** A primitive `name(Switch, Argument)`. */
const onSwitch = (
  name: string,
  run: (m: PrologMachine, it: Switch, argument: Term) => boolean,
): Builtin =>
  prologChoice(`${name}(Switch, Argument)`, '', (m, k, given, argument) =>
    withSwitch(m, k, given, (it) => void (run(m, it, argument) && m.proceed(k))),
  );

/** Where a sampler was called, so that its error is not blamed on the last goal that it ran. */
class Here extends Compound {
  constructor(
    readonly site: Site | null,
    readonly caller: Frame | null,
  ) {
    super('', []);
  }
}

const BUILTINS: readonly Builtin[] = [
  prologChoice('msw(Switch, Outcome)', '', msw),
  onGraph('$prob', function* (graph, number) {
    return number(yield* probabilityIn(graph));
  }),
  onGraph('$probf', ({ root }) => known(graphTerm(topOf(root), ({ rules }) => rules))),
  onGraph('$viterbi', function* (graph, number) {
    const best = yield* viterbiIn(graph);
    const nodes = graphTerm(best.top, (it) => [best.pathOf(it)]);
    return listOf([best.instance, number(best.probability), nodes]);
  }),
  hindsight('$hindsight', false),
  hindsight('$chindsight', true),
  prologChoice('$learn(Goals, Settings, Statistics)', '', (m, k, goals, settings, statistics) =>
    perform(m, k, learn(programOn(m), goals, settings), (found) => {
      if (m.unify(statistics, found)) m.proceed(k);
    }),
  ),
  onSwitch('$get_sw', (m, { isFixed, outcomes, probabilities }, info) => {
    const numbers = probabilities.map((it) => new Float(it));
    return m.unify(
      info,
      listOf([isFixed ? 'fixed' : 'unfixed', listOf(outcomes), listOf(numbers)]),
    );
  }),
  onSwitch('$set_sw', (m, it, spec) => {
    const owner = `the switch ${shown(it.name)}`;
    const probabilities = distributionOf(m.database, spec, it.outcomes.length, owner);
    if (it.isFixed)
      throw new PrologError(
        `${owner} is fixed; unfix_sw frees it`,
        new Compound('permission_error', ['modify', 'switch', it.name]),
      );
    it.probabilities = probabilities;
    return true;
  }),
  onSwitch('$fix_sw', (_, it, isFixed) => ((it.isFixed = isFixed === 'true'), true)),
  prologTest('$switches(Names)', '', (m, names) =>
    m.unify(names, listOf([...programOn(m).switches.values()].map(({ name }) => name))),
  ),
  prologTest('$draw(List, Distribution, Item)', '', (m, list, spec, item) => {
    const items = itemsIn(list);
    const probabilities = distributionOf(m.database, spec, items.length, 'the list');
    return items.length > 0 && m.unify(item, items[drawn(probabilities, m.io.random())]);
  }),
  prologTest('$expand_values(Ranges, Values)', '', (m, ranges, values) =>
    m.unify(values, listOf(outcomesIn(ranges))),
  ),
  prologTest('$here(Place)', '', (m, place) => m.unify(place, new Here(m.site, m.caller))),
  prologTest('$never(Place, Goal, Tries)', '', (m, place, goal, tries) => {
    [m.site, m.caller] = [(place as Here).site, (place as Here).caller];
    throw new PrologError(
      `${shown(goal)} failed in ${shown(tries)} runs in a row: it is impossible, or too unlikely to sample`,
      new Compound('resource_error', ['tries']),
    );
  }),
];

/** The directives that change how the rest of a file is read. As in PRISM, any other waits until all of it is there. */
const AT_ONCE =
  /^(op|dynamic|discontiguous|multifile|table|set_prolog_flag|set_prism_flag|use_module|ensure_loaded|initialization|style_check)$/;

const SETTINGS: Settings = {
  ...PROLOG,
  builtins: new Map([...PROLOG.builtins, ...tableOf(BUILTINS)]),
  isProtected: (indicator) => indicator === 'msw/2' || PROLOG.isProtected(indicator),
  library: prismLibrary(),
  defers: (goal) => !(isCallable(goal) && AT_ONCE.test(nameOf(goal))),
};

export function newPrismDatabase(random: Random): PrismDatabase {
  const dialect = prologDialect();
  dialect.doubleQuotes = 'codes';
  dialect.operators.define(600, 'xfx', '@');
  for (const name of ['p_table', 'p_not_table']) dialect.operators.define(1150, 'fx', name);
  const database = new PrismDatabase(SETTINGS, new PrologIo(dialect, random));
  database.flags.set('double_quotes', 'codes').set('discontiguous', 'false');
  return database;
}
