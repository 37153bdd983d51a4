// Plays a program as a talk.
import { printable } from '../logic/atom.js';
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
  for (const each of deferred) {
    const { source, offset, text, kind } = each.statement;
    yield* slidesOf(source.text.slice(shown.get(source) ?? 0, offset));
    shown.set(source, source.text.indexOf(text, offset) + text.length);
    if (kind === 'query') {
      if (context.host.present) await context.host.present(text);
      else yield { kind: 'query', text };
    }
    yield* runOne(context, each);
  }
  for (const [source, offset] of shown) yield* slidesOf(source.text.slice(offset));
  if (deferred.length === 0) yield info('it has no ?- lines to play');
}

/** The comments that stand alone become captions, and the clauses between them listings. */
function slidesOf(text: string): Result[] {
  const slides: { kind: 'caption' | 'listing'; text: string }[] = [];
  let [depth, newLine] = [0, true];
  for (const token of tokensOf(text)) {
    const last = slides.at(-1);
    if (token.type === 'space') {
      if (last)
        last.text += last.kind === 'caption' ? token.text.replace(/[^\n]/g, '') : token.text;
      newLine ||= token.text.includes('\n');
      continue;
    }
    const kind = token.type === 'comment' && depth === 0 && newLine ? 'caption' : 'listing';
    const part =
      kind === 'caption' ? token.text.replace(/^%+ ?|^\/\*\s*|\s*\*\/$/g, '') : token.text;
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
