// Parses a program into statements.
import { showName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import type {
  NodeStatement,
  Question,
  QuestionStatement,
  Statement,
  TableStatement,
  TokenList,
} from './ast.js';
import { diagnostic, Refusal, refuse, type Diagnostic, type Source } from './diagnostic.js';
import { foldLists } from './fold.js';
import { Lexer, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import { markTerms, type IsCommand } from './marking.js';
import { parseTokens } from './parser.js';
import { percentErrors, percentWarnings } from './percent.js';
import { interned, readName, spanAt } from './read-name.js';
import { readMethod, readNameOrTerm, readQuestion, readRow } from './read.js';
import type { ClauseTree, MethodTree, QuestionTree } from './trees.js';

type Block = TableStatement | NodeStatement;

/** Parses a program. Each clause is parsed on its own, so one error does not hide the next. */
export function* parseProgram(
  source: Source,
  reserved: readonly string[],
  warnings: Diagnostic[],
): Task<Statement[]> {
  const lexer = new Lexer(source.text);
  const statements: Statement[] = [];
  const errors: Diagnostic[] = [];
  /** The kind of the open block; the block itself is null if its heading was bad. */
  let inside: 'table' | 'node' | 'unknown' | null = null;
  let block: Block | null = null;
  for (let read = 0; errors.length < LIMITS.diagnostics;) {
    const tokens = nextTokenList(lexer);
    if (tokens.length === 0) break;
    const tokenList = { source, tokens };
    const last = tokens[tokens.length - 1].text;
    if (block && startsBlock(tokens)) errors.push(unclosed(block));
    try {
      if (!inside || startsBlock(tokens)) {
        block = null;
        const { type } = markKeywords(tokenList);
        inside = last !== '{' ? null : type === 'table' || type === 'node' ? type : 'unknown';
        const statement: Statement = yield* readStatement(tokenList, reserved, warnings);
        statements.push(statement);
        if (inside) block = statement as Block;
      } else if (last === '}' && tokens.length === 1) {
        if (block?.kind === 'table' && block.methods.length === 0 && errors.length === 0) {
          refuse(`table ${showName(block.name)} has no methods, so it could never be spent`, block);
        }
      } else if (inside === 'table') {
        const marked = markTerms(tokenList);
        const method = readMethod(marked, yield* parseTokens('method', marked), warnings);
        if (block?.kind === 'table') {
          block.methods.push(method);
          block.offsets?.push(tokens[0].offset);
        }
      } else if (inside === 'node') {
        const row = readRow(tokenList, yield* parseTokens('row', tokenList));
        if (block?.kind === 'node') block.rows.push(row);
      }
      for (const warning of percentWarnings(source, tokens))
        if (warnings.length < LIMITS.diagnostics) warnings.push(warning);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The comment may hide a full stop or a brace, so any later error would mislead.
      const percent = percentErrors(source, tokens);
      if (percent.length > 0) throw new Refusal([...errors, ...percent]);
      errors.push(...error.diagnostics);
    }
    if (last === '}') inside = block = null;
    if ((read += tokens.length) > 4000) read = (yield tokens[0].offset / source.text.length, 0);
  }
  if (block && errors.length < LIMITS.diagnostics) errors.push(unclosed(block));
  if (errors.length > 0) throw new Refusal(errors);
  return statements;
}

export function nextTokenList(lexer: Lexer): Token[] {
  const tokens: Token[] = [];
  for (let token = lexer.next(); token; token = lexer.next()) {
    tokens.push(token);
    const { text } = token;
    if (text === '.' || text === '{' || text === '}') break;
  }
  return tokens;
}

/** `table` and `node` are keywords only before a name. */
function startsBlock(tokens: readonly Token[]): boolean {
  const at = tokens[0].text === '!' ? 1 : 0;
  if (tokens.length < at + 2 || (tokens[at].text !== 'table' && tokens[at].text !== 'node'))
    return false;
  return tokens[at + 1].type !== 'sign' || tokens[at + 1].text === '{';
}

/** Marks the keywords of a block's heading, and returns its first token after any `!`. */
export function markKeywords(tokenList: TokenList): Token {
  const { tokens } = tokenList;
  const first = tokens[tokens[0].text === '!' && tokens.length > 1 ? 1 : 0];
  if (!startsBlock(tokens)) return first;
  first.type = first.text as 'table' | 'node';
  if (first.type === 'table') return first;
  // Only after a name is `for` a keyword: in any other place it is a node or a value.
  const keyword = tokens.find(
    ({ text }, at) => text === 'for' && at > 1 && !/^[,|[(]$/.test(tokens[at - 1].text),
  );
  if (keyword) keyword.type = 'family';
  return first;
}

function unclosed(block: Block): Diagnostic {
  return diagnostic('error', `${block.kind} ${showName(block.name)} is never closed with }`, block);
}

function* readStatement(
  whole: TokenList,
  reserved: readonly string[],
  warnings: Diagnostic[],
): Task<Statement> {
  if (/^[:?]./.test(whole.tokens[0].text)) return yield* readAsking(whole, reserved);
  const tokenList = markTerms(whole);
  const { source, offset } = spanAt(tokenList, 0);
  const reusable = tokenList.tokens[0].text === '!';
  if (reusable && tokenList.tokens[1]?.type === 'node')
    refuse('a node is spent exactly once, so it takes no !', { source, offset });
  const tree = yield* parseTokens('clause', tokenList);
  if (tree.kind === 'node') return readNode(tokenList, tree, warnings);
  if (tree.kind === 'table')
    return {
      kind: 'table',
      source,
      offset,
      name: readName(tokenList, tree.name).text,
      methods: [],
      offsets: [],
      lone: false,
      reusable,
    };
  const method = readMethod(tokenList, tree as MethodTree, warnings);
  const name = interned(readName(tokenList, (tree as MethodTree).head[0].of.name).text);
  return { kind: 'table', source, offset, name, methods: [method], lone: true, reusable };
}

function readNode(
  tokenList: TokenList,
  tree: ClauseTree & { kind: 'node' },
  warnings: Diagnostic[],
): NodeStatement {
  const { text: name, term } = readNameOrTerm(tokenList, tree.name);
  const values = tree.values?.map((position) => readName(tokenList, position)) ?? null;
  const parents = tree.parents.map((parent) => readNameOrTerm(tokenList, parent));
  const { source, offset } = spanAt(tokenList, 0);
  const node: NodeStatement = {
    kind: 'node',
    source,
    offset,
    name,
    values,
    parents,
    rows: [],
    term,
  };
  const variables = tokenList.variables?.all ?? [];
  if (!tree.family) {
    if (variables.length === 0) return node;
    return refuse(
      `nothing gives ${variables[0].name} a value; a family ends in a goal, such as for between(1, 9, ${variables[0].name})`,
      node,
    );
  }
  const goal = readQuestion(tokenList, tree.family);
  warnings.push(...(tokenList.variables?.singletons(source) ?? []));
  return { ...node, family: { goal, variables } };
}

/**
 * The directives that program/reader.ts handles while it reads, and that are not run as commands.
 */
const DECLARATIONS = ['include', 'helpers'];

function* readAsking(whole: TokenList, reserved: readonly string[]): Task<QuestionStatement> {
  const { source, tokens } = whole;
  const isCommand: IsCommand = (name, all) =>
    all && (reserved.includes(name) || DECLARATIONS.includes(name));
  const kind = tokens[0].text[0] === ':' ? 'directive' : 'query';
  const { offset } = tokens[0];
  const known = tokens.every(
    ({ type, text }, at) =>
      type !== 'name' || tokens[at + 1]?.text !== '(' || isCommand(text, true),
  );
  let question: Question | null = null;
  if (known || tokens.at(-1)!.text !== '.') {
    const tokenList = yield* foldLists(markTerms(whole, isCommand));
    const tree = yield* parseTokens('clause', tokenList);
    question = readQuestion(tokenList, (tree as { question: QuestionTree }).question);
  }
  const text = source.text.slice(tokens[1].offset, tokens.at(-1)!.offset + 1);
  return { kind, source, offset, text, question, tokenList: { source, tokens: tokens.slice(1) } };
}
