// ProbLog's pipeline: ground the goals, merge copies of atoms, break cycles, and make a network.
import { AS_WRITTEN } from '../logic/method.js';
import type { Task } from '../util/task.js';
import { Compound, Var, variablesOf, type Term } from '../terms/term.js';
import type { Finding } from '../network/findings.js';
import type { Network } from '../network/network.js';
import { Refusal, refuse, type Span } from '../syntax/diagnostic.js';
import { Acyclic } from './cycles.js';
import { isGround, variantKey } from '../terms/summary.js';
import type { GroundAtom, Toss } from './ground-program.js';
import { Grounder } from './grounder.js';
import { checkKnown } from './known-goals.js';
import { mergeCopies } from './merge.js';
import { functorOf, placeIn, type Model } from './model.js';
import { negated, showGoalTerm } from './operators.js';
import { toNetwork } from './to-network.js';

/** A finding on an atom or a goal. Value 0 is true, and value 1 is false. */
export interface AtomFinding {
  readonly term: Term;
  readonly finding: Finding;
}

export const holding = (term: Term, holds: boolean): AtomFinding => ({
  term,
  finding: { kind: 'seen', values: [holds ? 0 : 1] },
});

export interface Asked {
  readonly term: Term;
  readonly atom: GroundAtom;
  readonly node: number;
}

export interface Compiled {
  readonly network: Network;
  readonly decisions: ReadonlyMap<Toss, number>;
  readonly formula: Acyclic;
  /** The ground queries, in order. */
  readonly queries: readonly Asked[];
  /** For each list of findings passed to `compile`, its ground instances. */
  readonly findings: readonly (readonly (Asked & AtomFinding)[])[];
}

/** The queries and the evidence that the program itself states, as facts or by rules. */
export function* statedIn(
  model: Model,
  at: Span,
): Task<{ queries: Term[]; evidence: AtomFinding[] }> {
  const grounder = new Grounder(model, at);
  function* answers(name: string, arity: number): Task<{ args: readonly Term[]; at: Span }[]> {
    if (!model.definitions.has(`${name}/${arity}`)) return [];
    const call = yield* grounder.tableOf(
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
    checkKnown(model, atom, placeIn(place, functorOf(atom)), at);
  }
  const evidence = stated.flatMap(({ args: [goal, value = 'true'], at: place }) => {
    if (value !== 'true' && value !== 'false' && value !== 'none')
      refuse(`evidence is true or false, and not ${showGoalTerm(value)}`, place);
    return value === 'none'
      ? []
      : [holding(negated(goal) ?? goal, (value === 'true') === (negated(goal) === null))];
  });
  return { queries: queries.map(({ args }) => args[0]), evidence };
}

/** A goal with variables stands for each of its answers. `stage` is told what is going on, and `print` what the goals print. */
export function* compile(
  model: Model,
  goals: readonly Term[],
  findings: readonly (readonly AtomFinding[])[],
  at: Span,
  stage: (name: string) => void,
  print: (text: string) => void = () => {},
): Task<Compiled> {
  const grounder = new Grounder(model, at);
  stage('grounding');
  function* ground(goal: Term): Task<GroundAtom[]> {
    const call = yield* grounder.tableOf(goal);
    if (isGround(goal) || call.answers.length === 0) return [grounder.recorder.anyOf(call)];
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
  try {
    for (const goal of goals) for (const atom of yield* ground(goal)) asked.push(atom);
  } finally {
    print(grounder.io.takeOutput());
  }
  const found: (AtomFinding & { atom: GroundAtom })[][] = findings.map(() => []);
  for (const [group, all] of findings.entries()) {
    for (const { term, finding } of all)
      for (const atom of yield* ground(term)) found[group].push({ term: atom.term, finding, atom });
  }
  const roots = [...asked, ...found.flat().map(({ atom }) => atom)];
  stage('breaking cycles');
  const formula = new Acyclic(yield* mergeCopies(roots), at);
  yield* formula.add(roots);
  stage('making the network');
  const { network, nodes, decisions } = yield* toNetwork(roots.map((atom) => formula.gateOf(atom)));
  const nodeOf = new Map(roots.map((atom, place) => [atom, nodes[place]]));
  const queries = new Map(
    asked.map((atom) => [
      variantKey(atom.term),
      { term: atom.term, atom, node: nodeOf.get(atom)! },
    ]),
  );
  return {
    network,
    decisions,
    formula,
    queries: [...queries.values()],
    findings: found.map((all) => all.map((it) => ({ ...it, node: nodeOf.get(it.atom)! }))),
  };
}

/**
 * The limits for `observablesIn`: the steps spent grounding each predicate, and the atoms that it
 * may have.
 */
const GLANCE = { steps: 20_000, atoms: 50 };

/** The uncertain atoms of each predicate that has only a few, whether or not any query needs them. */
export function* observablesIn(model: Model, at: Span): Task<Term[]> {
  const found: Term[] = [];
  for (const [indicator, { clauses }] of model.definitions) {
    if (/^(query|evidence)\/|^(for|against) /.test(indicator)) continue;
    const head = clauses[0].rule.heads[clauses[0].head];
    const goal =
      head instanceof Compound
        ? new Compound(
            head.name,
            head.args.map(() => new Var('_', 2)),
          )
        : head;
    try {
      const { answers } = yield* new Grounder(model, at, GLANCE.steps).tableOf(goal);
      const atoms = answers.filter(({ term, certain }) => !certain && isGround(term));
      if (atoms.length <= GLANCE.atoms) found.push(...atoms.map(({ term }) => term));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return found;
}
