// Consults and questions a ProbLog program. This file, and all of problog/, is loaded only then.
import { dirname, resolve } from 'node:path';
import { weigh } from '../inference/infer.js';
import { printable } from '../logic/atom.js';
import { Compound, isCompound, type Term } from '../logic/term.js';
import { isZero } from '../logic/weight.js';
import { statedIn, type Finding } from '../problog/compile.js';
import { renamed } from '../problog/ground-program.js';
import { functorOf, readModel, type Opener } from '../problog/model.js';
import { chainOf, indicatorOf, negated } from '../problog/operators.js';
import { readSentence } from '../problog/read.js';
import { findFile, readSource } from '../program/files.js';
import type { Context, Results } from '../query/context.js';
import { refuseImpossible } from '../query/impossible.js';
import { commandHint } from '../query/names.js';
import {
  adopt,
  answerProblog,
  groundFor,
  standingFindings,
  type Grounded,
} from '../query/problog.js';
import { mustSearch } from '../query/prover.js';
import type { Result } from '../results/results.js';
import type { Unit } from '../syntax/ast.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import type { IsCommand } from '../syntax/marking.js';
import { nearest } from '../syntax/suggest.js';
import { counted } from '../text/words.js';
import { evidenceReport } from './evidence.js';
import { timed } from './timed.js';

/** Reads the sources, and with `fresh` takes the evidence and answers the queries that they state. */
export async function* consultProblog(
  context: Context,
  sources: readonly Source[],
  name: string,
  fresh: boolean,
): Results {
  const { state } = context;
  const read = new Set(sources.map(({ file = '' }) => resolve(file)));
  const open: Opener = (file, at) => {
    const path = findFile({ name: file, at }, dirname(at.source.file ?? ''));
    return read.size < read.add(resolve(path)).size ? readSource(path, at, state.encoding) : null;
  };
  const model = await context.drive(readModel(sources, open));
  const start = { source: sources[sources.length - 1], offset: 0 };
  const stated = await context.drive(statedIn(model, start));
  const placeOf = (name: string): Span | undefined =>
    [1, 2].flatMap((arity) => model.definitions.get(`${name}/${arity}`)?.clauses ?? [])[0]?.rule;
  const at = placeOf('evidence') ?? placeOf('query') ?? start;
  const standing = fresh ? stated.evidence : standingFindings(state);
  const grounded = await groundFor(
    context,
    model,
    { goals: fresh ? stated.queries : [], given: [], at },
    standing,
  );
  const restore = state.checkpoint();
  adopt(state, grounded);
  state.spies.clear();
  try {
    // The answers come first, since impossible evidence undoes the consult.
    const quiet = !mustSearch(context);
    const results: Result[] = [];
    if (!quiet || grounded.queries.length === 0) await checkPossible(context, grounded, at);
    else for await (const result of answerProblog(context, grounded, at)) results.push(result);
    const observed = grounded.standing.size > 0 ? `, ${grounded.standing.size} observed` : '';
    yield {
      kind: 'loaded',
      text: `${printable(name)}: a ProbLog program of ${counted(model.rules.length, 'clause')}${observed}`,
    };
    yield* quiet ? results : answerProblog(context, grounded, at);
  } catch (error) {
    restore();
    throw error;
  }
}

export function addToProblog(context: Context, source: Source): Results {
  return consultProblog(
    context,
    [...context.state.program!.problog!.model.sources, source],
    'user',
    false,
  );
}

async function checkPossible(
  context: Context,
  { network, evidence }: Grounded,
  at: Span,
): Promise<void> {
  if (
    evidence.size > 0 &&
    isZero(await context.drive(weigh(context.state.engineFor(network), evidence)))
  )
    await refuseImpossible(context, { network, evidence, at });
}

/** `a`, `\+ a`, and as on any network `a=true` and `a=false`. */
function findingOf(part: Term): Finding {
  const [left, right] = isCompound(part, '=', 2) ? (part as Compound).args : [];
  if ((right === 'true' || right === 'false') && functorOf(left) !== '')
    return { term: left, holds: right === 'true' };
  return { term: negated(part) ?? part, holds: negated(part) === null };
}

/** Answers a question in ProbLog's syntax. For a command, it only grounds the atoms named, and returns false. */
export async function* askProblog(
  context: Context,
  { source, tokens }: Unit,
  isCommand: IsCommand,
): Results<boolean> {
  const { state } = context;
  const { model, asked } = state.program!.problog!;
  const [first, second] = tokens[0].text === '?-' ? tokens.slice(1) : tokens;
  const at = { source, offset: first.offset };
  const command =
    first.text === '['
      ? 'consult'
      : /^[.(]$/.test(second?.text ?? '') && isCommand(first.text, true) && first.text;
  if (command === 'time' && tokens.at(-2)?.text === ')') {
    yield* timed(context, {
      source,
      tokens: [...tokens.slice(tokens.indexOf(second) + 1, -2), { ...tokens.at(-2)!, text: '.' }],
    });
    return true;
  }
  if (command && (second.text !== '(' || !NAMING_NODES.includes(command))) return false;
  const { term: read } = readSentence(source, first.offset, tokens.at(-1)!.offset);
  const term = renamed(read);
  const standing = standingFindings(state);
  if (command) {
    const parts = (term as Compound).args.flatMap((it) => chainOf(it, '|')).map(findingOf);
    const named = parts.filter((it) => model.definitions.has(indicatorOf(it.term)));
    const observing = command === 'observe';
    const grounded = await groundFor(
      context,
      model,
      {
        goals: [...asked, ...(observing ? [] : named.map((it) => it.term))],
        given: observing ? parts : [],
        at,
      },
      standing,
    );
    if (!observing) {
      if (grounded.network.nodes.length > state.program!.tables.length) adopt(state, grounded);
      return false;
    }
    await checkPossible(context, grounded, at);
    adopt(state, { ...grounded, standing: grounded.evidence });
    yield evidenceReport(state);
    return true;
  }
  const [goal, given] = isCompound(term, '|', 2) ? (term as Compound).args : [term, null];
  const { term: atom, holds } = findingOf(goal);
  if (!model.definitions.has(indicatorOf(atom)) && typeof atom === 'string' && atom.length > 3) {
    const hint =
      nearest(atom, [...model.definitions.keys()]).length === 0 &&
      commandHint(atom, context.run.reserved);
    if (hint) refuse(`there is no clause or command ${atom}.${hint}`, at);
  }
  const goals = [holds ? atom : new Compound('\\+', [atom])];
  const grounded = await groundFor(
    context,
    model,
    { goals, given: given === null ? [] : chainOf(given, ',').map(findingOf), at },
    standing,
  );
  adopt(state, grounded);
  yield* answerProblog(context, grounded, at);
  return true;
}

/** The commands whose arguments are nodes. */
const NAMING_NODES = ['observe', 'marginals', 'mpe', 'suggest', 'show', 'graph', 'spy', 'listing'];
