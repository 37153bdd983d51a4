// Influences, suggestions and changes as lines. On a screen, each fits 24 rows.
import { showName, spellName } from '../terms/atom.js';
import type {
  CaseResult,
  ChangesResult,
  InfluenceResult,
  SuggestionResult,
} from '../results/diagnosis.js';
import { widthOf } from '../text/width.js';
import { counted, few } from '../text/words.js';
import { bar } from './bars.js';
import { gridLines, rounded } from './grid.js';
import { remark, remarkLines } from './remarks.js';
import { clipLine, type Line, type Page } from './style.js';

/** The rows that are left once the query, the remarks and the next prompt have theirs. */
const ROWS = 15;
export const HALF_BAR = 11;

/** A bar to the left or the right of an axis, where `most` fills its side. */
export function signedBar(change: number, most: number): Line {
  const share = most > 0 ? Math.abs(change) / most : 0;
  // Unicode has no right-aligned eighths of a block, only a half.
  const halves = change < 0 ? Math.round(2 * share * HALF_BAR) : 0;
  const left = ((halves & 1) === 1 ? '▐' : '') + '█'.repeat(halves >> 1);
  return [
    ['red', left.padStart(HALF_BAR)],
    ['dim', '│'],
    ['green', change > 0 ? bar(share, HALF_BAR) : ''],
  ];
}

const signed = (change: number): string =>
  Math.abs(change) < 1e-12 ? '0' : `${change < 0 ? '-' : '+'}${rounded(Math.abs(change), 3)}`;

export function influenceLines(
  { target, prior, posterior, findings }: InfluenceResult,
  page: Page,
): Line[] {
  const heading: Line = [
    ['bold', target],
    `  prior ${prior === null ? 'none' : rounded(prior)}  →  posterior `,
    ['bold', rounded(posterior)],
  ];
  if (findings.length === 0)
    return [
      heading,
      ...remark(
        'there is no evidence, so this is the prior; show(node). has the table behind it',
        page,
      ),
    ];
  const active = findings.filter(({ route }) => route !== null);
  const effects = active.map(({ without }) => posterior - (without ?? posterior));
  const shown = active.slice(0, page.screen ? ROWS >> 1 : Infinity);
  const [head, ...rows] = gridLines(
    [
      ['finding', 'without it', 'effect'],
      ...shown.map(({ finding, without }, at) =>
        without === null
          ? [finding, 'impossible', '']
          : [finding, rounded(without), signed(effects[at])],
      ),
    ],
    page,
    2 * HALF_BAR + 3,
  );
  const idle = findings.slice(active.length).map(({ finding }) => finding);
  const rest = active.length - shown.length;
  return [
    heading,
    ...(shown.length > 0 ? [[['dim', head]] as Line] : []),
    ...rows.flatMap((row, at): Line[] => [
      [row, '  ', ...signedBar(effects[at], Math.abs(effects[0]))],
      [
        [
          'dim',
          `  ${page.screen ? shortRoute(shown[at].route!, page.columns - 3) : shown[at].route}`,
        ],
      ],
    ]),
    ...(rest > 0
      ? remark(
          `${counted(rest, 'more finding')}, each with an effect of at most ${rounded(Math.abs(effects[shown.length]), 2)}`,
          page,
        )
      : []),
    ...(idle.length > 0
      ? remark(
          `cannot matter${active.length > 0 ? ', given the others' : ''}: ${few(idle, page.screen ? 3 : Infinity)}`,
          page,
        )
      : []),
  ].map((line) => (page.screen ? clipLine(line, page.columns) : line));
}

/** A route that is too long loses its middle. */
function shortRoute(route: string, columns: number): string {
  const steps = route.split(/(?= [←→] )/);
  for (let cut = 0; widthOf(steps.join('')) > columns && steps.length > 3; cut = 1)
    steps.splice((steps.length - cut) >> 1, 1 + cut, ' …');
  return steps.join('');
}

export function suggestionLines(result: SuggestionResult, page: Page): Line[] {
  const { target, entropy, nodes } = result;
  const useful = nodes.filter(({ bits }) => bits > 0);
  if (useful.length === 0)
    return remark(
      entropy === 0
        ? `${showName(target)} is certain already`
        : `no other node can tell anything more of ${showName(target)}`,
      page,
      'plain',
    );
  const shown = useful.slice(0, page.screen ? ROWS : Infinity);
  const [head, ...rows] = gridLines(
    [
      ['observe', 'bits', 'share'],
      ...shown.map(({ node, bits }) => [
        showName(node),
        rounded(bits, 3),
        `${Math.round((100 * bits) / entropy)}%`,
      ]),
    ],
    page,
    26,
  );
  const rest = [
    ...(useful.length > shown.length
      ? [`${counted(useful.length - shown.length, 'more node')} would tell less`]
      : []),
    ...(nodes.length > useful.length
      ? [`${counted(nodes.length - useful.length, 'node')} would tell nothing`]
      : []),
  ];
  return [
    [['bold', showName(target)], ` is still uncertain by ${rounded(entropy, 3)} bits`],
    [['dim', head]],
    ...rows.map((row, at): Line => [row, '  ', ['cyan', bar(shown[at].bits / entropy, 24)]]),
    ...(rest.length > 0 ? remark(rest.join(', and '), page) : []),
    ...remarkLines(result, page),
  ];
}

export function changesLines(result: ChangesResult, page: Page): Line[] {
  const { nodes } = result;
  if (nodes.length === 0) return remark('the evidence has moved no other node', page, 'plain');
  const shown = nodes.slice(0, page.screen ? ROWS : Infinity);
  const moves = nodes.map(({ before, after }) => after - before);
  const [head, ...rows] = gridLines(
    [
      ['', 'before', 'after'],
      ...shown.map(({ node, value, before, after }) => [
        `${showName(node)}=${spellName(value)}`,
        rounded(before, 3),
        rounded(after, 3),
      ]),
    ],
    page,
    2 * HALF_BAR + 3,
  );
  const rest = nodes.length - shown.length;
  return [
    [['dim', head]],
    ...rows.map((row, at): Line => [row, '  ', ...signedBar(moves[at], Math.abs(moves[0]))]),
    ...(rest > 0
      ? remark(
          `${counted(rest, 'more node')} moved, by at most ${rounded(Math.abs(moves[shown.length]), 2)}`,
          page,
        )
      : []),
    ...remarkLines(result, page),
  ];
}

export function caseLines({ row, nodes }: CaseResult): Line[] {
  return Object.entries(nodes).map(([name, values], at): Line => [
    ['dim', (at === 0 ? `case ${row}` : '').padEnd(11)],
    Object.entries(values)
      .map(([value, p]) => `${showName(name)}=${spellName(value)} ${rounded(p).padEnd(9)}`)
      .join(' ')
      .trimEnd(),
  ]);
}
