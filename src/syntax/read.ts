// Turns the trees of token lists into syntax, reading each token where the tree points.
import { atom, quote, type Atom } from '../terms/atom.js';
import { bag, type Bag } from '../logic/bag.js';
import { Braces } from '../logic/braces.js';
import { methodOfSchema, type Literal, type Method } from '../logic/method.js';
import { PLO_OPERATORS, RELATION } from '../terms/operators.js';
import { showAtom, valueOf } from '../terms/write.js';
import { Compound, CONS, isCompound, type Term } from '../terms/term.js';
import { exceeds, ONE, readWeight, type Weight } from '../logic/weight.js';
import { counted } from '../text/words.js';
import type { Name, Question, Row, TokenList } from './ast.js';
import { withAwaited } from './braces.js';
import { refuse, type Diagnostic } from './diagnostic.js';
import { DECIMAL_COMMA, hasDecimalComma, NEGATION } from './explain.js';
import { LIMITS } from './limits.js';
import { composed, interned, rawText, readName, spanAt } from './read-name.js';
import type { MethodTree, QuestionTree, RowTree } from './trees.js';

function readCount(tokenList: TokenList, position: number): number {
  const { text } = tokenList.tokens[position];
  if (!/^\d+$/.test(text) || Number(text) === 0) {
    refuse(
      `the number after ^ counts copies, so it is 1, 2, 3, …, not ${text}`,
      spanAt(tokenList, position),
    );
  }
  if (Number(text) > LIMITS.copies) {
    refuse(
      `^${text} is past the limit of ${counted(LIMITS.copies, 'copy', 'copies')}`,
      spanAt(tokenList, position),
    );
  }
  return Number(text);
}

function readProbability(tokenList: TokenList, position: number): Weight {
  const { text } = tokenList.tokens[position];
  const p = readWeight(text);
  if (p && !exceeds(p, ONE)) return p;
  const hint = hasDecimalComma(tokenList) ? `; ${DECIMAL_COMMA}` : '';
  return refuse(
    `a weight lies between 0 and 1, and ${text} does not${hint}`,
    spanAt(tokenList, position),
  );
}

/** One array serves all the facts of a large file. */
const NONE: readonly never[] = [];

function readAtoms(tokenList: TokenList, trees: MethodTree['head']): Bag<Atom> {
  if (trees.length === 0) return NONE;
  const text = (part: number): string => composed(rawText(tokenList.tokens[part]));
  return bag(
    trees.map(({ of, count }) => ({
      item: atom(text(of.name), of.value === null ? undefined : text(of.value)),
      copies: count === null ? 1 : readCount(tokenList, count),
    })),
  );
}

function readGuard(tokenList: TokenList, position: number): Compound {
  const { term } = tokenList.tokens[position];
  if (term instanceof Braces) return term;
  if (term instanceof Compound) {
    const relation = PLO_OPERATORS.infix.get(term.name)?.priority === RELATION;
    if (relation || isCompound(term, 'between', 3)) return term;
  }
  return refuse(
    'this is neither an atom nor a guard, such as X > 0 or Y is X + 1',
    spanAt(tokenList, position),
  );
}

/** A name or a compound. */
function readSubject(tokenList: TokenList, position: number): Term {
  const { type, term } = tokenList.tokens[position];
  if (type === 'variable') {
    const { text } = readName(tokenList, position);
    refuse(
      `${text} is a variable here, and an atom needs a name, as in p(${text}); for the name, write ${quote(text)}`,
      spanAt(tokenList, position),
    );
  }
  if (term && (isCompound(term, '=', 2) || isCompound(term, CONS, 2)))
    refuse('this name cannot take two arguments', spanAt(tokenList, position));
  return term ?? interned(readName(tokenList, position).text);
}

