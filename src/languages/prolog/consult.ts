// Reads Prolog files into a program. As in SWI-Prolog, a bad clause is reported, and the rest is loaded.
import { dirname } from 'node:path';
import { findFile, readSource, realPathOf } from '../../program/files.js';
import { arityOf, nameOf, partsOf } from '../../prolog/clause.js';
import type { Database } from '../../prolog/database.js';
import type { Definition } from '../../prolog/definition.js';
import { PrologMachine, Uncaught } from '../../prolog/machine.js';
import { reportOf } from '../../prolog/messages.js';
import { diagnose, Unsupported, whyUnsupported } from '../../prolog/unsupported.js';
import type { Context, Results } from '../../query/context.js';
import {
  cite,
  diagnostic,
  Refusal,
  refuse,
  type Diagnostic,
  type Source,
  type Span,
} from '../../syntax/diagnostic.js';
import { LIMITS } from '../../syntax/limits.js';
import { percentWarnings, suspectTokens } from '../../syntax/percent.js';
import { SentenceReader, type Sentence } from '../../syntax/sentences.js';
import { PrologError } from '../../terms/errors.js';
import {
  argumentsOf,
  Compound,
  isCompound,
  renamed,
  unlist,
  Var,
  type Term,
} from '../../terms/term.js';
import { showProlog } from '../../terms/write-prolog.js';
import { nextAnswer, type Load } from './run.js';

const isDirective = (term: Term): boolean => isCompound(term, ':-', 1) || isCompound(term, '?-', 1);

/** The consulting of one file, or of typed clauses; or what a query needs in order to consult. */
export class Loader {
  private readonly afterwards: { goal: Term; at: Span }[] = [];
  /** The predicates that it has added to, and the latest of them. */
  private readonly touched = new Set<Definition>();
  private latest: Definition | null = null;
  private readonly problems: Diagnostic[] = [];
  private readonly counts = { error: 0, warning: 0 };
  /**
   * Per open `:- if`: this branch is being read, no branch has been taken yet, or the rest is
   * skipped.
   */
  private readonly conditions: ('taken' | 'awaited' | 'past')[] = [];

  constructor(
    private readonly context: Context,
    private readonly database: Database,
    private readonly loaded: Set<string>,
    /** The real paths of the files that led here. */
    private readonly chain: readonly string[] = [],
  ) {}

  /** Handles the `consult` and `initialization` requests of the goal that is written at `at`. */
  loadFrom(at: Span): Load {
    return (request) => {
      if (request.kind === 'consult') return this.consultFile(request.file, at, request.once);
      return this.initialize(request.goal, at);
    };
  }

  async *consult(source: Source): Results {
    const real = source.file === 'user' ? [] : [realPathOf(source.file!)];
    for (const path of real) this.loaded.add(path);
    const inner = new Loader(this.context, this.database, this.loaded, [...this.chain, ...real]);
    this.database.tables.clear();
    yield* inner.read(source);
    for (const { goal, at } of inner.afterwards) yield* inner.runDirective(goal, at);
    yield* inner.problems.splice(0);
  }

  private async *initialize(goal: Term, at: Span): Results {
    if (this.chain.length > 0) this.afterwards.push({ goal, at });
    else yield* this.runDirective(goal, at);
    yield* this.problems.splice(0);
  }

  private open(name: string, at: Span): Source {
    const { file } = at.source;
    const folder = this.chain.length > 0 && file ? dirname(file) : this.context.origin.folder;
    return readSource(
      findFile({ name, at, language: 'prolog' }, folder),
      at,
      this.context.state.encoding,
    );
  }

  private async *consultFile(name: string, at: Span, once: boolean): Results {
    const source = this.open(name, at);
    const real = realPathOf(source.file!);
    if (!this.chain.includes(real) && !(once && this.loaded.has(real))) yield* this.consult(source);
  }

  private async *read(source: Source, depth = 0): Results {
    const { context, database, problems } = this;
    const singletons: Diagnostic[] = [];
    const wantsWarnings = (): boolean =>
      this.counts.warning <= LIMITS.diagnostics && database.flags.get('singleton') !== 'false';
    const reader = new SentenceReader(database.io.dialect, source, {
      diagnose,
      note: (variables) =>
        void (wantsWarnings() && singletons.push(...variables.singletons(source))),
    });
    for (let count = 1; ; count++) {
      let sentence: Sentence | null = null;
      try {
        singletons.length = 0;
        if (!(sentence = reader.next()) || sentence.term === 'end_of_file') break;
        const { term } = sentence;
        if (isDirective(term)) yield* this.direct(argumentsOf(term)[0], sentence, depth);
        else if (this.isSkipping) continue;
        else if (this.expands(term)) yield* this.expand(sentence);
        else this.add(term, sentence);
        if (!isDirective(term)) for (const warning of singletons) this.note(warning);
      } catch (error) {
        if (error instanceof PrologError) this.note(diagnostic('error', error.message, sentence!));
        else if (error instanceof Refusal && !(error instanceof Unsupported))
          this.note(withHint(error.diagnostics[0]));
        else throw error;
      }
      if (problems.length > 0) yield* problems.splice(0);
      if (count % 256 === 0) await context.breathe((sentence?.offset ?? 0) / source.text.length);
    }
    if (this.counts.error === 0)
      yield* percentWarnings(source, suspectTokens(source, database.io.dialect.rules));
  }

  private get isSkipping(): boolean {
    return this.conditions.some((it) => it !== 'taken');
  }

  private note(problem: Diagnostic): void {
    const { kind } = problem;
    if (++this.counts[kind] <= LIMITS.diagnostics) this.problems.push(problem);
    else if (this.counts[kind] === LIMITS.diagnostics + 1)
      this.problems.push(diagnostic(kind, `further ${kind}s are not shown`));
  }

