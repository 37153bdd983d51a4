import { spellName } from '../logic/atom.js';
import { isZero } from '../logic/weight.js';
import { weigh } from '../inference/infer.js';
import { refuse } from '../syntax/diagnostic.js';
import { few } from '../text/words.js';
import type { Context, Results } from '../query/context.js';
import { combine, readEvidence, showEvidence, USE_A_COMMA } from '../query/events.js';
import { refuseImpossible } from '../query/conjectures.js';
import { networkNames } from '../query/names.js';
import type { Result } from '../results/results.js';
import type { State } from '../query/state.js';
import { info, needArgument, partsOf, type Call } from './arguments.js';

export async function* observe(context: Context, call: Call): Results {
  const { state } = context;
  const engine = state.needEngine('observe', call.at);
  const { network } = engine;
  const argument = needArgument(call);
  const stated = readEvidence(network, argument) ?? refuse(USE_A_COMMA, argument);
  const standing = new Map([...state.evidence, ...stated]);
  const evidence = combine(network, [standing, network.fixed], call.at);
  if (isZero(await context.drive(weigh(engine, evidence))))
    await refuseImpossible({ context, engine, evidence, at: call.at });
  state.evidence = new Map([...standing].filter(([id]) => !network.fixed.has(id)));
  yield report(state);
}

export function forget({ state }: Context, { argument, at }: Call): Result[] {
  const evidence = new Map(argument ? state.evidence : []);
  const notes: Result[] = [];
  for (const part of partsOf(argument)) {
    const { network } = state.needEngine('forget', at);
    if (part.kind !== 'atom') refuse('expected a node here', part);
    const { node } = networkNames(network).meaning(part.name, part.value);
    const { name, helper } = network.nodes[node];
    if (!evidence.delete(node))
      notes.push(
        info(
          `${spellName(name)} ${helper ? 'stands for a factor, and stays observed' : 'was not observed'}`,
        ),
      );
  }
  state.evidence = evidence;
  return [...notes, report(state)];
}

function report({ program, evidence }: State): Result {
  const parts = program?.network ? showEvidence(program.network, evidence) : [];
  return info(parts.length > 0 ? `evidence: ${few(parts, 12)}` : 'no evidence');
}
