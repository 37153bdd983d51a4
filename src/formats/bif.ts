// Reads BIF, the Bayesian Interchange Format, in the dialects that tools write.
import { spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/suggest.js';
import { counted } from '../text/words.js';
import { Draft, refuseKind, type Family, type Reading } from './draft.js';
import { Rows } from './labelled-rows.js';
import { completeNoisyMax } from './noisy-max.js';
import { fromOwnSlowest } from './orders.js';
import { hasPlainValues, readPlainRows } from './plain-rows.js';
import { blankComments, nextMatch, Scanner, STRING, unquote, type Word } from './scanner.js';

/** The `//` of a web address in a property starts no comment. */
const COMMENT = /(?<![a-z]:\/?)\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/;
/** A property runs to its semicolon; some files leave that out at the end of a line. */
const PROPERTY = new RegExp(
  String.raw`property\b(?:${STRING}|[^;"\n]|\n(?![^\S\n]*(?:[}(]|(?:property|type|table|default)\b)))*;?`,
  'iy',
);
const BLOCK = new RegExp(`${STRING}|[{}]`, 'g');
/** Values may hold brackets, as intervals do, so a row's labels end at the last one. The first case is for speed. */
const LABELS = new RegExp(
  String.raw`\([^;"“”{}()]*\)(?=[^;"“”{})]*[;{])|\((?:${STRING}|[^;"“”{}])*\)`,
  'y',
);
const NAME = new RegExp(String.raw`${STRING}|[^\s{};"“”](?:[^{};"“”\n]*[^\s{};"“”])?`, 'y');
const VALUES = new RegExp(String.raw`\{(?:${STRING}|[^{}"“”;])*\}`, 'y');
const SPACED = new RegExp(String.raw`${STRING}|[^\s,"]+`, 'g');
/** An interval such as `(40,90]` is one item. */
const RANGED = new RegExp(
  String.raw`${STRING}|[^\s,"[(]*[[(][^,"()[\]]+,[^,"()[\]]+[\])[][^\s,"]*|[^\s,"](?:[^,"\n]*[^\s,"])?`,
  'g',
);
const PIECE = new RegExp(
  String.raw`${STRING}|(?:\([^()]*\)|[^\s,|"“”])(?:[^\S\n]*(?:\([^()]*\)|[^\s,|"“”]))*`,
  'g',
);
const COMMAED = new RegExp(String.raw`${STRING}|[^\s,"](?:[^,"\n]*[^\s,"])?`, 'g');

/** Reads the Bayesian Interchange Format, as bnlearn, JavaBayes, pgmpy and aGrUM write it. */
export function* readBif(source: Source): Task<Reading> {
  const scanner = new Scanner(source, blankComments(source, COMMENT));
  const draft = new Draft();
  const tables: number[] = [];
  for (let inNetwork = false; scanner.peek() || inNetwork; scanner.accept(';')) {
    const keyword = scanner.match(/(network|variable|probability)\b/iy)?.toLowerCase();
    if (keyword === 'variable') readVariable(scanner, draft);
    else if (keyword === 'probability') {
      // Tables are read afterwards, so that they may come before their variables.
      tables.push(scanner.offset);
      skipBlock(scanner);
    } else if (keyword === 'network') {
      // Some writers put the other blocks inside this one.
      const start = scanner.offset;
      skipBlock(scanner);
      inNetwork = /[{};]\s*variable\s[^{};]*\{/i.test(scanner.text.slice(start, scanner.offset));
      if (inNetwork) scanner.offset = scanner.text.indexOf('{', start) + 1;
    } else if (inNetwork && scanner.accept('}')) inNetwork = false;
    else if (!inNetwork || scanner.match(PROPERTY) === null)
      scanner.fail('network, variable or probability');
    yield;
  }
  const noisy: Family[] = [];
  for (const offset of tables) {
    scanner.offset = offset;
    yield* readProbability(scanner, draft, noisy);
    yield offset / source.text.length;
  }
  if (noisy.length > 0) {
    for (const { node, at } of noisy) {
      draft.guesses.add(
        'node:noisy',
        at,
        () =>
          `${spellName(node.name)}: "property function max" lists single causes only; the other rows were filled in by noisy-max`,
      );
    }
    // This dialect leaves out whatever can be assumed, down to an unconnected node's table.
    draft.assumeUniform();
  }
  return draft.finish({ source, offset: 0 });
}

export function skipBlock(scanner: Scanner): void {
  const start = scanner.here();
  // Most blocks hold no string and no other block, and `indexOf` is far quicker than a pattern.
  const block = scanner.text.slice(start.offset, scanner.text.indexOf('}', start.offset) + 1);
  const inner = block.slice(block.indexOf('{') + 1);
  if (block && !inner.includes('{') && !['"', '“', '”'].some((it) => block.includes(it))) {
    scanner.offset += block.length;
    return;
  }
  for (let depth = 0; ;) {
    const [found] =
      nextMatch(BLOCK, scanner.text, scanner) ?? refuse('this block is never closed with }', start);
    scanner.offset = BLOCK.lastIndex;
    if (found === '{') depth++;
    if (found === '}' && --depth <= 0) return;
  }
}

/** The items between a list's brackets. They are split at spaces too, if that gives the count. */
function itemsOf(list: string, count: number): string[] {
  const inner = list.slice(1, -1);
  const spaced = inner.match(SPACED) ?? [];
  const items =
    spaced.length === count
      ? spaced
      : [RANGED, COMMAED].map((pattern) => inner.match(pattern)).find((it) => it?.length === count);
  return (items ?? spaced).map(unquote);
}

/** The node and its parents. Names lie between commas; where that gives no known one, between spaces. */
function readHeading(scanner: Scanner, draft: Draft): Word[] {
  const { source, offset } = scanner.here();
  const heading = scanner.match(LABELS) ?? scanner.fail("'(' and the name of a variable");
  const words: Word[] = [];
  const add = (text: string, from: number, pattern: RegExp): void => {
    for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
      const name = unquote(found[0]);
      if (pattern === SPACED || draft.has(name))
        words.push({ source, offset: from + found.index, text: name });
      else add(found[0], from + found.index, SPACED);
    }
  };
  add(heading.slice(1, -1), offset + 1, PIECE);
  if (words.length === 0) refuse('expected the name of a variable', { source, offset: offset + 1 });
  return words;
}

/** Reads the `[ 3 ]` that follows a node's type. */
export function readCount(scanner: Scanner, name: Word, type: string): number {
  if (type !== 'discrete') refuseKind(name, type);
  scanner.expect('[');
  const count = scanner.number() ?? scanner.fail('the number of values');
  scanner.expect(']');
  return count;
}

export function expectValues({ text }: Word, count: number, { length }: Word[], at: Span): void {
  if (length !== count)
    refuse(`${spellName(text)} declares ${counted(count, 'value')}, and lists ${length}`, at);
}

function readVariable(scanner: Scanner, draft: Draft): void {
  const name = scanner.word('the name of a variable', NAME);
  let values: Word[] = [];
  scanner.expect('{');
  while (!scanner.accept('}')) {
    if (scanner.match(PROPERTY) !== null) continue;
    if (values.length > 0 || scanner.match(/type\b/iy) === null)
      scanner.fail("type, property or '}'");
    const count = readCount(scanner, name, scanner.word('discrete').text.toLowerCase());
    const at = scanner.here();
    const list = scanner.match(VALUES) ?? scanner.fail('a list of values in { }');
    values = itemsOf(list, count).map((text) => ({ source: at.source, offset: at.offset, text }));
    expectValues(name, count, values, at);
    scanner.accept(';');
  }
  draft.declare(name, values);
}

function* readProbability(scanner: Scanner, draft: Draft, noisy: Family[]): Task<void> {
  const [name, ...parentNames] = readHeading(scanner, draft);
  const family = draft.family(name, parentNames);
  const { node, parents, sizes, size } = family;
  const rows = new Rows(draft, family);
  const arePlain = parents.length > 0 && parents.every(hasPlainValues);
  let indexes: Map<string, number>[] | undefined;
  let combiner: string | undefined;
  scanner.expect('{');
  for (let entries = 1; ; entries++) {
    while (arePlain && readPlainRows(scanner, family, rows)) yield;
    if (scanner.accept('}')) break;
    const at = scanner.here();
    if (scanner.peek() === '(') {
      indexes ??= parents.map(({ values }) => new Map(values.map((value, at) => [value, at])));
      const labels = itemsOf(
        scanner.match(LABELS) ?? scanner.fail('(values) and then numbers'),
        parents.length,
      );
      const everything = labels.length === 1 && labels[0] === '*' && !indexes[0]?.has('*');
      const digits = labels.map((label, place) => {
        const value =
          indexes![place]?.get(label) ??
          (label === '*' || labels.length !== parents.length ? null : undefined);
        if (value !== undefined) return value;
        const { name, values } = parents[place];
        return refuse(
          `${spellName(name)} has no value ${spellName(label)}.${didYouMean(label, values, true)}`,
          at,
        );
      });
      scanner.accept(',');
      rows.read(scanner, everything ? null : digits, at);
    } else if (scanner.match(/table\b/iy) !== null)
      rows.setAll(fromOwnSlowest(rows.numbers(scanner, size, at), sizes), at);
    else if (scanner.match(/default\b/iy) !== null) rows.read(scanner, null, at);
    else {
      const property = scanner.match(PROPERTY) ?? scanner.fail("a row, table, default or '}'");
      combiner ??= /^property\s+function\s+(\w+)/i.exec(property)?.[1];
    }
    if (entries % 512 === 0) yield;
  }
  if (combiner !== undefined && rows.areIncomplete) {
    if (combiner !== 'max' || !completeNoisyMax(family, rows.weights, rows.given))
      refuseKind({ ...name, text: node.name }, `noisy-${combiner}`);
    noisy.push(family);
  }
  rows.finish();
}
