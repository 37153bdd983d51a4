// Puts a port of a Prolog query into words.
import { showWeight, weight as weightOf } from '../logic/weight.js';
import { arityOf, goalOf, isCallable, nameOf, termOfClause, type Site } from '../prolog/clause.js';
import { extentOf, placeOfSite, writtenOf } from '../prolog/places.js';
import { conjunctsOf, goalsLeft, instanceIn, writtenAround } from '../prolog/resolvent.js';
import type { Activation, Box } from '../prolog/watcher.js';
import type { StepResult } from '../results/results.js';
import { lineOf } from '../syntax/diagnostic.js';
import type { PrologDialect } from '../syntax/prolog.js';
import { isGround } from '../terms/summary.js';
import { portrayClause } from '../terms/portray.js';
import { Compound, deref, renamed, Var, type Term } from '../terms/term.js';
import { ScreenNames } from '../terms/variable-names.js';
import { showProlog } from '../terms/write-prolog.js';
import { excerptOf, type BoxView, type Excerpt } from './box-view.js';
import { changedAt, clausesAt } from './changes.js';
import { indicatorOf } from './clause-spies.js';
import { choiceNotes, cutNotes, placeInFile, showClauses } from './port-notes.js';
import type { Port, Run } from './run.js';

const LONGEST = 400;
const MOST_GOALS = 20;

const isNamed = ({ name }: Var): boolean => !/^_G?\d*$/.test(name);

function first<T>(items: Iterable<T>, most: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) === most) break;
  return taken;
}

/** A goal and what it becomes by a rule. */
export interface SequentStep {
  readonly goal: readonly string[];
  readonly premise: readonly string[] | null;
}

/** Its methods must be called while the trail is at the port: see `Run.at`. */
export class PortView {
  private readonly names = new ScreenNames(isNamed);
  private readonly box: Box;
  private readonly site: Site;
  /** The clause in which the goal is written. */
  readonly caller: Activation;

  /** `readable` has the same box, in a run that kept its terms. */
  constructor(
    private readonly port: Port,
    private readonly readable: Port,
    private readonly longest = LONGEST,
  ) {
    this.box = readable.box;
    ({ site: this.site, activation: this.caller } = writtenAround(this.box));
    // An unbound variable goes by the name that it has in the clause on screen.
    for (const [name, value] of this.ownVariables()) {
      const term = deref(value);
      this.names.reserve(name, term instanceof Var ? term : null);
    }
  }

  ownVariables(): [name: string, value: Term][] {
    const { variables, values } = this.caller;
    return variables.flatMap((it, at): [string, Term][] =>
      isNamed(it) ? [[it.name, values.arg(at)]] : [],
    );
  }

  readonly show = (term: Term, nameOf = this.names.nameOf): string =>
    showProlog(term, this.dialect.operators, {
      quoted: true,
      spacing: true,
      numberVars: true,
      priority: 999,
      longest: this.longest,
      nameOf,
    });

  private get dialect(): PrologDialect {
    return this.port.run.database.io.dialect;
  }

  private readonly asWritten = (term: Term): string =>
    this.show(term, (it) => (isNamed(it) ? it.name : '_'));

  private isAtom(goal: Term): boolean {
    return isCallable(goal) && !!this.port.run.database.find(nameOf(goal), arityOf(goal));
  }

  private hasAtom(body: Term): boolean {
    const isControl = body instanceof Compound && /^(,|;|\*?->|once|ignore)$/.test(body.name);
    return isControl ? body.args.some((it) => this.hasAtom(deref(it))) : this.isAtom(body);
  }

  private get rule(): StepResult['rule'] {
    const { activation, name } = this.port;
    if (!activation || name === 'exception') return null;
    if (this.hasAtom(activation.clause.body)) return 'exp';
    for (const goal of goalsLeft(this.box)) if (this.hasAtom(goal)) return 'exp^mix';
    return 'term';
  }

  /** A Call that enters no clause has the reason of the Fail that follows it. */
  private get remark(): string | undefined {
    const { name, activation, remark, run, number, box } = this.port;
    const next = run.ports.get(number + 1);
    return name === 'call' && !activation && next?.box === box ? next.remark : remark;
  }

  /** The weight of the clause in use, or of the choice that a built-in made. */
  private get weight(): string | null {
    const { activation, name } = this.port;
    const trial = this.trial;
    if (trial !== null) return showWeight(weightOf(trial));
    const weight = activation?.clause.weight;
    if (weight === undefined || weight === 1) return null;
    return name === 'exit' ? this.show(instanceIn(activation!, weight)) : this.asWritten(weight);
  }

  /** At the Exit of a built-in that made a choice, such as PRISM's `msw`: the weight of its outcome. */
  private get trial(): number | null {
    const { name, box } = this.port;
    if (name !== 'exit' || box.site.kind !== 'provided') return null;
    const choice = this.readable.run.choices().at(-1);
    return choice?.box === box ? choice.weight : null;
  }

