import { withOf } from '../logic/goal.js';
import type { Sequent } from '../logic/rules.js';
import type { Task } from '../logic/task.js';
import { divide, isZero, ONE, plus, ZERO, type Weight } from '../logic/weight.js';
import { completion, goalOf } from '../network/encode.js';
import { weigh, type Engine } from '../inference/infer.js';
import type { Evidence, Network } from '../network/network.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { partsOf } from '../commands/arguments.js';
import type { Context, Results } from './context.js';
import type { Result } from '../results/results.js';
import { distributionOf } from './distribution.js';
import {
  casesOf,
  combine,
  nodesIn,
  readEvent,
  readEvidence,
  readNetworkGoal,
  showEvidence,
  USE_A_COMMA,
  within,
} from './events.js';
import { answersTo, goalOn } from './goals.js';
import { eventPart, refuseImpossible, standing, titleOf, type Inquiry } from './conjectures.js';
import { commandHint, networkNames } from './names.js';
import { attemptAll, known, probabilityOf, type Attempt, type Part } from '../search/attempt.js';
import { failedByHand, mustSearch, Prover } from './prover.js';

/** Answers a question that is no command: a goal, a conditional or a distribution. */
export function ask(context: Context, question: Question): Results | Result[] {
  const { state } = context;
  const hint = !state.program && question.kind === 'atom' && commandHint(question.name.text);
  if (hint) refuse(`there is no such command, and no program is loaded.${hint}`, question);
  const program = state.needProgram(question);
  if (!program.network && question.kind !== 'given')
    return answersTo(context, goalOn(program, question));

  const engine = state.needEngine('a conditional', question);
  const { network } = engine;
  const asked = question.kind === 'given' ? question.goal : question;
  const targets = targetsOf(network, asked);
  const stated = question.kind === 'given' ? readEvidence(network, question.evidence) : new Map();
  if (!stated) {
    state.last = { subject: 'program', ratio: false, attempts: () => known([]), note: USE_A_COMMA };
    return [{ kind: 'failure', reason: USE_A_COMMA }];
  }
  const evidence = combine(network, [stated, state.evidence, network.fixed], question);
  const inquiry: Inquiry = { context, engine, evidence, at: question };
  if (targets) return distributionOf(inquiry, targets);

  const event = readEvent(network, asked);
  if (event) return probability(inquiry, [event]);
  const goal = readNetworkGoal(network, asked);
  const cases = evidence.size > 0 && casesOf(network, goal, asked);
  if (cases) return probability(inquiry, cases);
  const mentioned = nodesIn(network, goal);
  return answersTo(
    context,
    [...goal, ...completion(network, mentioned)],
    completedWith(network, mentioned),
  );
}

/** The nodes asked about, if the question is all bare nodes. */
function targetsOf(network: Network, question: Question): number[] | null {
  const targets = new Set<number>();
  for (const part of partsOf(question)) {
    if (part.kind !== 'atom' || part.value) return null;
    const { node, value } = networkNames(network).meaning(part.name, null);
    if (value !== null) return null;
    if (targets.has(node)) refuse('this node is asked for twice', part);
    targets.add(node);
  }
  return [...targets];
}

function completedWith(
  { nodes }: Network,
  mentioned: { has(node: number): boolean },
): { completed?: string[] } {
  const completed = nodes.filter((_, id) => !mentioned.has(id)).map(({ name }) => name);
  return completed.length > 0 ? { completed } : {};
}

/** The weight of some events' sum, over that of the evidence if there is any. */
async function* probability(inquiry: Inquiry, events: readonly Evidence[]): Results {
  const { context, engine, evidence } = inquiry;
  const { network } = engine;
  const conditional = evidence.size > 0;
  const cases = events.map((event) => within(event, evidence)).filter((it) => it !== null);
  const parts = (): Part[] => {
    const sequent = (): Sequent => ({
      tables: network.tables,
      goal: withOf(cases.map((it) => goalOf(network, it))),
    });
    const title =
      conditional && cases.length > 0
        ? `numerator: ${cases.map((it) => titleOf(network, it)).join(' or ')}`
        : null;
    const numerator = cases.length > 0 ? [{ ...eventPart(inquiry, evidence, title), sequent }] : [];
    return conditional
      ? [...numerator, eventPart(inquiry, evidence, `denominator: ${titleOf(network, evidence)}`)]
      : numerator;
  };

  let attempts: readonly Attempt[] | undefined;
  let weights: Weight[];
  if (mustSearch(context)) {
    attempts = yield* new Prover(context, parts()).next();
    if (attempts.some(({ found }) => !found)) return yield failedByHand(context, attempts);
    weights = [...(cases.length > 0 ? [] : [ZERO]), ...attempts.map(({ found }) => found!.weight)];
  } else weights = await context.drive(eliminate(engine, cases, evidence));
  const [joint, total = ONE] = weights;
  if (isZero(total)) return await refuseImpossible(inquiry);

  const contradiction = `${showEvidence(network, events[0]).join(', ')} contradicts the evidence`;
  context.state.last = {
    subject: 'program',
    ratio: conditional && cases.length > 0,
    attempts: () =>
      cases.length === 0 ? known([]) : attempts ? known(attempts) : attemptAll(parts()),
    impossible: isZero(joint) ? cases[0] : undefined,
    note: cases.length === 0 ? contradiction : undefined,
  };
  const mentioned = { has: (id: number) => events[0].has(id) || evidence.has(id) };
  yield {
    kind: 'answer',
    ...probabilityOf(divide(joint, total)),
    ...completedWith(network, mentioned),
    ...standing(inquiry),
  };
}

function* eliminate(
  engine: Engine,
  cases: readonly Evidence[],
  evidence: Evidence,
): Task<Weight[]> {
  const total = evidence.size > 0 ? yield* weigh(engine, evidence) : ONE;
  let joint = ZERO;
  for (const event of isZero(total) ? [] : cases) {
    // An event that adds nothing to the evidence must give exactly 1, whatever the rounding.
    const same = [...event].every(([id, values]) => values.length === evidence.get(id)?.length);
    joint = plus(joint, same ? total : yield* weigh(engine, event));
    yield;
  }
  return [joint, total];
}
