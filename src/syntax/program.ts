import { spellName } from '../logic/atom.js';
import type { Task } from '../logic/task.js';
import type { NodeStatement, Statement, TableStatement } from './ast.js';
import { diagnostic, Refusal, refuse, type Diagnostic, type Source } from './diagnostic.js';
import { foldLists } from './fold.js';
import { Lexer, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import { parseUnit } from './parser.js';
import { readMethod, readName, readQuestion, readRow, spanAt } from './read.js';
import type { Unit } from './unit.js';

type Block = TableStatement | NodeStatement;

/** Parses a program. Each clause is parsed on its own, so one error does not hide the next. */
export function* parseProgram(source: Source): Task<Statement[]> {
  const lexer = new Lexer(source.text);
  const statements: Statement[] = [];
  const errors: Diagnostic[] = [];
  /** The kind of the open block; the block itself is null if its heading was bad. */
  let inside: 'table' | 'node' | 'unknown' | null = null;
  let block: Block | null = null;
  for (let read = 0; errors.length < LIMITS.diagnostics;) {
    const tokens = nextUnit(lexer);
    if (tokens.length === 0) break;
    const unit = { source, tokens };
    const last = tokens[tokens.length - 1].text;
    if (block && startsBlock(tokens)) errors.push(unclosed(block));
    try {
      if (!inside || startsBlock(tokens)) {
        block = null;
        if (startsBlock(tokens)) tokens[0].type = tokens[0].text as 'table' | 'node';
        const { type } = tokens[0];
        inside = last !== '{' ? null : type === 'table' || type === 'node' ? type : 'unknown';
        const statement: Statement = yield* readStatement(unit);
        statements.push(statement);
        if (inside) block = statement as Block;
      } else if (last === '}' && tokens.length === 1) {
        if (block?.kind === 'table' && block.methods.length === 0 && errors.length === 0) {
          refuse(
            `table ${spellName(block.name)} has no methods, so it could never be spent`,
            block,
          );
        }
      } else if (inside === 'table') {
        const method = readMethod(unit, yield* parseUnit('method', unit));
        if (block?.kind === 'table') block.methods.push(method);
      } else if (inside === 'node') {
        const row = readRow(unit, yield* parseUnit('row', unit));
        if (block?.kind === 'node') block.rows.push(row);
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      errors.push(...error.diagnostics);
    }
    if (last === '}') inside = block = null;
    if ((read += tokens.length) > 4000) read = (yield tokens[0].offset / source.text.length, 0);
  }
  if (block && errors.length < LIMITS.diagnostics) errors.push(unclosed(block));
  if (errors.length > 0) throw new Refusal(errors);
  return statements;
}

function nextUnit(lexer: Lexer): Token[] {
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
  const { text } = tokens[0];
  if ((text !== 'table' && text !== 'node') || tokens.length < 2) return false;
  return tokens[1].type !== 'sign' || tokens[1].text === '{';
}

function unclosed(block: Block): Diagnostic {
  return diagnostic(
    'error',
    `${block.kind} ${spellName(block.name)} is never closed with }`,
    block,
  );
}

function* readStatement(whole: Unit): Task<Statement> {
  const unit = /^[:?]./.test(whole.tokens[0].text) ? yield* foldLists(whole) : whole;
  const tree = yield* parseUnit('clause', unit);
  const { source, offset } = spanAt(unit, 0);
  switch (tree.kind) {
    case 'method': {
      const name = readName(unit, tree.head[0].of.name).text;
      return { kind: 'table', source, offset, name, methods: [readMethod(unit, tree)], lone: true };
    }
    case 'table': {
      const name = readName(unit, tree.name).text;
      return { kind: 'table', source, offset, name, methods: [], lone: false };
    }
    case 'node': {
      const name = readName(unit, tree.name).text;
      const values = tree.values?.map((position) => readName(unit, position)) ?? null;
      const parents = tree.parents.map((position) => readName(unit, position));
      return { kind: 'node', source, offset, name, values, parents, rows: [] };
    }
    case 'directive':
    case 'query': {
      const text = source.text.slice(unit.tokens[1].offset, unit.tokens.at(-1)!.offset + 1);
      return { kind: tree.kind, source, offset, text, question: readQuestion(unit, tree.question) };
    }
  }
}
