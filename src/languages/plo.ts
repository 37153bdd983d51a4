// probLO itself, in which networks of every format are asked too.
import { dispatch } from '../commands/dispatch.js';
import { addTables, consultTables } from '../commands/loading.js';
import { databaseOf } from '../first-order/braces.js';
import type { Language } from '../query/context.js';
import { hornModel, needHorn } from '../query/horn-claims.js';

export const PLO: Language = {
  consult: consultTables,
  add: addTables,
  ask: dispatch,
  *asModel({ state }) {
    const database = yield* databaseOf(state.program!.tables);
    needHorn(database, 'the model');
    return hornModel(database);
  },
};