  private async *direct(goal: Term, at: Span, depth: number): Results {
    const { conditions } = this;
    const [argument] = argumentsOf(goal);
    if (isCompound(goal, 'if', 1)) conditions.push(this.isSkipping ? 'past' : 'awaited');
    if (
      isCompound(goal, 'if', 1) ||
      isCompound(goal, 'elif', 1) ||
      goal === 'else' ||
      goal === 'endif'
    ) {
      const state = conditions.pop() ?? refuse('there is no :- if before this', at);
      if (goal === 'endif') return;
      const holds = state === 'awaited' && (goal === 'else' || (yield* this.prove(argument, at)));
      conditions.push(holds ? 'taken' : state === 'awaited' ? state : 'past');
    } else if (this.isSkipping) return;
    else if (!isCompound(goal, 'include', 1)) {
      if (this.database.settings.defers?.(goal)) this.afterwards.push({ goal, at });
      else yield* this.runDirective(goal, at);
    } else if (depth > LIMITS.includeDepth)
      throw new Unsupported([diagnostic('error', 'files include one another without end', at)]);
    else
      yield* this.read(
        this.open(showProlog(argument, this.database.io.dialect.operators), at),
        depth + 1,
      );
  }

  private async *runDirective(goal: Term, at: Span): Results {
    if ((yield* this.prove(goal, at)) !== false) return;
    const shown = showProlog(goal, this.database.io.dialect.operators, {
      quoted: true,
      longest: 60,
      nameOf: ({ name }) => name,
    });
    this.note(diagnostic('warning', `the directive ${shown} failed`, at));
  }

  /** The goal's variables at its first answer; false if it has none, and null after an error. */
  private async *prove(goal: Term, at: Span): Results<Var[] | false | null> {
    const m = new PrologMachine(this.database);
    try {
      const values = m.start(goal, at);
      return (yield* nextAnswer(this.context, m, this.loadFrom(at))) && values;
    } catch (error) {
      if (!(error instanceof Uncaught)) throw error;
      const report = reportOf(error, this.database, at);
      if (/^(library\(.*not supported: problo has no|moded tabling)/.test(report.message))
        throw new Unsupported([report]);
      this.note(report);
      return null;
    }
  }

  private expands(term: Term): boolean {
    return isCompound(term, '-->', 2) || !!this.database.find('term_expansion', 2);
  }

  /** A grammar rule is translated by the library, as is whatever the program's `term_expansion` takes. */
  private async *expand(sentence: Sentence): Results {
    const given = new Var('', 0);
    const goal = new Compound('$expand', [given, new Var('', 1)]);
    const m = new PrologMachine(this.database);
    const [term, expanded] = m.start(goal, sentence);
    m.bind(term, renamed(sentence.term));
    try {
      if (!(yield* nextAnswer(this.context, m, this.loadFrom(sentence)))) return;
    } catch (error) {
      if (!(error instanceof Uncaught)) throw error;
      return this.note(
        reportOf(new Uncaught(error.ball, error.words, []), this.database, sentence),
      );
    }
    for (const clause of unlist(renamed(expanded)).items)
      if (isDirective(clause)) yield* this.runDirective(argumentsOf(clause)[0], sentence);
      else this.add(clause, sentence);
  }

  private add(clause: Term, at: Span): void {
    const [head] = partsOf(clause);
    const [name, arity] = [nameOf(head), arityOf(head)];
    const { latest, database } = this;
    if (latest?.name !== name || latest.arity !== arity) {
      if (name === '=>' && arity === 2)
        throw new Unsupported([diagnostic('error', whyUnsupported(name)!, at)]);
      if (name === ',' && arity === 2)
        refuse(
          'a clause cannot start with a conjunction; is a full stop, or :-, mistyped as a comma?',
          at,
        );
      this.turnTo(database.definition(name, arity), at);
    }
    database.add(clause, at);
  }

  /**
   * Called when the file moves on to another predicate. It drops that one's clauses from an earlier
   * consult, or warns that its clauses are not together.
   */
  private turnTo(definition: Definition, at: Span): void {
    const { name, arity, kind, isDiscontiguous } = definition;
    const { latest, touched } = this;
    this.latest = definition;
    const isNew = touched.size < touched.add(definition).size;
    if (definition.size === 0 || isDiscontiguous || at.source.file === 'user') return;
    if (!isNew && (kind === 'dynamic' || this.database.flags.get('discontiguous') === 'false'))
      return;
    const [{ source, offset }] = definition.clauses;
    const first = source ? cite({ source, offset }) : 'an assert';
    const warn = (text: string): void => this.note(diagnostic('warning', text, at));
    if (!isNew) {
      warn(
        `the clauses of ${name}/${arity} are scattered: they start at ${first}, and ${latest!.name}/${latest!.arity} comes between. If that is meant, add :- discontiguous ${name}/${arity}.`,
      );
      definition.isDiscontiguous = true;
    } else if (source?.file === at.source.file) definition.clear();
    else if (kind === 'static') {
      warn(
        `this replaces the ${name}/${arity} of ${first}. To add to it, declare :- multifile ${name}/${arity}.`,
      );
      definition.clear();
    }
  }
}

/** A syntax error at a weight says how the file could be read instead. */
function withHint(error: Diagnostic): Diagnostic {
  if (!/found '(::|\?::)'/.test(error.message)) return error;
  const hint =
    'The file was read as Prolog, which has no weights; --language problog reads it as ProbLog';
  return { ...error, message: `${error.message}. ${hint}` };
}
