// Prolog: a query is run on the program's clauses, unless it is one of problo's commands.
import { commandNamed, commandsOf } from '../commands/all.js';
import { clauseCallOf, dispatch, runCommand } from '../commands/dispatch.js';
import { reportsOf } from '../commands/reports.js';
import { TITLES } from '../program/dialect.js';
import { arityOf, isCallable, nameOf } from '../prolog/clause.js';
import type { Database } from '../prolog/database.js';
import { newDatabase } from '../prolog/table.js';
import { diagnose } from '../prolog/unsupported.js';
import type { Context, Language, Results } from '../query/context.js';
import type { TokenList } from '../syntax/ast.js';
import { Refusal, type Source } from '../syntax/diagnostic.js';
import { parseQuery, Queries } from '../syntax/queries.js';
import { SentenceReader, type Sentence } from '../syntax/sentences.js';
import { printable } from '../terms/atom.js';
import { argumentsOf, Compound, Var, type Term } from '../terms/term.js';
import { counted } from '../text/words.js';
import type { Random } from '../util/random.js';
import { known } from '../util/task.js';
import { askProlog } from './prolog/ask.js';
import { Loader } from './prolog/consult.js';
import { programIn, programOf, type PrologProgram } from './prolog/program.js';
import { modelOf } from './prolog/suspects.js';

/** Prolog has these too. Alone at the prompt they are the commands. */
const COMMANDS_FIRST = /^(consult\/1|trace\/0|notrace\/0|halt\/0)$/;

/** These commands take probLO's methods and goals, so here the names are only Prolog's. */
const NEVER_COMMANDS = /^(assert|retract|time|prove|best|sample)$/;

/** What sets apart a language that is loaded and asked as Prolog is. */
export interface Variant {
  readonly name: 'prolog' | 'prism';
  newDatabase(random: Random): Database;
  ask(context: Context, query: Sentence): Results;
  /** Runs once the clauses have been read. */
  finish?(context: Context): Results;
  /** The `name/arity` of the commands that `ask` answers for itself. */
  readonly asks?: RegExp;
}

const PLAIN: Variant = { name: 'prolog', newDatabase, ask: askProlog };

function programFor(context: Context, variant = PLAIN): PrologProgram {
  const { state } = context;
  if (state.program?.language !== variant.name)
    state.adopt(programOf(variant.newDatabase(state.random), [], variant.name));
  return programIn(context);
}

async function* load(
  context: Context,
  sources: readonly Source[],
  name: string,
  variant: Variant,
): Results<[]> {
  const { database, loaded, typedSources } = programFor(context, variant);
  for (const source of sources) {
    if (source.file === 'user') typedSources.push(source);
    yield* new Loader(context, database, loaded).consult(source);
  }
  if (variant.finish) yield* variant.finish(context);
  const clauses = [...database.definitions()].reduce((sum, { size }) => sum + size, 0);
  yield {
    kind: 'loaded',
    text: `${printable(name)}: a ${TITLES[variant.name]} program of ${counted(clauses, 'clause')}`,
  };
  return [];
}

/** The query in a token list. Null if it is a command, whose arguments have a syntax of their own. */
function queryIn(
  context: Context,
  { source, tokens }: TokenList,
  variant: Variant,
): Sentence | null {
  const { database } = programFor(context, variant);
  const [first, second] = tokens[0].text === '?-' ? tokens.slice(1) : tokens;
  const isWhole = (): boolean => {
    let depth = 0;
    const end = tokens.findIndex(
      ({ text }) =>
        (depth += +/^[([]$/.test(text) - +/^[)\]]$/.test(text)) === 0 && /^[)\]]$/.test(text),
    );
    return end === tokens.length - 2;
  };
  if (first.text === '[' && isWhole()) return null;
  const mayBeCommand =
    !!commandNamed(first.text, null) &&
    !NEVER_COMMANDS.test(first.text) &&
    (second === tokens.at(-1) || (second.text === '(' && isWhole()));
  const options = { start: first.offset, end: tokens.at(-1)!.offset, diagnose };
  try {
    const query = new SentenceReader(database.io.dialect, source, options).read();
    if (!mayBeCommand || !isCallable(query.term)) return query;
    const [name, arity] = [nameOf(query.term), arityOf(query.term)];
    if (variant.asks?.test(`${name}/${arity}`)) return query;
    const isProvided = !COMMANDS_FIRST.test(`${name}/${arity}`) && database.provided(name, arity);
    return database.find(name, arity) || isProvided ? query : null;
  } catch (error) {
    if (mayBeCommand && error instanceof Refusal) return null;
    throw error;
  }
}

