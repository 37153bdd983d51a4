// Reads a typed question to a ProbLog program, grounds what it needs, and answers it.
import { Compound, Float, isCompound, renamed, unlist, type Term } from '../../terms/term.js';
import { holding, observablesIn, type AtomFinding } from '../../problog/compile.js';
import { functorOf } from '../../problog/model.js';
import { chainOf, indicatorOf, negated, showGoalTerm } from '../../problog/operators.js';
import { readSentence } from '../../problog/syntax.js';
import type { Context, Results } from '../../query/context.js';
import { likelihoodsFor } from '../../query/given.js';
import { checkPossible } from '../../query/impossible.js';
import { commandHint } from '../../query/names.js';
import {
  adopt,
  answerProblog,
  groundAloud,
  groundFor,
  isSteered,
  programIn,
  standingFindings,
  unlearned,
} from './answer.js';
import { allowBack, traceGoal } from './trace.js';
import { estimateProblog, withoutNumber } from './estimate.js';
import { isGround } from '../../terms/summary.js';
import type { TokenList } from '../../syntax/ast.js';
import { refuse, type Span } from '../../syntax/diagnostic.js';
import type { IsCommand } from '../../syntax/marking.js';
import { nearest } from '../../syntax/suggest.js';
import { evidenceReport } from '../../commands/evidence.js';
import { checkCount } from '../../commands/sensitivity.js';
import { timed } from '../../commands/timed.js';

/** `a`, `\+ a`, and as on any network `a=true`, `a=false` and `likely(a, [0.8, 0.2])`. */
function findingOf(part: Term, isCommand: IsCommand, at: Span): AtomFinding {
  const [left, right] = part instanceof Compound ? part.args : [];
  if (isCompound(part, '=', 2) && (right === 'true' || right === 'false') && functorOf(left) !== '')
    return holding(left, right === 'true');
  if (isCompound(part, 'do', 1) && isCommand('do', true))
    refuse(
      "do replaces a node's table, and an atom has clauses: save('x.plo') makes a network of them",
      at,
    );
  if (!isCompound(part, 'likely', 2) || !isCommand('likely', true))
    return holding(negated(part) ?? part, negated(part) === null);
  const weights = unlist(right).items.map((it) =>
    it instanceof Float ? it.value : typeof it === 'number' ? it : NaN,
  );
  return {
    term: left,
    finding: likelihoodsFor({ name: showGoalTerm(left), values: ['true', 'false'] }, weights, at),
  };
}

/** Answers a question in ProbLog's syntax. For a command, it only grounds the atoms named, and returns false. */
export async function* askProblog(
  context: Context,
  { source, tokens }: TokenList,
  isCommand: IsCommand,
): Results<boolean> {
  const { state } = context;
  const { model, asked } = programIn(context);
  const [first, second] = tokens[0].text === '?-' ? tokens.slice(1) : tokens;
  const at = { source, offset: first.offset };
  const command =
    first.text === '['
      ? 'consult'
      : /^[.(]$/.test(second?.text ?? '') && isCommand(first.text, true) && first.text;
  if (command && context.run.takeValues) return false;
  if (command === 'time' && tokens.at(-2)?.text === ')') {
    yield* timed(context, {
      source,
      tokens: [...tokens.slice(tokens.indexOf(second) + 1, -2), { ...tokens.at(-2)!, text: '.' }],
    });
    return true;
  }
  const surveys = command === 'changes' || command === 'suggest';
  if (command === 'sample' && (second.text === '.' || tokens.at(-2)!.text === ')')) {
    // What is in the brackets is read as a sentence, since only there may `|` stand.
    const inside =
      second.text === '.' ? 1 : readSentence(source, second.offset + 1, tokens.at(-2)!.offset).term;
    const { sampleProblog } = await import('./sample.js');
    yield* sampleProblog(context, renamed(inside), (part) => findingOf(part, isCommand, at), at);
    return true;
  }
  const wraps = /^(estimate|sensitivity|set)$/.test(command || '') && second.text === '(';
  if (command && !surveys && !wraps && (second.text !== '(' || !NAMING_NODES.includes(command)))
    return false;
  if (wraps && tokens.at(-2)?.text !== ')')
    refuse(`${command} is a command: give it on its own, with a full stop`, at);
  // What is in the brackets of these is read as a question, since an argument cannot hold a bar.
  const [start, end] = wraps ? [second.offset + 1, tokens.at(-2)!] : [first.offset, tokens.at(-1)!];
  const term = renamed(readSentence(source, start, end.offset).term);
  if (command === 'set')
    return (yield* (await import('./parameters.js')).setProblog(context, term, at), true);
  const standing = standingFindings(state);
  const read = (part: Term): AtomFinding => findingOf(part, isCommand, at);
  if (command && !wraps) {
    const observing = /^(observe|likely|do)$/.test(command);
    const args =
      observing && command !== 'observe' ? [term] : term instanceof Compound ? term.args : [];
    const parts = args.flatMap((it) => chainOf(it, '|')).map(read);
    // A spy point with variables is a pattern for calls, and names no node.
    const named = parts
      .map((it) => it.term)
      .filter(
        (it) => model.definitions.has(indicatorOf(it)) && (command !== 'spy' || isGround(it)),
      );
    const goals = [
      ...asked,
      ...(observing ? [] : named),
      ...(surveys ? await context.drive(observablesIn(model, at)) : []),
    ];
    const grounded = await groundFor(
      context,
      model,
      { goals, given: observing ? parts : [], at },
      standing,
    );
    if (!observing) {
      if (/^(marginals|mpe)$/.test(command)) yield* unlearned(grounded);
      if (surveys || grounded.network.nodes.length > state.program!.tables.length)
        adopt(state, grounded);
      return false;
    }
    await checkPossible(context, grounded.given);
    adopt(state, {
      ...grounded,
      standing: new Map([...grounded.standing, ...grounded.given.findings]),
    });
    yield evidenceReport(state);
    return true;
  }
  const [question, number] = wraps
    ? withoutNumber(term, at, command === 'estimate' ? undefined : checkCount)
    : [term];
  const [goal, given] = isCompound(question, '|', 2)
    ? (question as Compound).args
    : [question, null];
  const { term: atom, finding } = read(goal);
  if (finding.kind !== 'seen') refuse('likely is evidence, so it comes after |, or in observe', at);
  if (!model.definitions.has(indicatorOf(atom)) && typeof atom === 'string' && atom.length > 3) {
    const hint =
      nearest(atom, [...model.definitions.keys()]).length === 0 &&
      commandHint(atom, context.run.reserved);
    if (hint) refuse(`there is no clause or command ${atom}.${hint}`, at);
  }
  const goals = [finding.values[0] === 0 ? atom : new Compound('\\+', [atom])];
  const grounded = yield* groundAloud(
    context,
    model,
    { goals, given: given === null ? [] : chainOf(given, ',').map(read), at },
    standing,
  );
  adopt(state, grounded);
  if (command) yield* unlearned(grounded);
  if (command === 'estimate') return (yield* estimateProblog(context, grounded, number), true);
  if (command === 'sensitivity')
    return (
      yield* (await import('./parameters.js')).sensitivityProblog(context, grounded, number),
      true
    );
  if (isSteered(context)) yield* traceGoal(context, grounded);
  yield* answerProblog(context, grounded);
  allowBack(state, grounded);
  return true;
}

/** The commands whose arguments are nodes. */
const NAMING_NODES = [
  'observe',
  'do',
  'likely',
  'marginals',
  'mpe',
  'show',
  'graph',
  'spy',
  'listing',
];
