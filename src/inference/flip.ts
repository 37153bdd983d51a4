// How far a parameter must move before another value of a node is the likeliest.
import { toNumber } from '../logic/weight.js';
import { Network, type Evidence } from '../network/network.js';
import { scaledRow } from '../network/scale.js';
import type { Task } from '../util/task.js';
import { distribution, type Engine } from './infer.js';
import type { Parameter, Sensitivity } from './sensitivity.js';

/** The least change, up or down, and the value that then draws level. */
export interface Flip {
  readonly move: number;
  readonly value: number;
}

/** A share of the way to 0 or 1. At the very end, values may draw level only because none is possible. */
const NEARLY = 1 - 1e-9;
/** A shared parameter is tried at this spacing, and then narrowed down to this. */
const [STEP, PRECISION] = [0.1, 1e-10];

export const likeliestOf = (chances: readonly number[]): number =>
  chances.reduce((best, p, at) => (p > chances[best] ? at : best), 0);

export const valueOf = ({ nodes }: Network, parameter: Parameter): number =>
  nodes[parameter.nodes[0]].cells.weights[parameter.cell];

function nearest(flips: readonly (Flip | null)[]): Flip | null {
  return flips.reduce(
    (best, it) => (it && (!best || Math.abs(it.move) < Math.abs(best.move)) ? it : best),
    null,
  );
}

/**
 * For parameters of one table each. Every value's weight is then a straight line, and the answer is
 * where two lines meet. `known` has the derivatives, by parameter, of the values that have had their pass.
 */
export function* flipsOf(
  network: Network,
  sensitivity: Sensitivity,
  parameters: readonly Parameter[],
  known: Map<number, readonly number[]>,
): Task<(Flip | null)[]> {
  const { chances } = sensitivity;
  const top = likeliestOf(chances);
  const waiting = [...chances.keys()]
    .filter((value) => !known.has(value))
    .sort((a, b) => chances[b] - chances[a]);
  const tables = new Set(parameters.flatMap(({ nodes }) => nodes));
  const meeting = (at: number, value: number, chance: number, derivative: number): Flip | null => {
    const gap = chances[top] - chance;
    const slope =
      gap * sensitivity.evidenceSlope(parameters[at]) + known.get(top)![at] - derivative;
    const [now, move] = [valueOf(network, parameters[at]), -gap / slope];
    const room = slope < 0 ? 1 - now : now;
    return Math.abs(move) < NEARLY * room ? { move, value } : null;
  };
  for (;;) {
    // The derivatives sum to 0, which gives those of the waiting values together.
    const left = parameters.map(
      (_, at) => -[...known.values()].reduce((sum, it) => sum + it[at], 0),
    );
    if (waiting.length === 1) known.set(waiting.pop()!, left);
    if (known.has(top)) {
      const rivals = [...known].filter(([value]) => value !== top);
      const flips = parameters.map((_, at) =>
        nearest(rivals.map(([value, own]) => meeting(at, value, chances[value], own[at]))),
      );
      // If even together they would not draw level sooner, they need no pass.
      const together = waiting.reduce((sum, value) => sum + chances[value], 0);
      const isSettled = (flip: Flip | null, at: number): boolean =>
        together < chances[top] && nearest([flip, meeting(at, -1, together, left[at])]) === flip;
      if (waiting.length === 0 || flips.every(isSettled)) return flips;
    }
    const value = waiting.shift()!;
    known.set(value, parameters.map(yield* sensitivity.derivativeOf(value, tables)));
  }
}

/** For a parameter that many tables share. The weights are then polynomials, so it is found by trial. */
export function* searchFlip(
  engine: Engine,
  target: number,
  evidence: Evidence,
  chances: readonly number[],
  parameter: Parameter,
): Task<Flip | null> {
  const [now, top] = [valueOf(engine.network, parameter), likeliestOf(chances)];
  type Trial = Flip & { lead: number };
  const trialOf = (move: number, found: readonly number[]): Trial => {
    const value = likeliestOf(found.with(top, -1));
    return { move, value, lead: found[top] - found[value] };
  };
  function* tryMove(move: number): Task<Trial> {
    const network = movedTo(engine.network, parameter, now + move);
    const found = yield* distribution({ ...engine, network }, [target], evidence);
    yield;
    return trialOf(move, found?.map(toNumber) ?? chances);
  }
  /** False position, in the Illinois variant: an end that stays put counts half. */
  function* between(kept: Trial, last: Trial): Task<Flip> {
    while (Math.abs(last.move - kept.move) > PRECISION && Math.abs(last.lead) > PRECISION ** 1.5) {
      const share = last.lead / (last.lead - kept.lead);
      const next = yield* tryMove(last.move + share * (kept.move - last.move));
      kept = next.lead * last.lead < 0 ? last : { ...kept, lead: kept.lead / 2 };
      last = next;
    }
    return { move: last.move, value: last.value };
  }
  const ends = [-now * NEARLY, (1 - now) * NEARLY];
  const reached = ends.map(() => trialOf(0, chances));
  for (let steps = 1; reached.some(({ move }, side) => move !== ends[side]); steps++) {
    const flips: Flip[] = [];
    for (const [side, end] of ends.entries()) {
      if (reached[side].move === end) continue;
      const trial = yield* tryMove(Math.sign(end) * Math.min(steps * STEP, Math.abs(end)));
      if (trial.lead < -(PRECISION ** 1.5)) flips.push(yield* between(reached[side], trial));
      reached[side] = trial;
    }
    if (flips.length > 0) return nearest(flips);
  }
  return null;
}

function movedTo(network: Network, { nodes: ids, cell }: Parameter, p: number): Network {
  const nodes = network.nodes.slice();
  for (const id of ids) {
    const [weights, width] = [nodes[id].cells.weights.slice(), nodes[id].values.length];
    const start = cell - (cell % width);
    weights.set(scaledRow(weights.subarray(start, start + width), cell - start, p), start);
    nodes[id] = { ...nodes[id], cells: { weights } };
  }
  return new Network(nodes);
}
