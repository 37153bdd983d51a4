// Puts a port of a goal over reusable methods into words.
import type { Clause, Part, Values } from '../first-order/clause.js';
import { failedGuard } from '../first-order/failed-guard.js';
import { isNamed, Names } from '../first-order/names.js';
import type { Resolution } from '../first-order/resolution.js';
import { Braces } from '../logic/braces.js';
import { showClause, sidesOf } from '../logic/method.js';
import { ONE, showWeight, times, toNumber, type Weight } from '../logic/weight.js';
import { probabilityOf } from '../results/probability.js';
import type { StepResult } from '../results/results.js';
import { productAt } from '../search/node.js';
import type { Step } from '../search/search.js';
import { lineOf, type Span } from '../syntax/diagnostic.js';
import { printable } from '../terms/atom.js';
import { deref, Var, type Binding, type Compound, type Term } from '../terms/term.js';
import { showAtom, showGuard, showTerm, type TermStyle } from '../terms/write.js';
import { excerptOf, type BoxView, type Excerpt } from './box-view.js';
import {
  askedOf,
  bindingsAt,
  boxOf,
  isFromLibrary,
  resolutionOf,
  termOf,
  type Box,
  type BoxPort,
  type Call,
} from './calls.js';
import { extentsAt, extentsOf, rangeOf, type Extents } from './extents.js';

const LONGEST = 400;
/** Of the methods for a call, this many are asked why they do not apply. */
const MOST_TRIED = 20;

/** A goal in one use of a method, or with no clause, in the query. */
interface Site {
  readonly clause: Clause | null;
  readonly frame: Values;
  readonly at: number;
}

export const extentsOfClause = ({ group, indexes }: Clause): Extents | null =>
  extentsOf(group.tables[0], indexes[0]);

const partsAt = (resolution: Resolution, { clause }: Pick<Site, 'clause'>): readonly Part[] =>
  clause?.body ?? askedOf(resolution);

function siteOf(resolution: Resolution, { caller, at }: Pick<Call, 'caller' | 'at'>): Site {
  const made = caller?.move!.made;
  return { clause: made?.clause ?? null, frame: made?.frame ?? resolution.values, at };
}

const startOf = (extents: Extents | null): Span | null =>
  extents && { source: extents.source, offset: extents.head[0][0] };

/** Where a call is written. For one of the query, it is where its method is. */
export function placeOfCall({ caller, at, move }: Box): Span | null {
  if (!caller) return move && startOf(extentsOf(move.table, move.index));
  const { table, index, made } = caller.move!;
  const extents = extentsOf(table, index);
  return (
    extents && { source: extents.source, offset: rangeOf(extents, at, made.clause!.body.length)[0] }
  );
}

/** The line of a method, or of one of its goals. */
function cited(clause: Clause | null | undefined, at?: number): string {
  const extents = clause && extentsOfClause(clause);
  if (!extents) return '';
  const [offset] = at === undefined ? extents.head[0] : rangeOf(extents, at, clause.body.length);
  return `line ${lineOf({ source: extents.source, offset }).line}: `;
}

const unlessOne = (weight: Weight): string | null =>
  toNumber(weight) === 1 ? null : showWeight(weight, 6);

/** The constructor moves the trail to the port, so read the view before the search goes on. */
export class CallView {
  private readonly resolution: Resolution;
  private readonly box: Box;
  private readonly port: BoxPort['port'];
  private readonly names = new Names();
  private readonly style: TermStyle;
  private readonly call: string;
  private readonly top: Binding;
  /** The goal to mark: the call, or the guard that stops it. */
  readonly site: Site;
  private readonly flaw: string | null = null;

  constructor(
    private readonly step: Step,
    { port, box }: BoxPort,
    longest = LONGEST,
  ) {
    [this.port, this.box, this.resolution] = [port, box, resolutionOf(step)];
    this.style = { nameOf: this.names.nameOf, longest };
    this.site = siteOf(this.resolution, box);
    this.top = bindingsAt(step, { port, box });
    this.resolution.trail.goTo(this.top);
    this.reserveNames();
    this.call = showAtom(termOf(this.resolution, box), this.style);
    const fault = port === 'exception' && boxOf(step).move!.after.fault;
    if (fault) {
      this.site = (fault.written && this.siteOfGuard(fault.written, box)) ?? this.site;
      this.flaw = this.names.respell(fault.message);
    } else if (port === 'fail' && step.deadEnd === 'stuck') {
      const found = this.objections().next().value;
      if (found) [this.site, this.flaw] = found;
    }
  }

  ownVariables(): [name: string, value: Term][] {
    const { clause, frame } = this.site;
    return (clause ?? this.resolution.problem).variables
      .filter(isNamed)
      .map(({ name, id }) => [name, frame[id]!]);
  }

  private reserveNames(): void {
    for (const [name, value] of this.ownVariables()) {
      const term = deref(value);
      this.names.reserve(name, term instanceof Var ? term : null);
    }
  }

  /** The nearest use of the method that has a guard, from a box outwards. */
  private siteOfGuard(written: Term, from: Box | null): Site | null {
    for (let caller = from; ; caller = caller.caller) {
      const site = siteOf(this.resolution, { caller, at: 0 });
      const at = partsAt(this.resolution, site).findIndex(({ term }) => term === written);
      if (at >= 0) return { ...site, at };
      if (!caller) return null;
    }
  }

