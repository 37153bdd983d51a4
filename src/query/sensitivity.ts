// Ranks the parameters that a probability depends on. It is loaded only then.
import { flipsOf, likeliestOf, searchFlip, valueOf, type Flip } from '../inference/flip.js';
import { sensitivityOf, withNodeFor, type Parameter } from '../inference/sensitivity.js';
import { showCell, type Evidence, type Network } from '../network/network.js';
import type { SensitivityResult } from '../results/sensitivity.js';
import type { Task } from '../util/task.js';
import type { Context } from './context.js';
import { showEvidence } from './events.js';
import { refuseImpossible } from './impossible.js';
import type { Given } from './query.js';

/** What a language has for parameters. */
export interface Parameters<P extends Parameter> {
  /** Those in the tables of these nodes. */
  among(nodes: readonly number[]): Iterable<P>;
  /** As `set` takes it. */
  nameOf(parameter: P): string;
}

export interface SensitivityQuery {
  readonly given: Given;
  /** A bare node stands for its likeliest value. */
  readonly asked: Evidence | number;
  /** What to call it, if not by its nodes. */
  readonly label?: string;
  readonly count?: number;
}

const USUAL_COUNT = 15;

/** The cells of a network's tables. Of two values only the first counts, since the other mirrors it. */
export function cellsOf({ base, findings }: Given): Parameters<Parameter> {
  return {
    *among(ids) {
      for (const id of ids) {
        const node = base.nodes.at(id);
        if (!node || node.helper || findings.get(id)?.kind === 'do') continue;
        const [nodes, width] = [[id], node.values.length];
        for (let cell = 0; width > 1 && cell < node.cells.weights.length; cell += width > 2 ? 1 : 2)
          yield { nodes, cell };
      }
    },
    nameOf: ({ nodes: [id], cell }) => showCell(base, id, cell),
  };
}

/** The node whose posterior is asked about, and its value. Any other event gets a node of its own. */
function targetOf({ given: { network }, asked }: SensitivityQuery): {
  network: Network;
  target: number;
  value: number | null;
} {
  if (typeof asked === 'number') return { network, target: asked, value: null };
  const [[target, values]] = asked;
  if (asked.size === 1 && values.length === 1) return { network, target, value: values[0] };
  const larger = withNodeFor(network, asked);
  return { network: larger, target: larger.nodes.length - 1, value: 0 };
}

export async function answerSensitivity<P extends Parameter>(
  context: Context,
  query: SensitivityQuery,
  parameters: Parameters<P>,
): Promise<SensitivityResult> {
  const { given, asked, label, count } = query;
  const { network, target, value: named } = targetOf(query);
  const engine = context.state.engineFor(network);
  const sensitivity =
    (await context.drive(sensitivityOf(engine, target, given.evidence))) ??
    (await refuseImpossible(context, given));
  const { chances } = sensitivity;
  const value = named ?? likeliestOf(chances);
  const ranked: { parameter: P; derivative: number }[] = [];
  function* rank(): Task<void> {
    const derivativeOf = yield* sensitivity.derivativeOf(value);
    let tried = 0;
    for (const parameter of parameters.among(sensitivity.nodes.toSorted((a, b) => a - b))) {
      const derivative = derivativeOf(parameter);
      if (derivative !== 0) ranked.push({ parameter, derivative });
      if (++tried % 4096 === 0) yield;
    }
    ranked.sort((a, b) => Math.abs(b.derivative) - Math.abs(a.derivative));
  }
  await context.drive(rank());
  const listed = ranked.slice(0, count ?? USUAL_COUNT);
  const flips = new Map<P, Flip | null>();
  function* findFlips(): Task<void> {
    const single = listed.filter(({ parameter }) => parameter.nodes.length === 1);
    const found = yield* flipsOf(
      network,
      sensitivity,
      single.map(({ parameter }) => parameter),
      new Map([[value, single.map(({ derivative }) => derivative)]]),
    );
    single.forEach(({ parameter }, at) => flips.set(parameter, found[at]));
    for (const { parameter } of listed)
      if (!flips.has(parameter))
        flips.set(parameter, yield* searchFlip(engine, target, given.evidence, chances, parameter));
  }
  if (listed.length > 0) await context.drive(findFlips());
  const { values } = network.nodes[target];
  const event = typeof asked === 'number' ? new Map([[asked, [value]]]) : asked;
  return {
    kind: 'sensitivity',
    query: label ?? showEvidence(given.base, event).join(', '),
    probability: Math.min(1, chances[value]),
    likeliest: values[likeliestOf(chances)],
    parameters: listed.map(({ parameter, derivative }) => {
      const flip = flips.get(parameter);
      return {
        parameter: parameters.nameOf(parameter),
        value: valueOf(network, parameter),
        derivative,
        flip: flip ? { move: flip.move, to: values[flip.value] } : null,
      };
    }),
    more: ranked.length - listed.length,
    ...(count !== undefined && { whole: true }),
    ...given.remarks,
  };
}
