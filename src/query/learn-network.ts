// Fits a network's tables to a CSV file of cases. It is loaded only then.
import { conflictIn } from '../inference/blame.js';
import { Cases } from '../learning/cases.js';
import type { Rows } from '../learning/em.js';
import { BadCase, Expecter } from '../learning/expect.js';
import { weight } from '../logic/weight.js';
import {
  cellsOf,
  rowsSumToOne,
  showCell,
  weightIn,
  type Cells,
  type Network,
} from '../network/network.js';
import type { LearnedResult } from '../results/learned.js';
import { diagnostic, Refusal, refuse, type Diagnostic, type Span } from '../syntax/diagnostic.js';
import { printable, showName } from '../terms/atom.js';
import { counted, few } from '../text/words.js';
import type { Context, LearnRequest, Results } from './context.js';
import { showEvidence } from './events.js';
import { ifFeasible } from './impossible.js';
import { learnWeights } from './learn.js';
import { MISSING, openCases, variablesOf, type CaseReader } from './read-cases.js';

export interface LearnedNetwork {
  /** For each node whose table has changed. */
  readonly cells: ReadonlyMap<number, Cells>;
  readonly result: LearnedResult;
  /** What there is to say of the file, as the end of a line. */
  readonly remarks: string;
}

const MOST_ERRORS = 5;

/** It changes nothing: the caller puts the cells in place. */
export async function* learnNetwork(
  context: Context,
  network: Network,
  { path, prior, at }: LearnRequest,
): Results<LearnedNetwork> {
  checkLearnable(network, at);
  const reader = yield* openCases(context, variablesOf(network), path, at);
  const cases = await readAll(context, network, reader);
  yield* reader.warnings();
  if (cases.size === 0) refuse(`${printable(path)} has a header, and no cases`, at);
  const { offsets, surprises } = cases;
  const expecter = new Expecter(cases, context.state.resources);
  const { start } = expecter;
  const cellIn = (row: number, value: number): number =>
    start[row].byteOffset / start[row].BYTES_PER_ELEMENT + value;
  const nameOf = (cell: number, withValue: boolean): string => {
    const id = offsets.findLastIndex((first) => first <= cell);
    return showCell(
      network,
      id,
      cell - offsets[id],
      withValue ? undefined : showName(network.nodes[id].name),
    );
  };
  const { rows, result } = await learnWeights(context, {
    start,
    expect: (weights) => expecter.expect(weights),
    cases: cases.size,
    prior,
    isComplete: cases.parts.size === 0,
    nameOfWeight: (row, value) => nameOf(cellIn(row, value), true),
    nameOfRow: (row) => nameOf(cellIn(row, 0), false),
  }).catch(async (error: unknown) => {
    throw error instanceof BadCase ? await refusalOf(context, network, reader, error) : error;
  });
  if (surprises.count > 0)
    yield diagnostic(
      'warning',
      `${nameOf(surprises.cell, true)} had weight 0, but this case has it, and is counted${surprises.count > 1 ? `; ${counted(surprises.count, 'case')} in all use a weight that was 0` : ''}`,
      await spanOfLine(context, reader, surprises.line),
    );
  const seen = new Set(reader.nodes);
  const hidden = [...network.nodes.keys()].filter((id) => !seen.has(id));
  const names = (ids: number[]): string =>
    few(
      ids.map((id) => showName(network.nodes[id].name)),
      4,
    );
  const stuck = hidden.filter(
    (id) => network.children[id].some((it) => seen.has(it)) && isIgnored(network, id),
  );
  if (stuck.length > 0)
    yield diagnostic(
      'warning',
      `EM cannot tell the values of ${names(stuck)} apart, since no child's table depends on them; set a weight that does, and learn again`,
    );
  const remarks = hidden.length > 0 ? `; there is no column for ${names(hidden)}` : '';
  return { cells: changedCells(network, start, rows), result, remarks: remarks + reader.remarks() };
}

