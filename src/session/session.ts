// The library's one class, on which the REPL and the command line are built.
import { availableParallelism } from 'node:os';
import { commandNamed, RESERVED } from '../commands/all.js';
import { complete, type Completion } from '../commands/complete.js';
import { attempt } from '../commands/dispatch.js';
import { consultFiles } from '../commands/loading.js';
import { reportsOf } from '../commands/reports.js';
import { encodingNamed, normalised } from '../formats/decode.js';
import { language } from '../languages/all.js';
import { showFindings } from '../network/findings.js';
import { runsProlog, LANGUAGE_NAMES, type LanguageName } from '../program/dialect.js';
import { Context, Stop, type Host, type Origin, type Results, type Run } from '../query/context.js';
import { State } from '../query/state.js';
import type { Result } from '../results/results.js';
import type { TokenList } from '../syntax/ast.js';
import { percentWarnings } from '../syntax/percent.js';
import { stateOfInput, type Rules } from '../syntax/lexer.js';
import { PROLOG_RULES } from '../syntax/prolog.js';
import { oneOf } from '../text/words.js';
import { Queries } from '../syntax/queries.js';
import type { Named } from '../program/files.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Var } from '../terms/term.js';
import { Random } from '../util/random.js';
import { answersIn, errorOf, type Answer } from './answers.js';
import { goalText, valuesOf, type Value } from './values.js';

export interface SessionOptions {
  /** The default is `guided`. */
  readonly strategy?: 'guided' | 'naive';
  /** Start with tracing on, so that every step is yielded. */
  readonly trace?: boolean;
  /** The seconds that one query may take. The default is no limit. */
  readonly timeout?: number;
  /** The megabytes that inference may take. The default is 2048. */
  readonly memory?: number;
  /** The threads that heavy inference may use. The default is one for each core, up to 16. */
  readonly threads?: number;
  /** A whole number that makes all that is random repeatable. By default each session differs. */
  readonly seed?: number;
  /** The encoding of the files that are read, such as `gbk`. By default each file's own is found. */
  readonly encoding?: string;
  /** The language of the programs that are read. By default each file's ending and text tell. */
  readonly language?: 'plo' | 'prolog' | 'problog' | 'prism';
}

export interface RunOptions {
  /** Stops the run, which then ends with an error result. */
  readonly signal?: AbortSignal;
  /**
   * Whether a goal gives every answer or only its first. By default the text's own goals give
   * every answer, lazily, and those in consulted files give their first.
   */
  readonly all?: boolean;
  /** @internal */
  readonly host?: Host;
  /** @internal */
  readonly willEstimate?: boolean;
  /** @internal Where the text was read from, for errors. */
  readonly from?: { readonly file: string; readonly firstLine: number };
}

export interface LoadOptions {
  /** The default is the session's, or else what the text and the name of its file tell. */
  readonly language?: SessionOptions['language'];
  /** What errors call the text. Files that it includes are sought beside this. */
  readonly file?: string;
  readonly signal?: AbortSignal;
}

/** A program with its evidence and settings: commands and queries in, results out. */
export class Session {
  readonly #state: State;

  constructor({
    strategy = 'guided',
    trace = false,
    timeout = Infinity,
    memory = 2048,
    threads = Math.min(16, availableParallelism()),
    seed,
    encoding,
    language,
  }: SessionOptions = {}) {
    if (strategy !== 'guided' && strategy !== 'naive')
      throw new RangeError('strategy must be guided or naive');
    if (!(timeout > 0 && memory > 0)) throw new RangeError('timeout and memory must be above 0');
    if (!Number.isInteger(threads) || threads < 1 || threads > 256)
      throw new RangeError('threads must be a whole number from 1 to 256');
    if (seed !== undefined && !(Number.isSafeInteger(seed) && seed >= 0))
      throw new RangeError('seed must be a whole number from 0 to 2^53 - 1');
    const known = encoding === undefined ? undefined : encodingNamed(encoding);
    if (known === null) throw new RangeError(`there is no encoding ${encoding}`);
    this.#state = new State(strategy, { memory: memory * 2 ** 20, threads }, timeout, known);
    checkLanguage(language);
    this.#state.language = language;
    this.#state.random = new Random(seed);
    if (trace) this.#state.mode = 'trace';
  }

