// PRISM: Prolog with switches. It is loaded and asked as Prolog is, with more built-ins.
import { WrittenDatabase } from '../prism/as-written.js';
import { newPrismDatabase } from '../prism/builtins.js';
import { Uncaught } from '../prolog/machine.js';
import { reportOf } from '../prolog/messages.js';
import type { Context, Language, Results } from '../query/context.js';
import { diagnostic } from '../syntax/diagnostic.js';
import { PrologError } from '../terms/errors.js';
import { isGround } from '../terms/summary.js';
import { askPrism, databaseIn, explainedIn } from './prism/ask.js';
import { languageFor } from './prolog.js';

/** Makes the switches that are declared with their probabilities, so that a mistake in those shows at once. */
async function* makeSwitches(context: Context): Results {
  const database = databaseIn(context);
  for (const { args, body, source, offset } of database.declarations()) {
    if (args.length < 3 || !source || body !== 'true' || !isGround(args[0])) continue;
    const at = { source, offset };
    try {
      await context.drive(database.switchNamed(args[0], false));
    } catch (error) {
      if (error instanceof Uncaught) yield reportOf(error, database, at);
      else if (error instanceof PrologError) yield diagnostic('error', error.message, at);
      else throw error;
    }
  }
}

export const PRISM: Language = {
  ...languageFor({
    name: 'prism',
    newDatabase: newPrismDatabase,
    ask: askPrism,
    finish: makeSwitches,
    asks: /^(total\/1|learn\/\d)$/,
  }),
  async searchOf(context, goal, end) {
    const { goalAt, searchOfQuery } = await import('./prolog/tree.js');
    const database = databaseIn(context);
    const query = goalAt(database, goal, end);
    return searchOfQuery(database.snapshot(WrittenDatabase), explainedIn(database, query) ?? query);
  },
};
