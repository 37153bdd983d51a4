// Commands that show, write and check the last answer's derivation.
import { extname } from 'node:path';
import { printable, quote } from '../../logic/atom.js';
import { walk, type Derivation } from '../../logic/derivation.js';
import { showEntry } from '../../logic/goal.js';
import type { Table } from '../../logic/method.js';
import { divide, showWeight } from '../../logic/weight.js';
import { wrap } from '../../logic/width.js';
import { counted, few } from '../../logic/words.js';
import { encodeGraph } from '../../network/encode.js';
import { bipoleLines, Language } from '../../proof/bipoles.js';
import { proofToDot } from '../../proof/dot.js';
import { arithmeticOf, symbolsOf } from '../../proof/formula.js';
import { proofToJson, type Subject } from '../../proof/json.js';
import { proofToLatex } from '../../proof/latex.js';
import { firstBadInference } from '../../proof/mall-check.js';
import { expandToMall, sketchOfMall } from '../../proof/mall.js';
import { Malformed, recheck } from '../../proof/recheck.js';
import { sketchOf, type Sketch, type Titled } from '../../proof/sketch.js';
import { drawProof } from '../../proof/text.js';
import { refuse, type Source, type Span } from '../../syntax/diagnostic.js';
import type { Context, Results } from '../context.js';
import { findFile, pathFrom, readSource } from '../load/files.js';
import { writeAtomically } from '../load/write.js';
import { needGraph } from '../query/acyclic.js';
import { fileOf, info, needArgument, optionsOf, partsOf, type Call } from './call.js';
import { lastDerivations, type Shown } from './unfolding.js';

/** The steps that each form takes unasked, and at most. */
const STEPS = {
  proof: 40,
  formula: 200,
  mall: 20,
  asked: 2000,
  '.tex': 2000,
  '.dot': 5000,
  '.json': 200_000,
};
const MOST_MALL_STEPS = 300;
/** MALL spells every method out, and passes over them one at a time. */
const MOST_MALL_ATOMS = 20_000;

function cutNote({ depth, open }: Shown, command: string): string[] {
  if (open === 0) return [];
  return [
    `% cut at depth ${depth}; what is cut keeps its true weight. Deeper: ${command}depth=${depth + 2}).`,
  ];
}

function mallSketches(
  proofs: readonly Titled<Derivation>[],
  most: number,
  at: Span,
): Titled<Sketch>[] {
  const { tables } = proofs[0].root.sequent;
  const size = (table: Table): number => {
    const { head, body } = table.method(0);
    return table.size * [...head, ...body].reduce((sum, { copies }) => sum + copies, 0);
  };
  const atoms = tables.reduce((sum, table) => sum + size(table), 0);
  if (atoms > MOST_MALL_ATOMS) {
    refuse(
      `MALL spells out every method, and this program has ${counted(atoms, 'atom')} in them; the limit is ${counted(MOST_MALL_ATOMS, 'atom')}`,
      at,
    );
  }
  const language = new Language();
  return proofs.map(({ title, root }) => {
    const proof = expandToMall(root, language);
    if (firstBadInference(proof)) throw new Error('a MALL proof did not verify');
    return { title, root: sketchOfMall(proof, language, most) };
  });
}

