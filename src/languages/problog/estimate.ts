// `estimate` on a ProbLog program.
import { checkSeconds } from '../../commands/estimate.js';
import { chainOf, showGoalTerm } from '../../problog/operators.js';
import type { Context, Results } from '../../query/context.js';
import { refuse, type Span } from '../../syntax/diagnostic.js';
import { Compound, Float, isCompound, type Term } from '../../terms/term.js';
import type { Grounded } from './answer.js';

const joined = (parts: readonly Term[]): Term =>
  parts.reduceRight((rest, part) => new Compound(',', [part, rest]));

/** The question and the seconds in `estimate(a, b | c, d, 10)`, whose commas are read as the arguments'. */
export function questionIn(call: Term, at: Span): [Term, number?] {
  if (!(call instanceof Compound) || call.name !== 'estimate')
    refuse('estimate is a command: give it on its own, with a full stop', at);
  const parts = call.args.flatMap((it) => chainOf(it, ','));
  const last = parts.at(-1)!;
  const number = last instanceof Float ? last.value : typeof last === 'number' ? last : undefined;
  if (number !== undefined) parts.pop();
  if (parts.length === 0) refuse('estimate needs a query, as in estimate(rain | wet, 10).', at);
  const seconds = number === undefined ? number : checkSeconds(number, at);
  const bar = parts.findIndex((it) => isCompound(it, '|', 2));
  if (bar < 0) return [joined(parts), seconds];
  const [before, after] = (parts[bar] as Compound).args;
  const sides = [joined([...parts.slice(0, bar), before]), joined([after, ...parts.slice(bar + 1)])];
  return [new Compound('|', sides), seconds];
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
