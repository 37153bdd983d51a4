// The likeliest sets of choices that make a gate true.
import { oldestFirst, type Link } from '../util/link.js';
import { Queue } from '../util/queue.js';
import type { Task } from '../util/task.js';
import type { Gate } from './circuit.js';
import type { Toss } from './ground-program.js';

/** One head of a `Toss`, and whether it is chosen. */
export interface TossPick {
  readonly toss: Toss;
  readonly head: number;
  readonly chosen: boolean;
}

export interface Explanation {
  readonly picks: readonly TossPick[];
  readonly weight: number;
}

interface Candidate {
  readonly picks: Link<TossPick> | null;
  readonly wanted: Link<readonly [gate: Gate, value: boolean]> | null;
  readonly weight: number;
  readonly arrival: number;
}

const MOST_TRIES = 200_000;

/** The chance of what some picks say of one toss. */
function chanceOf({ weights }: Toss, picks: readonly TossPick[]): number {
  const chosen = new Set(picks.filter((it) => it.chosen).map(({ head }) => head));
  const denied = new Set(picks.filter((it) => !it.chosen).map(({ head }) => head));
  if (chosen.size === 0)
    return Math.max(
      0,
      [...denied].reduce((rest, head) => rest - weights[head], 1),
    );
  const [head] = chosen;
  return chosen.size > 1 || denied.has(head) ? 0 : weights[head];
}

/** Best first: a further choice never raises the weight. `cut` says that it gave up before it had `most`. */
export function* explanationsOf(
  root: Gate,
  most: number,
): Task<{ found: Explanation[]; cut: boolean }> {
  const queue = new Queue<Candidate>((a, b) =>
    a.weight === b.weight ? a.arrival > b.arrival : a.weight > b.weight,
  );
  const found: Explanation[] = [];
  const keyOf = ({ toss, head, chosen }: TossPick): string => `${toss.id} ${head} ${chosen}`;
  let tries = 0;
  queue.push({ picks: null, wanted: { item: [root, true], next: null }, weight: 1, arrival: 0 });
  for (let next = queue.pop(); next && found.length < most; next = queue.pop()) {
    if (++tries > MOST_TRIES) return { found, cut: true };
    if (tries % 256 === 0) yield;
    const { picks, wanted, weight } = next;
    if (!wanted) {
      const own = oldestFirst(picks).filter(
        (it, _, list) => it.chosen || !list.some(({ toss, chosen }) => chosen && toss === it.toss),
      );
      const keys = new Set(own.map(keyOf));
      if (!found.some((it) => it.picks.every((pick) => keys.has(keyOf(pick)))))
        found.push({ picks: own, weight });
      continue;
    }
    const [gate, value] = wanted.item;
    const push = (changes: Omit<Candidate, 'arrival'>): void =>
      queue.push({ ...changes, arrival: tries });
    if (gate.kind === 'toss') {
      const pick = { toss: gate.toss, head: gate.head, chosen: value };
      const earlier = oldestFirst(picks).filter(({ toss }) => toss === gate.toss);
      const [before, after] = [
        chanceOf(gate.toss, earlier),
        chanceOf(gate.toss, [...earlier, pick]),
      ];
      const known = earlier.some((it) => keyOf(it) === keyOf(pick));
      if (after > 1e-15)
        push({
          picks: known ? picks : { item: pick, next: picks },
          wanted: wanted.next,
          weight: (weight * after) / before,
        });
    } else if ((gate.kind === 'or' && value) || (gate.kind === 'and' && !value)) {
      for (const input of gate.inputs)
        push({ picks, weight, wanted: { item: [input, value], next: wanted.next } });
    } else {
      const each = gate.kind === 'not' ? !value : value;
      push({
        picks,
        weight,
        wanted: gate.inputs.reduceRight(
          (rest, input): Candidate['wanted'] => ({ item: [input, each], next: rest }),
          wanted.next,
        ),
      });
    }
  }
  return { found, cut: false };
}
