// Answers a question to a ProbLog program: its network is made, and then asked like any other.
import { renamed, variablesOf, type Var } from '../../terms/term.js';
import { Trail } from '../../terms/trail.js';
import { marginals } from '../../inference/marginals.js';
import type { Term } from '../../terms/term.js';
import { isZero } from '../../logic/weight.js';
import type { Finding, Findings } from '../../network/findings.js';
import { compile, type AtomFinding, type Compiled } from '../../problog/compile.js';
import type { Model } from '../../problog/model.js';
import { showGoalTerm } from '../../problog/operators.js';
import { tosses } from '../../problog/to-network.js';
import { NeedsProlog } from '../../problog/unsupported.js';
import type { Program } from '../../program/program.js';
import { goalWidths, lastGoals } from '../../results/charts.js';
import { probabilityOf } from '../../results/probability.js';
import type { AnswerResult, Probability, Result } from '../../results/results.js';
import { diagnostic, type Span } from '../../syntax/diagnostic.js';
import { widthOf } from '../../text/width.js';
import type { Context, Results } from '../../query/context.js';
import { addFinding, givenOf } from '../../query/given.js';
import { refuseImpossible } from '../../query/impossible.js';
import { answerProbability, outcomeOf } from '../../query/probability.js';
import { reasonsFor } from './why.js';
import { mustSearch } from '../../query/prover.js';
import type { Given, ProbabilityQuery } from '../../query/query.js';
import type { State } from '../../query/state.js';

/**
 * A ProbLog program. Its tables are the network that was grounded for the latest question, whose
 * goals are `asked`.
 */
export interface ProblogProgram extends Program {
  readonly model: Model;
  readonly asked: readonly Term[];
}

export const programIn = ({ state }: Context): ProblogProgram => state.program as ProblogProgram;

export interface ProblogQuestion {
  readonly goals: readonly Term[];
  /** Evidence for this question alone. */
  readonly given: readonly AtomFinding[];
  readonly at: Span;
}

/** The standing evidence by atom and not by node, since each question makes a new network. */
export function standingFindings({ program, findings }: State): AtomFinding[] {
  return [...findings].flatMap(([node, finding]) => {
    const term = program?.atoms?.get(node) ?? program?.network?.nodes[node].term;
    return term === undefined ? [] : [{ term, finding }];
  });
}

export interface Grounded extends Compiled {
  readonly program: ProblogProgram;
  readonly standing: Findings;
  readonly given: Given;
}

/** The program with the network that a question needs. It changes nothing. */
export async function groundFor(
  context: Context,
  model: Model,
  { goals, given, at }: ProblogQuestion,
  standing: readonly AtomFinding[],
  print?: (text: string) => void,
): Promise<Grounded> {
  const compiled = await context.drive(
    compile(model, goals, [standing, given], at, (name) => (context.stage = name), print),
  );
  context.stage = 'working';
  const { network, queries, findings } = compiled;
  const [kept, own] = findings.map((all) => {
    const byNode = new Map<number, Finding>();
    for (const { node, finding } of all) addFinding(network, byNode, node, finding, at);
    return byNode;
  });
  const atoms = new Map([...queries, ...findings.flat()].map(({ node, term }) => [node, term]));
  const files = model.sources.flatMap(({ file }) =>
    file === undefined || file === 'user' ? [] : [file],
  );
  const program: ProblogProgram = {
    tables: network.tables,
    rules: [],
    firstOrder: false,
    network,
    misfit: null,
    get offers() {
      const { rules } = model;
      return { decide: rules.some((it) => it.isDecision), learn: rules.some((it) => it.tunable) };
    },
    files,
    declared: [],
    typed: [],
    language: 'problog',
    predicates: () => model.definitions.keys(),
    sources: () => [...new Set(model.rules.map(({ source }) => source))],
    atoms,
    model,
    asked: goals,
  };
  return { ...compiled, program, standing: kept, given: givenOf(network, own, kept, at) };
}

