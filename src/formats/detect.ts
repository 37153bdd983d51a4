// Tells a file's format, and names its reader.
import type { Task } from '../util/task.js';
import { refuse, type Source } from '../syntax/diagnostic.js';
import { readBif } from './bif.js';
import type { Reading } from './draft.js';
import { readDsc } from './dsc.js';
import { readNet } from './net.js';
import { readNetica } from './netica.js';
import { readUai } from './uai.js';
import { unreadFormat } from './unread.js';
import { readXdsl } from './xdsl.js';
import { parseXml } from './xml.js';
import { readXmlBif } from './xmlbif.js';

function* readXml(source: Source): Task<Reading> {
  const root = yield* parseXml(source);
  if (root.tag === 'smile') return yield* readXdsl(root);
  if (root.tag === 'bif' || root.tag === 'network') return yield* readXmlBif(root);
  if (root.tag === 'probmodelxml') refuse(unreadFormat('.pgmx', '')!, root);
  return refuse(`<${root.tag}> starts neither XMLBIF (<BIF>) nor XDSL (<smile>)`, root);
}

/** The readers of networks. */
export const READERS = {
  bif: readBif,
  net: readNet,
  uai: readUai,
  netica: readNetica,
  dsc: readDsc,
  xml: readXml,
} as const;

export type Format = keyof typeof READERS | 'plo' | 'edges' | 'evid';

export const ENDINGS: ReadonlyMap<string, Format> = new Map([
  ['plo', 'plo'],
  ['bif', 'bif'],
  ['net', 'net'],
  ['xml', 'xml'],
  ['xmlbif', 'xml'],
  ['bifxml', 'xml'],
  ['xdsl', 'xml'],
  ['dne', 'netica'],
  ['dnet', 'netica'],
  ['dsc', 'dsc'],
  ['uai', 'uai'],
  ['evid', 'evid'],
  ['edges', 'edges'],
]);

/** How each format starts, after its comments. No text starts in two of these ways. */
const OPENINGS: readonly (readonly [Format, RegExp])[] = [
  ['xml', /^<[?!a-z]/i],
  ['netica', /^bnet\s+[^\s{]+\s*\{/],
  ['dsc', /^belief\s+network\s*["{]/],
  ['uai', /^(BAYES|MARKOV)\s+(#.*\n\s*)*\d+\s/i],
  [
    'bif',
    /^(network\b[^{.:]*\{|network\s+[^\s{:]+\s*\{|variable\s+\S[^{\n]*\s*\{|probability\s*\([^)]*\)\s*\{)/i,
  ],
  ['net', /^(net\s*\{|class\s+\w+\s*\{|(discrete\s+)?node\s+\S+\s*\{\s*(%.*\n\s*)*\w+\s*=)/],
  ['plo', /^((node|table)\s[^{]*\{|[^\n"]*(::|:-))/],
];

/** The format that a text's opening shows; failing that, the one that its file's ending names. */
export function formatOf({ file = '', text }: Source): Format {
  const named = ENDINGS.get(
    /\.(\w+)(\.gz)?$/i.exec(file.replace(/\.gz$/i, ''))?.[1].toLowerCase() ?? '',
  );
  const skip = /\s+|(?:%|#|\/\/).*|\/\*[^]*?\*\//y;
  let start = 0;
  while (skip.test(text)) start = skip.lastIndex;
  const opening = text.slice(start, start + 2000);
  const shown = OPENINGS.find(([, pattern]) => pattern.test(opening))?.[0];
  // Any two words are an edge, so only braces can overrule that ending.
  if (named === 'edges' && !opening.includes('{')) return named;
  // MSBN's later files open as BIF does.
  return named === 'dsc' && /\bnode\s/.test(opening) ? named : (shown ?? named ?? 'plo');
}
