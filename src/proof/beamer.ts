// A derivation as slides, in which it grows from the root a step at a time.
import { walk } from '../logic/derivation.js';
import { clip } from '../text/width.js';
import { conclusionOf, escapeLatex, labelOf, MACROS } from './latex.js';
import { mapTree, type TextTree, type Titled } from './text-tree.js';

const COLUMNS = 36;

/**
 * The figure with its first `shown` steps. The rest is invisible but keeps its space, so that
 * nothing moves between slides.
 */
function grown(root: TextTree, steps: readonly TextTree[], shown: number): string {
  return mapTree(root, (node, above: string[]) => {
    const { conclusion } = conclusionOf(node, COLUMNS);
    if (node.rule === null) return `\\elsewhere{$\\vdots$}{${conclusion}}`;
    const place = steps.indexOf(node);
    const label = place === shown - 1 ? `\\alert{${labelOf(node)}}` : labelOf(node);
    return `\\step${place < shown ? '' : '[\\phantom]'}{${label}}{%\n${above.join('\\quad%\n')}}{%\n${conclusion}}`;
  });
}

export function* proofToBeamer(proofs: readonly Titled<TextTree>[]): Generator<string> {
  yield '\\documentclass[aspectratio=169]{beamer}\n\\setbeamertemplate{navigation symbols}{}\n\\setbeamersize{text margin left=3mm,text margin right=3mm}';
  yield MACROS.replaceAll('.9\\textheight', '.72\\textheight');
  yield '\\begin{document}';
  for (const { title, root } of proofs) {
    const steps = [...walk(root)].flatMap(([node]) => (node.rule === null ? [] : [node]));
    for (let shown = 0; shown <= steps.length; shown++) {
      const step = shown > 0 ? steps[shown - 1] : null;
      const detail = escapeLatex(clip(step?.detail || title || ' ', 100));
      yield `\\begin{frame}[b]{${step ? labelOf(step) : 'The goal'}}{\\ttfamily ${detail}\\strut}`;
      yield `\\derivation{${grown(root, steps, shown)}}\n\\end{frame}`;
    }
  }
  yield '\\end{document}';
}
