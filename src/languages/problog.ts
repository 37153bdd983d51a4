// ProbLog: a question is grounded into a network, on which the commands then work.
import { commandsOf } from '../commands/all.js';
import { info, type Command } from '../commands/command.js';
import { dispatch } from '../commands/dispatch.js';
import { listing, listSources } from '../commands/listing.js';
import { isProlog, signsIn } from '../program/dialect.js';
import { NeedsProlog } from '../problog/unsupported.js';
import type { Context, Language, Results } from '../query/context.js';
import { diagnostic, Refusal, refuse, type Source } from '../syntax/diagnostic.js';
import { programIn, type ProblogProgram } from './problog/answer.js';
import { askProblog } from './problog/ask.js';
import { consultProblog } from './problog/consult.js';

const refusing =
  (why: string): Command['run'] =>
  (_, { at }) =>
    refuse(why, at);

/** Reloads a tentative program (see `Model.isTentative`) as Prolog, for good. */
async function* turnToProlog(context: Context): Results {
  const { model, files } = programIn(context);
  const { replaceProgram } = await import('./prolog.js');
  for await (const result of replaceProgram(context, model.sources, files, ''))
    if (result.kind !== 'loaded') yield result;
}

const COMMANDS: Readonly<Record<string, Command['run']>> = {
  async *assert(context, { clause, at }) {
    if (!clause) refuse('assert needs a clause, as in assert(0.5::heads).', at);
    yield* PROBLOG.add(context, { ...clause, file: 'user' });
  },
  listing(context, call) {
    if (call.argument) return listing(context, call);
    const { sources, rules } = programIn(context).model;
    const listed = listSources(sources);
    return rules.some(({ tunable }) => tunable?.learned.size)
      ? [...listed, info("the t(…) weights have been learned; save('x.pl'). writes their numbers")]
      : listed;
  },
  retract: (context, { at }) => {
    const message = "retract takes probLO's tables; edit. changes a ProbLog program";
    const Kind = programIn(context).model.isTentative ? NeedsProlog : Refusal;
    throw new Kind([diagnostic('error', message, at)]);
  },
  cases: refusing(
    "cases needs a whole network: ask for the atoms, save('x.plo'), and consult that",
  ),
  set: refusing("set takes a clause's head and its weight, as in set(stress(X), 0.4)."),
};

/** Adds a hint about `--language prolog` to an error in a `.pl` that has no weights. */
function withHint(error: unknown, sources: readonly Source[]): unknown {
  if (!(error instanceof Refusal)) return error;
  const [first, ...others] = error.diagnostics;
  const mayBeProlog = ({ file = '', text }: Source): boolean =>
    /\.pl(\.gz)?$/i.test(file) && signsIn(text) !== 'weights';
  const files = sources.filter(({ file }) => file !== 'user');
  if (!files.every(mayBeProlog)) return error;
  const isPlain = files.every(isProlog);
  if (isPlain && !ONLY_IN_PROBLOG.test(first.message)) return error;
  const why = isPlain ? '' : ', since it has query/1 or evidence';
  const message = `${first.message} (The file was read as ProbLog${why}; --language prolog reads it as Prolog.)`;
  return new Refusal([{ ...first, message }, ...others]);
}

const ONLY_IN_PROBLOG =
  /^(grounding does not end|cannot run(?!.*no clause)|expected )|through negation|not supported/;

export const PROBLOG: Language = {
  async *consult(context, { reader, name, kept }) {
    const earlier = kept?.language === 'problog' ? (kept as ProblogProgram).model.sources : null;
    const typed = earlier?.filter(({ file }) => file === 'user') ?? [];
    const mayBeProlog = earlier ? (kept as ProblogProgram).model.isTentative : !reader.isNamed;
    const isTentative = mayBeProlog && reader.sources.every(isProlog);
    const sources = [...reader.sources, ...typed];
    try {
      yield* consultProblog(context, sources, name, earlier ? 'make' : 'consult', isTentative);
    } catch (error) {
      throw reader.isNamed || isTentative ? error : withHint(error, sources);
    }
    return [];
  },
  async *add(context, clauses) {
    const { sources, isTentative } = programIn(context).model;
    const staysSo = isTentative && signsIn(clauses.text) === 'none';
    try {
      yield* consultProblog(context, [...sources, clauses], 'user', 'add', staysSo);
    } catch (error) {
      if (
        !staysSo ||
        !(error instanceof Refusal) ||
        !/not supported/.test(error.diagnostics[0].message)
      )
        throw error;
      yield* turnToProlog(context);
      return yield* (await context.language()).add(context, clauses);
    }
    return [];
  },
  async *learn(context, request) {
    yield* (await import('./problog/learn.js')).learnProblog(context, request);
  },
  async written(context) {
    return context.drive(
      (await import('../problog/write.js')).writeModel(programIn(context).model),
    );
  },
  async *decide(context, at) {
    yield* (await import('./problog/decide.js')).decideProblog(context, at);
  },
  async searchOf(context, goal, end) {
    const { model } = programIn(context);
    if (model.isTentative) throw new NeedsProlog([diagnostic('error', 'it is Prolog', goal)]);
    const { asWritten } = await import('./problog/as-written.js');
    return (await import('./prolog/tree.js')).searchOfGoal(asWritten(model), goal, end);
  },
  async *ask(context, question) {
    const { sources, isTentative } = programIn(context).model;
    try {
      const isGoal =
        'tokens' in question &&
        (yield* askProblog(context, question, commandsOf(context.state.program, question)));
      if (!isGoal) yield* dispatch(context, question, COMMANDS);
    } catch (error) {
      if (!isTentative) throw error;
      if (!(error instanceof NeedsProlog)) throw withHint(error, sources);
      yield* turnToProlog(context);
      yield* (await context.language()).ask(context, question);
    }
  },
};
