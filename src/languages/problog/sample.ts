// `sample` on a ProbLog program: its queries in each of some worlds, or the answers that a goal has there.
import { countOf } from '../../commands/sample.js';
import { ONE } from '../../logic/weight.js';
import { statedIn, type AtomFinding } from '../../problog/compile.js';
import { functorOf } from '../../problog/model.js';
import { chainOf, showGoalTerm } from '../../problog/operators.js';
import type { Context, Results } from '../../query/context.js';
import { casesDrawn, sampleCases, type Output } from '../../query/samples.js';
import { probabilityOf } from '../../results/probability.js';
import { refuse, type Span } from '../../syntax/diagnostic.js';
import { Compound, Float, type Term } from '../../terms/term.js';
import {
  groundFor,
  programIn,
  standingFindings,
  unlearned,
  variablesAt,
  type Grounded,
} from './answer.js';

const isNumber = (term: Term | undefined): boolean =>
  typeof term === 'number' || typeof term === 'bigint' || term instanceof Float;

function outputOf([name, ...options]: readonly Term[], at: Span): Output | null {
  if (name === undefined) return null;
  // A plain word is more likely a goal out of place.
  if (typeof name !== 'string' || /^[a-z]\w*$/.test(name))
    refuse("expected a file name, as in sample(100, 'cases.csv').", at);
  if (options.some((it) => it !== 'overwrite')) refuse('only overwrite may follow the file', at);
  // In ProbLog, a string is an atom that keeps its double quotes.
  return { name: name.replace(/^"(.*)"$/s, '$1'), at, overwrite: options.length > 0 };
}

/** `read` makes a finding of each part of the evidence. */
export async function* sampleProblog(
  context: Context,
  argument: Term,
  read: (part: Term) => AtomFinding,
  at: Span,
): Results {
  const { model } = programIn(context);
  if (model.isTentative) refuse('sample chooses by weight, and this program has no weights', at);
  const [before, after = [], extra] = chainOf(argument, '|').map((side) => chainOf(side, ','));
  if (extra) refuse('| can come only once', at);
  const ground = (goals: readonly Term[]): Promise<Grounded> =>
    groundFor(
      context,
      model,
      { goals, given: after.map(read), at },
      standingFindings(context.state),
    );
  if (isNumber(before[0])) {
    const count = countOf(showGoalTerm(before[0]), at);
    const output = outputOf(before.slice(1), at);
    const stated = (await context.drive(statedIn(model, at))).queries;
    if (stated.length === 0)
      refuse('this program has no query/1 to sample; name a goal, as in sample(goal, 5).', at);
    const grounded = await ground(stated);
    const { queries, given } = grounded;
    yield* unlearned(grounded);
    const columns = queries.map(({ term, node }) => {
      const name = showGoalTerm(term);
      return { name, heading: name, node, values: ['true', 'false'] };
    });
    return yield* sampleCases(context, given, columns, count, output);
  }
  const last = after.length > 0 ? after : before;
  const count = isNumber(last.at(-1)) ? countOf(showGoalTerm(last.pop()!), at) : 1;
  const goal = before.map((it) => goalOf(read(it), at)).reduceRight(conjunction);
  const grounded = await ground([goal]);
  yield* unlearned(grounded);
  yield* sampleAnswers(context, goal, grounded, count);
}

const conjunction = (rest: Term, first: Term): Term => new Compound(',', [first, rest]);

function goalOf({ term, finding }: AtomFinding, at: Span): Term {
  if (finding.kind !== 'seen') refuse('likely is evidence, so it comes after |, or in observe', at);
  if (functorOf(term) === '') refuse(`${showGoalTerm(term)} is no goal`, at);
  return finding.values[0] === 0 ? term : new Compound('\\+', [term]);
}

function bindingsIn(goal: Term, answer: Term): Record<string, string> {
  const bound = variablesAt(goal, answer).filter(
    ({ name, value }) => name[0] !== '_' && value !== null,
  );
  return Object.fromEntries(bound.map((it) => [it.name, showGoalTerm(it)]));
}

/** In each world, every answer that holds, or else a failure. */
async function* sampleAnswers(
  context: Context,
  goal: Term,
  { queries, given }: Grounded,
  count: number,
): Results {
  const answers = queries.map(({ term }) => ({
    kind: 'answer' as const,
    ...probabilityOf(ONE),
    bindings: bindingsIn(goal, term),
  }));
  const nodes = queries.map(({ node }) => node);
  let sample = 0;
  for await (const drawn of casesDrawn(context, given, nodes, count)) {
    sample++;
    const number = count > 1 && { sample };
    const holding = answers.filter((_, at) => drawn[at] === 0);
    for (const answer of holding) yield { ...answer, ...number };
    if (holding.length === 0) yield { kind: 'failure', reason: '', ...number };
  }
}
