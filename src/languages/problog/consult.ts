// Consults a ProbLog program.
import { dirname, resolve } from 'node:path';
import { printable } from '../../terms/atom.js';
import { compile, statedIn, type AtomFinding } from '../../problog/compile.js';
import { variantKey } from '../../terms/summary.js';
import { readModel, type Model, type Opener } from '../../problog/model.js';
import { warningsFor } from '../../problog/syntax.js';
import { findFile, readSource } from '../../program/files.js';
import { TooLarge } from '../../inference/plan.js';
import { Context, Stop, TimedOut, type Results } from '../../query/context.js';
import { checkPossible } from '../../query/impossible.js';
import {
  adopt,
  answerProblog,
  groundAloud,
  groundFor,
  programIn,
  searchesNetwork,
  standingFindings,
} from './answer.js';
import { allowBack } from './trace.js';
import type { Result } from '../../results/results.js';
import { diagnostic, Refusal, type Source, type Span } from '../../syntax/diagnostic.js';
import { counted } from '../../text/words.js';
import { droppedEvidence } from '../../commands/evidence.js';
import { reportsOf } from '../../commands/reports.js';

/** The seconds that a file's own queries may take if `estimate` is to be asked next. */
const PATIENCE = 3;

/** Reads the sources. Unless clauses are only added, it takes their evidence and answers their queries. */
export async function* consultProblog(
  context: Context,
  sources: readonly Source[],
  name: string,
  occasion: 'consult' | 'make' | 'add',
  isTentative: boolean,
  /** The text in which `set` has changed a weight. */
  changed?: Source,
): Results {
  const { state } = context;
  const read = new Set(sources.map(({ file = '' }) => resolve(file)));
  const open: Opener = (file, at) => {
    const path = findFile({ name: file, at }, dirname(at.source.file ?? ''));
    if (read.size === read.add(resolve(path)).size) return null;
    // Only `consult` and `make` go back to the disk, so a weight that was set stays.
    const earlier = occasion === 'add' ? programIn(context).model.rules.map((it) => it.source) : [];
    return (
      [changed, ...earlier].find((it) => it?.file === path) ?? readSource(path, at, state.encoding)
    );
  };
  const model = await context.drive(readModel(sources, open, isTentative));
  // Added clauses come after the others, which keep what they have learned.
  if (occasion === 'add')
    programIn(context).model.rules.forEach(({ tunable }, at) => {
      const now = model.rules.at(at)?.tunable;
      if (tunable && now) now.learned = tunable.learned;
    });
  const written = occasion === 'add' ? sources.slice(-1) : model.rules.map((it) => it.source);
  yield* [...new Set(written)].flatMap(warningsFor);
  const start = { source: sources[sources.length - 1], offset: 0 };
  const stated = await context.drive(statedIn(model, start));
  const placeOf = (name: string): Span | undefined =>
    [1, 2].flatMap((arity) => model.definitions.get(`${name}/${arity}`)?.clauses ?? [])[0]?.rule;
  const at = placeOf('evidence') ?? placeOf('query') ?? start;
  const standing =
    occasion === 'add'
      ? standingFindings(state)
      : occasion === 'make'
        ? yield* carryOver(context, model, stated.evidence, at)
        : stated.evidence;
  const grounded = yield* groundAloud(
    context,
    model,
    { goals: occasion === 'add' ? [] : stated.queries, given: [], at },
    standing,
  );
  const restore = state.checkpoint();
  adopt(state, grounded);
  state.spies.clear();
  const quiet = !searchesNetwork(context);
  const results: Result[] = [];
  const { willEstimate } = context.run;
  const limit = Math.min(state.timeout, willEstimate ? PATIENCE : Infinity);
  let stopped: TooLarge | TimedOut | Stop | undefined;
  try {
    // The queries are answered before "loaded" is reported, since impossible evidence undoes the
    // consult.
    if (!quiet || grounded.queries.length === 0) await checkPossible(context, grounded.given);
    else {
      const limited = new Context(context.run, context.origin, limit);
      for await (const result of answerProblog(limited, grounded)) results.push(result);
    }
  } catch (error) {
    if (!(error instanceof TooLarge || error instanceof TimedOut || error instanceof Stop)) {
      restore();
      throw error;
    }
    stopped = error;
  }
  // Once it is said to be loaded it stays so, even if its queries are stopped.
  const observed = grounded.standing.size > 0 ? `, ${grounded.standing.size} observed` : '';
  yield {
    kind: 'loaded',
    text: `${printable(name)}: a ProbLog program of ${counted(model.rules.length, 'clause')}${observed}`,
  };
  const decision = grounded.queries.length > 0 && [...grounded.decisions.keys()][0];
  if (decision)
    yield diagnostic(
      'warning',
      'except for decide, a decision is taken at random, with even odds',
      decision.rule,
    );
  if (occasion !== 'add') yield* hiddenCommands(model);
  if (stopped) {
    const hint =
      "the file's own queries were not answered; estimate(query). gives an approximate answer";
    if (!(stopped instanceof TooLarge) || willEstimate) yield diagnostic('warning', hint);
    if (stopped instanceof Stop) throw stopped;
    return willEstimate ? undefined : yield* reportsOf(stopped, state);
  }
  yield* quiet ? results : answerProblog(context, grounded);
  allowBack(state, grounded);
}

