// `estimate` on a ProbLog program.
import { checkSeconds } from '../../commands/estimate.js';
import { chainOf, showGoalTerm } from '../../problog/operators.js';
import type { Context, Results } from '../../query/context.js';
import { refuse, type Span } from '../../syntax/diagnostic.js';
import { Compound, Float, isCompound, type Term } from '../../terms/term.js';
import type { Grounded } from './answer.js';

/** Takes a last, bare number off a question, as in `rain | wet, 10`. */
export function withoutNumber(question: Term, at: Span, check = checkSeconds): [Term, number?] {
  if (isCompound(question, '|', 2)) {
    const [goal, given] = (question as Compound).args;
    const [evidence, number] = withoutNumber(given, at, check);
    return [new Compound('|', [goal, evidence]), number];
  }
  const parts = chainOf(question, ',');
  const last = parts.at(-1);
  const number = last instanceof Float ? last.value : last;
  if (typeof number !== 'number') return [question];
  if (parts.length === 1)
    refuse('the number comes after the query and its evidence, as in (rain | wet, 10)', at);
  const others = parts.slice(0, -1).reduceRight((rest, part) => new Compound(',', [part, rest]));
  return [others, check(number, at)];
}

/** A row for each ground instance of the goal. */
export async function* estimateProblog(
  context: Context,
  { queries, given }: Grounded,
  seconds?: number,
): Results {
  const { answerEstimate } = await import('../../query/estimate.js');
  const rows = [...queries.keys()];
  yield* answerEstimate(
    context,
    given,
    {
      targets: [...new Set(queries.map(({ node }) => node))],
      rows: rows.length,
      labels: queries.map(({ term }) => showGoalTerm(term)),
      rowsIn: (valueOf) => rows.filter((row) => valueOf(queries[row].node) === 0),
    },
    seconds,
  );
}