function checkLearnable({ nodes, fixed }: Network, at: Span): void {
  if (fixed.size > 0)
    refuse('learn needs a Bayesian network, and this one has Markov factors as helpers', at);
  const odd = nodes.find(({ cells, values }) => !rowsSumToOne(cells, values.length, 1e-6));
  if (odd) refuse(`learn needs rows that sum to 1, and one of ${showName(odd.name)} does not`, at);
}

/** Whether each child's table is the same for all of a node's values. EM never leaves such a start. */
function isIgnored(network: Network, id: number): boolean {
  const { length } = network.domains[id];
  const ignores = (child: number): boolean => {
    const [{ weights }, stride] = [network.nodes[child].cells, network.strideOf(child, id)];
    return weights.every(
      (it, at) => it === weights[at - (Math.floor(at / stride) % length) * stride],
    );
  };
  return length > 1 && network.children[id].every(ignores);
}

/** Any row that cannot be read stops the learning, since leaving it out would bias the weights. */
async function readAll(context: Context, network: Network, reader: CaseReader): Promise<Cases> {
  context.stage = 'reading';
  const cases = new Cases(network);
  const { nodes } = reader;
  const own = new Int32Array(network.nodes.length).fill(MISSING);
  const shown: Diagnostic[] = [];
  let bad = 0;
  for await (const { rows, values, errors } of reader.batches()) {
    await context.breathe(reader.file.fraction);
    for (const error of errors.values()) if (++bad <= MOST_ERRORS) shown.push(...error.diagnostics);
    for (let row = 0, next = 0; row < rows.length && bad === 0; row++) {
      for (let column = 0; column < nodes.length; column++) own[nodes[column]] = values[next++];
      cases.add(own, rows[row].line);
    }
  }
  if (bad > 1)
    shown.push(
      diagnostic('error', `${counted(bad, 'row')} cannot be read, so nothing was learned`),
    );
  if (bad > 0) throw new Refusal(shown);
  return cases;
}

/** Rows are not kept, so the file is read again. */
async function spanOfLine(context: Context, reader: CaseReader, line: number): Promise<Span> {
  let found = { raw: '', line };
  // To the end, so that the reader's remarks are of the whole file.
  for await (const { rows } of reader.batches()) {
    await context.breathe(reader.file.fraction);
    found = rows.find((it) => it.line === line) ?? found;
  }
  return reader.file.spanOf(found);
}

async function refusalOf(
  context: Context,
  network: Network,
  reader: CaseReader,
  { why, line, evidence }: BadCase,
): Promise<Refusal> {
  let message = 'this case leaves too much unobserved for exact inference';
  if (why === 'impossible') {
    const search = conflictIn(context.state.engineFor(network), evidence);
    const parts = showEvidence(network, (await context.drive(ifFeasible(search))) ?? evidence);
    const verb = parts.length === 1 ? 'can never hold' : 'cannot hold together';
    message = `this case is impossible under the present weights: ${few(parts, 12)} ${verb}. Correct it, or set a weight above 0`;
  }
  return new Refusal([diagnostic('error', message, await spanOfLine(context, reader, line))]);
}

function changedCells({ nodes }: Network, start: Rows, rows: Rows): Map<number, Cells> {
  const changed = new Map<number, Cells>();
  let next = 0;
  nodes.forEach(({ cells, values: { length: width } }, id) => {
    const first = next;
    next += cells.weights.length / width;
    const own = rows.slice(first, next);
    const isKept = own.map((row, at) => row.every((it, value) => it === start[first + at][value]));
    if (isKept.every(Boolean)) return;
    // A row that is kept may have weights that are too small for EM's doubles.
    const weights = Array.from(cells.weights, (_, cell) => {
      const row = Math.floor(cell / width);
      return isKept[row] ? weightIn(cells, cell) : weight(own[row][cell % width]);
    });
    changed.set(id, cellsOf(weights));
  });
  return changed;
}