function readLiteral(tokenList: TokenList, tree: MethodTree['body'][number]): Literal {
  if (tree.kind === 'guard') return { term: readGuard(tokenList, tree.at), copies: 1, guard: true };
  const { name, value } = tree.of;
  let term = readSubject(tokenList, name);
  if (value !== null)
    term = new Compound('=', [
      term,
      tokenList.tokens[value].term ?? valueOf(readName(tokenList, value).text),
    ]);
  if (isCompound(term, 'not', 1)) refuse(NEGATION, spanAt(tokenList, name));
  return { term, copies: tree.count === null ? 1 : readCount(tokenList, tree.count), guard: false };
}

export function readMethod(tokenList: TokenList, tree: MethodTree, warnings: Diagnostic[]): Method {
  const weight = tree.weight === null ? ONE : readProbability(tokenList, tree.weight);
  const { variables } = tokenList;
  if (!variables || tokenList.tokens.every(({ term }) => term === undefined)) {
    return {
      weight,
      head: readAtoms(tokenList, tree.head),
      body: readAtoms(tokenList, tree.body as MethodTree['head']),
    };
  }
  const head = tree.head.map((it) => readLiteral(tokenList, it));
  const body =
    tree.body.length > 0 ? withAwaited(tree.body.map((it) => readLiteral(tokenList, it))) : NONE;
  if (warnings.length <= LIMITS.diagnostics)
    warnings.push(...variables.singletons(tokenList.source));
  return methodOfSchema(weight, {
    variables: variables.all.length > 0 ? variables.all : NONE,
    head,
    body,
  });
}

export function readRow(tokenList: TokenList, { labels, weights }: RowTree): Row {
  return {
    source: tokenList.source,
    offset: tokenList.tokens[0].offset,
    labels: labels.map((position) => readName(tokenList, position)),
    weights: weights.map((position) => readProbability(tokenList, position)),
    decimalComma: hasDecimalComma(tokenList),
  };
}

/** A name, or a term as the name that it spells. */
function nameOfToken(tokenList: TokenList, position: number): Name {
  const { term } = tokenList.tokens[position];
  if (term === undefined) return readName(tokenList, position);
  const text = showAtom(term);
  return { ...spanAt(tokenList, position), text, raw: text, form: 'term', term };
}

/** The same, where a variable cannot stand. */
export function readNameOrTerm(tokenList: TokenList, position: number): Name {
  readSubject(tokenList, position);
  return nameOfToken(tokenList, position);
}

/** The nesting limit bounds the recursion. */
export function readQuestion(tokenList: TokenList, tree: QuestionTree): Question {
  const { source } = tokenList;
  const read = (part: QuestionTree): Question => readQuestion(tokenList, part);
  switch (tree.kind) {
    case 'atom': {
      const parts = tokenList.folded?.get(tokenList.tokens[tree.name]);
      if (parts) return { kind: 'and', source, offset: parts[0].offset, parts };
      const name = readNameOrTerm(tokenList, tree.name);
      const value =
        tree.value === null
          ? null
          : { ...nameOfToken(tokenList, tree.value), raw: readName(tokenList, tree.value).raw };
      return { kind: 'atom', source, offset: name.offset, name, value };
    }
    case 'guard':
      return { kind: 'guard', ...spanAt(tokenList, tree.at), test: readGuard(tokenList, tree.at) };
    case 'copies': {
      const of = read(tree.of);
      if (tree.count === null) return of;
      return {
        kind: 'copies',
        source,
        offset: of.offset,
        of,
        count: readCount(tokenList, tree.count),
      };
    }
    case 'and':
    case 'with':
    case 'list': {
      const parts = tree.parts.map(read);
      const { offset } = tree.kind === 'list' ? tokenList.tokens[tree.at] : parts[0];
      return { kind: tree.kind, source, offset, parts };
    }
    case 'given': {
      const goal = read(tree.goal);
      return { kind: 'given', source, offset: goal.offset, goal, evidence: read(tree.evidence) };
    }
    case 'call': {
      const name = readName(tokenList, tree.name);
      return { kind: 'call', source, offset: name.offset, name, argument: read(tree.argument) };
    }
  }
}