export async function* proof(context: Context, call: Call): Results {
  const { depth, mall } = optionsOf(partsOf(call.argument), ['depth', 'mall']);
  const steps = mall ? (depth ? MOST_MALL_STEPS : STEPS.mall) : depth ? STEPS.asked : STEPS.proof;
  const shown = await context.drive(lastDerivations(context.state, call.at, { depth, steps }));
  const sketches = mall
    ? mallSketches(shown.proofs, 16, call.at)
    : shown.proofs.map(({ title, root }) => ({ title, root: sketchOf(root, 8) }));
  const lines = sketches.flatMap(({ title, root }, at) => [
    ...(at > 0 ? [''] : []),
    ...(title === null ? [] : [`% ${title}`]),
    ...drawProof(root, context.columns),
  ]);
  if (shown.ratio) lines.push('', ratioOf(shown));
  if (mall) {
    const count = sketches.reduce(
      (sum, { root }) => sum + [...walk(root)].filter(([{ rule }]) => rule).length,
      0,
    );
    lines.push(`% ${counted(count, 'inference')} of MALL with mix, each verified.`);
    lines.push('% ⟦t⟧ is the formula of table t, as in listing(bipoles); ⟦t:2…⟧ from method 2 on.');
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

export async function* formula(context: Context, call: Call): Results {
  const { state, columns } = context;
  const { depth } = optionsOf(partsOf(call.argument), ['depth']);
  const shown = await context.drive(
    lastDerivations(state, call.at, { depth, steps: depth ? STEPS.asked : STEPS.formula }),
  );
  const network = shown.subject === 'program' && state.needProgram().network !== null;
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

export async function* exportProof(context: Context, call: Call): Results {
  const [first, ...rest] = partsOf(needArgument(call));
  const { name, at } = fileOf(first);
  const { depth, mall, overwrite = false } = optionsOf(rest, ['depth', 'mall', 'overwrite']);
  const ending = extname(name).toLowerCase();
  if (ending !== '.tex' && ending !== '.dot' && ending !== '.json') {
    refuse('export goes by the ending, which must be .tex, .dot or .json', at);
  }
  if (mall && ending === '.json') refuse('a MALL proof can be exported as .tex or .dot', at);
  const command = `export(${quote(name)}, ${mall ? 'mall, ' : ''}`;
  const steps = mall ? MOST_MALL_STEPS : STEPS[ending];
  const shown = await context.drive(
    lastDerivations(context.state, call.at, { depth, steps, command }),
  );
  const { proofs, subject, open } = shown;
  const sketches = (): Titled<Sketch>[] =>
    mall
      ? mallSketches(proofs, 40, call.at)
      : proofs.map(({ title, root }) => ({ title, root: sketchOf(root, 40) }));
  const legend = (): string[] =>
    proofs[0].root.sequent.tables.flatMap((table) => bipoleLines(table));
  const lines =
    ending === '.json'
      ? proofToJson(proofs, subject)
      : ending === '.dot'
        ? proofToDot(sketches())
        : proofToLatex(sketches(), mall ? legend() : []);
  const path = pathFrom(context.origin.folder, name);
  const retry = `${command}${depth ? `depth=${depth}, ` : ''}overwrite).`;
  await context.drive(writeAtomically({ path, overwrite, retry, at }, lines));
  yield info(
    `wrote ${printable(path)}${open > 0 ? `, with ${counted(open, 'branch', 'branches')} left open at the cut` : ''}`,
  );
}

function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const { message } = error as Error;
    const offset = Number(
      /position (\d+)/.exec(message)?.[1] ??
        (message.includes('end of JSON') ? source.text.length : 0),
    );
    return refuse(
      `this is not JSON: ${message.replace(/( in JSON)? at position.*|, (\.\.\.)?"[^]*/, '')}`,
      { source, offset },
    );
  }
}

export async function* check(context: Context, call: Call): Results {
  const { state, origin } = context;
  const { tables } = state.needProgram(call.at);
  const named = fileOf(needArgument(call));
  const source = readSource(findFile(named, origin.folder), named.at);
  const tablesOf = (subject: Subject): readonly Table[] =>
    subject === 'graph' ? encodeGraph(needGraph(state, call.at)).tables : tables;
  const verdicts = await context
    .drive(recheck(parseJson(source), tablesOf))
    .catch((error: unknown) => {
      if (error instanceof Malformed)
        refuse(`cannot check this file: ${error.message}`, { source, offset: 0 });
      throw error;
    });
  const lines: string[] = [];
  for (const [index, verdict] of verdicts.entries()) {
    if (!verdict.valid) {
      const which = index > 0 ? ` of derivation ${index + 1}` : '';
      return yield {
        kind: 'failure',
        reason: printable(`step ${verdict.step}${which} is wrong: ${verdict.condition}`),
      };
    }
    const sequent = printable(
      `${showWeight(verdict.weight)} :: ${few(verdict.goal.map(showEntry), 6)}`,
    );
    const steps = `${counted(verdict.steps, 'step obeys', 'steps obey')} the rules`;
    if (verdict.open === 0)
      lines.push(`proved: ${sequent}`, `  ${steps}, and no branch is missing`);
    else
      lines.push(
        `open: ${sequent}`,
        `  ${steps}, but ${counted(verdict.open, 'branch was', 'branches were')} cut, and stay open`,
      );
  }
  yield { kind: 'check', text: lines.join('\n') };
}
