// The stages in a row: from a model and what is asked of it to a network.
import { AS_WRITTEN } from '../logic/method.js';
import type { Task } from '../logic/task.js';
import { Compound, Var, variablesOf, type Term } from '../logic/term.js';
import type { Network } from '../network/network.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { isBuiltin } from './builtins.js';
import { refuseUnknown } from './complaints.js';
import { Acyclic } from './cycles.js';
import { isGround, variantKey, type GroundAtom } from './ground-program.js';
import { Grounder } from './grounder.js';
import { mergeCopies } from './merge.js';
import { functorOf, libraryDefinitions, placeIn, type Model } from './model.js';
import { indicatorOf, negated, showGoalTerm } from './operators.js';
import { toNetwork } from './to-network.js';

/** An atom or a goal, and whether it is to hold. */
export interface Finding {
  readonly term: Term;
  readonly holds: boolean;
}

export interface Asked {
  readonly term: Term;
  readonly atom: GroundAtom;
  readonly node: number;
}

export interface Compiled {
  readonly network: Network;
  readonly formula: Acyclic;
  /** The ground queries, in order. */
  readonly queries: readonly Asked[];
  /** Per group of findings, those of its ground ones. */
  readonly findings: readonly (readonly (Asked & Finding)[])[];
}

/** The queries and the evidence that the program itself states, as facts or by rules. */
export function* statedIn(model: Model, at: Span): Task<{ queries: Term[]; evidence: Finding[] }> {
  const grounder = new Grounder(model, at);
  function* answers(name: string, arity: number): Task<{ args: readonly Term[]; at: Span }[]> {
    if (!model.definitions.has(`${name}/${arity}`)) return [];
    const call = yield* grounder.solve(
      new Compound(
        name,
        Array.from({ length: arity }, () => new Var('_', 2)),
      ),
    );
    return call.answers.map(({ term, rules }) => ({
      args: (term as Compound).args,
      at: rules[0].rule ?? at,
    }));
  }
  const queries = yield* answers('query', 1);
  const stated = [...(yield* answers('evidence', 1)), ...(yield* answers('evidence', 2))];
  for (const { args, at: place } of [...queries, ...stated]) {
    const [goal] = args;
    const atom = negated(goal) ?? goal;
    if (functorOf(atom) === '') refuse(`${showGoalTerm(atom)} is no goal`, place);
    const name = indicatorOf(atom);
    if (
      !model.lenient &&
      !model.definitions.has(name) &&
      !isBuiltin(name) &&
      !libraryDefinitions().has(name)
    )
      refuseUnknown(atom, model, placeIn(place, functorOf(atom)));
  }
  const evidence = stated.flatMap(({ args: [goal, value = 'true'], at: place }) => {
    if (value !== 'true' && value !== 'false' && value !== 'none')
      refuse(`evidence is true or false, and not ${showGoalTerm(value)}`, place);
    return value === 'none'
      ? []
      : [{ term: negated(goal) ?? goal, holds: (value === 'true') === (negated(goal) === null) }];
  });
  return { queries: queries.map(({ args }) => args[0]), evidence };
}

/** A goal with variables stands for each of its answers. `stage` is told what is going on. */
export function* compile(
  model: Model,
  goals: readonly Term[],
  findings: readonly (readonly Finding[])[],
  at: Span,
  stage: (name: string) => void,
): Task<Compiled> {
  const grounder = new Grounder(model, at);
  stage('grounding');
  function* ground(goal: Term): Task<GroundAtom[]> {
    const call = yield* grounder.solve(goal);
    if (isGround(goal) || call.answers.length === 0) return [grounder.anyOf(call)];
    const open = call.answers.find(({ term, certain }) => !certain && !isGround(term));
    if (open) {
      const [variable] = variablesOf(open.term);
      refuse(
        `${showGoalTerm(goal, 70)} has the answer ${showGoalTerm(open.term, 70)}, in which ${AS_WRITTEN.nameOf!(variable)} is not ground, so it has no one probability`,
        open.rules[0].rule ?? at,
      );
    }
    return call.answers;
  }
  const asked: GroundAtom[] = [];
  for (const goal of goals) for (const atom of yield* ground(goal)) asked.push(atom);
  const found: (Finding & { atom: GroundAtom })[][] = findings.map(() => []);
  for (const [group, all] of findings.entries()) {
    for (const { term, holds } of all)
      for (const atom of yield* ground(term)) found[group].push({ term: atom.term, holds, atom });
  }
  const roots = [...asked, ...found.flat().map(({ atom }) => atom)];
  stage('breaking cycles');
  const formula = new Acyclic(yield* mergeCopies(roots), at);
  yield* formula.add(roots);
  stage('making the network');
  const { network, nodes } = yield* toNetwork(roots.map((atom) => formula.gateOf(atom)));
  const nodeOf = new Map(roots.map((atom, place) => [atom, nodes[place]]));
  const queries = new Map(
    asked.map((atom) => [
      variantKey(atom.term),
      { term: atom.term, atom, node: nodeOf.get(atom)! },
    ]),
  );
  return {
    network,
    formula,
    queries: [...queries.values()],
    findings: found.map((all) => all.map((it) => ({ ...it, node: nodeOf.get(it.atom)! }))),
  };
}
