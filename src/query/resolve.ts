// A question and a program in, a query out. It changes nothing, and does no inference.
import type { Atom } from '../logic/atom.js';
import { bag } from '../logic/bag.js';
import type { Goal } from '../logic/goal.js';
import { completion } from '../network/encode.js';
import type { Evidence, Network } from '../network/network.js';
import { needNetwork, needProgram } from '../program/program.js';
import type { Name, Question } from '../syntax/ast.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { notAVariable } from '../syntax/explain.js';
import { looksLikeVariable } from '../syntax/marking.js';
import { leavesOf, variablesIn } from '../syntax/open-goal.js';
import { conjunctsOf, goalReader, refuseBare, type Conjunct } from './conjuncts.js';
import { casesOf, combine, nodesIn, restrict, USE_A_COMMA } from './events.js';
import { atomNames, commandHint, type Reserved } from './names.js';
import type { Given, Query, Scope, WorldsQuery } from './query.js';
import { nodesMatching, refuseStranger, resolveOpen } from './resolve-open.js';

/** The meaning of a question that is no command: a goal, a conditional or a distribution. */
export function resolve(question: Question, scope: Scope): Query {
  const { reserved, standing } = scope;
  const open = resolveOpen(question, scope);
  if (open) return open;
  if (!scope.program?.network) refuseStranger(question, scope.program?.tables ?? [], reserved);
  if (
    !scope.program &&
    question.kind === 'atom' &&
    question.value &&
    looksLikeVariable(question.name.text) &&
    question.name.text.length < 3
  ) {
    refuse(
      `no program is loaded, and ${notAVariable(question.name.text, question.value.text)}`,
      question,
    );
  }
  const hint =
    !scope.program && question.kind === 'atom' && commandHint(question.name.text, reserved);
  if (hint) refuse(`there is no such command, and no program is loaded.${hint}`, question);
  const program = needProgram(scope.program, question);
  if (!program.network && question.kind !== 'given') return resolveGoal(question, scope);

  const network = needNetwork(program, 'a conditional', question);
  const [goalPart, evidencePart] =
    question.kind === 'given' ? [question.goal, question.evidence] : [question, null];
  const patterned = leavesOf(goalPart).some(
    (it) => it.kind === 'guard' || variablesIn(it).length > 0,
  );
  const asked = patterned ? [] : conjunctsOf(network, goalPart, reserved);
  const stated = evidenceIn(network, conjunctsOf(network, evidencePart, reserved));
  if (!stated) return { kind: 'failure', reason: USE_A_COMMA };
  const evidence = combine(network, [stated, standing, network.fixed], question);
  const given: Given = { network, evidence, at: question };
  if (patterned) return { kind: 'marginals', ...given, targets: nodesMatching(network, goalPart) };
  if (asked.every((part) => part.kind === 'node'))
    return { kind: 'distribution', ...given, targets: distinctNodes(asked) };

  const event = eventIn(asked);
  const goal = event ? [] : goalIn(network, asked);
  const events = event ? [event] : evidence.size > 0 && casesOf(network, goal, goalPart);
  if (events) {
    const completed = namesWhere(network, (id) => !events[0].has(id) && !evidence.has(id));
    return { kind: 'probability', ...given, events, completed };
  }
  const mentioned = nodesIn(network, goal);
  const completed = namesWhere(network, (id) => !mentioned.has(id));
  return { kind: 'goal', program, goal: [...goal, ...completion(network, mentioned)], completed };
}

/** A goal exactly as it is written: never completed, and without the evidence. */
export function resolveGoal(question: Question, scope: Scope): Query {
  const open = resolveOpen(question, scope);
  if (open) return open;
  const { reserved } = scope;
  const program = needProgram(scope.program, question);
  const { network, tables } = program;
  const atomOf = (name: Name, value: Name | null): Atom =>
    atomNames(tables).atom(name, value, question.kind === 'atom', reserved);
  const goal = network
    ? goalIn(network, conjunctsOf(network, question, reserved))
    : goalReader(atomOf)(question);
  return { kind: 'goal', program, goal, completed: [] };
}

/** The evidence that a command's argument states. */
export function resolveEvidence(
  network: Network,
  question: Question | null,
  reserved: Reserved,
): Evidence {
  return (
    evidenceIn(network, conjunctsOf(network, question, reserved)) ?? refuse(USE_A_COMMA, question!)
  );
}

export function resolveWorlds(
  kind: WorldsQuery['kind'],
  argument: Question | null,
  at: Span,
  { program, standing, reserved }: Scope,
): Query {
  const network = needNetwork(program, kind, at);
  const stated = resolveEvidence(network, argument, reserved);
  return { kind, network, evidence: combine(network, [stated, standing, network.fixed], at), at };
}

function namesWhere({ nodes }: Network, test: (id: number) => boolean): string[] {
  return nodes.filter((_, id) => test(id)).map(({ name }) => name);
}

function distinctNodes(parts: readonly { node: number; at: Span }[]): number[] {
  const nodes = new Set<number>();
  for (const { node, at } of parts) {
    if (nodes.has(node)) refuse('this node is asked for twice', at);
    nodes.add(node);
  }
  return [...nodes];
}

function goalIn(network: Network, parts: readonly Conjunct[]): Goal {
  return bag(
    parts.flatMap((it) => (it.kind === 'node' ? refuseBare(network, it.node, it.at) : it.goal)),
  );
}

/** The event of a goal that names each of its nodes once, and no value twice; otherwise null. */
function eventIn(parts: readonly Conjunct[]): Evidence | null {
  const event = new Map<number, readonly number[]>();
  for (const part of parts) {
    if (part.kind !== 'values' || event.has(part.node)) return null;
    if (part.values.some((value, at, all) => value === all[at + 1])) return null;
    event.set(part.node, part.values);
  }
  return event;
}

/** Evidence is plain logic: saying a thing twice adds nothing. Null if `&` joins different nodes. */
function evidenceIn(network: Network, parts: readonly Conjunct[]): Evidence | null {
  const evidence = new Map<number, readonly number[]>();
  for (const part of parts) {
    const { kind, at } = part;
    if (kind === 'node') refuseBare(network, part.node, at);
    if (kind === 'formula')
      return at.kind === 'with' ? null : refuse('evidence has no copies: leave out the ^', at);
    const values = part.values.length > 1 ? [...new Set(part.values)] : part.values;
    restrict(network, evidence, part.node, values, at);
  }
  return evidence;
}
