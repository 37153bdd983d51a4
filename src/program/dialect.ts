// Tells which language a file of clauses is in. Outside the REPL, a file keeps the language that
// earlier releases gave it.
import { Refusal, type Source } from '../syntax/diagnostic.js';
import { Lexer, type Token } from '../syntax/lexer.js';
import { parseProgram } from '../syntax/program.js';
import { PROLOG_RULES } from '../syntax/prolog.js';
import type { Task } from '../util/task.js';

export const TITLES = {
  plo: 'probLO',
  prolog: 'Prolog',
  problog: 'ProbLog',
  prism: 'PRISM',
} as const;

export type LanguageName = keyof typeof TITLES;

export const LANGUAGE_NAMES = Object.keys(TITLES) as readonly LanguageName[];

/** Whether its programs and queries are Prolog's, whatever built-ins it adds. */
export const runsProlog = (name: LanguageName | undefined): name is 'prolog' | 'prism' =>
  name === 'prolog' || name === 'prism';

export interface Preference {
  /** The one that the user has named. */
  readonly language?: LanguageName;
  readonly isInteractive?: boolean;
}

export const PROBLOG_ENDING = /\.(pl|problog|cpl)(\.gz)?$/i;

export function* languageOf(
  source: Source,
  reserved: readonly string[],
  { language, isInteractive }: Preference,
): Task<LanguageName> {
  const { file = '' } = source;
  if (language) return language;
  if (/\.psm(\.gz)?$/i.test(file)) return 'prism';
  if (/\.(pro|prolog)(\.gz)?$/i.test(file) || (isInteractive && isProlog(source))) return 'prolog';
  return (yield* isProblog(source, reserved)) ? 'problog' : 'plo';
}

/** Whether it is a `.pl` with no sign of ProbLog. */
export const isProlog = (source: Source): boolean =>
  /\.pl(\.gz)?$/i.test(source.file ?? '') && signsIn(source.text) === 'none';

/** Most Prolog has none of these, and need not be cut into tokens. */
const MAY_HAVE_SIGNS =
  /::|:\s*[\d(A-Z]|\b(query|evidence)\s*\(|begin_(lpad|plp)|\b(node|table)\s+[\w'"]/;

/** What shows that a text is not plain Prolog: a weight, or only `query/1` or `evidence/1,2`. */
export function signsIn(text: string): 'weights' | 'queries' | 'none' {
  if (!MAY_HAVE_SIGNS.test(text)) return 'none';
  const declaresColons = /\bop\s*\([^)]*:/.test(text);
  const lexer = new Lexer(text, PROLOG_RULES);
  let hasQueries = false;
  for (let token = lexer.next(); token; token = lexer.next()) {
    const { outer, commas } = outlineFrom(token, lexer);
    const neck = outer.findIndex((it) => it.text === ':-' || it.text === '-->');
    const head = neck < 0 ? outer : outer.slice(0, neck);
    const [first, second] = outer;
    if (neck === 0 && /^begin_(lpad|plp)$/.test(second?.text)) return 'weights';
    if (/^(node|table)$/.test(first?.text) && /^(name|quoted)$/.test(second?.type))
      return 'weights';
    if (head.some((_, at) => isWeightAt(head, at, declaresColons))) return 'weights';
    const mostCommas = { query: 0, evidence: 1 }[first?.text] ?? -1;
    hasQueries ||=
      head.length === 2 &&
      second.text === '(' &&
      commas <= mostCommas &&
      outer[neck]?.text !== '-->';
  }
  return hasQueries ? 'queries' : 'none';
}

/** The tokens of a sentence that are outside brackets, and how many commas lie in its first brackets. */
function outlineFrom(first: Token, lexer: Lexer): { outer: Token[]; commas: number } {
  const outer: Token[] = [];
  let [depth, commas] = [0, 0];
  for (let token: Token | undefined = first; token && token.type !== 'end'; token = lexer.next()) {
    if (depth === 0) outer.push(token);
    if (token.type !== 'sign') continue;
    if (token.text === ',' && depth === 1 && outer.length === 2) commas++;
    depth += +'([{'.includes(token.text) - +')]}'.includes(token.text);
  }
  return { outer, commas };
}

/** `0.3::a`, or an LPAD's `a:0.3`. Where a program has made such an operator its own, only with a fraction. */
function isWeightAt(head: readonly Token[], at: number, declaresColons: boolean): boolean {
  const { type, text } = head[at];
  if (type !== 'symbol' || !(text.includes('::') || text === ':')) return false;
  const weight = head[text === ':' ? at + 1 : at - 1] as Token | undefined;
  if (declaresColons) return /^0\.\d/.test(weight?.text ?? '');
  return (
    text !== ':' ||
    (/^[\d(A-Z]/.test(weight?.text ?? '') &&
      /^(name|quoted)$/.test(head[0].type) &&
      head[0].text !== 'user')
  );
}

const SIGNS = /^\s*(query\s*\(|:-\s*begin_(lpad|plp))|\.\s+query\(/m;

/** Whether release 0.2.0 took it for ProbLog, and not for the first release's probLO. */
function* isProblog(source: Source, reserved: readonly string[]): Task<boolean> {
  const { file = '', text } = source;
  if (/\.plo(\.gz)?$/i.test(file) || !(PROBLOG_ENDING.test(file) || SIGNS.test(text))) return false;
  // One clause with arguments settles it, so a long file is first judged by its start.
  const end = text.indexOf('.\n', PREFIX_LENGTH);
  const start = end > 0 && { ...source, text: text.slice(0, end + 2) };
  if (start && (yield* goesBeyondFirstRelease(start, reserved))) return true;
  return (yield* goesBeyondFirstRelease(source, reserved)) ?? true;
}

const PREFIX_LENGTH = 20_000;

/**
 * Whether the text uses more of probLO than release 0.1.0 had. Null if it does not parse as probLO.
 */
function* goesBeyondFirstRelease(
  source: Source,
  reserved: readonly string[],
): Task<boolean | null> {
  try {
    const statements = yield* parseProgram(source, reserved, []);
    return statements.some((it) => {
      if (it.kind === 'table') return it.reusable || it.methods.some(({ schema }) => schema);
      return it.kind === 'node'
        ? !!it.term
        : it.kind === 'directive' && (!it.question || /^(pita|begin_lpad)\b/.test(it.text));
    });
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
