// Turns the trees of units into syntax, reading each token where the tree points.
import { atom, quote, type Atom } from '../terms/atom.js';
import { bag, type Bag } from '../logic/bag.js';
import { Braces } from '../logic/braces.js';
import { methodOfSchema, type Literal, type Method } from '../logic/method.js';
import { PLO_OPERATORS, RELATION } from '../terms/operators.js';
import { showAtom, valueOf } from '../terms/write.js';
import { Compound, CONS, isCompound, type Term } from '../terms/term.js';
import { exceeds, ONE, readWeight, type Weight } from '../logic/weight.js';
import { counted } from '../text/words.js';
import type { Name, Question, Row, Unit } from './ast.js';
import { withAwaited } from './braces.js';
import { refuse, type Diagnostic } from './diagnostic.js';
import { DECIMAL_COMMA, hasDecimalComma, NEGATION } from './explain.js';
import { LIMITS } from './limits.js';
import { composed, interned, rawText, readName, spanAt } from './read-name.js';
import type { MethodTree, QuestionTree, RowTree } from './trees.js';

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

/** One array serves all the facts of a large file. */
const NONE: readonly never[] = [];

function readAtoms(unit: Unit, trees: MethodTree['head']): Bag<Atom> {
  if (trees.length === 0) return NONE;
  const text = (part: number): string => composed(rawText(unit.tokens[part]));
  return bag(
    trees.map(({ of, count }) => ({
      item: atom(text(of.name), of.value === null ? undefined : text(of.value)),
      copies: count === null ? 1 : readCount(unit, count),
    })),
  );
}

function readGuard(unit: Unit, position: number): Compound {
  const { term } = unit.tokens[position];
  if (term instanceof Braces) return term;
  if (term instanceof Compound) {
    const relation = PLO_OPERATORS.infix.get(term.name)?.priority === RELATION;
    if (relation || isCompound(term, 'between', 3)) return term;
  }
  return refuse(
    'this is neither an atom nor a guard, such as X > 0 or Y is X + 1',
    spanAt(unit, position),
  );
}

/** A name or a compound. */
function readSubject(unit: Unit, position: number): Term {
  const { type, term } = unit.tokens[position];
  if (type === 'variable') {
    const { text } = readName(unit, position);
    refuse(
      `${text} is a variable here, and an atom needs a name, as in p(${text}); for the name, write ${quote(text)}`,
      spanAt(unit, position),
    );
  }
  if (term && (isCompound(term, '=', 2) || isCompound(term, CONS, 2)))
    refuse('this name cannot take two arguments', spanAt(unit, position));
  return term ?? interned(readName(unit, position).text);
}

function readLiteral(unit: Unit, tree: MethodTree['body'][number]): Literal {
  if (tree.kind === 'guard') return { term: readGuard(unit, tree.at), copies: 1, guard: true };
  const { name, value } = tree.of;
  let term = readSubject(unit, name);
  if (value !== null)
    term = new Compound('=', [
      term,
      unit.tokens[value].term ?? valueOf(readName(unit, value).text),
    ]);
  if (isCompound(term, 'not', 1)) refuse(NEGATION, spanAt(unit, name));
  return { term, copies: tree.count === null ? 1 : readCount(unit, tree.count), guard: false };
}

export function readMethod(unit: Unit, tree: MethodTree, warnings: Diagnostic[]): Method {
  const weight = tree.weight === null ? ONE : readProbability(unit, tree.weight);
  const { variables } = unit;
  if (!variables || unit.tokens.every(({ term }) => term === undefined)) {
    return {
      weight,
      head: readAtoms(unit, tree.head),
      body: readAtoms(unit, tree.body as MethodTree['head']),
    };
  }
  const head = tree.head.map((it) => readLiteral(unit, it));
  const body =
    tree.body.length > 0 ? withAwaited(tree.body.map((it) => readLiteral(unit, it))) : NONE;
  if (warnings.length <= LIMITS.diagnostics) warnings.push(...variables.singletons(unit.source));
  return methodOfSchema(weight, {
    variables: variables.all.length > 0 ? variables.all : NONE,
    head,
    body,
  });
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

/** A name, or a term as the name that it spells. */
function nameOfToken(unit: Unit, position: number): Name {
  const { term } = unit.tokens[position];
  if (term === undefined) return readName(unit, position);
  const text = showAtom(term);
  return { ...spanAt(unit, position), text, raw: text, form: 'term', term };
}

/** The same, where a variable cannot stand. */
export function readNameOrTerm(unit: Unit, position: number): Name {
  readSubject(unit, position);
  return nameOfToken(unit, position);
}

/** The nesting limit bounds the recursion. */
export function readQuestion(unit: Unit, tree: QuestionTree): Question {
  const { source } = unit;
  const read = (part: QuestionTree): Question => readQuestion(unit, part);
  switch (tree.kind) {
    case 'atom': {
      const parts = unit.folded?.get(unit.tokens[tree.name]);
      if (parts) return { kind: 'and', source, offset: parts[0].offset, parts };
      const name = readNameOrTerm(unit, tree.name);
      const value =
        tree.value === null
          ? null
          : { ...nameOfToken(unit, tree.value), raw: readName(unit, tree.value).raw };
      return { kind: 'atom', source, offset: name.offset, name, value };
    }
    case 'guard':
      return { kind: 'guard', ...spanAt(unit, tree.at), test: readGuard(unit, tree.at) };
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
