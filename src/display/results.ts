// Each kind of result as lines for people.
import { printable, showName, spellName } from '../logic/atom.js';
import { bagOf } from '../logic/bag.js';
import { REUSABLE } from '../logic/method.js';
import { charts, goalWidths } from '../results/charts.js';
import type {
  AnswerResult,
  MpeResult,
  ProblemResult,
  Result,
  StepResult,
} from '../results/results.js';
import { clip, padTo, widthOf, wrap } from '../text/width.js';
import { few } from '../text/words.js';
import { bar, drawCharts } from './bars.js';
import { drawGraph } from './graph.js';
import { highlight } from './highlight.js';
import { flowAround, showBindings } from './sequent.js';
import {
  breakLine,
  clipLine,
  lineWidth,
  textOf,
  type Line,
  type Page,
  type Piece,
  type Tone,
} from './style.js';

const INDENT = '     ';
const PORTS = {
  call: ['cyan', 'Call'],
  exit: ['green', 'Exit'],
  redo: ['magenta', 'Redo'],
  fail: ['red', 'Fail'],
} as const;

export function portPiece(port: StepResult['port']): Piece {
  return PORTS[port];
}

/** A result as lines for people. */
export function linesOf(result: Result, page: Page): Line[] {
  switch (result.kind) {
    case 'answer':
      return result.goal === undefined
        ? answerLines(result, page)
        : goalLines(result, result.goal, page);
    case 'failure':
      return [[['red', 'false.']], ...remark(result.reason, page, 'plain')];
    case 'distribution':
    case 'marginals': {
      const given = result.kind === 'distribution' ? givenLines(result.given, page) : [];
      return [
        ...drawCharts(charts.get(result)?.() ?? [], result.kind === 'marginals', page),
        ...given,
      ];
    }
    case 'mpe':
      return mpeLines(result, page);
    case 'step':
      return stepLines(result, page);
    case 'error':
    case 'warning':
      return problemLines(result, page);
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
    case 'halt':
      return [];
  }
}

/** Leaves two columns for a margin, and keeps the indentation. */
function fold(text: string, { columns, screen }: Page): string[] {
  if (!screen || widthOf(text) <= columns - 2) return [text];
  const indent = /^ */.exec(text)![0];
  return wrap(text, columns - 2 - indent.length).map((line) => indent + line);
}

function remark(text: string, page: Page, tone: Tone = 'dim'): Line[] {
  return fold(text, page).map((line) => [[tone, `% ${line}`]]);
}

function givenLines(given: readonly string[] | undefined, page: Page): Line[] {
  return given ? remark(`given ${few(given)}`, page) : [];
}

/** On a screen, a value longer than this is cut. */
const LONGEST_VALUE = 1500;

/** `X = bob, Y = [1, 2]`, on one line if it fits, and then the weight. */
function bindingLines(
  pairs: readonly [string, string][],
  weight: string | null,
  { columns, screen }: Page,
): Line[] {
  const lines = pairs.map(([name, value], at): Line => [
    ['bold', name],
    ` = ${screen ? clip(value, LONGEST_VALUE) : value}${at < pairs.length - 1 ? ',' : ''}`,
    ...(at === pairs.length - 1 && weight !== null
      ? ([
          ['dim', '  weight '],
          ['bold', weight],
        ] as const)
      : []),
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

function answerLines(
  { text, probability, bindings, completed, given, order }: AnswerResult,
  page: Page,
): Line[] {
  const pairs = Object.entries(bindings ?? {});
  const plain = bindings && probability === 1 ? 'true' : text;
  const names = (all: readonly string[], most: number): string => few(all.map(showName), most);
  return [
    ...(pairs.length > 0
      ? bindingLines(pairs, probability === 1 ? null : text, page)
      : [[['bold', plain]] as Line]),
    ...givenLines(given, page),
    ...(completed ? remark(`completed with every value of ${names(completed, 5)}`, page) : []),
    ...(order
      ? remark(`acyclic, in the order ${names(order, page.screen ? 100 : Infinity)}`, page, 'plain')
      : []),
  ];
}

function mpeLines({ text, assignment, observed }: MpeResult, page: Page): Line[] {
  const world = Object.entries(assignment).map(
    ([name, value]) => `${showName(name)}=${spellName(value)}`,
  );
  const given = observed.length > 0 ? `, given ${few(observed.map(showName), 4)}` : '';
  return [
    ...fold(world.join(', '), page).map((line) => [line]),
    [['bold', text]],
    ...remark(`the joint probability of this likeliest world${given}`, page),
  ];
}

function stepLines(step: StepResult, { columns, screen }: Page): Line[] {
  const { port, depth, rule, table, text, detail, derivation } = step;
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
  { kind, message, file, line, column, excerpt }: ProblemResult,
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
  if (!excerpt?.some((part) => part.trim())) return lines;
  return [...lines, [`  ${excerpt.join('')}`], [' '.repeat(2 + widthOf(excerpt[0])), [tone, '^']]];
}
