// Answers the same question for each row of a CSV file. It is loaded only then.
import { TooLarge } from '../inference/plan.js';
import { Repeater } from '../inference/repeat.js';
import { printable } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { toNumber } from '../logic/weight.js';
import { encodeFindings, seen, type Findings } from '../network/findings.js';
import type { Evidence, Network } from '../network/network.js';
import type { AtomicFile } from '../program/write.js';
import { diagnostic, Refusal, type Span } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';
import { spellingsOf } from './case-columns.js';
import type { Context, Results } from './context.js';
import { givenOf } from './given.js';
import { refuseImpossible } from './impossible.js';
import { openCases, variablesOf } from './read-cases.js';

export interface CasesQuery {
  readonly network: Network;
  readonly standing: Findings;
  readonly targets: readonly number[];
  readonly path: string;
  readonly at: Span;
}

/** With an `output`, the answers go there. Returns a line that sums up. */
export async function* answerCases(
  context: Context,
  { network: base, standing, targets, path, at }: CasesQuery,
  output: AtomicFile | null,
): Results<string> {
  const reader = yield* openCases(context, variablesOf(base), path, at);
  const { file, header } = reader;
  const asked = targets.map((id) => base.nodes[id]);
  const added = asked.flatMap(({ name, values }) => values.map((value) => `${name}=${value}`));
  // In a file that was scored before, the new answers take the place of the old.
  const old = header.cells.map((cell) => added.findIndex((it) => spellingsOf(cell).includes(it)));
  const fresh = [...added.keys()].filter((answer) => !old.includes(answer));
  const lineOf = (cells: readonly string[], answers: readonly string[]): string => {
    const beyond = cells.slice(old.length);
    return file.lineOf([
      ...old.map((answer, place) => (answer < 0 ? cells[place] : answers[answer]) ?? ''),
      ...fresh.map((answer) => answers[answer] ?? ''),
      ...(beyond.some((cell) => cell.trim()) ? beyond : []),
    ]);
  };
  output?.add((file.marked ? '\ufeff' : '') + lineOf(header.cells, added));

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
  for await (const { row, observed, error } of reader.oneByOne()) {
    await context.breathe(file.fraction);
    context.stage = `case ${++count}`;
    let answers: number[][] | null = null;
    try {
      if (error) throw error;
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
    if (output) output.add(lineOf(row.cells, answers?.flat().map(String) ?? []));
    else if (answers) {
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
  yield* reader.warnings();
  return `${counted(count, 'case')} in ${printable(path)}${failed > 0 ? `, ${failed} with no answer` : ''}${reader.remarks()}`;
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
