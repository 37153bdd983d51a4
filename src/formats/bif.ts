import { spellName } from '../logic/atom.js';
import type { Task } from '../logic/task.js';
import { diagnostic, refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/suggest.js';
import { counted } from '../text/words.js';
import { Draft, refuseKind, rowName, type Family, type Reading } from './draft.js';
import { completeNoisyMax } from './noisy-max.js';
import { blankComments, nextMatch, Scanner, STRING, unquote, type Word } from './scanner.js';

/** The `//` of a web address in a property starts no comment. */
const COMMENT = /(?<![a-z]:\/?)\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/;
/** A property runs to its semicolon; some files leave that out at the end of a line. */
const PROPERTY = new RegExp(
  String.raw`property\b(?:${STRING}|[^;"\n]|\n(?![^\S\n]*(?:[}(]|(?:property|type|table|default)\b)))*;?`,
  'iy',
);
const BLOCK = new RegExp(`${STRING}|[{}]`, 'g');
/** Values may hold brackets, as intervals do, so a row's labels end at the one before a number. */
const LABELS = new RegExp(String.raw`\((?:${STRING}|[^;"“”])*?\)(?=[\s,]*[-+.\d;])`, 'y');
const VALUES = new RegExp(String.raw`\{(?:${STRING}|[^{}"“”;])*\}`, 'y');
const SPACED = new RegExp(String.raw`${STRING}|[^\s,"]+`, 'g');
const COMMAED = new RegExp(String.raw`${STRING}|[^\s,"](?:[^,"\n]*[^\s,"])?`, 'g');

/** Reads the Bayesian Interchange Format, as bnlearn, JavaBayes, pgmpy and aGrUM write it. */
export function* readBif(source: Source): Task<Reading> {
  const scanner = new Scanner(source, blankComments(source, COMMENT));
  const draft = new Draft();
  const tables: number[] = [];
  while (scanner.peek()) {
    const keyword = scanner.match(/(network|variable|probability)\b/iy)?.toLowerCase();
    if (keyword === undefined) scanner.fail('network, variable or probability');
    else if (keyword === 'variable') readVariable(scanner, draft);
    else {
      // Tables are read afterwards, so that they may come before their variables.
      if (keyword === 'probability') tables.push(scanner.offset);
      skipBlock(scanner);
    }
    scanner.accept(';');
    yield;
  }
  const noisy: Family[] = [];
  for (const offset of tables) {
    scanner.offset = offset;
    yield* readProbability(scanner, draft, noisy);
    yield offset / source.text.length;
  }
  if (noisy.length > 0) {
    const nodes = `${spellName(noisy[0].node.name)}${noisy.length > 1 ? ` and ${noisy.length - 1} more` : ''}`;
    const message = `${nodes}: "property function max" lists single causes only; the other rows were filled in by noisy-max`;
    draft.warnings.push(diagnostic('warning', message, noisy[0].at));
    // This dialect leaves out whatever can be assumed, down to an unconnected node's table.
    draft.assumeUniform();
  }
  return draft.finish({ source, offset: 0 });
}

function skipBlock(scanner: Scanner): void {
  const start = scanner.here();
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
  const commaed = spaced.length === count ? spaced : (inner.match(COMMAED) ?? []);
  return (commaed.length === count ? commaed : spaced).map(unquote);
}

function readVariable(scanner: Scanner, draft: Draft): void {
  const name = scanner.word('the name of a variable');
  let values: Word[] = [];
  scanner.expect('{');
  while (!scanner.accept('}')) {
    if (scanner.match(PROPERTY) !== null) continue;
    if (values.length > 0 || scanner.match(/type\b/iy) === null)
      scanner.fail("type, property or '}'");
    const type = scanner.word('discrete').text.toLowerCase();
    if (type !== 'discrete') refuseKind(name, type);
    scanner.expect('[');
    const count = scanner.number() ?? scanner.fail('the number of values');
    scanner.expect(']');
    const at = scanner.here();
    const list = scanner.match(VALUES) ?? scanner.fail('a list of values in { }');
    values = itemsOf(list, count).map((text) => ({ ...at, text }));
    if (values.length !== count) {
      refuse(
        `${spellName(name.text)} declares ${counted(count, 'value')}, and lists ${values.length}`,
        at,
      );
    }
    scanner.accept(';');
  }
  draft.declare(name, values);
}

function* readProbability(scanner: Scanner, draft: Draft, noisy: Family[]): Task<void> {
  scanner.expect('(');
  const name = scanner.word('the name of a variable');
  const parentNames: Word[] = [];
  if (!scanner.accept('|')) scanner.accept(',');
  while (!scanner.accept(')')) {
    parentNames.push(scanner.word("a parent or ')'"));
    scanner.accept(',');
  }
  const family = draft.family(name, parentNames);
  const { node, parents, size } = family;
  const width = node.values.length;
  const weights = new Float64Array(size);
  /** Per row, where it was given; 0 if it was not. */
  const given = new Int32Array(size / width);
  const indexes = parents.map(({ values }) => new Map(values.map((value, at) => [value, at])));
  const numbers = (count: number, at: Span): number[] => {
    const found = scanner.numbers();
    scanner.expect(';');
    draft.expectCount(family, found.length, count, at);
    return found;
  };
  const claim = (row: number, at: Span): void => {
    if (given[row]) refuse(`${spellName(node.name)} has two rows${rowName(parents, row)}`, at);
    given[row] = at.offset;
  };
  let fallback: { row: number[]; at: Span } | null = null;
  let combiner: string | undefined;
  scanner.expect('{');
  for (let entries = 1; !scanner.accept('}'); entries++) {
    const at = scanner.here();
    if (scanner.peek() === '(') {
      const labels = itemsOf(
        scanner.match(LABELS) ??
          scanner.match(/\([^()]*\)/y) ??
          scanner.fail('(values) and then numbers'),
        parents.length,
      );
      if (labels.length !== parents.length) {
        refuse(
          `${spellName(node.name)} has ${counted(parents.length, 'parent')}, and this row names ${labels.length}`,
          at,
        );
      }
      const row = labels.reduce((sum, label, place) => {
        const { name, values } = parents[place];
        const value =
          indexes[place].get(label) ??
          refuse(
            `${spellName(name)} has no value ${spellName(label)}.${didYouMean(label, values, true)}`,
            at,
          );
        return sum * values.length + value;
      }, 0);
      claim(row, at);
      scanner.accept(',');
      weights.set(numbers(width, at), row * width);
    } else if (scanner.match(/table\b/iy) !== null) {
      // In a flat table the node's own value varies slowest.
      numbers(size, at).forEach((p, index) => {
        weights[(index % given.length) * width + Math.floor(index / given.length)] = p;
      });
      given.forEach((_, row) => claim(row, at));
    } else if (scanner.match(/default\b/iy) !== null) {
      if (fallback) refuse(`${spellName(node.name)} has two default rows`, at);
      fallback = { row: numbers(width, at), at };
    } else {
      const property = scanner.match(PROPERTY) ?? scanner.fail("a row, table, default or '}'");
      combiner ??= /^property\s+function\s+(\w+)/i.exec(property)?.[1];
    }
    if (entries % 512 === 0) yield;
  }
  if (combiner !== undefined && !fallback && given.includes(0)) {
    if (combiner !== 'max' || !completeNoisyMax(family, weights, given))
      refuseKind(name, `noisy-${combiner}`);
    noisy.push(family);
  }
  for (let row = given.indexOf(0); row >= 0; row = given.indexOf(0, row + 1)) {
    if (!fallback) refuse(`${spellName(node.name)} has no row${rowName(parents, row)}`, name);
    weights.set(fallback.row, row * width);
    given[row] = fallback.at.offset;
  }
  draft.define(family, weights, (row) => ({ source: scanner.source, offset: given[row] }));
}
