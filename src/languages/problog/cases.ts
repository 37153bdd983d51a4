// Reads a ProbLog program's examples from a CSV file whose headings are atoms.
import { observablesIn } from '../../problog/compile.js';
import { Examples } from '../../problog/examples.js';
import type { Model } from '../../problog/model.js';
import { indicatorOf, showGoalTerm } from '../../problog/operators.js';
import { readSentence } from '../../problog/syntax.js';
import type { Context, LearnRequest, Results } from '../../query/context.js';
import { MISSING, openCases, type CaseVariables } from '../../query/read-cases.js';
import { info } from '../../commands/command.js';
import { Refusal, refuse } from '../../syntax/diagnostic.js';
import { isGround } from '../../terms/summary.js';
import type { Term } from '../../terms/term.js';

const VALUES = ['true', 'false'];
/** What is left of `edge(a,b)` once a comma has cut it. */
const CUT_ATOM = /^\s*[a-z]\w*\([^)]*$/;
const QUOTE_IT = 'a heading with a comma needs double quotes, as in "edge(a,b)"';

/** The ground atom of the program that a heading spells, in its own letter case or else in lower case. */
function atomIn(heading: string, model: Model): Term | undefined {
  for (const text of new Set([heading, heading.toLowerCase()])) {
    try {
      const { term } = readSentence({ text }, 0, text.length);
      if (isGround(term) && model.definitions.has(indicatorOf(term))) return term;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return undefined;
}

export async function* examplesInCsv(
  context: Context,
  model: Model,
  { path, at }: LearnRequest,
): Results<Examples> {
  // A program may have endless atoms, so `all` has a few for suggestions, and grows by those that are found.
  const known = new Examples();
  const all: CaseVariables['all'][number][] = [];
  const numberOf = (atom: Term): number => {
    const number = known.numberOf(atom);
    all[number] ??= { name: showGoalTerm(atom), values: VALUES };
    return number;
  };
  (await context.drive(observablesIn(model, at))).forEach(numberOf);
  let wasCut = false;
  const find = (heading: string): number | undefined => {
    const atom = /^\s*['a-z]/i.test(heading) ? atomIn(heading, model) : undefined;
    wasCut ||= CUT_ATOM.test(heading);
    return atom === undefined ? undefined : numberOf(atom);
  };
  let reader;
  try {
    reader = yield* openCases(context, { all, noun: 'atom', find }, path, at);
  } catch (error) {
    if (wasCut && error instanceof Refusal && /^no row/.test(error.diagnostics[0].message))
      refuse(`no row near the top of ${path} names an atom; ${QUOTE_IT}`, at);
    throw error;
  }
  const { file, header } = reader;
  const cut = header.cells.findIndex((it) => CUT_ATOM.test(it));
  if (cut >= 0) refuse(QUOTE_IT, file.spanOf(header, cut));
  const examples = new Examples();
  const atoms = reader.nodes.map((number) => examples.numberOf(known.atoms[number]));
  for await (const { rows, values, errors } of reader.batches()) {
    for (const error of errors.values()) throw error;
    rows.forEach((row, place) => {
      const literals = atoms.flatMap((atom, column) => {
        const value = values[place * atoms.length + column];
        return value === MISSING ? [] : 2 * atom + value;
      });
      examples.add(literals, () => file.spanOf(row));
    });
    await context.breathe(file.fraction);
  }
  yield* reader.warnings();
  if (reader.remarks() !== '') yield info(`read ${path}${reader.remarks()}`);
  return examples;
}
