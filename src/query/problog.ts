// Answers a question to a ProbLog program: its network is made, and then asked like any other.
import { distribution } from '../inference/infer.js';
import { marginals } from '../inference/marginals.js';
import type { Term } from '../logic/term.js';
import { isZero } from '../logic/weight.js';
import type { Evidence } from '../network/network.js';
import { compile, type Compiled, type Finding } from '../problog/compile.js';
import type { Model } from '../problog/model.js';
import { showGoalTerm } from '../problog/operators.js';
import type { Program } from '../program/program.js';
import { goalWidths } from '../results/charts.js';
import { probabilityOf } from '../results/probability.js';
import type { AnswerResult } from '../results/results.js';
import type { Span } from '../syntax/diagnostic.js';
import { widthOf } from '../text/width.js';
import type { Context, Results } from './context.js';
import { givenField, restrict } from './events.js';
import { refuseImpossible } from './impossible.js';
import { answerProbability, outcomeOf } from './probability.js';
import { reasonsFor } from './problog-why.js';
import { mustSearch } from './prover.js';
import type { ProbabilityQuery } from './query.js';
import type { State } from './state.js';

export interface ProblogQuestion {
  readonly goals: readonly Term[];
  /** Evidence for this question alone. */
  readonly given: readonly Finding[];
  readonly at: Span;
}

/** The standing evidence, as atoms, which outlast any one network. */
export function standingFindings({ program, evidence }: State): Finding[] {
  return [...evidence].flatMap(([node, values]) => {
    const term = program?.problog?.atoms.get(node) ?? program?.network?.nodes[node].term;
    return term === undefined || values.length > 1 ? [] : [{ term, holds: values[0] === 0 }];
  });
}

export interface Grounded extends Compiled {
  readonly program: Program;
  readonly standing: Evidence;
  /** With the question's own, which overrides it. */
  readonly evidence: Evidence;
}

/** The program with the network that a question needs. It changes nothing. */
export async function groundFor(
  context: Context,
  model: Model,
  { goals, given, at }: ProblogQuestion,
  standing: readonly Finding[],
): Promise<Grounded> {
  const compiled = await context.drive(
    compile(model, goals, [standing, given], at, (name) => (context.stage = name)),
  );
  context.stage = 'working';
  const { network, queries, findings } = compiled;
  const [kept, own] = findings.map((all) => {
    const evidence = new Map<number, readonly number[]>();
    for (const { node, holds } of all) restrict(network, evidence, node, [holds ? 0 : 1], at);
    return evidence;
  });
  const atoms = new Map([...queries, ...findings.flat()].map(({ node, term }) => [node, term]));
  const files = model.sources.flatMap(({ file }) =>
    file === undefined || file === 'user' ? [] : [file],
  );
  const problog = { model, asked: goals, atoms };
  const program = {
    tables: network.tables,
    rules: [],
    firstOrder: false,
    network,
    misfit: null,
    files,
    declared: [],
    typed: [],
    problog,
  };
  return { ...compiled, program, standing: kept, evidence: new Map([...kept, ...own]) };
}

export function adopt(state: State, { program, standing }: Grounded): void {
  state.program = program;
  state.evidence = standing;
  state.last = null;
}

/** Many queries share one pass, unless someone is watching each derivation. */
export async function* answerProblog(context: Context, grounded: Grounded, at: Span): Results {
  const { state } = context;
  const { network, queries, evidence } = grounded;
  const engine = state.engineFor(network);
  const goals = queries.map(({ term }) => showGoalTerm(term));
  const width = goals.reduce((most, goal) => Math.max(most, widthOf(goal)), 0);
  const row = (result: AnswerResult, goal: string): AnswerResult => {
    const { probability, log10, text, given } = result;
    const answer = {
      kind: 'answer',
      goal,
      probability,
      log10,
      text,
      ...(given && { given }),
    } as const;
    goalWidths.set(answer, width);
    return answer;
  };
  const queryOf = (node: number): ProbabilityQuery => ({
    kind: 'probability',
    network,
    evidence,
    at,
    events: [new Map([[node, [0]]])],
    completed: [],
  });
  if (queries.length === 0) return;
  const last = queries[queries.length - 1];
  let impossible = false;
  if (mustSearch(context)) {
    for (const [place, { node }] of queries.entries()) {
      for await (const result of answerProbability(context, queryOf(node))) {
        if (result.kind === 'answer') impossible = result.log10 === null;
        yield result.kind === 'answer' ? row(result, goals[place]) : result;
      }
    }
  } else {
    const targets = queries.map(({ node }) => node);
    const single =
      targets.length === 1 && (await context.drive(distribution(engine, targets, evidence)));
    const weights =
      single === false
        ? await context.drive(marginals(engine, evidence, targets))
        : single && { [last.node]: single };
    if (!weights) return await refuseImpossible(context, { network, evidence, at });
    state.last = outcomeOf(context, queryOf(last.node));
    impossible = isZero(weights[last.node][0]);
    for (const [place, node] of targets.entries())
      yield row(
        {
          kind: 'answer',
          ...probabilityOf(weights[node][0]),
          ...givenField(network, state.evidence),
        },
        goals[place],
      );
  }
  state.last = {
    ...state.last,
    reasons: () => reasonsFor(grounded, last, impossible, state.memory, at),
  };
}
