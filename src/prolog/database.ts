// A Prolog program as it stands: its predicates, operators, flags and global values.
import type { Builtin } from '../builtins/builtin.js';
import type { Code } from '../machine/machine.js';
import type { Span } from '../syntax/diagnostic.js';
import { float, toDouble, withFunctions, type Functions } from '../terms/arithmetic.js';
import { evaluationError, PrologError, typeError } from '../terms/errors.js';
import { Compound, Float, integerOf, type Numeric, type Term } from '../terms/term.js';
import type { Watch } from './body.js';
import { arityOf, indicatorTerm, isBody, nameOf, partsOf } from './clause.js';
import { Definition, type Home } from './definition.js';
import { libraryClauses, type LibraryFile } from './library.js';
import { tabledCode, type AnswerTable } from './tabled.js';
import type { PrologIo } from './io.js';

/** What a language that runs Prolog clauses chooses. */
export interface Settings {
  /** By `name/arity`. */
  readonly builtins: ReadonlyMap<string, Builtin>;
  /** Whether a program is kept from defining this `name/arity`. Any other built-in yields to it. */
  isProtected(indicator: string): boolean;
  readonly functions: Functions;
  /** Clauses that come before those of Prolog's library. */
  readonly library?: LibraryFile;
  /** Whether a directive is to wait until its file has been read. */
  defers?(directive: Term): boolean;
}

export function permissionError(
  action: string,
  type: string,
  culprit: Term,
  message: string,
): never {
  throw new PrologError(message, new Compound('permission_error', [action, type, culprit]));
}

/** Things by name, and then by arity. */
type ByIndicator<T> = Map<string, (T | undefined)[]>;

function file<T>(table: ByIndicator<T>, name: string, arity: number, value: T): T {
  if (!table.has(name)) table.set(name, []);
  return (table.get(name)![arity] = value);
}

export class Database implements Home {
  readonly functions: Functions;
  readonly flags = new Map<string, Term>();
  /** Those of `nb_setval`. */
  readonly globals = new Map<Term, Term>();
  readonly tables = new Map<string, AnswerTable>();
  /** The code of goals that were put together at run time, by their shape. */
  readonly shapes = new Map<string, Code>();
  watch: Watch | null = null;
  private readonly own: ByIndicator<Definition> = new Map();
  /**
   * Caches of `provided`: one for lookups from the program, and one for those from the library,
   * which sees private predicates too.
   */
  private readonly given = [0, 1].map((): ByIndicator<Builtin | Definition> => new Map());
  private readonly libraryHome: Home;

  constructor(
    readonly settings: Settings,
    readonly io: PrologIo,
  ) {
    this.functions = withFunctions(settings.functions, {
      'random/1': (limit) => randomBelow(limit, io),
      'random_float/0': () => float(io.random()),
      'cputime/0': () => float(io.clock()[1]),
      'realtime/0': () => Math.floor(io.clock()[0]),
    });
    this.libraryHome = {
      functions: this.functions,
      watch: null,
      specialCode: () => null,
      resolve: (name, arity) => this.provided(name, arity, true) ?? this.resolve(name, arity),
    };
  }

  /** The program's own predicates. */
  *definitions(): Generator<Definition> {
    for (const all of this.own.values())
      for (const it of all) if (it && it.kind !== 'unknown') yield it;
  }

  /** The program's own predicate, if it has one. */
  find(name: string, arity: number): Definition | undefined {
    const definition = this.own.get(name)?.[arity];
    return definition?.kind === 'unknown' ? undefined : definition;
  }

  /** A built-in, or a predicate of the library. */
  provided(name: string, arity: number, fromLibrary = false): Builtin | Definition | undefined {
    const known = this.given[+fromLibrary].get(name)?.[arity];
    if (known) return known;
    const builtin = this.settings.builtins.get(`${name}/${arity}`);
    const clauses = builtin
      ? undefined
      : (this.settings.library?.clauses.get(`${name}/${arity}`) ??
        libraryClauses(name, arity, fromLibrary));
    if (!builtin && !clauses) return undefined;
    let found = builtin ?? this.given[+!fromLibrary].get(name)?.[arity];
    if (!found) {
      found = new Definition(name, arity, true, this.libraryHome);
      for (const clause of clauses!) found.addClause(...partsOf(clause), null);
    }
    return file(this.given[+fromLibrary], name, arity, found);
  }

