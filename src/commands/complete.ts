import { readdirSync, statSync } from 'node:fs';
import { lazyPattern, LETTER, quote, spellName } from '../logic/atom.js';
import { isQuoted, tokensOf, type Token } from '../syntax/lexer.js';
import { readName } from '../syntax/read.js';
import { bundledNames, expandHome } from '../program/files.js';
import { namesOf } from '../query/names.js';
import { COMMAND_NAMES, COMMANDS, isCommand, TOPICS } from './topics.js';
import type { State } from '../query/state.js';

export { stateOfInput } from '../syntax/lexer.js';

export interface Completion {
  /** Where the text to replace starts. */
  readonly start: number;
  readonly candidates: readonly string[];
}

const partialWord = lazyPattern(`(?:${LETTER}|[~/.-])*$`);
const TAKE_FILES = new Set(['consult', 'demo', 'save', 'export', 'check', '[']);

/** What the word before the cursor may become, quoted where it must be. */
export function complete(state: State, before: string): Completion {
  const all = tokensOf(before).filter(({ type }) => type !== 'space' && type !== 'comment');
  const open = all.find(({ type }) => type === 'openQuote');
  const word = partialWord().exec(before.slice(-300))![0];
  const start = open ? open.offset : before.length - word.length;
  const typed = before.slice(open ? start + 1 : start);
  const earlier = all.filter(({ offset }) => offset < start);
  const tokens = earlier.slice(earlier.findLastIndex(({ text }) => text === '.') + 1);
  const command = enclosing(tokens);
  const starting = (names: Iterable<string>): string[] => {
    const unique = [...new Set(names)];
    const exact = unique.filter((name) => name.startsWith(typed));
    return exact.length > 0
      ? exact
      : unique.filter((name) => name.toLowerCase().startsWith(typed.toLowerCase()));
  };
  const spelled = (names: Iterable<string>): string[] =>
    starting(names).map((name) => (open || isCommand(name) ? quote(name) : spellName(name)));

  const tables = state.program?.tables.map(({ name }) => name) ?? [];
  if (command !== null && TAKE_FILES.has(command)) {
    if (tokens.at(-1)?.text === ',' && command !== '[' && command !== 'consult') {
      return {
        start,
        candidates: starting(command === 'save' ? ['overwrite'] : ['overwrite', 'mall', 'depth=']),
      };
    }
    const bundled = /^(consult|demo|\[)$/.test(command) && !open ? starting(bundledNames()) : [];
    return { start, candidates: [...bundled, ...filesStarting(typed)] };
  }
  if (command === 'help')
    return { start, candidates: starting([...COMMAND_NAMES, ...Object.keys(TOPICS)]) };
  if (command === 'strategy') return { start, candidates: starting(['guided', 'naive']) };
  if (command === 'proof' || command === 'formula')
    return { start, candidates: starting(['mall', 'depth=']) };
  if (command === 'listing')
    return { start, candidates: [...spelled(tables), ...starting(['bipoles'])] };
  if (command === 'spy' || command === 'nospy') return { start, candidates: spelled(tables) };

  const names = state.program && namesOf(state.program);
  if (tokens.length > 1 && tokens.at(-1)?.text === '=') {
    const name = readName({ source: { text: before }, tokens }, tokens.length - 2).text;
    return { start, candidates: spelled(names?.valuesOf(name) ?? []) };
  }
  const first = tokens.every(({ text }) => ['?-', 'time', '('].includes(text));
  const commands = (first && !open ? COMMAND_NAMES : [])
    .filter((name) => name !== 'include' && name.startsWith(typed))
    .map((name) => (COMMANDS[name].forms.some(([form]) => form === name) ? name : `${name}(`));
  return { start, candidates: [...commands, ...spelled(names?.words() ?? [])] };
}

/** The innermost command whose bracket is still open; `[` for a list of files. */
function enclosing(tokens: readonly Token[]): string | null {
  const open: (string | null)[] = [];
  tokens.forEach(({ text }, at) => {
    const before = tokens[at - 1] as Token | undefined;
    if (text === '(') open.push(before?.type === 'name' && !isQuoted(before) ? before.text : null);
    if (text === '[') open.push(at === 0 ? '[' : null);
    if (text === ')' || text === ']') open.pop();
  });
  return open.findLast((name) => name !== null) ?? null;
}

/** A folder is left with its quote open, so that Tab can go on inside it. */
function filesStarting(typed: string): string[] {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const prefix = typed.slice(folder.length);
  try {
    return readdirSync(expandHome(folder) || '.')
      .filter((name) => name.startsWith(prefix) && (prefix !== '' || !name.startsWith('.')))
      .map((name) => {
        const path = folder + name;
        const isFolder = statSync(expandHome(path), { throwIfNoEntry: false })?.isDirectory();
        return isFolder ? quote(`${path}/`).slice(0, -1) : quote(path);
      });
  } catch {
    return [];
  }
}
