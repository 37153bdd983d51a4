// Which predicates of a ProbLog program run as Prolog, and which are tabled.
import { arityOf, isCallable, nameOf } from '../prolog/clause.js';
import { argumentsOf, Var, type Term } from '../terms/term.js';
import type { Definitions } from './definitions.js';
import { indicatorOf } from './operators.js';

/** What the clauses of one predicate do themselves. */
interface Summary {
  readonly calls: Set<string>;
  /** It has a weight, or calls a goal that is not known until it runs. */
  mayWeigh: boolean;
  hasWeights: boolean;
  cuts: boolean;
  /** It has if-then-else, `once` or the like. */
  commits: boolean;
}

const CONNECTIVE = /^(,|;|\*?->)\/2$/;
const COMMITS = /^(\*?->\/2|once\/1|ignore\/1|catch\/3)$/;
const CALLS_FIRST =
  /^(call(_nc)?|\\\+|not|forall|maplist|foldl|scanl|include|exclude|partition|convlist|apply)$/;
const CALLS_SECOND = /^(findall|all|all_or_none|forall|>>)$/;

export class CallGraph {
  private readonly summaries = new Map<string, Summary>();
  private readonly reached = new Map<string, Set<string>>();
  private byName?: Map<string, string[]>;

  constructor(
    private readonly model: {
      readonly definitions: ReadonlyMap<string, Definitions>;
      readonly tabled: ReadonlySet<string>;
    },
  ) {}

  /**
   * Whether it runs as Prolog, untabled. It does if it has no weights and cuts, or if it commits
   * (`->`, `once`) and reaches no weight.
   */
  isProlog(indicator: string): boolean {
    const { hasWeights, cuts, commits } = this.summaryOf(indicator);
    if (hasWeights || cuts) return !hasWeights;
    if (!commits || this.model.tabled.has(indicator)) return false;
    return ![indicator, ...this.reachOf(indicator)].some((it) => this.summaryOf(it).mayWeigh);
  }

  /** Whether it is tabled even where Prolog calls it, so that left recursion ends there too. */
  isAlwaysTabled(indicator: string): boolean {
    if (this.isProlog(indicator)) return false;
    return this.summaryOf(indicator).hasWeights || this.reachOf(indicator).has(indicator);
  }

  private reachOf(indicator: string): ReadonlySet<string> {
    if (this.reached.has(indicator)) return this.reached.get(indicator)!;
    const found = new Set(this.summaryOf(indicator).calls);
    for (const it of found) for (const next of this.summaryOf(it).calls) found.add(next);
    this.reached.set(indicator, found);
    return found;
  }

  private summaryOf(indicator: string): Summary {
    if (this.summaries.has(indicator)) return this.summaries.get(indicator)!;
    const { clauses } = this.model.definitions.get(indicator)!;
    const hasWeights = clauses.some(({ rule }) => rule.weights);
    const calls = new Set<string>();
    const summary = { calls, mayWeigh: hasWeights, hasWeights, cuts: false, commits: false };
    for (const { rule } of clauses) if (rule.body !== 'true') this.read(rule.body, summary);
    this.summaries.set(indicator, summary);
    return summary;
  }

  private read(body: Term, summary: Summary): void {
    const { definitions } = this.model;
    const goals = [body];
    const passed: Term[] = [];
    for (const goal of goals) {
      if (!isCallable(goal)) summary.mayWeigh = true;
      else if (definitions.has(indicatorOf(goal))) summary.calls.add(indicatorOf(goal));
      else {
        summary.cuts ||= goal === '!';
        summary.commits ||= COMMITS.test(indicatorOf(goal));
        if (CONNECTIVE.test(indicatorOf(goal))) goals.push(...argumentsOf(goal));
        else passed.push(goal);
      }
    }
    // A built-in may call any name in its arguments, and add arguments of its own.
    for (const term of passed) {
      if (!isCallable(term)) continue;
      const [name, args] = [nameOf(term), argumentsOf(term)];
      for (const it of this.predicatesNamed(name))
        if (Number(it.slice(name.length + 1)) >= arityOf(term)) summary.calls.add(it);
      summary.mayWeigh ||=
        /^select_(uniform|weighted)$/.test(name) ||
        (args[0] instanceof Var && CALLS_FIRST.test(name)) ||
        (args[1] instanceof Var && CALLS_SECOND.test(name));
      for (const it of args) passed.push(it);
    }
  }

  private predicatesNamed(name: string): readonly string[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const it of this.model.definitions.keys()) {
        const own = it.slice(0, it.lastIndexOf('/'));
        this.byName.set(own, [...(this.byName.get(own) ?? []), it]);
      }
    }
    return this.byName.get(name) ?? [];
  }
}
