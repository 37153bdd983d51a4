// Each kind of result as lines for people.
import { printable, showName, spellName } from '../terms/atom.js';
import { bagOf } from '../logic/bag.js';
import { REUSABLE } from '../logic/method.js';
import { charts, goalWidths, lastGoals } from '../results/charts.js';
import type {
  AnswerResult,
  MpeResult,
  ProblemResult,
  Result,
  StepResult,
} from '../results/results.js';
import { clip, padTo, widthOf } from '../text/width.js';
import { few } from '../text/words.js';
import { bar, drawCharts } from './bars.js';
import { decisionLines } from './decision.js';
import { caseLines, changesLines, influenceLines, suggestionLines } from './diagnosis.js';
import { estimateLines } from './estimate.js';
import { drawGraph } from './graph.js';
import { portLine, portPiece } from './boxes.js';
import { highlight } from './highlight.js';
import { learnedLines } from './learned.js';
import { nodeLines, nodesLines } from './node.js';
import { harmless } from './printed.js';
import { fold, remark, remarkLines } from './remarks.js';
import { numbered, sampleLines } from './samples.js';
import { sensitivityLines } from './sensitivity.js';
import { flowAround, showBindings } from './sequent.js';
import {
  breakLine,
  clipLine,
  lineWidth,
  textOf,
  type Line,
  type Page,
  type Piece,
} from './style.js';
import { treeLines } from './tree.js';

const INDENT = '     ';

/** A result as lines for people. */
export function linesOf(result: Result, page: Page): Line[] {
  switch (result.kind) {
    case 'answer':
      return result.goal === undefined || result.bindings
        ? numbered(answerLines(result, page), result.sample)
        : [
            ...goalLines(result, result.goal, page),
            ...remarkLines(
              { overridden: lastGoals.has(result) ? result.overridden : undefined },
              page,
            ),
          ];
    case 'total':
      return answerLines({ ...result, kind: 'answer' }, page);
    case 'failure':
      return [
        ...numbered([[['red', 'false.']]], result.sample),
        ...(result.reason ? remark(result.reason, page, 'plain') : []),
      ];
    case 'distribution':
    case 'marginals':
      return [
        ...drawCharts(charts.get(result)?.() ?? [], result.kind === 'marginals', page),
        ...remarkLines(result, page),
      ];
    case 'estimate':
      return estimateLines(result, page);
    case 'decision':
      return decisionLines(result, page);
    case 'influence':
      return influenceLines(result, page);
    case 'sensitivity':
      return sensitivityLines(result, page);
    case 'suggestion':
      return suggestionLines(result, page);
    case 'changes':
      return changesLines(result, page);
    case 'node':
      return nodeLines(result, page);
    case 'nodes':
      return nodesLines(result, page);
    case 'case':
      return caseLines(result).flatMap((line) =>
        page.screen ? breakLine(line, page.columns) : [line],
      );
    case 'learned':
      return learnedLines(result, page);
    case 'sample':
      return sampleLines(result, page);
    case 'mpe':
      return mpeLines(result, page);
    case 'step':
      return stepLines(result, page);
    case 'error':
    case 'warning':
      return problemLines(result, page);
    case 'tree':
      return treeLines(result, page);
    case 'graph':
      return drawGraph(result, page);
    case 'loaded':
    case 'info':
    case 'time':
      return remark(result.text, page);
    case 'listing':
      return highlight(result.text).flatMap((line) =>
        page.screen ? breakLine(line, page.columns) : [line],
      );
    case 'query':
      return highlight(`?- ${result.text}`);
    case 'heading':
      return [
        [],
        [['bold', result.text]],
        [['cyan', '━'.repeat(Math.min(page.columns - 1, widthOf(result.text)))]],
      ];
    case 'caption':
      return [
        [],
        ...result.text
          .split('\n')
          .flatMap((line) => fold(line, page))
          .map((line): Line => [['cyan', '│ '], line]),
        [],
      ];
    case 'why':
    case 'blame':
    case 'question':
    case 'check':
      return result.text
        .split('\n')
        .flatMap((line) => fold(line, page).map((part, at) => [at > 0 ? `  ${part}` : part]));
    case 'help':
    case 'proof':
    case 'figure':
    case 'formula':
      return result.text
        .split('\n')
        .map((line) => [[line.startsWith('% ') ? 'dim' : 'plain', line]]);
    case 'output':
      return harmless(result.text)
        .replace(/\n$/, '')
        .split('\n')
        .map((line) => [line]);
    case 'halt':
      return [];
  }
}

/** On a screen, a value longer than this is cut. */
const LONGEST_VALUE = 1500;

/** `X = bob, Y = [1, 2]`, on one line if it fits, and then the weight. */
function bindingLines(
  pairs: readonly [string, string][],
  constraints: readonly string[],
  weight: string | null,
  { columns, screen }: Page,
): Line[] {
  const shown = (text: string): string => (screen ? clip(text, LONGEST_VALUE) : text);
  const parts: Line[] = [
    ...pairs.map(([name, value]): Line => [['bold', name], ` = ${shown(value)}`]),
    ...constraints.map((it) => [shown(it)]),
  ];
  const ending: Line =
    weight === null
      ? []
      : [
          ['dim', '  weight '],
          ['bold', weight],
        ];
  const lines = parts.map((part, at): Line => [
    ...part,
    ...(at < parts.length - 1 ? [','] : ending),
  ]);
  const joined = lines.flatMap((line, at): Line => (at > 0 ? [' ', ...line] : line));
  return !screen || lineWidth(joined) <= columns - 2
    ? [joined]
    : lines.flatMap((line) => breakLine(line, columns - 2));
}

