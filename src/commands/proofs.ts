// Commands that show the last answer's derivation.
import { walk } from '../logic/derivation.js';
import { isFirstOrder, REUSABLE } from '../logic/method.js';
import { known } from '../util/task.js';
import { divide, showWeight } from '../logic/weight.js';
import { needProgram } from '../program/program.js';
import { arithmeticOf, symbolsOf } from '../proof/formula.js';
import { drawProof } from '../proof/text.js';
import type { Context, Results } from '../query/context.js';
import { drawFailure, mostShown } from '../query/drawing.js';
import { partsOf } from '../syntax/question.js';
import { wrap } from '../text/width.js';
import { counted } from '../text/words.js';
import { optionsOf } from './arguments.js';
import type { Call, Command } from './command.js';
import { MOST_MALL_STEPS, textTreesOf } from './text-trees.js';
import { lastDerivations, type Shown } from './unfolding.js';

export const PROOFS: readonly Command[] = [
  {
    name: 'proof',
    group: 'Proofs',
    forms: [
      ['proof', "Draw the last answer's derivation, or the attempt that got furthest."],
      ['proof(depth=n)', 'The same, cut at this depth.'],
      ['proof(mall)', 'Expand it into the sequent calculus MALL with mix, and verify that.'],
    ],
    example: 'proof(depth=3).',
    complete: (word) => word.keywords(['mall', 'depth=']),
    run: proof,
  },
  {
    name: 'formula',
    group: 'Proofs',
    forms: [
      ['formula', 'Show the last answer as arithmetic, and as probabilities.'],
      ['formula(depth=n)', 'The same, cut at this depth.'],
    ],
    example: 'formula.',
    complete: (word) => word.keywords(['depth=']),
    run: formula,
  },
];

/** The most steps shown by default, and (`asked`) when a depth is given. */
const STEPS = { proof: 40, formula: 200, mall: 20, asked: 2000 };

function cutNote({ depth, open }: Shown, command: string): string[] {
  if (open === 0) return [];
  return [
    `% cut at depth ${depth}; what is cut keeps its true weight. Deeper: ${command}depth=${depth + 2}).`,
  ];
}

async function* proof(context: Context, call: Call): Results {
  const { depth, mall } = optionsOf(partsOf(call.argument), ['depth', 'mall']);
  const last = context.state.last;
  const attempts = last?.attempts ? await context.drive(last.attempts()) : [];
  if (last?.attempts) context.state.last = { ...last, attempts: () => known(attempts) };
  const failed = attempts.find(({ found }) => !found);
  if (failed) return yield { kind: 'proof', text: drawFailure(failed, context.columns).join('\n') };
  const steps = mall ? (depth ? MOST_MALL_STEPS : STEPS.mall) : depth ? STEPS.asked : STEPS.proof;
  const shown = await context.drive(lastDerivations(context.state, call.at, { depth, steps }));
  const { tables } = shown.proofs[0].root.sequent;
  const trees = textTreesOf(shown.proofs, mall, mall ? 16 : mostShown(tables), call.at);
  const lines = trees.flatMap(({ title, root }, at) => [
    ...(at > 0 ? [''] : []),
    ...(title === null ? [] : [`% ${title}`]),
    ...drawProof(root, context.columns),
  ]);
  if (!mall && tables.some(({ reusable }) => reusable))
    lines.push(`% ${REUSABLE} stands for the reusable tables.`);
  if (shown.ratio) lines.push('', ratioOf(shown));
  if (mall) {
    const count = trees.reduce(
      (sum, { root }) => sum + [...walk(root)].filter(([{ rule }]) => rule).length,
      0,
    );
    lines.push(`% ${counted(count, 'inference')} of MALL with mix, each verified.`);
    if (isFirstOrder(tables))
      lines.push('% A table is the ⊕ of the instances used; copy and drop are the rules of ?.');
    lines.push('% ⟦t⟧ is table t, as in listing(bipoles); ⟦t:2…⟧ is t from its second method.');
  }
  yield {
    kind: 'proof',
    text: [...lines, ...cutNote(shown, mall ? 'proof(mall, ' : 'proof(')].join('\n'),
  };
}

function ratioOf({ proofs }: Shown): string {
  const [joint, total] = proofs.map(({ root }) => root.weight);
  return `${showWeight(divide(joint, total))} = ${showWeight(joint)} / ${showWeight(total)}`;
}

async function* formula(context: Context, call: Call): Results {
  const { state, columns } = context;
  const { depth } = optionsOf(partsOf(call.argument), ['depth']);
  const shown = await context.drive(
    lastDerivations(state, call.at, { depth, steps: depth ? STEPS.asked : STEPS.formula }),
  );
  const network = shown.subject === 'program' && needProgram(state.program).network !== null;
  const lines = shown.proofs.flatMap(({ title, root }) => {
    const equation = (text: string, gap: RegExp): string[] =>
      wrap(text, columns - 4, gap).map((line, at) => (at === 0 ? '  = ' : '    ') + line);
    return [
      ...(title === null ? [] : [`% ${title}`]),
      showWeight(root.weight),
      ...equation(arithmeticOf(root), / (?=[×+] )/),
      ...equation(symbolsOf(root, network), / (?=[×+] )/),
    ];
  });
  yield {
    kind: 'formula',
    text: [...lines, ...(shown.ratio ? [ratioOf(shown)] : []), ...cutNote(shown, 'formula(')].join(
      '\n',
    ),
  };
}
