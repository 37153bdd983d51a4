// Writes derivations for Graphviz.
import { walk } from '../logic/derivation.js';
import { dotString } from '../text/words.js';
import { wrapConclusion, type TextTree, type Titled } from './text-tree.js';

/** The lines of a Graphviz file, with the root at the bottom as in the paper. */
export function* proofToDot(proofs: readonly Titled<TextTree>[]): Generator<string> {
  yield 'digraph derivation {';
  yield '  rankdir=BT;';
  yield '  node [shape=box, style=rounded, fontname="Helvetica", fontsize=11];';
  yield '  edge [dir=back];';
  const ids = new Map<TextTree, number>();
  const id = (node: TextTree): string => `s${ids.get(node) ?? ids.set(node, ids.size).size - 1}`;
  for (const { title, root } of proofs) {
    for (const [node] of walk(root)) {
      const step = node.rule === null ? '(cut here)' : `${node.rule}: ${node.detail}`;
      const caption = node === root && title !== null ? [title] : [];
      const label = dotString([step.slice(0, 200), ...wrapConclusion(node, 60), ...caption]);
      yield `  ${id(node)} [label=${label}${node.rule === null ? ', style="rounded,dashed"' : ''}];`;
      for (const premise of node.premises) yield `  ${id(node)} -> ${id(premise)};`;
    }
  }
  yield '}';
}
