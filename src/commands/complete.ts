// Tab completion.
import { runsProlog } from '../program/dialect.js';
import { lazyPattern, LETTER, quote, showName } from '../terms/atom.js';
import { namesOf } from '../query/names.js';
import type { State } from '../query/state.js';
import { isQuoted, tokensOf, type Token } from '../syntax/lexer.js';
import { PROLOG_RULES } from '../syntax/prolog.js';
import { readName } from '../syntax/read-name.js';
import { commandNamed, COMMANDS, RESERVED } from './all.js';
import { prismPredicates, prologPredicates } from './predicates.js';

export interface Completion {
  /** Where the text to replace starts. */
  readonly start: number;
  readonly candidates: readonly string[];
}

const partialWord = lazyPattern(`(?:${LETTER}|[~/.-])*$`);

/** What the word before the cursor may become, quoted where it must be. */
export function complete({ program, languageNow }: State, before: string): Completion {
  const isProlog = runsProlog(languageNow);
  const all = tokensOf(before, isProlog ? PROLOG_RULES : undefined).filter(
    ({ type }) => type !== 'space' && type !== 'comment',
  );
  const open = all.find(({ type }) => type === 'openQuote');
  const word = partialWord().exec(before.slice(-300))![0];
  const start = open ? open.offset : before.length - word.length;
  const typed = before.slice(open ? start + 1 : start);
  const earlier = all.filter(({ offset }) => offset < start);
  const tokens = earlier.slice(earlier.findLastIndex(({ text }) => text === '.') + 1);
  const starting = (names: Iterable<string>): string[] => {
    const unique = [...new Set(names)];
    const exact = unique.filter((name) => name.startsWith(typed));
    return exact.length > 0
      ? exact
      : unique.filter((name) => name.toLowerCase().startsWith(typed.toLowerCase()));
  };
  const containing = (names: readonly string[]): string[] => {
    const found = starting(names);
    return found.length > 0
      ? found
      : [...new Set(names)].filter((name) => name.toLowerCase().includes(typed.toLowerCase()));
  };
  const spelled = (names: Iterable<string>, anywhere = true): string[] =>
    (anywhere ? containing([...names]) : starting(names)).map((name) =>
      open || RESERVED.includes(name) ? quote(name) : /^\w+\($/.test(name) ? name : showName(name),
    );

  const command = commandNamed(enclosing(tokens) ?? '', program);
  /** The built-ins that start with the typed text: `append(`, or with `bare`, `append`. */
  const builtIn = (bare = false): string[] =>
    (typed && !open
      ? [...prologPredicates(), ...(languageNow === 'prism' ? prismPredicates() : [])]
      : []
    )
      .filter(({ name }) => name.startsWith(typed))
      .map(({ name, arity }) => (bare || arity === 0 ? name : `${name}(`));
  const offer = (...lists: (readonly string[])[]): Completion => ({
    start,
    candidates: [...new Set(lists.flat())],
  });

  const own = command?.complete?.({
    program,
    text: typed,
    quoted: !!open,
    afterComma: tokens.at(-1)?.text === ',',
    keywords: starting,
    names: spelled,
  });
  if (own && command?.name === 'help' && (isProlog || own.length === 0))
    return offer(own, builtIn(true));
  if (own && (own.length > 0 || !isProlog || /^(consult|edit)$/.test(command!.name)))
    return offer(own);

  const names = program && namesOf(program);
  if (!isProlog && tokens.length > 1 && tokens.at(-1)?.text === '=') {
    const name = readName({ source: { text: before }, tokens }, tokens.length - 2).text;
    return { start, candidates: spelled(names?.valuesOf(name) ?? []) };
  }
  const first = tokens.every(({ text }) => ['?-', 'time', '('].includes(text));
  const commands = (first && !open ? COMMANDS : [])
    .filter(
      ({ name, filesOnly }) => !filesOnly && name.startsWith(typed) && commandNamed(name, program),
    )
    .map(({ name, forms }) => (forms.some(([form]) => form === name) ? name : `${name}(`));
  const provided = isProlog || (!program && commands.length === 0) ? builtIn() : [];
  const words = program?.predicates
    ? [...program.predicates()].map((it) => it.replace(/\/0$/, '').replace(/\/\d+$/, '('))
    : (names?.words() ?? []);
  // In Prolog, a capital starts a variable, and a predicate may be named like a command.
  if (isProlog && !open)
    return offer(
      commands,
      words.filter((it) => it.startsWith(typed) && /^[a-z]\w*\(?$/.test(it)),
      provided,
    );
  return offer(commands, spelled(words, commands.length === 0), provided);
}

/** The innermost command whose bracket is still open. A list of files is `consult`. */
function enclosing(tokens: readonly Token[]): string | null {
  const open: (string | null)[] = [];
  tokens.forEach(({ text }, at) => {
    const before = tokens[at - 1] as Token | undefined;
    if (text === '(') open.push(before?.type === 'name' && !isQuoted(before) ? before.text : null);
    if (text === '[') open.push(at === 0 ? 'consult' : null);
    if (text === ')' || text === ']') open.pop();
  });
  return open.findLast((name) => name !== null) ?? null;
}
