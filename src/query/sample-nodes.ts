// Samples a goal on a network, such as `rain`, `rain=X` or `rain=X, wet=true`.
import { ONE } from '../logic/weight.js';
import type { Network } from '../network/network.js';
import { probabilityOf } from '../results/probability.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { looksLikeVariable } from '../syntax/marking.js';
import { partsOf } from '../syntax/question.js';
import { nearest } from '../syntax/suggest.js';
import { showName, spellName } from '../terms/atom.js';
import type { Context, Results } from './context.js';
import { ignoringCase, networkNames, type Reserved } from './names.js';
import { resolveNodes } from './resolve.js';
import { casesDrawn } from './samples.js';

/**
 * The node and the variable in `rain=X`. Null if the capitalised word is one of the node's values,
 * or close to one.
 */
function bindingIn(
  network: Network,
  part: Question,
  reserved: Reserved,
): [node: number, variable: string] | null {
  if (part.kind !== 'atom' || !part.value || part.value.form === 'quoted') return null;
  const { text } = part.value;
  if (!looksLikeVariable(text)) return null;
  const { node } = networkNames(network).meaning(part.name, null, reserved);
  const { values } = network.nodes[node];
  const isValue =
    values.includes(text) ||
    ignoringCase(text, values) !== undefined ||
    (text.length > 3 && nearest(text, values).length > 0);
  return isValue ? null : [node, text];
}

/** As in `mpe`, a node with a value is evidence, and if no other is named, all are asked about. */
export async function* sampleNodes(
  context: Context,
  network: Network,
  question: Question,
  count: number,
): Results {
  const { scope } = context;
  const variables = new Map<string, number>();
  const bound = new Set<number>();
  const goal = question.kind === 'given' ? question.goal : question;
  const parts = partsOf(goal).map((part): Question => {
    const [node, variable] = bindingIn(network, part, scope.reserved) ?? [];
    if (part.kind !== 'atom' || node === undefined || variable === undefined) return part;
    if (variables.has(variable)) refuse('each node needs a variable of its own here', part.value!);
    if (!variable.startsWith('_')) variables.set(variable, node);
    bound.add(node);
    return { ...part, value: null };
  });
  const bare: Question = { kind: 'and', parts, source: goal.source, offset: goal.offset };
  const asked = question.kind === 'given' ? { ...question, goal: bare } : bare;
  const { targets, ...given } = resolveNodes('sample', asked, question, scope);
  const { nodes } = network;
  const named = targets.length > 0 ? targets : [...nodes.keys()].filter((id) => !nodes[id].helper);
  const shown = [
    ...variables,
    ...named.filter((id) => !bound.has(id)).map((id) => [showName(nodes[id].name), id] as const),
  ];
  const ids = shown.map(([, id]) => id);
  let done = 0;
  for await (const drawn of casesDrawn(context, given, ids, count)) {
    const pairs = shown.map(([name, id], at) => [name, spellName(nodes[id].values[drawn[at]])]);
    yield {
      kind: 'answer',
      ...probabilityOf(ONE),
      bindings: Object.fromEntries(pairs) as Record<string, string>,
      ...(++done === count && given.remarks),
    };
  }
}
