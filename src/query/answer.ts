// Sends each kind of `Query` to the function that answers it.
import type { Result } from '../results/results.js';
import { answerAcyclic } from './acyclic.js';
import type { Context, Results } from './context.js';
import { answerDistribution } from './distribution.js';
import { answerGoal } from './goals.js';
import { answerProbability } from './probability.js';
import type { OpenGoalQuery, Query } from './query.js';
import { answerMarginals, answerMpe } from './worlds.js';

export function answer(context: Context, query: Query): Results | Result[] {
  switch (query.kind) {
    case 'goal':
      return answerGoal(context, query);
    case 'open goal':
      return answerOpen(context, query);
    case 'probability':
      return answerProbability(context, query);
    case 'distribution':
      return answerDistribution(context, query);
    case 'marginals':
      return answerMarginals(context, query);
    case 'mpe':
      return answerMpe(context, query);
    case 'acyclic':
      return answerAcyclic(context, query.graph);
    case 'failure':
      context.state.last = { note: query.reason };
      return [{ kind: 'failure', reason: query.reason }];
  }
}

/** Loads the search with variables on first use, to keep start-up fast. */
async function* answerOpen(context: Context, query: OpenGoalQuery): Results {
  yield* (await import('./open-goals.js')).answerOpenGoal(context, query);
}
