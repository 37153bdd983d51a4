import { spellName } from '../logic/atom.js';
import type { Task } from '../logic/task.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { Draft, refuseKind, type Reading } from './draft.js';
import { blankComments, Scanner, STRING, type Word } from './scanner.js';

const ANY_VALUE = new RegExp(`(?:${STRING}|[^;"{}=]+(?![^;"{}=]))*;`, 'y');
/** Expressions may hold `=`, which in any other attribute means that a semicolon is missing. */
const EXPRESSION = new RegExp(`(?:${STRING}|[^;"{}]+(?![^;"{}]))*;`, 'y');

interface Potential {
  readonly name: Word;
  readonly parents: Word[];
  data?: { numbers: number[]; at: Span };
}

/** Reads Hugin's NET language. Its tables have the node's own value fastest. */
export function* readNet(source: Source): Task<Reading> {
  const scanner = new Scanner(source, blankComments(source.text, /%[^\n]*/));
  const draft = new Draft();
  const potentials: Potential[] = [];
  const wrapped = scanner.match(/class\s+[^\s{]+\s*\{/y) !== null;
  while (wrapped ? !scanner.accept('}') : scanner.peek()) {
    const kind = scanner.match(
      /(?:(?:discrete|continuous)\s+)?(?:node|decision|utility|function|instance)\s/y,
    );
    if (kind !== null) readNode(scanner, draft, kind.trim().split(/\s+/));
    else if (scanner.match(/potential\b/y) !== null) potentials.push(readPotential(scanner));
    else if (scanner.match(/net\b/y) !== null) readAttributes(scanner, () => false);
    else if (!wrapped || scanner.match(/\w+\s*=/y) === null) scanner.fail('net, node or potential');
    else skipValue(scanner, ANY_VALUE);
    yield;
  }
  if (scanner.peek()) scanner.fail('the end of the file');
  for (const { name, parents, data } of potentials) {
    const family = draft.family(name, parents);
    if (!data)
      refuse(
        `the potential of ${spellName(name.text)} has no data; save the network with its tables`,
        name,
      );
    draft.define(family, data.numbers, () => data.at);
    yield;
  }
  return draft.finish({ source, offset: 0 });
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

function readNode(scanner: Scanner, draft: Draft, kind: string[]): void {
  const name = scanner.word('the name of a node');
  const odd = kind.find((word) => word !== 'discrete' && word !== 'node');
  if (odd) refuseKind(name, odd);
  const values: Word[] = [];
  let label: string | undefined;
  readAttributes(scanner, (attribute) => {
    if (attribute === 'label') label = scanner.word('a string').text;
    if (attribute !== 'states') return attribute === 'label';
    scanner.expect('(');
    while (!scanner.accept(')')) {
      const value = scanner.word("a state or ')'");
      // Hugin leaves the states of numbered nodes unnamed.
      values.push({ ...value, text: value.text || String(values.length) });
      scanner.accept(',');
    }
    return true;
  });
  draft.declare(name, values).alias = label || undefined;
}

function readPotential(scanner: Scanner): Potential {
  scanner.expect('(');
  const potential: Potential = { name: scanner.word('the name of a node'), parents: [] };
  if (scanner.accept('|')) {
    while (!scanner.accept(')')) potential.parents.push(scanner.word("a parent or ')'"));
  } else scanner.expect(')');
  readAttributes(scanner, (attribute) => {
    if (attribute !== 'data') return false;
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
