// Writes the last derivation, or search tree, to a file.
import { extname } from 'node:path';
import { printable, quote } from '../terms/atom.js';
import { fileOf, pathFrom } from '../program/files.js';
import { writeAtomically } from '../program/write.js';
import { proofToBeamer } from '../proof/beamer.js';
import { bipoleLines } from '../proof/bipoles.js';
import { proofToDot } from '../proof/dot.js';
import { proofToJson, type StoredChange } from '../proof/json.js';
import { proofToLatex } from '../proof/latex.js';
import {
  fitsLatex,
  pictureOf,
  treeToDot,
  treeToLatex,
  treeToSvg,
} from '../proof/search-tree-files.js';
import { proofToSvg } from '../proof/svg.js';
import type { TextTree, Titled } from '../proof/text-tree.js';
import type { Context, Results } from '../query/context.js';
import type { Given } from '../query/query.js';
import { refuse } from '../syntax/diagnostic.js';
import { partsOf } from '../syntax/question.js';
import { counted } from '../text/words.js';
import { needArgument, optionsOf } from './arguments.js';
import { fileThen } from './candidates.js';
import { info, type Call, type Command } from './command.js';
import { MOST_MALL_STEPS, textTreesOf } from './text-trees.js';
import { lastDerivations } from './unfolding.js';

export const EXPORT: readonly Command[] = [
  {
    name: 'export',
    group: 'Proofs',
    forms: [
      ['export(file)', 'Write the derivation, or the tree, as .tex, .svg, .dot or .json.'],
      [
        'export(file, options)',
        'Options are depth=n, overwrite, mall, and frames (beamer slides, for .tex).',
      ],
    ],
    example: "export('wet.json', depth=6).",
    complete: fileThen('overwrite', 'mall', 'frames', 'depth='),
    run: exportProof,
  },
];

/** The most steps that may be exported, by file extension. */
const STEPS = { '.tex': 2000, '.svg': 2000, '.dot': 5000, '.json': 200_000 };

/** With more steps, a slide cannot be read. */
const MOST_FRAMES = 60;

async function* exportProof(context: Context, call: Call): Results {
  const [first, ...rest] = partsOf(needArgument(call));
  const { name, at } = fileOf(first);
  const {
    depth,
    mall,
    frames,
    overwrite = false,
  } = optionsOf(rest, ['depth', 'mall', 'frames', 'overwrite']);
  const ending = extname(name).toLowerCase();
  if (ending !== '.tex' && ending !== '.svg' && ending !== '.dot' && ending !== '.json') {
    refuse('export goes by the ending, which must be .tex, .svg, .dot or .json', at);
  }
  const path = pathFrom(context.origin.folder, name);
  const tree = context.state.last?.tree;
  if (tree) {
    if (depth || mall || frames)
      refuse('a tree is written as it was drawn, so the only option is overwrite', at);
    if (ending === '.tex' && !fitsLatex(pictureOf(tree)))
      refuse('this tree is too large for LaTeX; draw it to a smaller depth, or use .svg', at);
    const write = { '.svg': treeToSvg, '.tex': treeToLatex, '.dot': treeToDot };
    const lines = ending === '.json' ? [JSON.stringify(tree)] : write[ending](tree);
    const retry = `export(${quote(name)}, overwrite).`;
    await context.drive(writeAtomically({ path, overwrite, retry, at }, lines));
    return yield info(`wrote ${printable(path)}`);
  }
  if (mall && ending === '.json') refuse('a MALL proof can be exported as .tex, .svg or .dot', at);
  if (frames && ending !== '.tex')
    refuse('frames are beamer slides, so they need the ending .tex', at);
  const command = `export(${quote(name)}, ${mall ? 'mall, ' : ''}${frames ? 'frames, ' : ''}`;
  const steps = frames ? MOST_FRAMES : mall ? MOST_MALL_STEPS : STEPS[ending];
  const shown = await context.drive(
    lastDerivations(context.state, call.at, { depth, steps, command }),
  );
  const { proofs, subject, open } = shown;
  const trees = (): Titled<TextTree>[] => textTreesOf(proofs, mall, 40, call.at);
  const legend = (): string[] =>
    proofs[0].root.sequent.tables.flatMap((table) => bipoleLines(table));
  const lines = {
    '.json': () => proofToJson(proofs, subject, changesIn(context.state.last?.given)),
    '.dot': () => proofToDot(trees()),
    '.svg': () => proofToSvg(trees()),
    '.tex': () => (frames ? proofToBeamer(trees()) : proofToLatex(trees(), mall ? legend() : [])),
  }[ending]();
  const retry = `${command}${depth ? `depth=${depth}, ` : ''}overwrite).`;
  await context.drive(writeAtomically({ path, overwrite, retry, at }, lines));
  yield info(
    `wrote ${printable(path)}${open > 0 ? `, with ${counted(open, 'branch', 'branches')} left open at the cut` : ''}`,
  );
}

function changesIn(given: Given | undefined): StoredChange[] {
  return [...(given?.findings ?? [])].flatMap(([id, finding]): StoredChange[] => {
    const { name: node, values } = given!.base.nodes[id];
    if (finding.kind === 'seen') return [];
    return [
      finding.kind === 'do'
        ? { node, do: values[finding.value] }
        : { node, likely: finding.weights },
    ];
  });
}