/** Like `groundFor`, and yields what the goals print while they are grounded. */
export async function* groundAloud(
  context: Context,
  model: Model,
  question: ProblogQuestion,
  standing: readonly AtomFinding[],
): Results<Grounded> {
  let text = '';
  try {
    return await groundFor(context, model, question, standing, (printed) => (text = printed));
  } catch (error) {
    // The query will be run again as Prolog, which prints the same.
    if (error instanceof NeedsProlog) text = '';
    throw error;
  } finally {
    if (text !== '') yield { kind: 'output', text };
  }
}

export function adopt(state: State, { program, standing }: Grounded): void {
  state.program = program;
  state.findings = standing;
  state.last = null;
}

/** The query for the probability that a node's atom holds. */
export const queryFor = ({ given }: Grounded, node: number): ProbabilityQuery => ({
  kind: 'probability',
  ...given,
  events: [new Map([[node, [0]]])],
  completed: [],
});

/** Whether a person steers the trace, which then goes through the clauses and not the network. */
export const isSteered = ({ state, host }: Context): boolean =>
  !!host.debug && state.mode !== 'normal';

export const searchesNetwork = (context: Context): boolean =>
  mustSearch(context) && !isSteered(context);

/** The variables of a copy of a goal, with the values that an answer gives them. */
export function variablesAt(goal: Term, answer: Term): Var[] {
  const copy = renamed(goal, -1);
  const variables = variablesOf(copy);
  new Trail().unify(renamed(answer), copy);
  return variables;
}

const UNLEARNED = 'this uses the starting values of t(…) weights; learn(file). fits them';

/** A warning, if the network has a `t(…)` weight that is still at its start. */
export function unlearned({ network }: Compiled): Result[] {
  const isAtStart = network.nodes.some(({ cells }) => {
    const toss = tosses.get(cells);
    return toss?.parameter && !toss.rule.tunable!.learned.has(toss.parameter.key);
  });
  return isAtStart ? [diagnostic('warning', UNLEARNED)] : [];
}

/**
 * Answers each ground query. One run of `marginals` serves them all, unless their derivations must
 * be searched.
 */
export async function* answerProblog(context: Context, grounded: Grounded): Results {
  const { state } = context;
  const { queries, given } = grounded;
  const { network, evidence } = given;
  const engine = state.engineFor(network);
  const goals = queries.map(({ term }) => showGoalTerm(term));
  const width = goals.reduce((most, goal) => Math.max(most, widthOf(goal)), 0);
  const row = (result: Probability, goal: string): AnswerResult => {
    const { probability, log10, text } = result;
    const answer = {
      kind: 'answer',
      goal,
      probability,
      log10,
      text,
      ...given.remarks,
    } as const;
    const { takeValues } = context.run;
    takeValues?.(variablesAt(grounded.program.asked[0], queries[goals.indexOf(goal)].term));
    goalWidths.set(answer, width);
    if (goal === goals.at(-1)) lastGoals.add(answer);
    return answer;
  };
  if (queries.length === 0) return;
  yield* unlearned(grounded);
  const last = queries[queries.length - 1];
  let impossible = false;
  if (searchesNetwork(context)) {
    for (const [place, { node }] of queries.entries()) {
      for await (const result of answerProbability(context, queryFor(grounded, node))) {
        if (result.kind === 'answer') impossible = result.log10 === null;
        yield result.kind === 'answer' ? row(result, goals[place]) : result;
      }
    }
  } else {
    const targets = queries.map(({ node }) => node);
    const weights = await context.drive(marginals(engine, evidence, targets));
    if (!weights) return await refuseImpossible(context, given);
    state.last = outcomeOf(context, queryFor(grounded, last.node));
    impossible = isZero(weights[last.node][0]);
    for (const [place, node] of targets.entries())
      yield row(probabilityOf(weights[node][0]), goals[place]);
  }
  state.last = {
    ...state.last,
    ...(impossible && { influence: undefined }),
    reasons: (brief) =>
      reasonsFor(grounded.program.model, grounded, last, {
        impossible,
        brief,
        resources: state.resources,
      }),
  };
}
