// `learn` on a ProbLog program: fits its `t(…)` weights to examples.
import { em, type Fit } from '../../learning/em.js';
import { readExamples, type Example, type Examples } from '../../problog/examples.js';
import { groundExamples } from '../../problog/ground-examples.js';
import type { Rule } from '../../problog/ground-program.js';
import type { Model } from '../../problog/model.js';
import { showGoalTerm } from '../../problog/operators.js';
import type { Learned } from '../../problog/tunable.js';
import { readSource } from '../../program/files.js';
import type { Context, LearnRequest, Results } from '../../query/context.js';
import { resultOf, showRounds } from '../../query/learn.js';
import type { LearnedResult } from '../../results/learned.js';
import { diagnostic, refuse, type Diagnostic, type Span } from '../../syntax/diagnostic.js';
import { counted, few } from '../../text/words.js';
import { adopt, groundFor, programIn, standingFindings } from './answer.js';
import { Counter } from './counts.js';
import { Row } from './rows.js';

export async function* learnProblog(context: Context, request: LearnRequest): Results {
  const { state } = context;
  const { model } = programIn(context);
  const { path, prior, at } = request;
  if (!model.rules.some((it) => it.tunable))
    refuse('this program has no weight to learn; write t(_)::heads. for one that is', at);
  context.stage = 'reading';
  const examples = yield* examplesFor(context, model, request);
  if (examples.count === 0) refuse(`${path} has no example that says anything`, at);
  context.stage = 'grounding';
  const ground = await context.drive(groundExamples(model, examples.atoms, at));
  if (ground.unprovable.length > 0) {
    const names = ground.unprovable.map((it) => showGoalTerm(it, 40));
    yield diagnostic(
      'warning',
      `${path} names ${few(names, 3)}, which no clause can prove; check the spelling`,
    );
  }
  const counter = new Counter(ground, state.resources);
  context.stage = 'planning';
  await context.drive(counter.prepare([...examples.distinct.values()]));
  const { rows, impossible, isComplete } = counter;
  const lost = impossible.reduce((sum, { count }) => sum + count, 0);
  if (lost === examples.count)
    refuse('no example is possible under this program, whatever is learned', impossible[0].at);
  if (lost > 0) yield leftOut(impossible, lost);
  const onRound = showRounds(context);
  const start = rows.map((row) => row.start(state.random));
  const fitted = await context.drive(
    em(start, (weights) => counter.expect(weights), { prior, isComplete, onRound }),
  );
  // A row that is still at its random start has no bearing on the examples.
  const stayed = (row: number): boolean =>
    rows[row].isRandom &&
    start[row].every((p, cell) => Math.abs(p - fitted.rows[row][cell]) < 1e-12);
  const unreached = new Set([...fitted.unreached, ...[...rows.keys()].filter(stayed)]);
  const fit = { ...fitted, unreached: [...unreached] };
  const result = reportOf(model, rows, fit, examples.count - lost);
  await putInPlace(context, rows, fit, at);
  yield result;
}

async function* examplesFor(
  context: Context,
  model: Model,
  request: LearnRequest,
): Results<Examples> {
  const { path, at } = request;
  if (!/\.(csv|tsv)$/i.test(path)) {
    const source = readSource(path, at, context.state.encoding);
    if (/\.(ev|pl)$/i.test(path) || /\b(evidence|observe)\(/.test(source.text))
      return await context.drive(readExamples(source, model));
  }
  return yield* (await import('./cases.js')).examplesInCsv(context, model, request);
}

function leftOut(impossible: readonly Example[], count: number): Diagnostic {
  const numbers = impossible.map((it) => `${it.number}${it.count > 1 ? ` (×${it.count})` : ''}`);
  const which =
    count > 1
      ? `${counted(count, 'example')} are impossible whatever is learned, and are left out: ${few(numbers, 10)}`
      : `example ${numbers[0]} is impossible whatever is learned, and is left out`;
  return diagnostic('warning', which, impossible[0].at);
}

/** In the program's own weights: a row of EM leaves out the plain ones, and may have started at random. */
function reportOf(model: Model, rows: readonly Row[], fit: Fit, cases: number): LearnedResult {
  const grounded = new Set(rows.map(({ rule }) => rule));
  const unused = model.rules
    .filter((rule) => rule.tunable && !grounded.has(rule))
    .map((rule) => new Row(rule, { key: '', values: [], start: [] }));
  const all = [...rows, ...unused];
  const isKept = new Set(fit.unreached);
  const before = rows.map((row) => Float64Array.from(row.present()));
  const after = rows.map(({ share }, at) =>
    isKept.has(at) ? before[at] : fit.rows[at].map((p) => p * share),
  );
  const unreached = [...fit.unreached, ...unused.map((_, at) => rows.length + at)];
  return resultOf(
    {
      start: before,
      cases,
      nameOfRow: (row) => all[row].nameOf(0),
      nameOfWeight: (row, cell) => {
        const outcome = rows[row].outcomes[cell];
        return outcome === rows[row].none ? null : rows[row].nameOf(outcome);
      },
    },
    { ...fit, rows: after, unreached },
  );
}

/** Changes the weights, and the last query's network with them, or else neither. */
async function putInPlace(
  context: Context,
  rows: readonly Row[],
  fit: Fit,
  at: Span,
): Promise<void> {
  const { model, asked } = programIn(context);
  const old = new Map(rows.map(({ rule }) => [rule, rule.tunable!.learned]));
  const fresh = new Map<Rule, Map<string, Learned>>(
    [...old].map(([rule, learned]) => [rule, new Map(learned)]),
  );
  const isKept = new Set(fit.unreached);
  rows.forEach((row, place) => {
    if (isKept.has(place)) return;
    row.set(fit.rows[place]);
    const weights = [...row.plain.weights.subarray(0, row.none)];
    fresh.get(row.rule)!.set(row.parameter.key, { ...row.parameter, weights });
  });
  const use = (all: typeof old): void =>
    all.forEach((learned, rule) => (rule.tunable!.learned = learned));
  use(fresh);
  try {
    const question = { goals: asked, given: [], at };
    const { state } = context;
    adopt(state, await groundFor(context, model, question, standingFindings(state)));
  } catch (error) {
    use(old);
    throw error;
  }
}
