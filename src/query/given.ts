// Reads the evidence in a question, and joins it with the standing evidence.
import { showName } from '../terms/atom.js';
import {
  encodeFindings,
  showFinding,
  showFindings,
  type Finding,
  type Findings,
} from '../network/findings.js';
import type { Network, Variable } from '../network/network.js';
import type { Question } from '../syntax/ast.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { partsOf } from '../syntax/question.js';
import { counted, few } from '../text/words.js';
import { conjunctsOf, refuseBare } from './conjuncts.js';
import { restrict, USE_A_COMMA } from './events.js';
import { networkNames, type Reserved } from './names.js';
import type { Given } from './query.js';

/**
 * The findings in some evidence. Null if `&` joins different nodes. An observation may be repeated,
 * to no effect.
 */
export function findingsIn(
  network: Network,
  parts: readonly Question[],
  reserved: Reserved,
): Findings | null {
  const findings = new Map<number, Finding>();
  for (const part of parts) {
    const found =
      part.kind === 'call'
        ? changeIn(network, part, reserved)
        : observationIn(network, part, reserved);
    if (!found) return null;
    addFinding(network, findings, ...found, part);
  }
  return findings;
}

/** The findings that a command's argument states. */
export function resolveFindings(
  network: Network,
  parts: readonly Question[],
  reserved: Reserved,
): Findings {
  return findingsIn(network, parts, reserved) ?? refuse(USE_A_COMMA, parts[0]);
}

/**
 * Adds a finding. Two observations of a node are intersected, and any other pair on one node is
 * refused.
 */
export function addFinding(
  network: Network,
  findings: Map<number, Finding>,
  node: number,
  finding: Finding,
  at: Span,
): void {
  const fixed = network.fixed.get(node);
  const earlier: Finding | undefined =
    findings.get(node) ?? (fixed && { kind: 'seen', values: fixed });
  if (earlier?.kind === 'seen' && finding.kind === 'seen') {
    const both = new Map([[node, earlier.values]]);
    restrict(network, both, node, finding.values, at);
    finding = { kind: 'seen', values: both.get(node)! };
  } else if (earlier) {
    const [first, second] = [earlier, finding].map((it) => showFinding(network.nodes[node], it));
    refuse(`a node takes one finding at a time, and ${first} goes before ${second}`, at);
  }
  if (!fixed) findings.set(node, finding);
}

function observationIn(
  network: Network,
  question: Question,
  reserved: Reserved,
): [number, Finding] | null {
  const [part] = conjunctsOf(network, question, reserved);
  if (part.kind === 'node') refuseBare(network, part.node, part.at);
  if (part.kind === 'formula')
    return part.at.kind === 'with'
      ? null
      : refuse('evidence has no copies: leave out the ^', part.at);
  return [
    part.node,
    { kind: 'seen', values: part.values.length > 1 ? [...new Set(part.values)] : part.values },
  ];
}

function changeIn(
  network: Network,
  { name, argument }: Question & { kind: 'call' },
  reserved: Reserved,
): [number, Finding] {
  if (name.text === 'do') {
    if (argument.kind !== 'atom')
      refuse('do takes one node and its value, as in do(rain=true)', argument);
    const { node, value } = networkNames(network).meaning(argument.name, argument.value, reserved);
    return [node, { kind: 'do', value: value ?? refuseBare(network, node, argument) }];
  }
  if (name.text !== 'likely')
    refuse(`${name.text} is a command: give it on its own, with a full stop`, name);
  const [subject, list] =
    argument.kind === 'and' && argument.parts.length === 2 ? argument.parts : [];
  if (subject?.kind !== 'atom' || subject.value || list?.kind !== 'list')
    refuse(
      'likely takes a node and a likelihood for each of its values, as in likely(rain, [0.8, 0.2])',
      argument,
    );
  const { node } = networkNames(network).meaning(subject.name, null, reserved);
  const weights = partsOf(list).map((it) =>
    it.kind === 'atom' && !it.value && /^[\d.]/.test(it.name.text) ? Number(it.name.text) : NaN,
  );
  return [node, likelihoodsFor(network.nodes[node], weights, list)];
}

export function likelihoodsFor(
  { name, values }: Pick<Variable, 'name' | 'values'>,
  weights: readonly number[],
  at: Span,
): Finding {
  if (!weights.every((it) => it >= 0 && it < Infinity))
    refuse('each likelihood is a number, 0 or more', at);
  if (weights.length !== values.length)
    refuse(
      `${showName(name)} needs ${counted(values.length, 'likelihood')}, for ${few(values)}, and this has ${weights.length}`,
      at,
    );
  if (weights.every((it) => it === 0)) refuse('some likelihood must be above 0', at);
  return { kind: 'likely', weights };
}

/**
 * Joins a query's own findings with the standing ones from `observe`. On the same node, the query's
 * win.
 */
export function givenOf(base: Network, stated: Findings, standing: Findings, at: Span): Given {
  const findings = standing.size === 0 ? stated : new Map([...stated, ...standing, ...stated]);
  const all = showFindings(base, standing);
  const inForce = [...standing.keys()].map((id) => showFinding(base.nodes[id], findings.get(id)!));
  const given = all.filter((it, place) => it === inForce[place]);
  const overridden = all.filter((it, place) => it !== inForce[place]);
  return {
    base,
    findings,
    ...encodeFindings(base, findings),
    remarks: { ...(given.length > 0 && { given }), ...(overridden.length > 0 && { overridden }) },
    at,
  };
}
