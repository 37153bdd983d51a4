// Writes derivations as LaTeX.
import { mapTree, wrapConclusion, type TextTree, type Titled } from './text-tree.js';

/** Only packages that every LaTeX has. */
const ARTICLE = String.raw`\documentclass{article}
\usepackage[landscape,margin=12mm]{geometry}
\usepackage{graphicx}
\pagestyle{empty}`;

/** Text is set in the typewriter font, which has all of ASCII. */
export const MACROS = String.raw`\setlength{\parindent}{0pt}
\newsavebox{\figurebox}
\newlength{\steplength}
% \step{rule}{premises}{conclusion}. With [\phantom], only the conclusion shows.
\newcommand{\step}[4][]{\hbox{\setbox0\hbox{#1{#3}}\setbox2\hbox{#4}\setbox4\hbox{\,\small#2}%
  \steplength=\ifdim\wd0>\wd2 \wd0\else\wd2\fi
  \vbox{\offinterlineskip\hbox to\steplength{\hss\box0\hss}\kern2pt
    \hbox{\setbox6\hbox{\vrule width\steplength height.4pt depth0pt\smash{\lower2pt\box4}}#1{\box6}}\kern2pt
    \hbox to\steplength{\hss\box2\hss}}}}
\newcommand{\sequent}[1]{{\ttfamily\begin{tabular}[b]{@{}c@{}}#1\end{tabular}}}
\newcommand{\elsewhere}[2]{\begin{tabular}[b]{@{}c@{}}#1\\#2\end{tabular}}
\newcommand{\parr}{\raisebox{\depth}{\rotatebox{180}{\textrm{\&}}}}
% A character that pdfLaTeX has no glyph for is shown as its code point.
\ifdefined\Umathchar\newcommand{\unicode}[1]{\symbol{"#1}}\else\newcommand{\unicode}[1]{<U+#1>}\fi
\newcommand{\derivation}[1]{\sbox{\figurebox}{#1}%
  \ifdim\wd\figurebox>\linewidth\sbox{\figurebox}{\resizebox{\linewidth}{!}{\usebox{\figurebox}}}\fi
  \ifdim\ht\figurebox>.9\textheight\sbox{\figurebox}{\resizebox{!}{.9\textheight}{\usebox{\figurebox}}}\fi
  \par\nopagebreak\medskip\centerline{\usebox{\figurebox}}\bigskip}`;

const SYMBOLS: Readonly<Record<string, string>> = {
  ' ': '\\ ',
  '…': '$\\ldots$',
  '·': '$\\cdot$',
  '⊢': '$\\vdash$',
  '⊗': '$\\otimes$',
  '⊕': '$\\oplus$',
  '⅋': '\\parr{}',
  '⊥': '$^\\bot$',
  '⟦': '$[\\![$',
  '⟧': '$]\\!]$',
  '₁': '$_1$',
  '₂': '$_2$',
};

const ACCENTS: Readonly<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030c': 'v',
  '\u0327': 'c',
};

/** Escapes text, so that nothing in it is markup. */
export function escapeLatex(text: string): string {
  return text.replace(/[^A-Za-z0-9.,:;=()|/+'-]/gu, (character) => {
    const code = character.codePointAt(0)!;
    if (Object.hasOwn(SYMBOLS, character)) return SYMBOLS[character];
    if (code < 127) return `{\\symbol{${code}}}`;
    const [letter, accent, ...more] = character.normalize('NFD');
    if (/[A-Za-z]/.test(letter) && accent in ACCENTS && more.length === 0)
      return `\\${ACCENTS[accent]}{${letter}}`;
    return `\\unicode{${code.toString(16).toUpperCase().padStart(4, '0')}}`;
  });
}

/** A figure is split where it would grow past this many characters across, or lines down. */
const WIDEST = 230;
const TALLEST = 56;
const LINE = 64;

interface Figure {
  readonly source: string;
  readonly conclusion: string;
  readonly width: number;
  readonly height: number;
  /** The conclusion's own size. */
  readonly base: { readonly width: number; readonly height: number };
}

/** The lines of a whole document. A large proof is split into figures that refer to one another. */
export function* proofToLatex(
  proofs: readonly Titled<TextTree>[],
  legend: readonly string[] = [],
): Generator<string> {
  yield* [ARTICLE, MACROS, '\\begin{document}'];
  let named = 0;
  for (const { title, root } of proofs) {
    const detached: string[] = [];
    const detach = (figure: Figure): Figure => {
      const name = `$\\mathcal{D}_{${++named}}$`;
      detached.push(`${name}:\n\\derivation{${figure.source}}`);
      return { ...figure, ...figure.base, source: `\\elsewhere{${name}}{${figure.conclusion}}` };
    };
    const whole = mapTree(root, (node, above: Figure[]) => figureOf(node, above, detach));
    if (title !== null) yield `\\texttt{${escapeLatex(title.slice(0, 130))}}`;
    yield `\\derivation{${whole.source}}`;
    yield* detached.reverse();
  }
  for (const line of legend) yield `{\\raggedright\\small\\ttfamily ${escapeLatex(line)}\\par}`;
  yield '\\end{document}';
}

function figureOf(node: TextTree, above: Figure[], detach: (figure: Figure) => Figure): Figure {
  const { lines, conclusion } = conclusionOf(node, LINE);
  const base = { width: Math.max(...lines.map((line) => line.length)), height: lines.length + 1 };
  if (node.rule === null)
    return { ...base, base, conclusion, source: `\\elsewhere{$\\vdots$}{${conclusion}}` };
  const across = (): number => above.reduce((sum, { width }) => sum + width + 3, 0);
  for (const figure of above.toSorted((a, b) => b.width - a.width)) {
    const crowded = across() > WIDEST && figure.width > figure.base.width;
    if (crowded || figure.height > TALLEST) above[above.indexOf(figure)] = detach(figure);
  }
  const premises = above.map((figure) => figure.source).join('\\quad%\n');
  return {
    source: `\\step{${labelOf(node)}}{%\n${premises}}{%\n${conclusion}}`,
    conclusion,
    base,
    width: Math.max(base.width, across()) + node.rule.length + node.subject.length,
    height: base.height + Math.max(0, ...above.map((figure) => figure.height)),
  };
}

export function conclusionOf(
  node: TextTree,
  columns: number,
): { lines: string[]; conclusion: string } {
  const lines = wrapConclusion(node, columns).map((line) =>
    line.length > 150 ? `${line.slice(0, 150)}…` : line,
  );
  const conclusion = `\\sequent{${lines.map((line) => `{${escapeLatex(line)}}`).join('\\\\')}}`;
  return { lines, conclusion };
}

export function labelOf(node: TextTree): string {
  const rule =
    node.rule === 'exp^mix'
      ? '\\textsf{exp}$^{\\mathsf{mix}}$'
      : `\\textsf{${escapeLatex(node.rule ?? '')}}`;
  return node.subject ? `${rule} \\texttt{${escapeLatex(node.subject.slice(0, 40))}}` : rule;
}
