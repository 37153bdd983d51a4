// Runs a Prolog goal on a copy of the program, to fill its search tree.
import type { Grow, GrowingTree } from '../../proof/search-tree.js';
import type { Database } from '../../prolog/database.js';
import { Uncaught } from '../../prolog/machine.js';
import { reportOf } from '../../prolog/messages.js';
import { diagnose } from '../../prolog/unsupported.js';
import { refuse, type Span } from '../../syntax/diagnostic.js';
import { SentenceReader, type Sentence } from '../../syntax/sentences.js';
import type { Task } from '../../util/task.js';
import { TreeWatcher } from './tree-watcher.js';

/** A step that is not drawn, such as a `findall`, is given up after this many turns of the machine. */
const MOST_TURNS = 5000;

function* fill(tree: GrowingTree, database: Database, query: Sentence): Task<void> {
  const watcher = new TreeWatcher(tree, database);
  watcher.start(query);
  const { m } = watcher;
  try {
    for (let turns = 0, before = null; !tree.isTooLarge; before = watcher.point) {
      const status = m.run();
      database.io.takeOutput();
      if (status === 'failure') break;
      if (status === 'answer') watcher.succeed();
      const request = status === 'waiting' ? m.request!.kind : null;
      if (request === 'line') database.io.feed(null);
      if (request === 'halt') return watcher.stop('halts', 'halt ends the search');
      if (request === 'consult')
        refuse('a goal that consults a file has no tree; consult first, and then ask', query);
      turns = watcher.point === before ? turns + 1 : 0;
      if (turns > MOST_TURNS) watcher.giveUp();
      yield;
    }
  } catch (error) {
    if (!(error instanceof Uncaught)) throw error;
    const { message } = reportOf(error, database, query);
    watcher.stop(null, `an exception ends the search: ${message}`);
  }
}

export function goalAt(database: Database, { source, offset }: Span, end: number): Sentence {
  const options = { start: offset, end, diagnose };
  return new SentenceReader(database.io.dialect, source, options).read();
}

export const searchOfGoal = (database: Database, goal: Span, end: number): Grow =>
  searchOfQuery(database.snapshot(), goalAt(database, goal, end));

export function searchOfQuery(copy: () => Database, query: Sentence): Grow {
  return (tree) => fill(tree, copy(), query);
}
