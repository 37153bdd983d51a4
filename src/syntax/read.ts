// Turns the trees of units into syntax, reading each token where the tree points.
import { atom, unescape, type Atom } from '../logic/atom.js';
import { bag, type Bag } from '../logic/bag.js';
import type { Method } from '../logic/method.js';
import { exceeds, ONE, readWeight, type Weight } from '../logic/weight.js';
import { counted } from '../text/words.js';
import type { Name, Question, Row } from './ast.js';
import { refuse, type Span } from './diagnostic.js';
import { DECIMAL_COMMA, hasDecimalComma } from './explain.js';
import { isQuoted, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import type { MethodTree, QuestionTree, RowTree } from './trees.js';
import type { Unit } from './unit.js';

export function spanAt({ source, tokens }: Unit, position: number): Span {
  return { source, offset: tokens[position].offset };
}

function rawText(token: Token): string {
  if (!isQuoted(token)) return token.text;
  const inner = token.text.slice(1, -1);
  return unescape(
    token.text[0] === "'" ? inner.replace(/\\.|''/g, (it) => (it === "''" ? "\\'" : it)) : inner,
  );
}

/** A name as it is compared: each accented letter one character, and each space a plain one. */
export function composed(text: string): string {
  return /[^ -~]/.test(text) ? text.normalize('NFC').replace(/[\u00a0\u2007\u202f]/g, ' ') : text;
}

export function readName({ source, tokens }: Unit, position: number): Name {
  const token = tokens[position];
  const raw = rawText(token);
  const form = token.type === 'path' ? 'path' : isQuoted(token) ? 'quoted' : 'bare';
  return { source, offset: token.offset, text: composed(raw), raw, form };
}

function readCount(unit: Unit, position: number): number {
  const { text } = unit.tokens[position];
  if (!/^\d+$/.test(text) || Number(text) === 0) {
    refuse(
      `the number after ^ counts copies, so it is 1, 2, 3, …, not ${text}`,
      spanAt(unit, position),
    );
  }
  if (Number(text) > LIMITS.copies) {
    refuse(
      `^${text} is past the limit of ${counted(LIMITS.copies, 'copy', 'copies')}`,
      spanAt(unit, position),
    );
  }
  return Number(text);
}

function readProbability(unit: Unit, position: number): Weight {
  const { text } = unit.tokens[position];
  const p = readWeight(text);
  if (p && !exceeds(p, ONE)) return p;
  const hint = hasDecimalComma(unit) ? `; ${DECIMAL_COMMA}` : '';
  return refuse(
    `a weight lies between 0 and 1, and ${text} does not${hint}`,
    spanAt(unit, position),
  );
}

const NO_ATOMS: Bag<Atom> = [];

function readAtoms(unit: Unit, trees: MethodTree['head']): Bag<Atom> {
  if (trees.length === 0) return NO_ATOMS;
  const text = (position: number): string => composed(rawText(unit.tokens[position]));
  return bag(
    trees.map(({ of, count }) => ({
      item: atom(text(of.name), of.value === null ? undefined : text(of.value)),
      copies: count === null ? 1 : readCount(unit, count),
    })),
  );
}

export function readMethod(unit: Unit, { weight, head, body }: MethodTree): Method {
  return {
    weight: weight === null ? ONE : readProbability(unit, weight),
    head: readAtoms(unit, head),
    body: readAtoms(unit, body),
  };
}

export function readRow(unit: Unit, { labels, weights }: RowTree): Row {
  return {
    source: unit.source,
    offset: unit.tokens[0].offset,
    labels: labels.map((position) => readName(unit, position)),
    weights: weights.map((position) => readProbability(unit, position)),
    decimalComma: hasDecimalComma(unit),
  };
}

/** The nesting limit bounds the recursion. */
export function readQuestion(unit: Unit, tree: QuestionTree): Question {
  const { source } = unit;
  switch (tree.kind) {
    case 'atom': {
      const parts = unit.folded?.get(unit.tokens[tree.name]);
      if (parts) return { kind: 'and', source, offset: parts[0].offset, parts };
      const name = readName(unit, tree.name);
      const value = tree.value === null ? null : readName(unit, tree.value);
      return { kind: 'atom', source, offset: name.offset, name, value };
    }
    case 'copies': {
      const of = readQuestion(unit, tree.of);
      if (tree.count === null) return of;
      return { kind: 'copies', source, offset: of.offset, of, count: readCount(unit, tree.count) };
    }
    case 'and':
    case 'with':
    case 'list': {
      const parts = tree.parts.map((part) => readQuestion(unit, part));
      const { offset } = tree.kind === 'list' ? unit.tokens[tree.at] : parts[0];
      return { kind: tree.kind, source, offset, parts };
    }
    case 'given': {
      const goal = readQuestion(unit, tree.goal);
      const evidence = readQuestion(unit, tree.evidence);
      return { kind: 'given', source, offset: goal.offset, goal, evidence };
    }
    case 'call': {
      const name = readName(unit, tree.name);
      const argument = readQuestion(unit, tree.argument);
      return { kind: 'call', source, offset: name.offset, name, argument };
    }
  }
}
