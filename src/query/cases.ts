// Answers the same question for each row of a CSV file. It is loaded only then.
import { CsvFile, type CsvRow } from '../formats/csv.js';
import { TooLarge } from '../inference/plan.js';
import { Repeater } from '../inference/repeat.js';
import { printable, showName, spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { toNumber } from '../logic/weight.js';
import { encodeFindings, seen, type Findings } from '../network/findings.js';
import type { Evidence, Network } from '../network/network.js';
import type { AtomicFile } from '../program/write.js';
import { diagnostic, Refusal, refuse, type Span } from '../syntax/diagnostic.js';
import { composed } from '../syntax/read-name.js';
import { didYouMean, nearest } from '../syntax/suggest.js';
import { counted, few } from '../text/words.js';
import type { Context, Results } from './context.js';
import { givenOf } from './given.js';
import { refuseImpossible } from './impossible.js';
import { ignoringCase, networkNames } from './names.js';

export interface CasesQuery {
  readonly network: Network;
  readonly standing: Findings;
  readonly targets: readonly number[];
  readonly path: string;
  readonly at: Span;
}

const UNOBSERVED = /^(|\?|\*|n\/?a)$/i;

/** Reads the cells of a file as the values of a network's nodes. */
class Columns {
  /** Per column that is a node: its place, the node, and the values of the spellings met so far. */
  readonly known: { place: number; node: number; values: Map<string, readonly number[] | null> }[] =
    [];
  readonly others: string[] = [];

  constructor(
    private readonly network: Network,
    private readonly file: CsvFile,
    private readonly header: CsvRow,
  ) {
    header.cells.forEach((cell, place) => {
      const node = nodeNamed(network, cell);
      if (node === undefined) return void (tidy(cell) && this.others.push(tidy(cell)));
      if (this.known.some((it) => it.node === node))
        refuse(
          `two columns are both the node ${showName(network.nodes[node].name)}`,
          file.spanOf(header, place),
        );
      this.known.push({ place, node, values: new Map() });
    });
  }

  evidenceIn(row: CsvRow): Evidence {
    const { cells } = row;
    if (row.unclosed) refuse('a quote in this row is never closed', this.file.spanOf(row));
    const width = this.header.cells.length;
    if (cells.length <= this.known[this.known.length - 1].place || cells.slice(width).some(tidy))
      refuse(
        `this row has ${counted(cells.length, 'cell')}, and the header has ${width}`,
        this.file.spanOf(row),
      );
    const evidence = new Map<number, readonly number[]>();
    for (const { place, node, values } of this.known) {
      const cell = cells[place];
      if (!values.has(cell)) values.set(cell, this.valueOf(node, row, place));
      if (values.get(cell)) evidence.set(node, values.get(cell)!);
    }
    return evidence;
  }

  private valueOf(node: number, row: CsvRow, place: number): readonly number[] | null {
    const { name, values } = this.network.nodes[node];
    const text =
      spellingsOf(row.cells[place]).find((it) => values.includes(it)) ?? tidy(row.cells[place]);
    if (!values.includes(text) && UNOBSERVED.test(text)) return null;
    // A spreadsheet writes 1.0 as 1.
    const alike = values.filter((it) => it.trim() !== '' && Number(it) === Number(text));
    const value = values.includes(text)
      ? text
      : (ignoringCase(text, values) ?? (alike.length === 1 ? alike[0] : undefined));
    if (value !== undefined) return [values.indexOf(value)];
    return refuse(
      `${showName(name)} has no value ${spellName(text)}.${didYouMean(text, values)} Its values are ${few(values.map(spellName))}.`,
      this.file.spanOf(row, place),
    );
  }
}

/** A space before a quote keeps the parser from taking the quotes off. */
const tidy = (cell: string): string =>
  composed(cell)
    .trim()
    .replace(/^"(.*)"$/, '$1');

/** What a cell may stand for. When one is written, a `'` is put before what would run as a formula. */
const spellingsOf = (cell: string): string[] => [
  cell,
  cell.replace(/^'(?=\s*[-+=@]|[\t\r])/, ''),
  tidy(cell),
];

function nodeNamed(network: Network, cell: string): number | undefined {
  const meaning = spellingsOf(cell)
    .map((it) => networkNames(network).find(it))
    .find(Boolean);
  return meaning?.value === null && !network.nodes[meaning.node].helper ? meaning.node : undefined;
}

/** With an `output`, the answers go there. Returns a line that sums up. */
export async function* answerCases(
  context: Context,
  { network: base, standing, targets, path, at }: CasesQuery,
  output: AtomicFile | null,
): Results<string> {
  const file = new CsvFile(path, context.state.encoding);
  const names = base.nodes.map(({ name }) => name);
  const header =
    (await file.findHeader((cell) => nodeNamed(base, cell) !== undefined)) ??
    refuse(
      `no row near the top of ${path} names a node; the header needs a column such as ${few(names, 3)}`,
      at,
    );
  const columns = new Columns(base, file, header);
  const unused = names.filter((_, id) => !columns.known.some(({ node }) => node === id));
  for (const name of columns.others) {
    // Most such columns are meant so, but a misspelt one would lose its evidence in silence.
    if (name.length > 2 && !name.includes('=') && nearest(name, unused).length > 0)
      yield diagnostic(
        'warning',
        `the column ${showName(name)} is no node, and is not used.${didYouMean(name, unused)}`,
        file.spanOf(header, header.cells.map(tidy).indexOf(name)),
      );
  }
  const asked = targets.map((id) => base.nodes[id]);
  const added = asked.flatMap(({ name, values }) => values.map((value) => `${name}=${value}`));
  output?.add((file.marked ? '\ufeff' : '') + file.lineOf([...header.cells, ...added]));

  /** One for each set of the standing `do`s and `likely`s that rows override, since those are tables. */
  const repeaters = new Map<string, Repeater>();
  const changed = [...standing].flatMap(([id, { kind }]) => (kind === 'seen' ? [] : [id]));
  const repeaterFor = (observed: Evidence): Repeater => {
    const dropped = changed.filter((id) => observed.has(id));
    if (!repeaters.has(dropped.join())) {
      const { network, evidence } = encodeFindings(
        base,
        new Map([...standing].filter(([id]) => !dropped.includes(id))),
      );
      repeaters.set(
        dropped.join(),
        new Repeater(context.state.engineFor(network), targets, evidence),
      );
    }
    return repeaters.get(dropped.join())!;
  };

  let [count, failed] = [0, 0];
  for await (const row of file.rowsAfter(header)) {
    await context.breathe(file.fraction);
    if (row.cells.every((cell) => cell.trim() === '')) continue;
    context.stage = `case ${++count}`;
    let answers: number[][] | null = null;
    try {
      const observed = columns.evidenceIn(row);
      const found =
        (await context.drive(silently(repeaterFor(observed).marginals(observed)))) ??
        (await refuseImpossible(
          context,
          givenOf(base, seen(observed), standing, file.spanOf(row)),
        ));
      answers = targets.map((id) => found[id].map(toNumber));
    } catch (error) {
      if (error instanceof Refusal) yield* error.diagnostics;
      else if (error instanceof TooLarge)
        yield diagnostic('error', 'this case is too large for exact inference', file.spanOf(row));
      else throw error;
      failed++;
    }
    if (output) {
      const own = header.cells.map((_, place) => row.cells[place] ?? '');
      const beyond = row.cells.slice(own.length);
      output.add(
        file.lineOf([
          ...own,
          ...(answers?.flat().map(String) ?? added.map(() => '')),
          ...(beyond.some(tidy) ? beyond : []),
        ]),
      );
    } else if (answers) {
      const nodes = asked.map(
        ({ name, values }, place) =>
          [
            name,
            Object.fromEntries(values.map((value, own) => [value, answers[place][own]])),
          ] as const,
      );
      yield { kind: 'case', row: count, nodes: Object.fromEntries(nodes) };
    }
  }
  context.state.last = { note: 'cases has a derivation for every row; ask about one of them' };
  if (file.guessed)
    yield diagnostic(
      'warning',
      `${path} is not UTF-8, and was read as Windows-1252; --encoding names another`,
    );
  const passedOver =
    columns.others.length > 0 ? `; no node is called ${few(columns.others.map(showName), 4)}` : '';
  return `${counted(count, 'case')} in ${printable(path)}${failed > 0 ? `, ${failed} with no answer` : ''}${passedOver}`;
}

/** The progress that is shown is the file's, not one row's. */
function* silently<T>(task: Task<T>): Task<T> {
  try {
    for (let step = task.next(); ; step = task.next()) {
      if (step.done) return step.value;
      yield;
    }
  } finally {
    task.return(undefined as T);
  }
}
