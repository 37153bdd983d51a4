// The `Language` for probLO. It also serves networks read from BIF and the other formats.
import { commandsOf } from '../commands/all.js';
import { dispatch } from '../commands/dispatch.js';
import { addTables, consultTables } from '../commands/loading.js';
import { databaseOf } from '../first-order/braces.js';
import type { Language } from '../query/context.js';
import { resolve } from '../query/resolve.js';
import { refuse } from '../syntax/diagnostic.js';
import { parseQuery, Queries } from '../syntax/queries.js';
import { hornModel, needHorn } from '../query/horn-claims.js';

export const PLO: Language = {
  consult: consultTables,
  add: addTables,
  ask: dispatch,
  async searchOf(context, { source, offset }, end) {
    const tokenList =
      new Queries(source, offset, end).next() ?? refuse('expected a goal here', { source, offset });
    const question = await context.drive(
      parseQuery(tokenList, commandsOf(context.state.program, tokenList)),
    );
    if (question.kind === 'call')
      refuse(`tree takes a goal, and ${question.name.text} is a command`, question);
    const { searchOfQuery } = await import('../query/tree.js');
    return searchOfQuery(context, resolve(question, context.scope), question);
  },
  async *total(context, goal) {
    yield* (await import('../query/total.js')).answerTotal(context, goal);
  },
  async *sampleGoal(context, goal, count) {
    yield* (await import('../query/sample-goal.js')).sampleGoal(context, goal, count);
  },
  async *decide(context, at) {
    yield* (await import('../query/decide.js')).decideDiagram(context, at);
  },
  async *learn(context, request) {
    yield* (await import('./plo-learn.js')).learnTables(context, request);
  },
  *asModel({ state }) {
    const database = yield* databaseOf(state.program!.tables);
    needHorn(database, 'the model');
    return hornModel(database);
  },
};