/** A row of the table that answers a ProbLog question. */
function goalLines(answer: AnswerResult, goal: string, { columns }: Page): Line[] {
  const width = Math.min(goalWidths.get(answer) ?? 0, columns - 36);
  const row: Line = [
    '  ',
    ['bold', padTo(answer.text, 13)],
    ' ',
    ['cyan', bar(answer.probability, Math.min(32, columns - width - 19))],
  ];
  const trimmed: Line = answer.probability < 1 / 400 ? ['  ', ['bold', answer.text]] : row;
  return widthOf(goal) > width
    ? [[goal], [' '.repeat(width), ...trimmed]]
    : [[padTo(goal, width), ...trimmed]];
}

function answerLines(answer: AnswerResult, page: Page): Line[] {
  const { text, probability, bindings, constraints = [], completed, order } = answer;
  const pairs = Object.entries(bindings ?? {});
  const plain = bindings && probability === 1 ? 'true' : text;
  const names = (all: readonly string[], most: number): string => few(all.map(showName), most);
  return [
    ...(pairs.length + constraints.length > 0
      ? bindingLines(pairs, constraints, probability === 1 ? null : text, page)
      : [[['bold', plain]] as Line]),
    ...remarkLines(answer, page),
    ...(completed ? remark(`completed with every value of ${names(completed, 5)}`, page) : []),
    ...(order
      ? remark(`acyclic, in the order ${names(order, page.screen ? 100 : Infinity)}`, page, 'plain')
      : []),
  ];
}

function mpeLines(result: MpeResult, page: Page): Line[] {
  const { text, assignment, observed, summed } = result;
  const world = Object.entries(assignment).map(
    ([name, value]) => `${showName(name)}=${spellName(value)}`,
  );
  const all = [...observed.map(showName), ...(result.given ?? [])];
  const given = all.length > 0 ? `, given ${few(all, 4)}` : '';
  return [
    ...fold(world.join(', '), page).map((line) => [line]),
    [['bold', text]],
    ...remark(
      summed
        ? 'the joint probability of these values and the evidence; the rest is summed out'
        : `the joint probability of this likeliest world${given}`,
      page,
    ),
    ...remarkLines(summed ? result : { overridden: result.overridden }, page),
  ];
}

function stepLines(step: StepResult, { columns, screen }: Page): Line[] {
  const { port, depth, rule, table, text, detail, derivation } = step;
  // A Prolog step has no sequent to show, so it takes one line, as in `Call (2) p(X)`.
  if (step.call !== undefined && !step.reusable && step.tables.length === 0) {
    const indent = ' '.repeat(Math.min(depth - 1, 12));
    const [name, ...rest] = portLine({ port, level: depth, call: step.call });
    const line: Line = [
      indent,
      name,
      ...rest,
      ['dim', rule && port !== 'exit' ? `  ${rule}` : ''],
      ['magenta', text && text !== '1' ? `  weight ${text}` : ''],
    ];
    return [screen ? clipLine(line, columns) : line];
  }
  const goal = bagOf(step.goal).map(({ item, copies }) =>
    copies === 1 ? item : item.includes(' & ') ? `(${item})^${copies}` : `${item}^${copies}`,
  );
  const lead = `${text ?? '?'} :: `;
  const tables = [...step.tables.map(showName), ...(step.reusable ? [REUSABLE] : [])];
  const whole = `${lead}${tables.join(', ') || '·'} ; ${goal.join(', ') || '·'}`;
  const room = columns - INDENT.length;
  // A long sequent is shortened around the table's own items, or the & that is split.
  const subject = table === null ? detail : showName(table);
  const mark = (item: string): Piece =>
    item.startsWith(subject) && /^($|[=^])/.test(item.slice(subject.length))
      ? ['plain', item]
      : item;
  const sequent: Line[] =
    !screen || widthOf(whole) <= room
      ? [[whole]]
      : [
          ...flowAround([lead], tables.map(mark), room, 1),
          ...flowAround(['; '], goal.map(mark), room, 2),
        ];
  const made = showBindings({
    method: Object.entries(step.bindings ?? {}),
    goal: Object.entries(step.binds ?? {}),
  });
  const lines: Line[] = [
    [
      portPiece(port),
      ['dim', ` (${depth}) `],
      ['bold', rule ?? 'dead end'],
      table === null ? '' : ` ${showName(table)}`,
      `  ${detail}`,
    ],
    ...sequent.map((line): Line => [['dim', INDENT + line.map(textOf).join('')]]),
    ...(made ? [[INDENT + made]] : []),
  ];
  if (derivation !== undefined && depth === 1 && port === 'call')
    lines.unshift([['dim', `% ${derivation}`]]);
  return screen ? lines.map((line) => clipLine(line, columns)) : lines;
}

function problemLines(
  { kind, message, file, line, column, excerpt, calls }: ProblemResult,
  page: Page,
): Line[] {
  const position = line === undefined ? '' : `${printable(file ?? 'query')}:${line}:${column}: `;
  const tone = kind === 'error' ? 'red' : 'magenta';
  const head = `${position}${kind}:`;
  const lines = fold(`${head} ${message}`, page).map((text, at): Line => {
    if (at === 0 && text.startsWith(head))
      return [position, [tone, `${kind}:`], text.slice(head.length)];
    return [at > 0 ? `  ${text}` : text];
  });
  const callers = calls
    ? fold(`  in ${calls.join(', from ')}`, page).map((it): Line => [['dim', it]])
    : [];
  if (!excerpt?.some((part) => part.trim())) return [...lines, ...callers];
  return [
    ...lines,
    [`  ${excerpt.join('')}`],
    [' '.repeat(2 + widthOf(excerpt[0])), [tone, '^']],
    ...callers,
  ];
}
