// Times a query, for `time(query)`.
import type { Context, Results } from '../query/context.js';
import type { Question, TokenList } from '../syntax/ast.js';

/** Time spent printing results, or waiting for a key, does not count. */
export async function* timed(context: Context, question: Question | TokenList): Results {
  let since = performance.now();
  let spent = 0;
  const waited = context.waited;
  for await (const result of context.run.attempt(context, question)) {
    spent += performance.now() - since;
    yield result;
    since = performance.now();
  }
  spent += performance.now() - since - (context.waited - waited);
  const text =
    spent < 1000
      ? `${Number(spent.toPrecision(3))} ms`
      : `${Number((spent / 1000).toPrecision(3))} s`;
  yield { kind: 'time', text };
}
