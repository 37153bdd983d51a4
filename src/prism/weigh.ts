// What is read off an explanation graph: probabilities, the most probable explanation, and PRISM's terms for both.
import { atomsIn, type Condition } from '../explanation/graph.js';
import { heaviestOf, insideOf, productOf, type Weigh } from '../explanation/sums.js';
import { divide, isZero, ONE, plus, times, weight, ZERO, type Weight } from '../logic/weight.js';
import { Compound, listOf, type Term } from '../terms/term.js';
import { componentsOf } from '../util/components.js';
import type { Task } from '../util/task.js';
import { topOf, type Graph, type Node, type Path } from './search.js';
import type { Switch } from './switch.js';

export const weigh: Weigh<Switch> = ({ probabilities }, at) => weight(probabilities[at]);

export function* probabilityIn({ root, groups }: Graph): Task<Weight> {
  return (yield* insideOf(groups, weigh))[root.id];
}

export interface Viterbi {
  readonly probability: Weight;
  /** The instance of the goal that it explains. */
  readonly instance: Term;
  readonly top: Node;
  pathOf(node: Node): Path;
}

/** The graph must have an explanation. */
export function* viterbiIn({ root, groups }: Graph): Task<Viterbi> {
  const { values, rules } = yield* heaviestOf(groups, weigh);
  const instance = rules[root.id].rule!;
  const top = topOf({ ...root, term: instance, rules: [rules[root.id]] });
  return { probability: values[root.id], instance, top, pathOf: ({ id }) => rules[id] };
}

/** For each subgoal, the sum over the explanations that use it, once for each use: inside times outside. */
export function* hindsightIn({ root, groups }: Graph): Task<Map<Node, Weight>> {
  const inside = yield* insideOf(groups, weigh);
  const found = new Map<Node, Weight>([[root, inside[root.id]]]);
  for (let at = groups.length - 1; at >= 0; at--) {
    const [node] = groups[at];
    const outside = isZero(inside[node.id]) ? ONE : divide(found.get(node)!, inside[node.id]);
    for (const path of node.rules) {
      const share = times(outside, productOf(path, weigh, inside));
      for (const it of path.conditions)
        if ('atom' in it) found.set(it.atom, plus(found.get(it.atom) ?? ZERO, share));
    }
    if (at % 1024 === 0) yield;
  }
  found.delete(root);
  found.delete(topOf(root));
  return found;
}

export const termOf = (it: Condition<Switch, Term>): Term =>
  'atom' in it ? it.atom.term : new Compound('msw', [it.toss.name, it.toss.outcomes[it.head]]);

/** A list of `node(Goal, [path(Subgoals, Switches), …])`, with each goal before its subgoals. */
export function graphTerm(top: Node, pathsOf: (node: Node) => Path[]): Term {
  const pathTerm = ({ conditions }: Path): Term =>
    new Compound(
      'path',
      ['atom', 'toss'].map((kind) => listOf(conditions.filter((it) => kind in it).map(termOf))),
    );
  const below = (node: Node): Node[] => atomsIn({ ...node, rules: pathsOf(node) }).reverse();
  const nodes = componentsOf([top], below).flat().reverse();
  return listOf(
    nodes.map((it) => new Compound('node', [it.term, listOf(pathsOf(it).map(pathTerm))])),
  );
}
