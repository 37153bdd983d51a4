// A PRISM program: Prolog's clauses, and the switches that have been used so far.
import { ANSWER, type Code } from '../machine/machine.js';
import type { PrologClause } from '../prolog/clause.js';
import { Database } from '../prolog/database.js';
import type { Definition } from '../prolog/definition.js';
import type { PrologMachine } from '../prolog/machine.js';
import { cite } from '../syntax/diagnostic.js';
import { PrologError } from '../terms/errors.js';
import { isGround } from '../terms/summary.js';
import { argumentsOf, Compound, equal, renamed, type Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { succeeds, unsupported } from './inner.js';
import { explain, SearchDatabase, SearchMachine, type Graph } from './search.js';
import { keyOf, newSwitch, shown, type Key, type Switch } from './switch.js';

const MISSING: readonly (readonly [pattern: RegExp, why: string])[] = [
  [/^learn(_p)?$/, 'a program reads no data file, so learn/1 takes a list of goals'],
  [
    /^(learn_[hb]|(set|get|show|fix|unfix|save|restore)_sw(_all)?_p?[adh]|mcmc\w*|marg_\w+|ave_marg_mcmc|predict_mcmc|viterbi\w?_h)$/,
    'problo has no Bayesian learning',
  ],
  [
    /^(tensor(_atom)?|operator|index_list|set_index_range|save_(expl_graph|placeholder_goals))$/,
    'problo has no tensors',
  ],
  [/^(prismn|foc)$/, 'problo has no failure programs'],
  [/^(lin|nonlin)_(prob|learn)\w*$/, 'problo has no cyclic explanations'],
  [/^n_viterbi\w?$/, 'problo finds only the most probable explanation'],
  [/^prism$/, "consult('file.psm'). loads a program"],
];

export class PrismDatabase extends Database {
  /** By the `keyOf` of their names. */
  readonly switches = new Map<Key, Switch>();
  /** The graph that the query made last, unless it has sampled since. */
  explained: Graph | null = null;
  /** Is told how `learn` is getting on. */
  onRound?: (round: number, logLikelihood: number) => void;
  private searched: SearchDatabase | null = null;

  get search(): SearchDatabase {
    if (!this.searched?.isCurrent) this.searched = new SearchDatabase(this);
    return this.searched;
  }

  explain(goal: Term): Task<Graph> {
    return explain(this.search, goal);
  }

  /** The clauses of `values` and `values_x`, in the order in which they were written. */
  declarations(): PrologClause[] {
    const lists = ['values', 'values_x']
      .flatMap((name) => [2, 3].flatMap((arity) => this.find(name, arity) ?? []))
      .map((it) => it.clauses);
    return lists.length === 1 ? [...lists[0]] : lists.flat().sort((a, b) => a.offset - b.offset);
  }

  /** On its first use, a switch is made from the first declaration that fits it, which an error may cite. */
  *switchNamed(given: Term, cites = true): Task<Switch> {
    const key = keyOf(given);
    if (this.switches.has(key)) return this.switches.get(key)!;
    const name = renamed(given);
    if (!isGround(name))
      throw new PrologError(`the switch ${shown(name)} is not ground`, 'instantiation_error');
    for (const { args, body, source, offset } of this.declarations()) {
      if (equal(args[0], name) === false) continue;
      const parts = new Compound('', [args[0], body, args[1], args[2] ?? 'default']);
      const [pattern, goal, list, setting] = argumentsOf(renamed(parts, -1));
      const m = new SearchMachine(this.search);
      m.pause({ code: (_, k) => void (m.unify(pattern, name) && m.call(k, goal)) }, ANSWER, []);
      if (!(yield* succeeds(m))) continue;
      const owner = `the switch ${shown(name)}${cites && source ? ` (${cite({ source, offset })})` : ''}`;
      const made = newSwitch(this, name, renamed(list), renamed(setting), owner);
      this.switches.set(key, made);
      return made;
    }
    throw new PrologError(
      `the switch ${shown(name)} is not declared; add values(${shown(name)}, [...]).`,
      new Compound('existence_error', ['switch', name]),
    );
  }

  override specialCode(definition: Definition): Code | null {
    const { name, arity, kind } = definition;
    const why = kind === 'unknown' && MISSING.find(([pattern]) => pattern.test(name))?.[1];
    if (!why) return super.specialCode(definition);
    return () => unsupported(name, `${name}/${arity} is not supported: ${why}`);
  }

  /** `Kind` is the class of the copy. */
  override snapshot(Kind = this.constructor as typeof PrismDatabase): () => PrismDatabase {
    const copyOf = super.snapshot(Kind);
    const switches = [...this.switches].map(([key, it]) => [key, { ...it }] as const);
    return () => {
      const copy = copyOf() as PrismDatabase;
      for (const [key, it] of switches) copy.switches.set(key, { ...it });
      return copy;
    };
  }
}

export const programOn = ({ database }: PrologMachine): PrismDatabase =>
  (database instanceof SearchDatabase ? database.program : database) as PrismDatabase;