  /** A copy of the goal, if this is the Exit of a ground call that is no guard. */
  proved(): Term | null {
    const { goal, site } = this.box;
    const isProved = this.port.name === 'exit' && (site.kind === 'own' || site.kind === 'negation');
    return isProved && isGround(goal) ? renamed(goal) : null;
  }

  private get detail(): string {
    const { name, activation, ball } = this.port;
    const { site } = this.box;
    if (name === 'exception') return ball ? `raises ${this.show(ball)}` : 'an exception leaves it';
    if (name === 'cut') return 'a cut only prunes the search';
    if (this.remark && !activation) return this.remark;
    if (site.kind !== 'own') return name === 'fail' ? 'this guard does not hold' : 'a guard';
    if (!activation)
      return name === 'call'
        ? 'no clause matches'
        : name === 'exit'
          ? 'an answer from its table'
          : 'no clause is left to try';
    const { clause } = activation;
    const at = placeInFile(clause);
    const head = this.asWritten(goalOf(clause.name, clause.args));
    return `${at ? `line ${lineOf(at).line}` : 'asserted'}: ${head}${clause.body === 'true' ? '.' : ' :- …'}`;
  }

  private get source(): Excerpt {
    const { clause } = this.caller;
    const [whole, goal] = [
      writtenOf(clause, this.dialect)?.extent,
      extentOf(this.site, this.dialect),
    ];
    if (whole && clause.source) {
      const { start, end } = goal ?? whole;
      return excerptOf(clause.source, [whole.start, whole.end], [start, end]);
    }
    const text = portrayClause(termOfClause(clause), this.dialect.operators, true).trimEnd();
    const start = Math.max(0, text.indexOf(nameOf(this.site.goal), text.indexOf(':-')));
    return {
      file: 'asserted',
      firstLine: null,
      text,
      start,
      end: start + nameOf(this.site.goal).length,
    };
  }

  callers(most: number): BoxView['callers'] {
    const callers = [];
    for (let box = this.box.parent; box && callers.length < most; box = box.parent)
      if (box.site.kind !== 'call') callers.push({ level: box.level, call: this.show(box.goal) });
    return callers.reverse();
  }

  /** `original` is the run that has all the changes to the database. */
  view(original: Run, reach: number): Omit<BoxView, 'title' | 'position' | 'spied'> {
    const { port, box } = this;
    const call = this.show(box.goal);
    const variables = this.ownVariables().map(([name, value]) => {
      const text = this.show(value);
      return [name, text === name && deref(value) instanceof Var ? null : text] as const;
    });
    const notes = [
      ...(port.remark && port.activation ? [['before this', port.remark] as const] : []),
      ...choiceNotes(this.readable.run.choices()),
      ...cutNotes(port, this.show),
      ...changedAt(original, port.number, box.goal).map(
        (it) =>
          [
            `${it.name}/${it.arity}`,
            showClauses(clausesAt(original, it, port.number), this.asWritten),
          ] as const,
      ),
    ];
    const { rule, detail, source } = this;
    const callers = this.callers(reach);
    return {
      port: port.name,
      level: box.level,
      call,
      rule,
      detail,
      weight: this.weight,
      callers,
      source,
      syntax: 'prolog',
      variables,
      notes,
    };
  }

  /** The sequent at this port, and the premise that its rule leaves. */
  sequent(): SequentStep {
    const { name, activation } = this.port;
    const shown = (goals: Term[]): string[] => goals.map((it) => this.show(it));
    const goal = this.show(this.box.goal);
    const rest = shown(first(goalsLeft(this.box), MOST_GOALS));
    if (name === 'exit') return { goal: rest, premise: null };
    const body = activation && shown(conjunctsOf(instanceIn(activation, activation.clause.body)));
    return {
      goal: [goal, ...rest],
      premise: name === 'exception' ? null : body && [...body, ...rest],
    };
  }

  /** A cut is no port of a box, and so no step. */
  step(): StepResult | null {
    const { box, port } = this;
    if (port.name === 'cut') return null;
    const call = this.show(box.goal);
    const written = placeOfSite(this.site, this.dialect);
    const at =
      written?.source.file !== undefined
        ? written
        : port.activation && placeInFile(port.activation.clause);
    const [isProved, weight] = [port.name === 'exit', this.trial ?? 1];
    return {
      kind: 'step',
      port: port.name,
      rule: this.rule,
      depth: box.level,
      table: box.site.kind === 'own' ? indicatorOf(box.site) : null,
      tables: [],
      goal: this.sequent().goal,
      weight: isProved ? weight : null,
      log10: isProved && weight > 0 ? Math.log10(weight) : null,
      text: isProved ? showWeight(weightOf(weight)) : null,
      detail: this.detail,
      call,
      level: box.level,
      ...(at && { file: at.source.file, line: lineOf(at).line }),
    };
  }
}
