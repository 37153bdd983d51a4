// Turns the trees of units into syntax, reading each token where the tree points.
import { atom, type Atom } from '../terms/atom.js';
import { bag, type Bag } from '../logic/bag.js';
import { methodOfSchema, type Literal, type Method } from '../logic/method.js';
import { showAtom } from '../terms/write.js';
import { isCompound } from '../terms/term.js';
import { exceeds, ONE, readWeight, type Weight } from '../logic/weight.js';
import { counted } from '../text/words.js';
import type { Name, Question, Row, Unit } from './ast.js';
import { refuse, type Diagnostic } from './diagnostic.js';
import { DECIMAL_COMMA, hasDecimalComma, NEGATION } from './explain.js';
import { LIMITS } from './limits.js';
import { composed, positionOf, rawText, readName, spanAt } from './read-name.js';
import {
  hasTerm,
  readAtomTerm,
  readGuard,
  readSubject,
  readTerm,
  Variables,
  type TermReading,
} from './read-term.js';
import type { MethodTree, QuestionTree, RowTree, TermTree } from './trees.js';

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
  const text = (part: TermTree): string => composed(rawText(unit.tokens[part as number]));
  return bag(
    trees.map(({ of, count }) => ({
      item: atom(text(of.name), of.value === null ? undefined : text(of.value)),
      copies: count === null ? 1 : readCount(unit, count),
    })),
  );
}

function readLiteral(reading: TermReading, tree: MethodTree['body'][number]): Literal {
  if (tree.kind === 'guard') return { term: readGuard(reading, tree), copies: 1, guard: true };
  const { unit } = reading;
  const term = readAtomTerm(reading, tree.of);
  if (isCompound(term, 'not', 1)) refuse(NEGATION, spanAt(unit, positionOf(tree.of.name)));
  return { term, copies: tree.count === null ? 1 : readCount(unit, tree.count), guard: false };
}

export function readMethod(unit: Unit, tree: MethodTree, warnings: Diagnostic[]): Method {
  const weight = tree.weight === null ? ONE : readProbability(unit, tree.weight);
  const isPlain = (it: MethodTree['body'][number]): it is MethodTree['head'][number] =>
    it.kind !== 'guard' && !hasTerm(unit, it.of);
  if (!unit.marked || (tree.head.every(isPlain) && tree.body.every(isPlain))) {
    return {
      weight,
      head: readAtoms(unit, tree.head),
      body: readAtoms(unit, tree.body as MethodTree['head']),
    };
  }
  const reading = { unit, variables: new Variables() };
  const [head, body] = [tree.head, tree.body].map((side) =>
    side.map((it) => readLiteral(reading, it)),
  );
  if (warnings.length <= LIMITS.diagnostics) warnings.push(...reading.variables.singletons());
  return methodOfSchema(weight, { variables: reading.variables.all, head, body });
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

/** A name, or a compound as the name that it spells. */
export function readNameOrTerm(reading: TermReading, tree: TermTree): Name {
  const { unit } = reading;
  const term = readSubject(reading, tree);
  if (typeof tree === 'number') return readName(unit, tree);
  const text = showAtom(term);
  return { ...spanAt(unit, tree.at), text, raw: text, form: 'term', term };
}

/** The nesting limit bounds the recursion. */
export function readQuestion(
  unit: Unit,
  tree: QuestionTree,
  variables = new Variables(),
): Question {
  const { source } = unit;
  const read = (part: QuestionTree): Question => readQuestion(unit, part, variables);
  const reading = { unit, variables };
  switch (tree.kind) {
    case 'atom': {
      const parts = unit.folded?.get(unit.tokens[positionOf(tree.name)]);
      if (parts) return { kind: 'and', source, offset: parts[0].offset, parts };
      const name = readNameOrTerm(reading, tree.name);
      let value = tree.value === null ? null : readName(unit, positionOf(tree.value));
      if (value && hasTerm(unit, { kind: 'atom', name: tree.value!, value: null })) {
        const term = readTerm(reading, tree.value!);
        value = { ...value, text: showAtom(term), form: 'term', term };
      }
      return { kind: 'atom', source, offset: name.offset, name, value };
    }
    case 'guard':
      return { kind: 'guard', ...spanAt(unit, tree.at), test: readGuard(reading, tree) };
    case 'copies': {
      const of = read(tree.of);
      if (tree.count === null) return of;
      return { kind: 'copies', source, offset: of.offset, of, count: readCount(unit, tree.count) };
    }
    case 'and':
    case 'with':
    case 'list': {
      const parts = tree.parts.map(read);
      const { offset } = tree.kind === 'list' ? unit.tokens[tree.at] : parts[0];
      return { kind: tree.kind, source, offset, parts };
    }
    case 'given': {
      const goal = read(tree.goal);
      return { kind: 'given', source, offset: goal.offset, goal, evidence: read(tree.evidence) };
    }
    case 'call': {
      const name = readName(unit, tree.name);
      return { kind: 'call', source, offset: name.offset, name, argument: read(tree.argument) };
    }
  }
}
