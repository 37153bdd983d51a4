// One network for the atoms of all the examples, and what learning must know of its choices.
import type { Network } from '../network/network.js';
import type { Span } from '../syntax/diagnostic.js';
import type { Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { FALSE, inputsOf, TRUE, type Gate } from './circuit.js';
import { Acyclic } from './cycles.js';
import type { Condition, GroundAtom, Toss } from './ground-program.js';
import { Grounder } from './grounder.js';
import { mergeCopies, reachedFrom } from './merge.js';
import type { Model } from './model.js';
import { toNetwork, tosses } from './to-network.js';

export interface TunableChoice {
  readonly toss: Toss;
  /** Its values are the heads, and then none of them. */
  readonly node: number;
  /** The node that is true where the clause's body holds, or null if it always does. Only there does the choice count. */
  readonly body: number | null;
}

export interface GroundExamples {
  readonly network: Network;
  /** Per atom, its node. */
  readonly nodes: readonly number[];
  readonly choices: readonly TunableChoice[];
  /** The atoms that no clause can prove. */
  readonly unprovable: readonly Term[];
}

export function* groundExamples(
  model: Model,
  atoms: readonly Term[],
  at: Span,
): Task<GroundExamples> {
  const grounder = new Grounder(model, at);
  const roots: GroundAtom[] = [];
  for (const atom of atoms) roots.push(grounder.recorder.anyOf(yield* grounder.tableOf(atom)));
  const leaderOf = yield* mergeCopies(roots);
  const formula = new Acyclic(leaderOf, at);
  yield* formula.add(roots);
  const bodies = [...(yield* bodiesIn(formula, new Set([...reachedFrom(roots)].map(leaderOf))))];
  const uncertain = bodies.filter(([, gate]) => gate !== TRUE);
  const { network, nodes } = yield* toNetwork([
    ...roots.map((atom) => formula.gateOf(atom)),
    ...uncertain.map(([, gate]) => gate),
  ]);
  const bodyOf = new Map(uncertain.map(([toss], place) => [toss, nodes[roots.length + place]]));
  const choices = network.nodes.flatMap(({ cells }, node) => {
    const toss = tosses.get(cells);
    return toss?.parameter ? { toss, node, body: bodyOf.get(toss) ?? null } : [];
  });
  const unprovable = atoms.filter(
    (_, place) => inputsOf(formula.gateOf(roots[place]))[0] === FALSE,
  );
  return { network, nodes, choices, unprovable };
}

/**
 * For each tunable choice, a gate that holds wherever one of its bodies does. In a cycle, a body's
 * atom may rest on the choice itself; its gate is then the later one, and is left out.
 */
function* bodiesIn(formula: Acyclic, atoms: Iterable<GroundAtom>): Task<Map<Toss, Gate>> {
  const { circuit } = formula;
  const found = new Map<Toss, { first: number; gates: Gate[] }>();
  for (const atom of atoms) {
    for (const { conditions } of atom.certain ? [] : atom.rules) {
      const last = conditions.at(-1);
      if (!last || !('toss' in last) || !last.toss.parameter) continue;
      const { toss } = last;
      if (!found.has(toss)) {
        const first = Math.min(...toss.heads.map((_, head) => circuit.toss(toss, head).id));
        found.set(toss, { first, gates: [] });
      }
      const { first, gates } = found.get(toss)!;
      const isEarlier = (it: Condition): boolean =>
        'atom' in it && formula.gateOf(it.atom).id < first;
      gates.push(formula.bodyOf({ rule: null, conditions: conditions.filter(isEarlier) }, atom));
    }
    yield;
  }
  return new Map(
    [...found].map(([toss, { gates }]) => [toss, circuit.join('or', gates, () => 'a body')]),
  );
}
