// Runs a query again, on a copy of the program as it was. Its output is dropped, and its input comes from the log.
import { refuseConsult, refuseDivergence } from '../../debugger/history.js';
import type { Database } from '../../prolog/database.js';
import { ProofWatcher, type Watcher } from '../../prolog/watcher.js';
import type { Attempt } from '../../search/attempt.js';
import type { Sentence } from '../../syntax/sentences.js';
import type { Task } from '../../util/task.js';
import { derivationOf, usesOf } from './derivation.js';

/** Runs a query to its answer number `count`, or with `Infinity` to its failure. */
export function* runAgain({ m }: Watcher, query: Sentence, count: number): Task<void> {
  m.start(query.term, query);
  while (count > 0) {
    const status = yield* m.solve();
    m.io.takeOutput();
    if (status === 'answer') count--;
    else if (status === 'failure' && count === Infinity) return;
    else if (status === 'failure') refuseDivergence();
    else refuseConsult(m);
  }
}

/** The derivation of a query's answer number `count`. None if the answer needed no clause of the program. */
export function* deriveAgain(database: Database, query: Sentence, count: number): Task<Attempt[]> {
  const watcher = new ProofWatcher(database);
  yield* runAgain(watcher, query, count);
  if (watcher.proof.length === 0) return [];
  return [
    yield* derivationOf(usesOf(watcher.proof, watcher.trials), database.io.dialect.operators),
  ];
}
