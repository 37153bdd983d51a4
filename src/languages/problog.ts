// ProbLog: a question is grounded into a network, on which the commands then work.
import { commandsOf } from '../commands/all.js';
import type { Command } from '../commands/command.js';
import { dispatch } from '../commands/dispatch.js';
import { listing, listSources } from '../commands/listing.js';
import type { Language } from '../query/context.js';
import { refuse } from '../syntax/diagnostic.js';
import { programIn, type ProblogProgram } from './problog/answer.js';
import { askProblog } from './problog/ask.js';
import { consultProblog } from './problog/consult.js';

const refusing =
  (why: string): Command['run'] =>
  (_, { at }) =>
    refuse(why, at);

const COMMANDS: Readonly<Record<string, Command['run']>> = {
  async *assert(context, { clause, at }) {
    if (!clause) refuse('assert needs a clause, as in assert(0.5::heads).', at);
    yield* PROBLOG.add(context, { ...clause, file: 'user' });
  },
  listing: (context, call) =>
    call.argument ? listing(context, call) : listSources(programIn(context).model.sources),
  retract: refusing("retract takes probLO's tables; edit. changes a ProbLog program"),
  cases: refusing(
    "cases needs a whole network: ask for the atoms, save('x.plo'), and consult that",
  ),
  set: refusing('set changes only what was declared as a node; edit. changes anything'),
};

export const PROBLOG: Language = {
  async *consult(context, { reader, name, kept }) {
    const earlier = kept?.language === 'problog' ? (kept as ProblogProgram).model.sources : null;
    const typed = earlier?.filter(({ file }) => file === 'user') ?? [];
    yield* consultProblog(
      context,
      [...reader.sources, ...typed],
      name,
      earlier ? 'make' : 'consult',
    );
    return [];
  },
  async *add(context, clauses) {
    yield* consultProblog(context, [...programIn(context).model.sources, clauses], 'user', 'add');
    return [];
  },
  async *ask(context, question) {
    const isGoal =
      'tokens' in question &&
      (yield* askProblog(context, question, commandsOf(context.state.program)));
    if (!isGoal) yield* dispatch(context, question, COMMANDS);
  },
};
