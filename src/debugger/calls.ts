// Reads a search over sequents as boxes: an atom is called when a method takes it, and exits when
// the last atom that came from it is consumed.
import { filled, type Part } from '../first-order/clause.js';
import { TrailSubstitution, type FirstOrderMove } from '../first-order/substitution.js';
import type { Resolution } from '../first-order/resolution.js';
import type { Literal, Table } from '../logic/method.js';
import { DeclaredTable } from '../program/program.js';
import type { SearchNode } from '../search/node.js';
import type { Port, Step } from '../search/search.js';
import type { Binding, Term } from '../terms/term.js';
import type { Link } from '../util/link.js';

export type FirstOrderExpansion = FirstOrderMove & { readonly rule: 'exp' | 'exp^mix' | 'term' };

/** An atom of the goal, with where it came from. */
export interface Call {
  /** The box whose method has it in its body. Null for one of the query. */
  readonly caller: Box | null;
  /** Its place in that body. */
  readonly at: number;
  readonly part: Part;
  readonly level: number;
  /** The box that it is part of, if a library's method called it. */
  readonly within: Box | null;
}

/** A call, with the sequent at which it was made and the move that took it, if any does. */
export interface Box extends Call {
  readonly node: SearchNode;
  readonly move: FirstOrderExpansion | null;
}

export interface BoxPort {
  readonly port: Port | 'exception';
  readonly box: Box;
}

type Calls = Link<Call> | null;

const boxed = new WeakMap<Resolution, boolean>();
const pending = new WeakMap<SearchNode, Calls>();

export const resolutionOf = ({ substitution }: Step): Resolution =>
  (substitution as TrailSubstitution).resolution;

/** Whether the goal has a call, and runs as Prolog would: no `&`, and only reusable methods with one head. */
export function hasBoxes({ substitution }: Step): boolean {
  if (!(substitution instanceof TrailSubstitution)) return false;
  const { resolution } = substitution;
  const { database, problem } = resolution;
  if (!boxed.has(resolution))
    boxed.set(
      resolution,
      database.isHorn(problem.goal) && askedOf(resolution).some((it) => it.predicate),
    );
  return boxed.get(resolution)!;
}

export const askedOf = ({ database, problem }: Resolution): Part[] =>
  problem.goal.map((it) => database.partOf(it as Literal));

export const termOf = (resolution: Resolution, { caller, part }: Call): Term =>
  filled(part.term, caller?.move!.made.frame ?? resolution.values);

export const isFromLibrary = (table: Table): boolean =>
  table instanceof DeclaredTable && !!table.at.library;

function pushed(parts: readonly Part[], caller: Box | null, rest: Calls): Calls {
  const level = (caller?.level ?? 0) + 1;
  const within = caller && (caller.within ?? (isFromLibrary(caller.move!.table) ? caller : null));
  for (let at = parts.length - 1; at >= 0; at--) {
    const part = parts[at];
    for (let copy = 0; part.predicate && copy < part.copies; copy++)
      rest = { item: { caller, at, part, level, within }, next: rest };
  }
  return rest;
}

/** The calls before and after the one that a move takes. Only a move chosen by hand has any before. */
function split(
  calls: Calls,
  node: SearchNode,
  move: FirstOrderExpansion | null,
): [Call[], Box, Calls] {
  const before: Call[] = [];
  for (let cell = move?.from.agenda; cell; cell = cell.next) {
    if (!cell.predicate) continue;
    if (cell.term === move!.made.taken) break;
    before.push(calls!.item);
    calls = calls!.next;
  }
  return [before, { ...calls!.item, node, move }, calls!.next];
}

/** The atoms of a sequent, in the order of its agenda. */
function callsAt(resolution: Resolution, node: SearchNode): Calls {
  const path: SearchNode[] = [];
  let at = node;
  for (; at.parent && !pending.has(at); at = at.parent) path.push(at);
  let calls = at.parent ? pending.get(at)! : pushed(askedOf(resolution), null, null);
  for (const it of path.reverse()) {
    const [before, box, after] = split(calls, it.parent!, it.via as FirstOrderExpansion);
    const rest = pushed(box.move!.made.clause!.body, box, after);
    calls = before.reduceRight((next, item): Calls => ({ item, next }), rest)!;
    pending.set(it, calls);
  }
  return calls;
}

function splitAt(
  step: Step,
  { node, move }: Pick<Step, 'node' | 'move'> = step,
): ReturnType<typeof split> {
  return split(callsAt(resolutionOf(step), node), node, move as FirstOrderExpansion | null);
}

/** The box of the atom that a step is about. */
export const boxOf = (step: Step): Box => splitAt(step)[1];

function isInside(call: Call | undefined, box: Box): boolean {
  let caller = call?.caller;
  while (caller && caller.level > box.level) caller = caller.caller;
  return caller?.node === box.node;
}

/**
 * The ports that a step passes, in order. A step has none if it is inside a library, if it is a
 * sequent's Exit after the last `term`, or if it fails a box that had already exited. `latest` is
 * the last step that tried a move.
 */
export function portsOf(step: Step, latest: Step): BoxPort[] {
  const { port, node } = step;
  if (port === 'exit' || step.reenters) return [];
  const [before, box, after] = splitAt(step);
  if (port === 'fail') {
    const isOpen = latest.node === node || isInside(splitAt(step, latest)[1], box);
    return isOpen && !box.within ? [{ port, box }] : [];
  }
  const ports: BoxPort[] = port === 'call' && box.within ? [] : [{ port, box: box.within ?? box }];
  if (box.move?.after.fault) return [...ports, { port: 'exception', box: box.within ?? box }];
  if (!box.move || box.move.rule === 'exp') return ports;
  for (let it: Box | null = box; it; it = it.caller) {
    if (isInside(before.at(-1), it) || isInside(after?.item, it)) break;
    if (!it.within) ports.push({ port: 'exit', box: it });
  }
  return ports;
}

/** The port to show for a step that passes none. */
export function nearestPort(step: Step): BoxPort {
  const box = boxOf(step);
  return { port: step.port, box: box.within ?? box };
}

/** The point of the trail to show. A call is tried again, and fails, with the bindings that it was made with. */
export function bindingsAt(step: Step, { port, box }: BoxPort): Binding {
  const { root, asked } = resolutionOf(step);
  if (port !== 'exit' && port !== 'exception')
    return ((box.node.via as FirstOrderMove | null)?.after ?? root ?? asked).trail;
  return step.found
    ? (step.substitution as TrailSubstitution).at
    : (step.move as FirstOrderMove).after.trail;
}
