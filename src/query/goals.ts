// Answers a goal without variables, one derivation at a time.
import { splitAtom } from '../terms/atom.js';
import { isAtom, optionsOf, showEntry, type Goal } from '../logic/goal.js';
import type { Table } from '../logic/method.js';
import type { Sequent } from '../logic/rules.js';
import { known } from '../util/task.js';
import type { Network } from '../network/network.js';
import { tableNamer, type Program } from '../program/program.js';
import { probabilityOf } from '../results/probability.js';
import { sequentAt } from '../search/node.js';
import { notAVariable } from '../syntax/explain.js';
import { looksLikeVariable } from '../syntax/marking.js';
import { nearest } from '../syntax/suggest.js';
import { clip } from '../text/width.js';
import { few, fewOf } from '../text/words.js';
import { backTo } from './back.js';
import { endSequentOf } from './end-sequents.js';
import type { Context, Results } from './context.js';
import { nodesIn, USE_A_COMMA } from './events.js';
import { atomNames } from './names.js';
import { Prover } from './prover.js';
import type { GoalQuery } from './query.js';

/** Searches for a goal's answers, as far as they are wanted. */
export async function* answerGoal(context: Context, query: GoalQuery): Results {
  const { state } = context;
  const { program, goal, completed } = query;
  const { tables, network } = program;
  const setting = { strategy: state.strategy, engine: network && state.engineFor(network) };
  const endSequents = [endSequentOf(() => ({ tables, goal }), setting)];
  const prover = new Prover(context, endSequents);
  const extra = completed.length > 0 && { completed };
  for (let round = 1; ; round++) {
    const attempts = yield* prover.next();
    const [{ found, furthest }] = attempts;
    if (found || round === 1) {
      const note = found ? undefined : hintFor(program, goal);
      state.last = {
        attempts: () => known(attempts),
        note,
        back: backTo(() => endSequents, round),
      };
      if (found) yield { kind: 'answer', ...probabilityOf(found.weight), ...extra };
      else
        yield {
          kind: 'failure',
          reason: [note, leftOver(sequentAt(furthest), tables)].filter(Boolean).join('; '),
        };
    }
    // A network has one answer at most, however long a naive search would go on looking.
    if (!found || network || !prover.mayRedo) return;
    if (!(await wantsMore(context))) return;
  }
}

/** Whether to look for another answer. At the prompt, the user is asked. */
export async function wantsMore(context: Context): Promise<boolean> {
  const { host, run, origin } = context;
  const typed = origin.files.length === 0;
  return host.more && run.all === undefined && typed
    ? context.wait(() => host.more!())
    : (run.all ?? typed);
}

/** Lists the atoms and the unspent tables that are left at a dead end. */
export function leftOver({ tables, goal }: Sequent, all: readonly Table[]): string {
  const names = tables.filter(({ reusable }) => !reusable);
  const parts = [
    goal.length > 0
      ? `${few(
          goal.map((it) => clip(showEntry(it), 200)),
          5,
        )} in the goal`
      : '',
    names.length > 0
      ? `${names.length > 1 ? 'tables' : 'table'} ${fewOf(names, tableNamer(all), 5)} unspent`
      : '',
  ];
  return `left over: ${parts.filter(Boolean).join(', and ')}`;
}

/** The likely mistake behind a goal that failed. */
function hintFor({ network, tables }: Program, goal: Goal): string | undefined {
  if (network) return joinsNodes(network, goal) ? USE_A_COMMA : undefined;
  const { atoms } = atomNames(tables);
  const unknown = goal
    .map(({ item }) => item)
    .filter(isAtom)
    .find((item) => !atoms.has(item));
  if (unknown === undefined) return undefined;
  const { name, value } = splitAtom(unknown);
  if (
    value !== undefined &&
    looksLikeVariable(name) &&
    atomNames(tables).valuesOf(name).length === 0
  )
    return notAVariable(name, value);
  const near = nearest(unknown, atoms);
  return `no method mentions ${unknown}${near.length > 0 ? ` (did you mean ${near[0]}?)` : ''}`;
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
