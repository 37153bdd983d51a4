// Works out how a goal in a ProbLog clause is run: as a negation, a built-in, a tabled call, or Prolog.
import type { Frame } from '../machine/machine.js';
import { typeError } from '../terms/errors.js';
import { argumentsOf, Compound, deref, NIL, unlist, Var, type Term } from '../terms/term.js';
import { builtinFor } from './builtins.js';
import type { Definitions, Grounding, Site } from './definitions.js';
import { isShared } from './library.js';
import { functorOf, type Model } from './model.js';
import { indicatorOf, negated } from './operators.js';

type Run = NonNullable<Site['run']>;

/** The grounder's ways to run a goal. */
export interface Ways extends Grounding {
  answers(site: Site, k: Frame, goal: Term, clauses?: Definitions | boolean): void;
  negate(site: Site, k: Frame, goal: Term): void;
  collect(site: Site, k: Frame, name: string, args: readonly Term[]): void;
  attempt(site: Site, goal: Term, work: () => unknown): void;
  runProlog(site: Site, k: Frame, goal: Term): void;
  clausesFor(goal: Term, site: Site): Definitions | boolean;
}

/** What `call(goal, extra…)` calls. */
function withArguments([goal, ...extra]: readonly Term[]): Term {
  if (extra.length === 0 || functorOf(goal) === '') return goal;
  return new Compound(functorOf(goal), [...argumentsOf(goal), ...extra]);
}

/**
 * How to run the goal at one place of a clause. The result is cached on the site, and all programs
 * share the library's sites, so it must not capture `model`.
 */
export function runFor(site: Site, first: Term, model: Model): Run {
  const as =
    (run: (m: Ways, k: Frame, goal: Term, args: Term[]) => void): Run =>
    (m, k, goal) =>
      run(m as Ways, k, goal, argumentsOf(goal).map(deref));
  const [name, arity, { inLibrary }] = [
    functorOf(first),
    argumentsOf(first).length,
    site.definition.rule,
  ];
  if (site.isVariable) return as((m, k, goal) => m.answers(site, k, goal));
  if (negated(first) !== null) return as((m, k, _, [goal]) => m.negate(site, k, goal));
  if (name === 'call' && arity > 0)
    return as((m, k, _, args) => m.answers(site, k, withArguments(args)));
  if (arity === 3 && /^(findall|all|all_or_none)$/.test(name))
    return as((m, k, goal, args) => {
      const { tail } = unlist(args[2]);
      if (tail !== NIL && !(tail instanceof Var))
        m.attempt(site, goal, () => typeError('list', args[2]));
      m.collect(site, k, name, args);
    });
  const builtin =
    (inLibrary || !model.definitions.has(indicatorOf(first))) && builtinFor(indicatorOf(first));
  if (builtin)
    return as((m, k, goal, args) =>
      m.attempt(site, goal, () =>
        builtin.test ? builtin.test(m, ...args) && m.proceed(k) : builtin.code!(m, k, ...args),
      ),
    );
  let clauses: Definitions | boolean | undefined;
  // A list predicate such as `member` may repeat an answer, so it is tabled, unless a wrapper
  // clause is tabling it already.
  const { order, rule } = site.definition;
  const isWrapped = order < 0 && indicatorOf(rule.body) === indicatorOf(first);
  const needsTable = !isWrapped && isShared(indicatorOf(first));
  return as((m, k, goal) => {
    clauses ??= m.clausesFor(goal, site);
    if (typeof clauses !== 'boolean' || needsTable) m.answers(site, k, goal, clauses);
    else m.runProlog(site, k, goal);
  });
}
