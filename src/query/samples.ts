// Draws cases of a network, and gives them as results or writes them as CSV. It is loaded only then.
import { CsvFile } from '../formats/csv.js';
import type { Columns } from '../inference/forward-sample.js';
import { NeverMet, samplerFor } from '../inference/sampler.js';
import { pathFrom, type Named } from '../program/files.js';
import { AtomicFile } from '../program/write.js';
import { sampleRows, type SampleResult, type SampleTable } from '../results/samples.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { printable, quote } from '../terms/atom.js';
import { counted, few } from '../text/words.js';
import type { Task } from '../util/task.js';
import type { Context, Results } from './context.js';
import { refuseImpossible } from './impossible.js';
import type { Given } from './query.js';

export type Column = SampleTable['columns'][number] & { readonly node: number };

/** Where cases are to be written. */
export interface Output extends Named {
  readonly at: Span;
  readonly overwrite: boolean;
}

/** Some cases: per node asked for, its value in each. */
interface Batch {
  readonly values: Columns;
  readonly size: number;
}

async function* batchesOf(
  context: Context,
  given: Given,
  nodes: readonly number[],
  count: number,
): AsyncGenerator<Batch> {
  const { state } = context;
  const engine = state.engineFor(given.network);
  context.stage = 'sampling';
  state.last = { note: 'a sample is drawn, and not derived; ask about one of its values' };
  try {
    const sampler =
      (await context.drive(samplerFor(engine, given.evidence, nodes, count, state.random))) ??
      (await refuseImpossible(context, given));
    for (let done = 0; done < count; done += sampler.size) {
      const size = Math.min(sampler.size, count - done);
      const columns =
        (await context.drive(partOfAll(sampler.draw(size), done / count, size / count))) ??
        (await refuseImpossible(context, given));
      yield { values: nodes.map((id) => columns[id]), size };
      await context.breathe((done + size) / count);
    }
  } catch (error) {
    if (!(error instanceof NeverMet)) throw error;
    refuse(
      `no sample met the evidence in ${counted(error.tries, 'try', 'tries')}, and the network is too wide to draw from it directly: the evidence is very unlikely, or impossible`,
      given.at,
    );
  }
}

/** Rescales a batch's progress from 0…1 to its share of all the cases. */
function* partOfAll<T>(task: Task<T>, before: number, share: number): Task<T> {
  try {
    for (let step = task.next(), done = 0; ; step = task.next()) {
      if (step.done) return step.value;
      if (typeof step.value === 'number') done = step.value;
      yield before + share * done;
    }
  } finally {
    task.return(undefined as T);
  }
}

/** The values of some nodes, in each of `count` cases. */
export async function* casesDrawn(
  context: Context,
  given: Given,
  nodes: readonly number[],
  count: number,
): AsyncGenerator<number[]> {
  for await (const { values, size } of batchesOf(context, given, nodes, count)) {
    for (let at = 0; at < size; at++) {
      yield values.map((column) => column[at]);
      await context.breathe();
    }
  }
}

/** Gives `count` cases, or writes them to the output. */
export async function* sampleCases(
  context: Context,
  given: Given,
  columns: readonly Column[],
  count: number,
  output: Output | null,
): Results {
  if (output) return yield* writeCases(context, given, columns, count, output);
  const table = { columns, count, remarks: given.remarks };
  const nodes = columns.map(({ node }) => node);
  let row = 0;
  for await (const drawn of casesDrawn(context, given, nodes, count)) {
    const pairs = columns.map(({ name, values }, at) => [name, values[drawn[at]]] as const);
    const result: SampleResult = { kind: 'sample', assignment: Object.fromEntries(pairs) };
    sampleRows.set(result, { table, row: ++row });
    yield result;
  }
}

async function* writeCases(
  context: Context,
  given: Given,
  columns: readonly Column[],
  count: number,
  { name, at, overwrite }: Output,
): Results {
  const path = pathFrom(context.origin.folder, name);
  const retry = `overwrite after its name, as in sample(${count}, ${quote(name)}, overwrite).`;
  const file = new AtomicFile({ path, overwrite, retry, at });
  const csv = new CsvFile(path, undefined);
  const rows = new RowWriter(columns, csv);
  const nodes = columns.map(({ node }) => node);
  try {
    file.open();
    file.add(csv.lineOf(columns.map((it) => it.name)));
    for await (const batch of batchesOf(context, given, nodes, count)) {
      for (let from = 0; from < batch.size; from += rows.most) {
        file.add(rows.textOf(batch.values, from, Math.min(batch.size, from + rows.most)));
        await context.breathe();
      }
    }
    file.finish();
  } finally {
    file.close();
  }
  const { given: standing } = given.remarks;
  const remark = standing ? `, given ${few(standing, 4)}` : '';
  yield { kind: 'info', text: `wrote ${counted(count, 'case')} to ${printable(path)}${remark}` };
}

/** The bytes of text that are made at a time. */
const PIECE = 1 << 16;

/** Makes rows of CSV by copying each cell's bytes, four at a time, which is far faster than joining strings. */
class RowWriter {
  /** The rows that fit in its buffer. */
  readonly most: number;
  private readonly buffer: Buffer;
  /** Per column, the number of its first value's cell. */
  private readonly firsts: number[] = [];
  /** Per cell: where its words start, and its length in bytes with the comma or newline. */
  private readonly starts: number[] = [];
  private readonly lengths: number[] = [];
  private readonly words: Int32Array;

  constructor(columns: readonly Column[], csv: CsvFile) {
    const words: number[] = [];
    let longest = 0;
    columns.forEach(({ values }, place) => {
      this.firsts.push(this.starts.length);
      const ending = place < columns.length - 1 ? csv.delimiter : '\n';
      const cells = values.map((it) => Buffer.from(csv.lineOf([it]).slice(0, -1) + ending));
      for (const cell of cells) {
        this.starts.push(words.length);
        this.lengths.push(cell.length);
        const padded = Buffer.concat([cell], cell.length + 3);
        for (let at = 0; at < cell.length; at += 4) words.push(padded.readInt32LE(at));
      }
      longest += cells.reduce((most, { length }) => Math.max(most, length), 0);
    });
    this.words = Int32Array.from(words);
    this.most = Math.ceil(PIECE / longest);
    this.buffer = Buffer.alloc(this.most * longest + 3);
  }

  textOf(values: Columns, from: number, to: number): string {
    const { buffer, firsts, starts, lengths, words } = this;
    const view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
    let end = 0;
    for (let at = from; at < to; at++) {
      for (let place = 0; place < values.length; place++) {
        const cell = firsts[place] + values[place][at];
        const next = end + lengths[cell];
        for (let word = starts[cell]; end < next; end += 4) view.setInt32(end, words[word++], true);
        end = next;
      }
    }
    return buffer.toString('utf8', 0, end);
  }
}