  resolve(name: string, arity: number): Builtin | Definition {
    return (
      this.own.get(name)?.[arity] ?? this.provided(name, arity) ?? this.definition(name, arity)
    );
  }

  /** The program's own predicate, which is made if need be. */
  definition(name: string, arity: number): Definition {
    const known = this.own.get(name)?.[arity];
    if (known) return known;
    if (this.settings.isProtected(`${name}/${arity}`))
      permissionError(
        'modify',
        'static_procedure',
        indicatorTerm(name, arity),
        `${name}/${arity} is built in, and cannot be defined or changed`,
      );
    if (this.given[0].get(name)?.[arity]) this.recompile();
    return file(this.own, name, arity, new Definition(name, arity, false, this));
  }

  /** Like `definition`, for a predicate that is to change as the program runs. */
  dynamic(name: string, arity: number): Definition {
    const definition = this.definition(name, arity);
    if (definition.kind === 'unknown') definition.declare('dynamic');
    if (definition.kind === 'dynamic') return definition;
    return permissionError(
      'modify',
      'static_procedure',
      indicatorTerm(name, arity),
      `${name}/${arity} is static; to change it as the program runs, put :- dynamic ${name}/${arity}. before its clauses`,
    );
  }

  /** Adds a clause that was written at a place, or with null one that is asserted. */
  add(clause: Term, at: Span | null, inFront = false): Definition {
    const [head, body] = partsOf(clause);
    if (body !== 'true' && !isBody(body)) typeError('callable', body);
    const [name, arity] = [nameOf(head), arityOf(head)];
    const definition = at ? this.definition(name, arity) : this.dynamic(name, arity);
    definition.addClause(head, body, at, inFront);
    return definition;
  }

  specialCode(definition: Definition): Code | null {
    const { name, arity, kind, isTabled } = definition;
    if (isTabled) return tabledCode(definition, this.tables);
    if (kind !== 'unknown') return null;
    return () => {
      if ((this.flags.get('unknown') ?? 'error') !== 'error') return;
      const formal = new Compound('existence_error', ['procedure', indicatorTerm(name, arity)]);
      throw new PrologError(`there is no predicate ${name}/${arity}`, formal);
    };
  }

  watchWith(watch: Watch | null): void {
    this.watch = watch;
    this.recompile();
  }

  /** Compiles everything anew as it is next called. */
  recompile(): void {
    this.shapes.clear();
    for (const definition of this.definitions()) definition.recompile();
  }

  /**
   * Called as a query starts. Returns a function that makes a copy of the program as it is now, in
   * which that query can be run again.
   */
  snapshot(Kind = Database): () => Database {
    const { dialect } = this.io;
    const syntax = { ...dialect, operators: dialect.operators.copy() };
    const [copyIo, flags, globals] = [this.io.snapshot(), [...this.flags], [...this.globals]];
    const predicates = [...this.definitions()].map((it) => {
      const { name, arity, kind, isTabled } = it;
      return { name, arity, declared: { kind, isTabled }, clauses: it.snapshot() };
    });
    return () => {
      const io = copyIo({ ...syntax, operators: syntax.operators.copy() });
      const copy = new Kind(this.settings, io);
      for (const [name, value] of flags) copy.flags.set(name, value);
      for (const [name, value] of globals) copy.globals.set(name, value);
      for (const { name, arity, declared, clauses } of predicates) {
        const definition = Object.assign(copy.definition(name, arity), declared);
        for (const clause of clauses()) definition.addCopy(clause);
      }
      return copy;
    };
  }
}

function randomBelow(limit: Numeric, io: PrologIo): Numeric {
  if (limit instanceof Float) typeError('integer', limit);
  if (toDouble(limit) < 1) evaluationError('undefined', 'random needs a limit above 0');
  if (limit < 2 ** 32) return Math.floor(io.random() * Number(limit));
  let bits = 0n;
  for (let room = BigInt(limit) << 32n; room > 0n; room >>= 32n)
    bits = (bits << 32n) | BigInt(io.generator.bits());
  return integerOf(bits % BigInt(limit));
}
