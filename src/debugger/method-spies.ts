// Whether a step of a search over sequents, or a port of one of its boxes, is at a spy point.
import type { Clause } from '../first-order/clause.js';
import { TrailSubstitution, type FirstOrderMove } from '../first-order/substitution.js';
import { methodOf } from '../logic/rules.js';
import type { Step } from '../search/search.js';
import { lineOf } from '../syntax/diagnostic.js';
import type { Term } from '../terms/term.js';
import { termOfAtom } from '../terms/write.js';
import { CallView, extentsOfClause, placeOfCall } from './call-view.js';
import { bindingsAt, resolutionOf, termOf, type BoxPort } from './calls.js';
import { extentsOf, rangeOf, type Extents, type Range } from './extents.js';
import { matches, spiesLine, type Spies } from './spies.js';

const hasKind = (spies: Spies, kind: string): boolean =>
  [...spies.values()].some((it) => it.kind === kind);

function spiesCall(spies: Spies, atom: Term): boolean {
  return [...spies.values()].some((it) => it.kind === 'call' && matches(it.pattern, atom));
}

function spiesAny(spies: Spies, { source }: Extents, ranges: readonly Range[]): boolean {
  return ranges.some(([offset]) => spiesLine(spies, source, lineOf({ source, offset }).line));
}

/** A guard is no box, so its line pauses at the call that tries it, as the head's does. */
function spiesMethod(spies: Spies, clause: Clause): boolean {
  const extents = extentsOfClause(clause);
  if (!extents) return false;
  const { body } = clause;
  const guards = body.flatMap(({ predicate }, at) =>
    predicate ? [] : [rangeOf(extents, at, body.length)],
  );
  return spiesAny(spies, extents, [...extents.head, ...guards]);
}

export function isSpiedPort(spies: Spies, step: Step, at: BoxPort): boolean {
  const { port, box } = at;
  const { clauses } = box.part.predicate!;
  const table = box.move?.table ?? clauses[0]?.group.tables[0];
  if (table && spies.has(table.name)) return true;
  const resolution = resolutionOf(step);
  if (hasKind(spies, 'call')) {
    resolution.trail.goTo(bindingsAt(step, at));
    if (spiesCall(spies, termOf(resolution, box))) return true;
  }
  if (!hasKind(spies, 'line') || (port !== 'call' && port !== 'redo')) return false;
  const written = port === 'call' && box.caller && placeOfCall(box);
  if (written && spiesLine(spies, written.source, lineOf(written).line)) return true;
  if (box.move) return spiesMethod(spies, box.move.made.clause!);
  const { clause } = new CallView(step, { port: 'fail', box }, 1).site;
  return !!clause && clause !== box.caller?.move!.made.clause ? spiesMethod(spies, clause) : false;
}

export function isSpiedStep(spies: Spies, { port, move, substitution }: Step): boolean {
  if (!move || move.rule === 'bra') return false;
  if (spies.has(move.table.name)) return true;
  if (port !== 'call' && port !== 'redo') return false;
  const extents = hasKind(spies, 'line') && extentsOf(move.table, move.index);
  if (extents && spiesAny(spies, extents, [...extents.head, ...extents.body])) return true;
  if (!hasKind(spies, 'call')) return false;
  if (!(substitution instanceof TrailSubstitution))
    return methodOf(move).head.some(({ item }) => spiesCall(spies, termOfAtom(item)));
  substitution.resolution.trail.goTo(substitution.at);
  return [(move as FirstOrderMove).made.taken].flat().some((atom) => spiesCall(spies, atom));
}
