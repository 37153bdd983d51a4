// Reads Netica's DNET text format. Its tables have the node's own value fastest, then the last parent.
import { spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { refuse, type Source } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { certainRows } from './certain.js';
import { refuseNoTable, utilityIn, type ReadDecision, type ReadDiagram } from './diagram.js';
import { Draft, refuseKind, type Family, type Reading, type ReadNode } from './draft.js';
import { blankComments, C_COMMENT, Scanner, STRING, type Word } from './scanner.js';

/** A bare word or a string. Lists are flattened, since the parents tell their shape. */
const ITEM = new RegExp(String.raw`${STRING}|[^\s{}(),;="]+`, 'y');
/** What Netica writes for a number that is unknown, or for a case that cannot occur. */
const UNKNOWN = /^(\*|@\w+)$/;

interface Block {
  readonly kind: string;
  readonly name: Word;
  readonly fields: Map<string, Word[]>;
  readonly blocks: Block[];
}

function* readBlock(scanner: Scanner, kind: string, name: Word, depth: number): Task<Block> {
  if (depth > LIMITS.nesting) refuse(`blocks are nested past the limit of ${LIMITS.nesting}`, name);
  const block: Block = { kind, name, fields: new Map(), blocks: [] };
  for (scanner.expect('{'); !scanner.accept('}'); scanner.accept(';')) {
    const word = scanner.word("a field or '}'", ITEM);
    if (!scanner.accept('=')) {
      let inner = word;
      while (scanner.peek() !== '{') inner = scanner.word("'=' or '{'", ITEM);
      block.blocks.push(yield* readBlock(scanner, word.text, inner, depth + 1));
      continue;
    }
    const items: Word[] = [];
    if (block.fields.has(word.text) && /^(probs|states|parents)$/.test(word.text))
      refuse(`${spellName(name.text)} has ${word.text} twice`, word);
    block.fields.set(word.text, items);
    for (let next = scanner.peek(); next !== ';'; next = scanner.peek()) {
      if (next === '{') yield* readBlock(scanner, '', word, depth + 1);
      else if (next && '(),'.includes(next)) scanner.accept(next);
      else if (items.push(scanner.word("a value or ';'", ITEM)) % 4096 === 0) yield;
    }
  }
  yield scanner.offset / scanner.text.length;
  return block;
}

const numberIn = ({ text }: Word): number =>
  /^-?INFINITY$/.test(text) ? Number(text.replace('INFINITY', 'Infinity')) : Number(text);

function statesOf({ name, fields }: Block): Word[] {
  const [states = [], titles = [], levels = [], count = []] = [
    'states',
    'statetitles',
    'levels',
    'numstates',
  ].map((it) => fields.get(it));
  if (states.length > 0) return states;
  if (titles.length > 0 && titles.every(({ text }) => text)) return titles;
  if (fields.get('discrete')?.[0]?.text === 'FALSE') {
    if (levels.length < 2) refuseKind(name, 'continuous');
    return levels
      .slice(1)
      .map((level, at) => ({ ...level, text: `${levels[at].text}-${level.text}` }));
  }
  const length = Math.min(Number(count[0]?.text) || 0, LIMITS.uaiValues);
  return levels.length > 0
    ? levels
    : Array.from({ length }, (_, at) => ({ ...name, text: String(at) }));
}

/** A row with an unknown number is left all zeros. Old files leave out each row's last number. */
function probabilitiesOf(draft: Draft, family: Family, words: readonly Word[]): number[] {
  const width = family.node.values.length;
  const short = words.length === (family.size / width) * (width - 1);
  if (!short) draft.expectCount(family, words.length, family.size, words[0]);
  const numbers: number[] = [];
  for (let start = 0, step = short ? width - 1 : width; start < words.length; start += step) {
    const given = words.slice(start, start + step);
    const row = given.some(({ text }) => UNKNOWN.test(text)) ? null : given.map(probabilityIn);
    if (row && short) row.push(Math.max(0, 1 - row.reduce((a, b) => a + b)));
    for (let at = 0; at < width; at++) numbers.push(row?.[at] ?? 0);
  }
  return numbers;
}

function probabilityIn({ source, offset }: Word): number {
  const scanner = new Scanner(source);
  scanner.offset = offset;
  return scanner.number() ?? scanner.fail('a number');
}

/** A function gives a state by name, as `#2`, or as a number among the node's levels. */
function stateOf({ fields }: Block, { values }: ReadNode, word: Word): Word {
  const levels = (fields.get('levels') ?? []).map(numberIn);
  const value = numberIn(word);
  let at = /^#\d+$/.test(word.text) ? Number(word.text.slice(1)) : levels.indexOf(value);
  if (levels.length > values.length && word.text[0] !== '#') {
    const rising = levels[0] < levels[1];
    const below = levels.findLastIndex((level) => (rising ? level <= value : level > value));
    at = value === levels.at(-1) ? values.length - 1 : value === levels[0] ? 0 : below;
  }
  return { ...word, text: values[at] ?? word.text };
}

export function* readNetica(source: Source): Task<Reading> {
  const scanner = new Scanner(source, blankComments(source, C_COMMENT));
  const draft = new Draft();
  if (scanner.match(/bnet\b/y) === null) scanner.fail('bnet');
  const net = yield* readBlock(scanner, 'bnet', scanner.word('the name of the network', ITEM), 1);
  scanner.accept(';');
  if (scanner.peek()) scanner.fail('the end of the file');
  const nodes = net.blocks.filter(({ kind }) => kind === 'node' || kind === 'param');
  for (const node of nodes) {
    const { name, fields } = node;
    const kind = fields.get('kind')?.[0]?.text;
    if (fields.get('delays')?.some(({ text }) => Number(text) !== 0)) refuseKind(name, 'temporal');
    if (kind === 'UTILITY' || (kind === 'CONSTANT' && !fields.has('states')))
      draft.leaveOut(name, kind.toLowerCase());
    else
      (kind === 'DECISION'
        ? draft.declareDecision(name, statesOf(node))
        : draft.declare(name, statesOf(node))
      ).alias = fields.get('title')?.[0]?.text;
    if (fields.has('evidence'))
      draft.guesses.add(
        'finding',
        name,
        () => `the finding saved on ${spellName(name.text)} is not observed; observe(…) enters it`,
      );
  }
  for (const node of nodes.filter(({ name }) => draft.needsTable(name))) {
    const [parents = [], probs = [], results = []] = ['parents', 'probs', 'functable'].map((it) =>
      node.fields.get(it),
    );
    const family = draft.family(node.name, parents);
    if (probs.length > 0)
      draft.define(family, probabilitiesOf(draft, family, probs), () => probs[0]);
    else if (results.length > 0) {
      const states = results.map((word) =>
        UNKNOWN.test(word.text) ? null : stateOf(node, family.node, word),
      );
      draft.define(family, certainRows(family, states, results[0]));
    } else if (node.fields.has('equation'))
      refuse(
        `${spellName(node.name.text)} has an equation and no table; in Netica, use Table → Equation to Table`,
        node.name,
      );
    else draft.defineUniform(family);
    yield;
  }
  return draft.finish(net.name, () => diagramOf(nodes));
}

function diagramOf(nodes: readonly Block[]): ReadDiagram {
  const ofKind = (kind: string): (ReadDecision & Pick<Block, 'fields'>)[] =>
    nodes
      .filter(({ fields }) => fields.get('kind')?.[0]?.text === kind)
      .map(({ name, fields }) => ({ name, fields, parents: fields.get('parents') ?? [] }));
  const utilities = ofKind('UTILITY').map(({ name, fields, parents }) => {
    const words = fields.get('functable') ?? [];
    if (words.length === 0)
      refuseNoTable(
        name,
        fields.has('equation') ? '; in Netica, use Table → Equation to Table' : '',
      );
    // A case that cannot occur adds nothing.
    const numbers = words.map((word) => (word.text === '@imposs' ? 0 : utilityIn(word)));
    return { name, parents, numbers, at: words[0] };
  });
  return { decisions: ofKind('DECISION'), utilities };
}