  /** Runs the commands and queries in a text. Bad input is a result of kind `error`, never thrown. */
  async *run(text: string, options: RunOptions = {}): AsyncGenerator<Result, void, void> {
    const run = this.#runOf({ willEstimate: this.asksEstimate(text), ...options });
    const source = { ...options.from, text: text.replace(/\r\n?/g, '\n') };
    let queries = new Queries(source);
    const origin: Origin = { folder: '', files: [], rest: () => queries.takeClauses() };
    try {
      for (let tokenList; (tokenList = queries.next(this.#tokens));) {
        const context = new Context(run, origin);
        if (!this.#tokens && this.#mayBeProlog(tokenList)) {
          const { askAlone, isPlainlyProlog } = await import('../languages/prolog.js');
          const again = new Queries(source, tokenList.tokens[0].offset);
          const inProlog = again.next(PROLOG_RULES)!;
          if (asksOfUniv(tokenList)) [queries, tokenList] = [again, inProlog];
          else if (isPlainlyProlog(context, inProlog)) {
            queries = again;
            yield* askAlone(context, inProlog);
            continue;
          }
        }
        yield* percentWarnings(tokenList.source, tokenList.tokens);
        yield* attempt(context, tokenList);
      }
    } catch (error) {
      yield stopped(error);
    }
  }

  /** Makes a text the program, as `consult` does a file, and returns what that gave. It throws the first error. */
  async load(
    text: string,
    { language, file = 'text', signal }: LoadOptions = {},
  ): Promise<Result[]> {
    checkLanguage(language);
    const restore = this.#state.checkpoint();
    const results: Result[] = [];
    const named = { name: file, language, text: normalised(text) };
    for await (const result of this.#consult([named], { signal })) results.push(result);
    const error = results.find((it): it is Diagnostic => it.kind === 'error');
    if (!error) return results;
    restore();
    throw errorOf(error);
  }

  /**
   * A tag for a template with one goal, whose answers it yields lazily. A value in the template is
   * always a term, and never syntax. It runs no command, and throws if there is an error.
   */
  async *query(
    parts: TemplateStringsArray,
    ...values: readonly (Value | boolean)[]
  ): AsyncGenerator<Answer, void, void> {
    if (!Array.isArray(parts.raw)) throw new TypeError('query is a tag: write session.query`goal`');
    // The raw parts are used, so that Prolog's \+ and \= need no second backslash.
    const goal = goalText(parts.raw, values, this.#state.languageNow);
    const source = { text: this.stateOfInput(goal) === 'unfinished' ? `${goal}\n.` : goal };
    const queries = new Queries(source);
    const tokenList = queries.next(this.#tokens);
    if (!tokenList || queries.next(this.#tokens)) throw new SyntaxError('query takes one goal');
    let variables: readonly Var[] = [];
    const run = {
      ...this.#runOf({ all: true }),
      takeValues: (it: readonly Var[]) => (variables = it),
    };
    try {
      for await (const result of attempt(new Context(run, { folder: '', files: [] }), tokenList)) {
        yield* answersIn(result, result.kind === 'answer' ? valuesOf(variables) : {});
      }
    } catch (error) {
      if (error instanceof Stop) answersIn(stopped(error), {});
      throw error;
    }
  }

  /**
   * Whether to try reading a query as Prolog: with no program loaded, `X is 1 + 2.` can only be
   * that.
   */
  #mayBeProlog(tokenList: TokenList): boolean {
    const [{ text }, next] = tokenList.tokens;
    const isCommand = !!commandNamed(text, null) && !(text === 'halt' && next.text === '(');
    const isFiles = text === '[' && !tokenList.tokens.some((it) => it.text === '=');
    return (
      asksOfUniv(tokenList) || (!this.hasProgram && !this.#state.language && !isCommand && !isFiles)
    );
  }

  /** @internal Consults files named outside the language. The time limit is for their queries. */
  consult(files: readonly string[], options: RunOptions = {}): Results {
    return this.#consult(
      files.map((name) => ({ name })),
      options,
    );
  }

  async *#consult(files: readonly Named[], options: RunOptions): Results {
    try {
      try {
        const context = new Context(this.#runOf(options), { folder: '', files: [] }, Infinity);
        yield* consultFiles(context, files);
      } catch (error) {
        yield* reportsOf(error, this.#state);
      }
    } catch (error) {
      yield stopped(error);
    }
  }

  /** @internal */
  get hasProgram(): boolean {
    return this.#state.program !== null;
  }

  /** @internal */
  get language(): LanguageName {
    return this.#state.languageNow;
  }

  /** @internal What a prompt shows. */
  get status(): { readonly mode: State['mode']; readonly evidence: readonly string[] } {
    const { mode, program, findings } = this.#state;
    return { mode, evidence: program?.network ? showFindings(program.network, findings) : [] };
  }

  /** @internal Whether some queries seem to include the command `estimate`. */
  asksEstimate(text: string): boolean {
    return /(^|\.\s)[ \t]*(\?-\s*)?(time\()?estimate\(/m.test(text);
  }

  /** @internal Whether typed text is blank, lacks its full stop, or is complete. */
  stateOfInput(text: string): ReturnType<typeof stateOfInput> {
    return stateOfInput(text, this.#tokens);
  }

  /** The lexer's rules for the program's language. Undefined means probLO's. */
  get #tokens(): Rules | undefined {
    return runsProlog(this.#state.languageNow) ? PROLOG_RULES : undefined;
  }

  /** @internal What Tab may add to the text before the cursor. */
  complete(before: string): Completion {
    return complete(this.#state, before);
  }

  #runOf({ signal, all, willEstimate, host = {} }: RunOptions): Run {
    return {
      state: this.#state,
      host,
      signal,
      all,
      willEstimate,
      reserved: RESERVED,
      attempt,
      language,
    };
  }
}

function checkLanguage(language: LanguageName | undefined): void {
  if (language !== undefined && !LANGUAGE_NAMES.includes(language))
    throw new RangeError(`language must be ${oneOf(LANGUAGE_NAMES)}`);
}

/**
 * Whether it starts as `help(=..)`. Only Prolog's lexer reads that without ending at the first dot.
 */
function asksOfUniv({ tokens }: TokenList): boolean {
  return /^(help|apropos)\(\(?=\.$/.test(
    tokens
      .slice(0, 5)
      .map(({ text }) => text)
      .join(''),
  );
}

function stopped(error: unknown): Result {
  if (!(error instanceof Stop)) throw error;
  const { why, status } = error;
  if (why === 'interrupted') return { kind: 'error', message: why };
  return { kind: 'halt', ...(status !== 0 && { status }) };
}
