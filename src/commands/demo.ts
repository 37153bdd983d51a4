// Plays a program as a talk.
import { printable } from '../terms/atom.js';
import { fileOf } from '../program/files.js';
import type { Context, Results } from '../query/context.js';
import type { Result } from '../results/results.js';
import type { Source } from '../syntax/diagnostic.js';
import { tokensOf } from '../syntax/lexer.js';
import { needArgument } from './arguments.js';
import { programCandidates } from './candidates.js';
import { info, type Call, type Command } from './command.js';
import { loadFiles, runOne } from './loading.js';

export const DEMO: readonly Command[] = [
  {
    name: 'demo',
    group: 'Programs',
    forms: [
      [
        'demo(file)',
        'Play a program as a talk: comments are captions, and each ?- line runs on a key.',
      ],
    ],
    note: 'A comment such as % # Title is a heading. ← goes back a step, and q leaves.',
    example: 'demo(tour).',
    complete: programCandidates,
    run: demo,
  },
];

/** Clauses longer than this would push the captions off the screen. */
const LONGEST_CODE = 16;

/** Plays a file as a talk: comments are captions, clauses are shown, and queries wait their turn. */
async function* demo(context: Context, call: Call): Results {
  const deferred = yield* loadFiles(context, [fileOf(needArgument(call))]);
  const shown = new Map<Source, number>();
  const slides = deferred.map(({ statement: { source, offset, text } }) => {
    const before = source.text.slice(shown.get(source) ?? 0, offset);
    shown.set(source, source.text.indexOf(text, offset) + text.length);
    return slidesOf(before);
  });
  /** Each query that has been run, with the way to undo it. */
  const played: { at: number; undo: () => void }[] = [];
  for (let at = 0; at < deferred.length; at++) {
    const { text, kind } = deferred[at].statement;
    yield* slides[at];
    if (kind === 'query') {
      if (!context.host.present) yield { kind: 'query', text };
      else if ((await context.host.present(text, played.length > 0)) === 'back') {
        const last = played.pop()!;
        last.undo();
        at = last.at - 1;
        continue;
      }
      played.push({ at, undo: context.state.checkpoint() });
    }
    yield* runOne(context, deferred[at]);
  }
  for (const [source, offset] of shown) yield* slidesOf(source.text.slice(offset));
  if (deferred.length === 0) yield info('it has no ?- lines to play');
}

/** The comments that stand alone become captions, and the clauses between them listings. */
function slidesOf(text: string): Result[] {
  const slides: { kind: 'heading' | 'caption' | 'listing'; text: string }[] = [];
  let [depth, newLine] = [0, true];
  for (const token of tokensOf(text)) {
    const last = slides.at(-1);
    if (token.type === 'space') {
      if (last)
        last.text += last.kind !== 'listing' ? token.text.replace(/[^\n]/g, '') : token.text;
      newLine ||= token.text.includes('\n');
      continue;
    }
    const alone = token.type === 'comment' && depth === 0 && newLine;
    const kind = !alone ? 'listing' : /^%\s*#+ /.test(token.text) ? 'heading' : 'caption';
    const part = alone ? token.text.replace(/^%\s*#+ |^%+ ?|^\/\*\s*|\s*\*\/$/g, '') : token.text;
    if (last?.kind === kind) last.text += part;
    else slides.push({ kind, text: part });
    depth += token.text === '{' ? 1 : token.text === '}' ? -1 : 0;
    newLine = false;
  }
  return slides.map(({ kind, text }) => {
    const lines = text.trimEnd().replaceAll('\t', '  ').split('\n').map(printable);
    const cut = kind === 'listing' && lines.length > LONGEST_CODE;
    return { kind, text: (cut ? [...lines.slice(0, LONGEST_CODE - 1), '% …'] : lines).join('\n') };
  });
}
