// Reads files of any format into declarations.
import { dirname, join } from 'node:path';
import { formatOf, READERS } from '../formats/detect.js';
import { readEdges } from '../formats/edges.js';
import type { Word } from '../formats/scanner.js';
import { readEvid } from '../formats/uai.js';
import { unreadFormat } from '../formats/unread.js';
import { printable, quote, spellName } from '../terms/atom.js';
import { methodsOf, schemaOf, showClause } from '../logic/method.js';
import type { Task } from '../util/task.js';
import { Compound, isCompound, type Term } from '../terms/term.js';
import { encodeGraph } from '../network/encode.js';
import type { Graph } from '../network/graph.js';
import type { Question, QuestionStatement, Statement, TableStatement } from '../syntax/ast.js';
import { diagnostic, Refusal, refuse, type Diagnostic, type Source } from '../syntax/diagnostic.js';
import { habitOf } from '../syntax/explain.js';
import { LIMITS } from '../syntax/limits.js';
import { parseProgram } from '../syntax/program.js';
import { nameOf, partsOf } from '../syntax/question.js';
import {
  languageOf,
  PROBLOG_ENDING,
  TITLES,
  type LanguageName,
  type Preference,
} from './dialect.js';
import { bundledFolder, fileOf, findFile, readSource, realPathOf, type Named } from './files.js';
import type { Declaration } from './program.js';

/** A directive or query to run once the program is loaded. */
export interface Deferred {
  readonly statement: QuestionStatement;
  readonly folder: string;
  /** The real paths of its file and of those that led to it. */
  readonly files: readonly string[];
}

/** Without this limit, files that each include the next twice would take exponential time. */
const MOST_FILES = 10_000;

const LIBRARY = 'lists';

/** Everything that some files say, with their includes in place. */
export class ProgramReader {
  declarations: Declaration[] = [];
  readonly deferred: Deferred[] = [];
  readonly observations: [node: Word, value: Word][] = [];
  readonly warnings: Diagnostic[] = [];
  /** The language of the files, and their texts if it has a reader of its own. */
  language: LanguageName = 'plo';
  readonly sources: Source[] = [];
  /** Whether the user named the language. */
  isNamed = false;
  readonly notes: string[] = [];
  private graph: Graph = { names: [], parents: [] };
  private readonly edgeLists = new Set<Source>();
  private readonly hidden = new Set<string>();
  private count = 0;
  private bytes = 0;

  /** `reserved` names the commands that no program can take for its own. */
  constructor(
    private readonly reserved: readonly string[],
    private readonly encoding?: string,
    private readonly preference: Preference = {},
  ) {}

  /** Reads a file, and returns its path. `chain` holds the files that led here. */
  *addFile(named: Named, folder: string, chain: readonly string[], included = false): Task<string> {
    const { text } = named;
    const path = text === undefined ? findFile(named, folder) : named.name;
    const real = realPathOf(path);
    if (chain.includes(real)) {
      const cycle = [...chain.slice(chain.indexOf(real)), real];
      refuse(`these files load one another in a cycle: ${cycle.join(' → ')}`, named.at);
    }
    if (chain.length > LIMITS.includeDepth) {
      refuse(`files include one another past the limit of ${LIMITS.includeDepth} deep`, named.at);
    }
    const source =
      text === undefined ? readSource(path, named.at, this.encoding) : { file: path, text };
    if (++this.count > MOST_FILES || (this.bytes += source.text.length) > 2 * LIMITS.fileBytes) {
      refuse(
        `one consult is past the limit of ${MOST_FILES} files or ${LIMITS.fileBytes / 2 ** 19} MB`,
        named.at,
      );
    }
    yield;
    const language =
      named.language ??
      (formatOf(source) === 'plo'
        ? yield* languageOf(source, this.reserved, included ? {} : this.preference)
        : 'plo');
    if (language !== 'plo') {
      if (included)
        refuse(`${path} is ${TITLES[language]}, which a probLO file cannot include`, named.at);
      if (this.language === 'plo' || language !== 'prolog') this.language = language;
      this.isNamed ||= !!(named.language ?? this.preference.language);
      this.sources.push(source);
      return path;
    }
    if (PROBLOG_ENDING.test(path) && !named.language && !this.preference.language)
      this.notes.push(
        `${printable(path)} was read as probLO; consult(problog(${quote(path)})). reads it as ProbLog, and consult(prolog(…)). as Prolog`,
      );
    const before = this.declarations.length;
    try {
      yield* this.addSource(source, dirname(path), [...chain, real]);
    } catch (error) {
      const known = error instanceof Refusal && unreadFormat(path, source.text);
      if (known) refuse(known, { source, offset: 0 });
      throw error;
    }
    if (source.guessed) this.warnOfEncoding(source, this.declarations.slice(before));
    return path;
  }

  /** A wrong guess at the encoding matters only if it has reached a name. */
  private warnOfEncoding(source: Source, declarations: readonly Declaration[]): void {
    const namesOf = (it: Declaration): readonly string[] =>
      it.kind === 'table'
        ? it.methods.map(showClause)
        : it.kind === 'node'
          ? (it.values ?? []).map(({ text }) => text)
          : [...it.values, it.alias ?? ''];
    const odd = declarations.find(
      (it) => it.source === source && /[^ -~]/.test([it.name, ...namesOf(it)].join()),
    );
    const message =
      'this file is not UTF-8, so Windows-1252 was assumed. If its names look wrong, give its encoding, as in --encoding gbk';
    if (odd) this.warnings.push(diagnostic('warning', message, odd));
  }

