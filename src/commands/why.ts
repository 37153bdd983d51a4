// Explains the last failure, or the last weight of 0.
import { conflictIn, zerosBehind } from '../inference/blame.js';
import { NetworkGuide } from '../inference/guide.js';
import type { Engine } from '../inference/infer.js';
import { showMethod, WrittenTable, type Method } from '../logic/method.js';
import { writtenOf } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import { isZero } from '../logic/weight.js';
import { NodeTable } from '../network/encode.js';
import type { Evidence } from '../network/network.js';
import { needProgram } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import { showEvidence } from '../query/events.js';
import type { Outcome, State } from '../query/state.js';
import type { Attempt } from '../search/attempt.js';
import { GROUND } from '../search/substitution.js';
import type { Found } from '../search/node.js';
import { premisesOf } from '../search/solve.js';
import { refuse } from '../syntax/diagnostic.js';
import { few } from '../text/words.js';
import { noArgument } from './arguments.js';
import type { Call, Command } from './command.js';
import { furthestOf } from './why-failed.js';

export const WHY: readonly Command[] = [
  {
    name: 'why',
    group: 'Proofs',
    forms: [
      ['why', 'Explain the last answer: what each finding did to it, or why it failed or is 0.'],
    ],
    example: 'why.',
    run: why,
  },
];

const MOST_ZEROS = 8;

async function* why(context: Context, call: Call): Results {
  noArgument(call);
  const { state } = context;
  const last = state.last ?? refuse('there is nothing to explain yet: ask a query first', call.at);
  const moved = !last.impossible && last.influence?.();
  if (moved) yield await context.drive(moved);
  if (moved && !last.reasons) return;
  const lines = await context.drive(last.reasons?.(!!moved) ?? explain(state, last));
  yield { kind: 'why', text: lines.join('\n') };
}

function* explain(state: State, { impossible, note, subject, ...last }: Outcome): Task<string[]> {
  const { network, misfit, tables } = needProgram(state.program);
  const engine = network && state.engineFor(last.given?.network ?? network);
  if (engine && impossible) return yield* blameEvent(engine, impossible);
  const attempts = last.attempts ? yield* last.attempts() : [];
  const notes = note ? [`${note}.`] : [];
  const failed = attempts.find(({ found }) => !found);
  if (failed) {
    // "Not a network" is said only of a program that looks meant as one: it has nodes, or no lone
    // methods.
    const lone = tables.some((table) => table instanceof WrittenTable && table.lone);
    const nodes = tables.some((table) => table instanceof NodeTable);
    const blocks = subject !== 'graph' && failed.substitution === GROUND && (nodes || !lone);
    const shape =
      misfit && blocks
        ? [`The program is not a network, so goals are not completed: ${misfit}.`]
        : [];
    return [...furthestOf(failed), ...notes, ...shape];
  }
  const zero = attempts.find(({ found }) => isZero(found!.weight));
  if (!zero)
    return notes.length > 0
      ? notes
      : ['Nothing failed. proof. and formula. show how the answer comes about.'];
  const title = zero.title ? [`For ${zero.title}:`] : [];
  const guide = zero.guide?.();
  const event =
    engine &&
    (guide instanceof NetworkGuide ? guide : new NetworkGuide(engine, zero.root.root.goal)).event();
  if (engine && event) return [...title, ...(yield* blameEvent(engine, event))];
  return [
    ...title,
    'The weight is 0, since every branch uses a method of weight 0:',
    ...listed(yield* zerosIn(zero)),
  ];
}

function listed(methods: readonly Method[]): string[] {
  const lines = [...new Set(methods.map((method) => `  ${showMethod(method)}.`))];
  return lines.length > MOST_ZEROS ? [...lines.slice(0, MOST_ZEROS), '  … and more'] : lines;
}

function* blameEvent(engine: Engine, event: Evidence): Task<string[]> {
  const conflict = yield* conflictIn(engine, event);
  const zeros = yield* zerosBehind(
    engine,
    new Map([...conflict, ...engine.network.fixed]),
    MOST_ZEROS + 1,
  );
  const parts = few(showEvidence(engine.network, conflict), 12);
  return [
    `The weight is 0, since every world${parts && ` with ${parts}`} uses a method of weight 0:`,
    ...listed(zeros),
  ];
}

/** The first method of weight 0 on each branch, up to 200 of them. */
function* zerosIn({ found, guide }: Attempt): Task<Method[]> {
  const zeros: Method[] = [];
  const pending: Found[] = [found!];
  for (let step = pending.pop(); step && zeros.length < 200; step = pending.pop()) {
    if (step.move.rule !== 'bra' && isZero(writtenOf(step.move).weight))
      zeros.push(writtenOf(step.move));
    else pending.push(...(yield* premisesOf(step, guide)).toReversed());
    yield;
  }
  return zeros;
}