/** A program with `?::` or `t(…)` needs a command, which a predicate of its own may hide. */
function* hiddenCommands({ rules, definitions }: Model): Generator<Result> {
  const needed = [
    ...(rules.some((it) => it.isDecision) ? ['decide/0'] : []),
    ...(rules.some((it) => it.tunable) ? ['learn/1'] : []),
  ];
  for (const name of needed) {
    const at = definitions.get(name)?.clauses[0]?.rule;
    if (at)
      yield diagnostic(
        'warning',
        `${name} hides the command of that name; rename it to use the command`,
        at,
      );
  }
}

/** The standing findings that are the user's own, and not just what the loaded program states. */
async function typedFindings(context: Context, at: Span): Promise<AtomFinding[]> {
  const standing = standingFindings(context.state);
  if (standing.length === 0) return standing;
  const { model } = programIn(context);
  const { evidence } = await context.drive(statedIn(model, at));
  const [stated] = (await context.drive(compile(model, [], [evidence], at, () => {}))).findings;
  const keyOf = ({ term, finding }: AtomFinding): string =>
    `${variantKey(term)} ${JSON.stringify(finding)}`;
  const known = new Set(stated.map(keyOf));
  return standing.filter((it) => !known.has(keyOf(it)));
}

/** What a changed program states, overridden by each typed finding that still fits it. */
async function* carryOver(
  context: Context,
  model: Model,
  stated: readonly AtomFinding[],
  at: Span,
): Results<readonly AtomFinding[]> {
  const fitting = async (
    under: readonly AtomFinding[],
    over: readonly AtomFinding[],
  ): Promise<AtomFinding[] | null> => {
    const keys = new Set(over.map(({ term }) => variantKey(term)));
    const all = [...under.filter(({ term }) => !keys.has(variantKey(term))), ...over];
    try {
      const { given } = await groundFor(context, model, { goals: [], given: [], at }, all);
      await checkPossible(context, given);
      return all;
    } catch (error) {
      if (error instanceof Refusal) return null;
      throw error;
    }
  };
  const typed = await typedFindings(context, at);
  const whole = typed.length === 0 ? stated : await fitting(stated, typed);
  if (whole) return whole;
  let [kept, dropped] = [stated, 0];
  for (const finding of typed) {
    const more = await fitting(kept, [finding]);
    if (more) kept = more;
    else dropped++;
  }
  yield droppedEvidence(dropped);
  return kept;
}
