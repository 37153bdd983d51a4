// Answers `decide` on an influence diagram.
import {
  lastAboveEvidence,
  solveDiagram,
  tabulate,
  withPossibleChoices,
  type PolicyTable,
} from '../inference/diagram.js';
import { TooWide } from '../inference/maximise.js';
import { NO_FINDINGS } from '../network/findings.js';
import type { Network } from '../network/network.js';
import { diagramOf } from '../program/diagram.js';
import { needNetwork } from '../program/program.js';
import type { DecisionResult, PolicyRow } from '../results/decision.js';
import { diagnostic, refuse, type Span } from '../syntax/diagnostic.js';
import { showName } from '../terms/atom.js';
import { counted, few } from '../text/words.js';
import type { Task } from '../util/task.js';
import type { Context, Results } from './context.js';
import { givenOf } from './given.js';
import { refuseImpossible } from './impossible.js';

/** `subject` says what depends on all of the error's scope. */
export function refuseTooWide(
  { rows, limit }: TooWide,
  subject: string,
  cure: string,
  at: Span,
): never {
  const size = rows < 1e15 ? counted(rows, 'row') : 'over 1e15 rows';
  return refuse(
    `too large to decide exactly: ${subject}, which takes a table of ${size}, past the limit of ${counted(limit, 'row')}. ${cure}`,
    at,
  );
}

export async function* decideDiagram(context: Context, at: Span): Results {
  const { state } = context;
  const base = needNetwork(state.program, 'decide', at);
  const diagram = diagramOf(state.program!, base, at);
  yield* diagram.warnings;
  const given = givenOf(base, NO_FINDINGS, state.findings, at);
  const { nodes } = given.network;
  const nameOf = (id: number): string => showName(nodes[id].name);
  const isDecision = (id: number): boolean => diagram.decisions.some(({ node }) => node === id);
  // A decision's table is not used, so `do` must fix it as an observation does.
  const stated = new Map(given.evidence);
  for (const [id, finding] of given.findings)
    if (finding.kind === 'do') stated.set(id, [finding.value]);
  const engine = state.engineFor(given.network);
  const evidence = await context.drive(withPossibleChoices(engine, stated, diagram));
  const solution = await context
    .drive(solveDiagram(engine, evidence, diagram))
    .catch((error: unknown) => {
      if (!(error instanceof TooWide)) throw error;
      const { variable, scope } = error;
      const others = `${counted(scope.length, 'node')} (${few(scope.map(nameOf), 4)})`;
      return refuseTooWide(
        error,
        isDecision(variable)
          ? `the policy for ${nameOf(variable)} depends on ${others}`
          : `summing out ${nameOf(variable)} ties together ${others}`,
        'Nothing that a decision sees is forgotten, so observe some of them, or give the decisions fewer links.',
        at,
      );
    });
  if (!solution) return await refuseImpossible(context, given);
  const open = diagram.decisions[lastAboveEvidence(given.network, evidence, diagram)]?.node;
  if (open !== undefined)
    yield diagnostic(
      'warning',
      `the evidence depends on ${nameOf(open)}, which is still to be decided; if it has been, observe it too`,
    );
  const tables = await context.drive(tabulate(engine, evidence, diagram, solution.policies));
  const policy = await context.drive(policyOf(given.network, tables));
  state.last = null;
  yield { kind: 'decision', utility: solution.utility, policy, ...given.remarks };
}

function* policyOf(
  { nodes }: Network,
  tables: readonly PolicyTable[],
): Task<DecisionResult['policy']> {
  const policy = new Map<string, PolicyRow[]>();
  for (const { decision, scope, rows } of tables) {
    const named: PolicyRow[] = [];
    // Copying an object that has the keys is much faster than adding each to a new one.
    const blank = Object.fromEntries(scope.map((id) => [nodes[id].name, '']));
    for (const { values, choice, probability } of rows) {
      const given = { ...blank };
      scope.forEach((id, place) => (given[nodes[id].name] = nodes[id].values[values[place]]));
      if (named.push({ given, choice: nodes[decision].values[choice], probability }) % 1024 === 0)
        yield;
    }
    policy.set(nodes[decision].name, named);
  }
  return Object.fromEntries(policy);
}
