// Looks up the names in a parsed `Question`, to make a `Query`. It changes nothing, and does no
// inference.
import type { Atom } from '../terms/atom.js';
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
import { partsOf, sidesOf } from '../syntax/question.js';
import { conjunctsOf, goalReader, refuseBare, type Conjunct } from './conjuncts.js';
import { casesOf, nodesIn, USE_A_COMMA } from './events.js';
import { findingsIn, givenOf, resolveFindings } from './given.js';
import { atomNames, commandHint, networkNames } from './names.js';
import type { Given, Query, Scope, WorldsQuery } from './query.js';
import { nodesMatching, refuseMistypedCommand, resolveOpen } from './resolve-open.js';

/**
 * The query for a question that is no command. On a network, `rain` asks for a distribution,
 * `rain=true` for a probability, and `rain(T)` for the marginals of the nodes that match.
 */
export function resolve(question: Question, scope: Scope): Query {
  const { reserved, standing } = scope;
  const open = resolveOpen(question, scope);
  if (open) return open;
  if (!scope.program?.network)
    refuseMistypedCommand(question, scope.program?.tables ?? [], reserved);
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
  const stated = findingsIn(network, partsOf(evidencePart), reserved);
  if (!stated) return { kind: 'failure', reason: USE_A_COMMA };
  const given = givenOf(network, stated, standing, question);
  const { evidence, findings } = given;
  if (patterned) return { kind: 'marginals', ...given, targets: nodesMatching(network, goalPart) };
  if (asked.every((part) => part.kind === 'node'))
    return { kind: 'distribution', ...given, targets: distinctNodes(asked) };

  const event = eventIn(asked);
  const goal = event ? [] : goalIn(network, asked);
  const events = event
    ? [event]
    : evidence.size + findings.size > 0 && casesOf(network, goal, goalPart);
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

/** In the argument of `marginals` or `mpe`, bare nodes are what is asked about, and the rest is evidence. */
export function resolveWorlds(
  kind: WorldsQuery['kind'],
  argument: Question | null,
  at: Span,
  scope: Scope,
): WorldsQuery {
  const { targets, ...given } = resolveNodes(kind, argument, at, scope);
  return { kind, ...given, ...(targets.length > 0 && { targets }) };
}

/** The nodes and the evidence in an argument such as `a, b | c=true`. `what` names the command. */
export function resolveNodes(
  what: string,
  argument: Question | null,
  at: Span,
  { program, standing, reserved }: Scope,
): Given & { targets: number[] } {
  const network = needNetwork(program, what, at);
  const [before, after] = sidesOf(argument);
  const isPattern = (part: Question): boolean =>
    part.kind === 'guard' ||
    (part.kind === 'atom' && !!part.name.term && variablesIn(part).length > 0);
  const [patterns, stated, targets] = [
    before.filter(isPattern),
    [] as Question[],
    new Set<number>(),
  ];
  for (const part of before) {
    if (patterns.includes(part)) continue;
    const meaning =
      part.kind === 'atom' &&
      !part.value &&
      networkNames(network).meaning(part.name, null, reserved);
    if (meaning && meaning.value === null) targets.add(meaning.node);
    else stated.push(part);
  }
  if (patterns.length > 0)
    for (const id of nodesMatching(network, { ...patterns[0], kind: 'and', parts: patterns }))
      targets.add(id);
  const findings = resolveFindings(network, [...stated, ...after], reserved);
  return { ...givenOf(network, findings, standing, at), targets: [...targets] };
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
