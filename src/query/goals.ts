import { spellName } from '../logic/atom.js';
import { isAtom, optionsOf, showEntry, type Goal } from '../logic/goal.js';
import type { Sequent } from '../logic/rules.js';
import type { Network } from '../network/network.js';
import { sequentAt } from '../search/place.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { nearest } from '../syntax/suggest.js';
import { few } from '../text/words.js';
import { needArgument, type Call } from '../commands/arguments.js';
import type { Context, Results } from './context.js';
import type { Program } from '../program/assemble.js';
import type { AnswerResult } from '../results/results.js';
import { nodesIn, readGoal, readNetworkGoal, USE_A_COMMA } from './events.js';
import { atomNames } from './names.js';
import { known, probabilityOf, type Part } from '../search/attempt.js';
import { Prover } from './prover.js';

export function goalOn({ network, tables }: Program, question: Question): Goal {
  if (network) return readNetworkGoal(network, question);
  return readGoal(question, (name, value) =>
    atomNames(tables).atom(name, value, question.kind === 'atom'),
  );
}

export function prove(context: Context, call: Call): Results {
  const argument = needArgument(call);
  if (argument.kind === 'given')
    refuse('prove takes a goal; ask a conditional without it', argument.evidence);
  return answersTo(context, goalOn(context.state.needProgram(call.at), argument));
}

/** Searches for a goal's answers, as far as they are wanted. */
export async function* answersTo(
  context: Context,
  goal: Goal,
  extra: Partial<AnswerResult> = {},
): Results {
  const { state, host, run, origin } = context;
  const program = state.needProgram();
  const { tables, network } = program;
  const engine = network && { network, memory: state.memory };
  const part: Part = {
    title: null,
    strategy: state.strategy,
    engine,
    sequent: () => ({ tables, goal }),
  };
  const prover = new Prover(context, [part]);
  const typed = origin.files.length === 0;
  for (let first = true; ; first = false) {
    const attempts = yield* prover.next();
    const [{ found, furthest }] = attempts;
    if (found || first) {
      const note = found ? undefined : hintFor(program, goal);
      state.last = { subject: 'program', ratio: false, attempts: () => known(attempts), note };
      if (found) yield { kind: 'answer', ...probabilityOf(found.weight), ...extra };
      else
        yield {
          kind: 'failure',
          reason: [note, leftOver(sequentAt(furthest))].filter(Boolean).join('; '),
        };
    }
    // A network has one answer at most, however long a naive search would go on looking.
    if (!found || network || !prover.mayRedo) return;
    const asked = host.more && run.all === undefined && typed;
    if (!(asked ? await context.wait(() => host.more!()) : (run.all ?? typed))) return;
  }
}

/** What a dead end still holds. */
function leftOver({ tables, goal }: Sequent): string {
  const names = tables.map(({ name }) => spellName(name));
  const parts = [
    goal.length > 0 ? `${few(goal.map(showEntry), 5)} in the goal` : '',
    names.length > 0 ? `${names.length > 1 ? 'tables' : 'table'} ${few(names, 5)} unspent` : '',
  ];
  return `left over: ${parts.filter(Boolean).join(', and ')}`;
}

/** The likely mistake behind a goal that failed. */
function hintFor({ network, tables }: Program, goal: Goal): string | undefined {
  if (network) return joinsNodes(network, goal) ? USE_A_COMMA : undefined;
  const { atoms } = atomNames(tables);
  const stranger = goal
    .map(({ item }) => item)
    .filter(isAtom)
    .find((item) => !atoms.has(item));
  if (stranger === undefined) return undefined;
  const near = nearest(stranger, atoms);
  return `no method mentions ${stranger}${near.length > 0 ? ` (did you mean ${near[0]}?)` : ''}`;
}

/** Whether the sides of some `&` are about different nodes. */
function joinsNodes(network: Network, goal: Goal): boolean {
  return goal.some(({ item }) => {
    if (isAtom(item)) return false;
    const all = nodesIn(network, [{ item, copies: 1 }]).size;
    return optionsOf(item).some(
      (option) => nodesIn(network, option).size < all || joinsNodes(network, option),
    );
  });
}
