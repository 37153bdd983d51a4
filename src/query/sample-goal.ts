// Answers `sample(goal, n)` on a program of methods.
import { databaseOf } from '../first-order/braces.js';
import { Resolution } from '../first-order/resolution.js';
import { samplerFor } from '../first-order/sampler.js';
import { needProgram } from '../program/program.js';
import { probabilityOf } from '../results/probability.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import type { Context, Results } from './context.js';
import { resolveOpen } from './resolve-open.js';
import { refuseSum } from './total.js';

export async function* sampleGoal(context: Context, question: Question, count: number): Results {
  const { state } = context;
  const query = resolveOpen(question, context.scope, true);
  if (!query) {
    const { network } = needProgram(state.program, question);
    refuse(
      network
        ? 'on a network, sample takes a number of cases, as in sample(10)'
        : 'sample takes a goal, and no conditional',
      question,
    );
  }
  if (query.hint) refuse(`there is nothing to sample: ${query.hint}`, question);
  const database = await context.drive(databaseOf(query.tables, query.seenByBraces));
  state.last = { note: 'a sample keeps no derivation; ask the goal with its values for one' };
  try {
    const draw = await context.drive(
      samplerFor(() => new Resolution(database, query), state.random),
    );
    for (let left = count; left > 0; left--) {
      const { weight, bindings } = await context.drive(draw());
      yield { kind: 'answer', ...probabilityOf(weight), bindings: Object.fromEntries(bindings) };
      await context.breathe();
    }
  } catch (error) {
    refuseSum(error, question);
  }
}