  private *addSource(source: Source, folder: string, files: readonly string[]): Task<void> {
    const format = formatOf(source);
    if (format === 'plo') yield* this.addClauses(source, folder, files);
    else if (format === 'edges') yield* this.addGraph(source);
    else if (format === 'evid') for (const pair of readEvid(source)) this.observations.push(pair);
    else {
      const { nodes, warnings } = yield* READERS[format](source);
      for (const node of nodes) this.declarations.push(node);
      // The bundled diagram has its decisions on purpose.
      if (folder !== bundledFolder()) this.warnings.push(...warnings);
    }
  }

  *addClauses(source: Source, folder: string, files: readonly string[]): Task<void> {
    const helpers: Question[] = [];
    const statements = yield* parseProgram(source, this.reserved, this.warnings);
    let reusable = false;
    for (const statement of statements) {
      if (statement.kind === 'table' || statement.kind === 'node') {
        const declared =
          reusable && statement.kind === 'table' ? { ...statement, reusable } : statement;
        if (declared.kind === 'table') this.checkHabits(declared);
        this.declarations.push(declared);
        continue;
      }
      if (
        statement.kind === 'directive' &&
        /^reusable\s*\.$/.test(statement.text) &&
        !mentions(statements, 'reusable')
      ) {
        reusable = true;
        continue;
      }
      const { question } = statement;
      const call = question?.kind === 'call' && question.name.form === 'bare' ? question : null;
      if (call?.name.text === 'include') {
        for (const part of partsOf(call.argument)) yield* this.include(fileOf(part), folder, files);
      } else if (call?.name.text === 'helpers') helpers.push(call.argument);
      else this.deferred.push({ statement, folder, files });
    }
    if (helpers.length > 0) this.markHelpers(helpers.flatMap(partsOf));
  }

  /** The library's tables are marked as such, and are there once, however many files include it. */
  private *include(named: Named, folder: string, files: readonly string[]): Task<void> {
    const before = this.declarations.length;
    const path = yield* this.addFile(named, folder, files, true);
    if (path !== join(bundledFolder(), `${LIBRARY}.plo`)) return;
    const added = this.declarations.splice(before) as TableStatement[];
    if (this.declarations.some((it) => it.kind === 'table' && it.library)) return;
    for (const table of added) this.declarations.push({ ...table, library: LIBRARY });
  }

  /**
   * Refuses ProbLog's `query(…)` and `evidence(…)` facts, and warns of a predicate that a command
   * hides.
   */
  private checkHabits(table: TableStatement): void {
    const [{ schema }] = table.methods;
    if (!schema || !table.lone || !(schema.head[0].term instanceof Compound)) return;
    const { name } = schema.head[0].term;
    const habit = !table.reusable && schema.body.every(({ guard }) => guard) && habitOf(name);
    if (habit)
      refuse(habit, { source: table.source, offset: table.source.text.indexOf('(', table.offset) });
    if (!this.reserved.includes(name) || this.hidden.has(name)) return;
    this.hidden.add(name);
    this.warnings.push(
      diagnostic(
        'warning',
        `${name} is also a command, so to ask for it alone, quote it: ${quote(name)}(…)`,
        table,
      ),
    );
  }

  /** Makes nodes stand for Markov factors, as they did in the model that was saved. */
  private markHelpers(parts: readonly Question[]): void {
    const { declarations } = this;
    const ids = new Map(declarations.map(({ name }, id) => [name, id]));
    for (const part of parts) {
      const { text } = nameOf(part, 'the name of a node');
      const id = ids.get(text) ?? -1;
      const node = declarations[id] as Declaration | undefined;
      if (node?.kind !== 'node') refuse(`this file declares no node ${spellName(text)}`, part);
      declarations[id] = { ...node, helper: true };
    }
  }

  /** Edge lists that are named together make one graph, so its tables replace the earlier ones. */
  private *addGraph(source: Source): Task<void> {
    this.graph = yield* readEdges(source, this.graph);
    const declarations = this.declarations.filter((it) => !this.edgeLists.has(it.source));
    this.edgeLists.add(source);
    yield;
    for (const table of encodeGraph(this.graph).tables) {
      const { name } = table;
      const methods = methodsOf(table);
      const count = declarations.push({
        kind: 'table',
        source,
        offset: 0,
        name,
        methods,
        lone: true,
      });
      if (count % 4096 === 0) yield;
    }
    this.declarations = declarations;
  }
}

/**
 * Whether a file has a node or an atom of this name. If so, `:- reusable.` is a goal about it, and
 * no declaration.
 */
function mentions(statements: readonly Statement[], name: string): boolean {
  const isIt = (text: string): boolean => text.toLowerCase() === name;
  const namesIt = (term: Term): boolean => {
    const subject = isCompound(term, '=', 2) ? (term as Compound).args[0] : term;
    return typeof subject === 'string' && isIt(subject);
  };
  return statements.some((it) =>
    it.kind === 'table'
      ? it.methods.some((method) => {
          const { head, body } = schemaOf(method);
          return [...head, ...body].some(({ term, guard }) => !guard && namesIt(term));
        })
      : it.kind === 'node' && isIt(it.name),
  );
}
