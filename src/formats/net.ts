import { spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { counted } from '../text/words.js';
import { refuseNoTable, utilitiesIn, type ReadDiagram } from './diagram.js';
import { Draft, refuseKind, type Reading } from './draft.js';
import { blankComments, Scanner, STRING, type Word } from './scanner.js';
import { ORIGINALS } from './xdsl.js';

const ANY_VALUE = new RegExp(`(?:${STRING}|[^;"{}=]+(?![^;"{}=]))*;`, 'y');
/** Expressions may hold `=`, which in any other attribute means that a semicolon is missing. */
const EXPRESSION = new RegExp(`(?:${STRING}|[^;"{}]+(?![^;"{}]))*;`, 'y');

/** UnBBayes writes names such as `soil(f1)`. */
const NAME = new RegExp(
  String.raw`${STRING}|[^\s{}()[\],;|="](?:[^\s{}(),;|="]|\([^(){};|"\n]*\))*`,
  'y',
);

interface Potential {
  readonly name: Word;
  readonly parents: Word[];
  data?: { numbers: number[]; at: Span };
  /** Where its data starts, if that is not probabilities. */
  unread?: Span;
  /** Whether a formula gives its table. */
  modelled?: boolean;
}

/** Reads Hugin's NET language. Its tables have the node's own value fastest. */
export function* readNet(source: Source): Task<Reading> {
  const scanner = new Scanner(source, blankComments(source, /%[^\n]*/));
  const draft = new Draft(true);
  const potentials: Potential[] = [];
  /** The names that `save` had to respell. */
  const originals = new Map<string, string>();
  const nameOf = (id: Word): Word => ({ ...id, text: originals.get(id.text) ?? id.text });
  const wrapped = scanner.match(/class\s+[^\s{]+\s*\{/y) !== null;
  while (wrapped ? !scanner.accept('}') : scanner.peek()) {
    const kind = scanner.match(
      /(?:(?:discrete|continuous)\s+)?(?:node|decision|utility|function|instance)\s/y,
    );
    if (kind !== null) readNode(scanner, draft, kind.trim().split(/\s+/), originals);
    else if (scanner.match(/potential\b/y) !== null) potentials.push(readPotential(scanner, draft));
    else if (scanner.match(/net\b/y) !== null) readAttributes(scanner, () => false);
    else if (!wrapped || scanner.match(/\w+\s*=/y) === null) scanner.fail('net, node or potential');
    else skipValue(scanner, ANY_VALUE);
    yield;
  }
  if (scanner.peek()) scanner.fail('the end of the file');
  for (const { name, parents, data, modelled } of potentials) {
    if (!draft.needsTable(name)) continue;
    const family = draft.family(nameOf(name), parents.map(nameOf));
    if (data && data.numbers.length > 0) draft.define(family, data.numbers, () => data.at);
    else if (modelled)
      refuse(
        `the potential of ${spellName(name.text)} has a formula and no data; save the network with its tables`,
        name,
      );
    else draft.defineUniform(family);
    yield;
  }
  return draft.finish({ source, offset: 0 }, () => diagramOf(scanner, draft, potentials, nameOf));
}

/** As in Hugin, a utility node with no data is worth 0. */
function diagramOf(
  { text }: Scanner,
  draft: Draft,
  potentials: readonly Potential[],
  nameOf: (id: Word) => Word,
): ReadDiagram {
  const familyOf = (name: Word): Potential => {
    const [potential, again] = potentials.filter((it) => nameOf(it.name).text === name.text);
    if (again) refuse(`${spellName(name.text)} has two potentials`, again.name);
    return { ...potential, name, parents: potential?.parents.map(nameOf) ?? [] };
  };
  const utilities = draft.namesOf('utility').map((name) => {
    const { parents, unread, modelled, data } = familyOf(name);
    const at = unread ?? data?.at ?? name;
    const numbers =
      at === name ? [] : utilitiesIn(text.slice(at.offset, text.indexOf(';', at.offset)), at);
    if (numbers.length === 0 && modelled)
      refuseNoTable(name, ', only a formula; save the network with its tables');
    return { name, parents, at, numbers: numbers.length > 0 ? numbers : null };
  });
  return { decisions: draft.namesOf('decision').map(familyOf), utilities };
}

function skipValue(scanner: Scanner, pattern: RegExp): void {
  if (scanner.match(pattern) === null) scanner.fail("a value that ends with ';'");
}

/** Reads `{ name = value; … }`. Where `read` returns false, the value is passed over. */
function readAttributes(scanner: Scanner, read: (name: string) => boolean): void {
  scanner.expect('{');
  while (!scanner.accept('}')) {
    const { text } = scanner.word("an attribute or '}'");
    scanner.expect('=');
    if (read(text)) scanner.expect(';');
    else skipValue(scanner, text === 'model_data' ? EXPRESSION : ANY_VALUE);
  }
}

function readNode(
  scanner: Scanner,
  draft: Draft,
  kind: string[],
  originals: Map<string, string>,
): void {
  let name = scanner.word('the name of a node', NAME);
  const odd = kind.find((word) => word !== 'discrete' && word !== 'node');
  if (odd === 'utility') {
    readAttributes(scanner, () => false);
    return draft.leaveOut(name, odd);
  }
  if (odd && odd !== 'decision') refuseKind(name, odd);
  const lists: Record<string, Word[]> = { states: [], state_values: [] };
  const words: Record<string, string> = { label: '', subtype: '', [ORIGINALS]: '' };
  readAttributes(scanner, (attribute) => {
    if (Object.hasOwn(lists, attribute)) lists[attribute] = readList(scanner);
    else if (Object.hasOwn(words, attribute)) words[attribute] = scanner.word('a string').text;
    else return false;
    return true;
  });
  if (words[ORIGINALS]) {
    originals.set(name.text, words[ORIGINALS]);
    name = { ...name, text: words[ORIGINALS] };
  }
  const implied = impliedStates(words.subtype, lists.state_values);
  const states =
    lists.states.length > 0 ? lists.states : implied.map((text) => ({ ...name, text }));
  const unnamed = states.some(({ text }) => !text);
  if (unnamed && implied.length > 0 && implied.length !== states.length) {
    const counts = `${counted(states.length, 'state')}, and its subtype and state_values give ${implied.length}`;
    refuse(`${spellName(name.text)} has ${counts}`, name);
  }
  const values = states.map((it, at) => ({ ...it, text: it.text || (implied[at] ?? String(at)) }));
  (odd ? draft.declareDecision(name, values) : draft.declare(name, values)).alias =
    words.label || undefined;
}

function readList(scanner: Scanner): Word[] {
  const items: Word[] = [];
  scanner.expect('(');
  while (!scanner.accept(')')) {
    items.push(scanner.word("a state or ')'"));
    scanner.accept(',');
  }
  return items;
}

/** Hugin leaves the states of Boolean, numbered and interval nodes unnamed. */
function impliedStates(subtype: string, numbers: readonly Word[]): string[] {
  if (subtype === 'boolean') return ['false', 'true'];
  if (subtype !== 'interval') return numbers.map(({ text }) => text);
  return numbers.slice(1).map(({ text }, at) => `${numbers[at].text}-${text}`);
}

function readPotential(scanner: Scanner, draft: Draft): Potential {
  scanner.expect('(');
  const potential: Potential = { name: scanner.word('the name of a node', NAME), parents: [] };
  if (scanner.accept('|')) {
    while (!scanner.accept(')')) potential.parents.push(scanner.word("a parent or ')'", NAME));
  } else scanner.expect(')');
  readAttributes(scanner, (attribute) => {
    if (attribute === 'model_data')
      potential.modelled = !/^[\s(),]*;/.test(
        scanner.text.slice(scanner.offset, scanner.offset + 999),
      );
    if (attribute !== 'data') return false;
    if (!draft.needsTable(potential.name)) {
      potential.unread = scanner.here();
      return false;
    }
    if (potential.data) refuse('this potential has data twice', scanner.here());
    const { numbers } = (potential.data = { at: scanner.here(), numbers: [] as number[] });
    scanner.expect('(');
    for (let depth = 1; depth > 0;) {
      scanner.numbers(numbers);
      if (scanner.accept(')')) depth--;
      else if (!scanner.accept('(')) scanner.fail('a number or a bracket');
      else if (++depth > LIMITS.nesting)
        refuse(`brackets are nested past the limit of ${LIMITS.nesting}`, scanner.here());
    }
    return true;
  });
  return potential;
}