  /** The guards that rule out methods for the call, up to the one that is used. Each is given with its bindings in force. */
  private *objections(): Generator<[Site, string], undefined> {
    const { resolution, box, top } = this;
    const { trail } = resolution;
    const atom = termOf(resolution, box);
    for (const clause of box.part.predicate!.candidatesFor(atom).slice(0, MOST_TRIED)) {
      if (clause === box.move?.made.clause) break;
      trail.clock = box.node.depth;
      const failed = failedGuard(trail, clause, atom);
      if (failed) {
        const { written, test, frame } = failed;
        const at = clause.body.findIndex(({ term }) => term === written);
        // A recursive method may have the very guard that was waiting.
        const site =
          at >= 0 && !('origin' in test)
            ? { clause, frame, at }
            : this.siteOfGuard(written, box.caller);
        const isOwn = site && !(site.clause && site.clause.group.tables.some(isFromLibrary));
        yield [
          isOwn ? site : this.site,
          `${isOwn ? cited(site.clause, site.at) : ''}${this.showGuard(written, test)} does not hold`,
        ];
      }
      trail.goTo(top);
    }
  }

  private showGuard(written: Term, test: Compound): string {
    return written instanceof Braces ? written.show(this.style, test) : showGuard(test, this.style);
  }

  private get detail(): string {
    const { box, port, step, flaw } = this;
    if (flaw) return flaw;
    if (step.deadEnd === 'by hand') return 'failed by hand';
    if (step.deadEnd === 'guard') return 'a guard of the query does not hold';
    if (!box.move && step.deadEnd === 'reordering') return 'this could only repeat an answer';
    if (!box.move && step.deadEnd !== 'stuck')
      return 'these goals repeat earlier ones, or have failed before';
    if (!box.move)
      return box.part.predicate!.clauses.length > 0
        ? 'no method applies'
        : 'no method has this head';
    if (port === 'fail')
      return step.byHand ? 'this move leads to no derivation' : 'no method is left to try';
    if (isFromLibrary(box.move.table)) return 'from the library';
    const clause = box.move.made.clause!;
    const [head, body] = sidesOf(clause.method);
    return `${cited(clause)}${head}${body ? ' :- …' : '.'}`;
  }

  private get rule(): StepResult['rule'] {
    return this.port === 'fail' || this.port === 'exception' ? null : (this.box.move?.rule ?? null);
  }

  /** At an exit, the product of all the methods inside the box; before, its method's. */
  private get weight(): Weight {
    const { box, step, port, rule } = this;
    const weightOf = (move: Step['move']): Weight =>
      (move as Box['move'])!.made.clause!.method.weight;
    if (port !== 'exit' || step.found) return rule ? weightOf(box.move) : ONE;
    let weight = weightOf(step.move);
    for (let at = step.node; at.depth > box.node.depth; at = at.parent!)
      weight = times(weight, weightOf(at.via));
    return weight;
  }

  private get source(): Excerpt | null {
    const { resolution, site } = this;
    const { clause, at } = site;
    const extents = clause ? extentsOfClause(clause) : extentsAt(resolution.problem.at);
    if (extents)
      return excerptOf(
        extents.source,
        extents.whole,
        rangeOf(extents, at, partsAt(resolution, site).length),
      );
    const text = clause && showClause(clause.method);
    return text === null ? null : { file: '', firstLine: null, text, start: 0, end: text.length };
  }

  callers(most: number): BoxView['callers'] {
    const callers = [];
    for (let box = this.box.caller; box && callers.length < most; box = box.caller)
      callers.push({ level: box.level, call: showAtom(termOf(this.resolution, box), this.style) });
    return callers.reverse();
  }

  view(reach: number): Omit<BoxView, 'position' | 'spied'> {
    const { port, box, call, rule, detail, source, step, resolution } = this;
    const variables = this.ownVariables().map(([name, value]) => {
      const term = deref(value);
      const isOwn = term instanceof Var && (term.name === name || this.names.nameOf(term) === name);
      return [name, isOwn ? null : showTerm(value, this.style)] as const;
    });
    resolution.trail.goTo(this.top);
    const callers = this.callers(reach);
    const passed = port === 'call' && !step.byHand ? [...this.objections()].slice(0, 2) : [];
    const notes = passed.map(([, text]): [string, string] => ['passes over', text]);
    const product =
      port === 'exit' && !step.found ? boxOf(step).move!.after.product : productAt(step.node);
    if (port !== 'fail' && unlessOne(product)) notes.push(['product so far', unlessOne(product)!]);
    const query = extentsAt(resolution.problem.at);
    const title = printable(query?.source.text.slice(...query.whole).replace(/\s+/g, ' ') ?? '');
    const weight = unlessOne(this.weight);
    return {
      title,
      port,
      level: box.level,
      call,
      rule,
      detail,
      weight,
      callers,
      source,
      syntax: 'plo',
      variables,
      notes,
    };
  }

  /** What a `step` gains where there are boxes. */
  fields(): Pick<StepResult, 'call' | 'level' | 'file' | 'line'> {
    const { box, call } = this;
    const at = placeOfCall(box);
    const file = at?.source.file;
    return { call, level: box.level, ...(file !== undefined && { file, line: lineOf(at!).line }) };
  }

  /** The port as a line of the scrollback, like one of Prolog's. */
  result(): StepResult {
    const { port, rule, detail, box, call, weight } = this;
    const unknown = { weight: null, log10: null, text: null };
    const { probability, log10, text } = probabilityOf(weight);
    return {
      kind: 'step',
      port,
      rule,
      depth: box.level,
      table: box.move?.table.name ?? null,
      tables: [],
      goal: [call],
      ...(port === 'exit' ? { weight: probability, log10, text } : unknown),
      detail,
      ...this.fields(),
    };
  }
}
