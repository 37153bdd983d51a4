// Draws the search tree of a goal.
import { MOST_DEPTH, searchTree } from '../proof/search-tree.js';
import type { Context, Results } from '../query/context.js';
import { refuse } from '../syntax/diagnostic.js';
import type { Call, Command } from './command.js';

export const TREE: readonly Command[] = [
  {
    name: 'tree',
    group: 'Tracing',
    forms: [
      [
        'tree(goal)',
        'Draw the whole search: bindings, answers, dead ends, and what a cut removed.',
      ],
      ['tree(goal, depth=n)', 'The same, with each branch cut after n steps.'],
    ],
    note: 'Nothing is printed or asserted for real. After it, export(file) writes the tree.',
    example: 'tree(rain=true, depth=3).',
    yields: true,
    takesClause: true,
    run: tree,
  },
];

/** A trailing `, depth=3`. It is matched as text, so that it reads the same in every language. */
const DEPTH = /(,\s*depth\s*=\s*)([^\s,()[\]'"]*?)\s*\.?\s*$/;

async function* tree(context: Context, { clause, at }: Call): Results {
  if (!clause) refuse('tree needs a goal, as in tree(path(a, X)).', at);
  const option = DEPTH.exec(clause.text);
  const depth = option ? Number(option[2]) : undefined;
  if (option && (!/^[1-9]\d*$/.test(option[2]) || depth! > MOST_DEPTH))
    refuse(`a depth is a whole number from 1 to ${MOST_DEPTH}`, {
      source: at.source,
      offset: option.index + option[1].length,
    });
  const goal = { source: at.source, offset: clause.text.search(/\S/) };
  const end = option?.index ?? clause.text.length - 1;
  if (end <= goal.offset) refuse('expected a goal here', goal);
  const grow = await (await context.language()).searchOf(context, goal, end);
  const result = await context.drive(searchTree(grow, depth));
  context.state.last = { tree: result, note: 'the last query was tree; ask the goal itself' };
  yield result;
}
