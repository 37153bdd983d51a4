// Makes a clause of a grammar rule, by Prolog's library.
import { PrologMachine, Uncaught } from '../prolog/machine.js';
import { reportOf } from '../prolog/messages.js';
import { newDatabase } from '../prolog/table.js';
import type { Database } from '../prolog/database.js';
import { Refusal, refuse } from '../syntax/diagnostic.js';
import type { Sentence } from '../syntax/sentences.js';
import { Compound, substitute, Var, variablesOf } from '../terms/term.js';
import { Random } from '../util/random.js';
import { finish } from '../util/task.js';
import { withoutStrings, withStrings } from './texts.js';

let database: Database | undefined;

export function translated(sentence: Sentence): Sentence {
  const m = new PrologMachine((database ??= newDatabase(new Random(1))));
  const goal = new Compound('dcg_translate_rule', [withStrings(sentence.term), new Var('_', 0)]);
  const clause = m.start(goal, sentence).at(-1)!;
  try {
    if (finish(m.solve()) !== 'answer') refuse('this is no grammar rule', sentence);
  } catch (error) {
    if (!(error instanceof Uncaught)) throw error;
    throw new Refusal([reportOf(new Uncaught(error.ball, error.words, []), database, sentence)]);
  }
  const variables = new Map(variablesOf(clause).map((it, id) => [it, new Var(it.name, id)]));
  const term = withoutStrings(substitute(clause, (it) => variables.get(it)!));
  return { ...sentence, term, variables: [...variables.values()] };
}
