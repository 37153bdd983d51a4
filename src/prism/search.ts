// Explanation search: runs a goal through every outcome of each `msw`, with the probabilistic predicates tabled.
import type { Builtin } from '../builtins/builtin.js';
import { Explainer, type Resting } from '../explanation/explainer.js';
import { atomsIn, type GroundAtom, type GroundRule } from '../explanation/graph.js';
import { groupsOf, isCycle } from '../explanation/sums.js';
import type { Code, Frame } from '../machine/machine.js';
import type { GoalsFor } from '../prolog/body.js';
import { goalOf, nameOf } from '../prolog/clause.js';
import { Database } from '../prolog/database.js';
import { Definition } from '../prolog/definition.js';
import { PrologMachine } from '../prolog/machine.js';
import { cite } from '../syntax/diagnostic.js';
import { variantKey } from '../terms/summary.js';
import { renamed, type Term } from '../terms/term.js';
import { oldestFirst } from '../util/link.js';
import type { Task } from '../util/task.js';
import { succeeds, unsupported } from './inner.js';
import { calledIn, conditionsIn, probabilisticIn } from './reach.js';
import { shown, type Switch } from './switch.js';

/** Only the rules of a graph's root have a `rule`: the instance of the goal that they prove. */
export type Node = GroundAtom<Switch, Term>;
export type Path = GroundRule<Switch, Term>;

export interface Graph {
  /** The goal as it was asked. It has a path for each of its answers. */
  readonly root: Node;
  /** Each has one node, and comes after those that it rests on. */
  readonly groups: readonly Node[][];
}

export class SearchMachine extends PrologMachine {
  readonly explainer: Explainer<Switch, Term> = new Explainer(this, this.tabling as never);
}

/** A program as explanation search sees it. It has its own code for what is tabled, or is being watched. */
export class SearchDatabase extends Database {
  readonly probabilistic: ReadonlySet<string>;
  private readonly copies = new Map<Definition, Definition>();
  private readonly revisions: ReadonlyMap<Definition, number>;
  private readonly isApart: boolean;

  constructor(readonly program: Database) {
    super(program.settings, program.io);
    Object.assign(this, { flags: program.flags, globals: program.globals });
    this.probabilistic = probabilisticIn(program);
    this.revisions = new Map([...program.definitions()].map((it) => [it, it.revision]));
    this.isApart = program.watch !== null;
  }

  /** Whether the program is still as it was. */
  get isCurrent(): boolean {
    const { program, revisions, isApart } = this;
    if (isApart !== (program.watch !== null)) return false;
    for (const it of program.definitions()) if (revisions.get(it) !== it.revision) return false;
    return true;
  }

  private readonly usesMsw = (goal: Term): boolean =>
    calledIn(goal).some((it) => this.probabilistic.has(it));

  /** These would throw away the outcomes that their goal rests on. */
  readonly goalsFor: GoalsFor = (goal, plain) => {
    const name = nameOf(goal);
    const isOpaque = /^(\\\+|not|findall|forall)$/.test(name);
    if (!isOpaque || !this.usesMsw(goal)) return plain();
    const message = `${name} over a goal that uses msw is not supported: it has no explanation, and problo has no failure programs`;
    return [{ kind: 'test', run: () => unsupported('failure', message), args: [] }];
  };

  override definitions(): Generator<Definition> {
    return this.program.definitions();
  }

  override find(name: string, arity: number): Definition | undefined {
    return this.program.find(name, arity);
  }

  override definition(name: string, arity: number): Definition {
    return this.program.definition(name, arity);
  }

  override resolve(name: string, arity: number): Builtin | Definition {
    const own = this.find(name, arity);
    if (!own) return this.program.resolve(name, arity);
    if (!this.isApart && !this.probabilistic.has(`${name}/${arity}`)) return own;
    if (!this.copies.has(own)) {
      const copy = new Definition(name, arity, false, this);
      Object.assign(copy, { kind: own.kind, isTabled: own.isTabled });
      for (const clause of own.clauses) copy.addCopy(clause);
      this.copies.set(own, copy);
    }
    return this.copies.get(own)!;
  }

  override specialCode(definition: Definition): Code | null {
    const { name, arity } = definition;
    if (!this.probabilistic.has(`${name}/${arity}`)) return super.specialCode(definition);
    const faulty = definition.clauses.find(({ body }) => conditionsIn(body).some(this.usesMsw));
    if (faulty) {
      const { source, offset } = faulty;
      const message = `msw in the condition of an if-then-else is not supported, since the else has no explanation: in ${name}/${arity}${source ? ` (${cite({ source, offset })})` : ''}, call msw first, and then test its outcome`;
      return () => unsupported('failure', message);
    }
    const clauses = { code: definition.lookUp };
    return (m, k, ...args) => (m as SearchMachine).explainer.call(goalOf(name, args), clauses, k);
  }
}

/** The explanation graph of a goal. Its root has no path if the goal has no explanation. */
export function* explain(database: SearchDatabase, asked: Term): Task<Graph> {
  const { roots, groups } = yield* explainEach(database, [asked]);
  return { root: roots[0], groups };
}

/** One graph for several goals, which share their subgoals. */
export function* explainEach(
  database: SearchDatabase,
  asked: readonly Term[],
): Task<{ roots: Node[]; groups: Node[][] }> {
  const m = new SearchMachine(database);
  const found: { term: Term; rules: Path[] }[] = [];
  const search = (_: unknown, k: Frame): void => {
    const goal = renamed(asked[found.length], m.clock);
    const rules: Path[] = [];
    const record = (): void => {
      const { conditions } = m.path as Resting<Switch, Term>;
      rules.push({ rule: renamed(goal), conditions: oldestFirst(conditions) });
    };
    found.push({ term: renamed(goal), rules });
    m.call({ code: record, parent: k }, goal);
  };
  const start = { code: search, parent: null };
  m.pause({ code: () => m.each(start, asked.length, () => true) }, start, []);
  yield* succeeds(m);
  const roots = found.map((it, at) => ({ id: m.explainer.size + at, ...it, certain: false }));
  const groups = groupsOf(roots);
  const cycle = groups.find(isCycle);
  if (cycle)
    unsupported(
      'cycle',
      `${shown(cycle[0].term)} is part of its own explanation, and cyclic explanations are not supported`,
    );
  return { roots, groups };
}

/** The node that a graph is shown from: the root, unless that only stands for one tabled answer of the same goal. */
export function topOf(root: Node): Node {
  const [only] = atomsIn(root);
  const isBare = root.rules.length === 1 && root.rules[0].conditions.length === 1;
  return isBare && only && variantKey(only.term) === variantKey(root.term) ? only : root;
}