/**
 * Whether a goal calls only built-ins and library predicates, and has nothing that looks like a
 * network query such as `rain=true`.
 */
function usesOnlyProvided(goal: Term, database: Database): boolean {
  const waiting = [goal];
  for (let it; (it = waiting.pop()) !== undefined;) {
    if (!isCallable(it) || nameOf(it) === '|') return false;
    const [left, right] = argumentsOf(it);
    if (!database.provided(nameOf(it), arityOf(it))) return false;
    if (nameOf(it) === ',') waiting.push(left, right);
    const mayBeNode =
      typeof left === 'string' || (left instanceof Var && !/^.\d?$/.test(left.name));
    const mayBeValue = typeof right === 'string' || right instanceof Var;
    if (it === goal && nameOf(it) === '=' && mayBeNode && mayBeValue) return false;
    if (
      nameOf(it) === '=' &&
      typeof left === 'string' &&
      !(right instanceof Compound || right instanceof Var)
    )
      return false;
  }
  return true;
}

/** Whether a query that no program is there to answer can only be meant for Prolog. */
export function isPlainlyProlog({ state }: Context, { source, tokens }: TokenList): boolean {
  const database = newDatabase(state.random);
  const options = { start: tokens[0].offset, end: tokens.at(-1)!.offset };
  try {
    const { term } = new SentenceReader(database.io.dialect, source, options).read();
    return usesOnlyProvided(term, database);
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** Answers such a query. There is a Prolog program afterwards only if it asserted something. */
export async function* askAlone(context: Context, tokenList: TokenList): Results {
  const { state } = context;
  const program = programFor(context);
  try {
    yield* PROLOG.ask(context, tokenList);
  } catch (error) {
    yield* reportsOf(error, state);
  } finally {
    const isEmpty = program.database.definitions().next().done;
    if (state.program === program && isEmpty) state.program = null;
  }
}

/** Makes a new program of the sources, unless loading them is refused. */
export async function* replaceProgram(
  context: Context,
  sources: readonly Source[],
  files: readonly string[],
  name: string,
  variant = PLAIN,
): Results<[]> {
  const { state } = context;
  const restore = state.checkpoint();
  state.adopt(programOf(variant.newDatabase(state.random), files, variant.name));
  try {
    return yield* load(context, sources, name, variant);
  } catch (error) {
    restore();
    throw error;
  }
}

export const languageFor = (variant: Variant): Language => ({
  consult(context, { reader, files, name, kept }) {
    const typed = kept?.language === variant.name ? (kept as PrologProgram).typedSources : [];
    return replaceProgram(context, [...reader.sources, ...typed], files, name, variant);
  },
  add: (context, clauses) => load(context, [clauses], 'user', variant),
  searchOf: async (context, goal, end) =>
    (await import('./prolog/tree.js')).searchOfGoal(programFor(context).database, goal, end),
  asModel: (context) => known(modelOf(programIn(context).database)),
  async *ask(context, question) {
    if (!('tokens' in question)) return yield* dispatch(context, question);
    const query = queryIn(context, question, variant);
    if (query) return yield* variant.ask(context, query);
    const { source, tokens } = question;
    const command = commandNamed(tokens[0].text, null);
    const call = clauseCallOf(question, null);
    const tokenList = call
      ? question
      : new Queries(source, tokens[0].offset, tokens.at(-1)!.offset).next()!;
    if (!command || commandNamed(command.name, context.state.program))
      return yield* dispatch(context, tokenList);
    // The program has this name only with another arity, so the command does not yield to it.
    if (call) return yield* runCommand(context, call);
    const at = await context.drive(parseQuery(tokenList, commandsOf(null)));
    yield* command.run(context, { command, argument: at.kind === 'call' ? at.argument : null, at });
  },
});

export const PROLOG = languageFor(PLAIN);
