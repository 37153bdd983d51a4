// Reads the DSC format of Microsoft's MSBN, which bnlearn writes too. A row names values by number.
import { spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { refuse, type Source } from '../syntax/diagnostic.js';
import { expectValues, readCount, skipBlock } from './bif.js';
import { Draft, refuseKind, type Reading } from './draft.js';
import { Rows } from './labelled-rows.js';
import { blankComments, C_COMMENT, Scanner, STRING, type Word } from './scanner.js';

const STATEMENT = new RegExp(`(?:${STRING}|[^;"{}]|\\{[^{}]*\\})*;`, 'y');
const NAME = new RegExp(String.raw`${STRING}|[^\s{}(),;|:="]+`, 'y');

export function* readDsc(source: Source): Task<Reading> {
  const scanner = new Scanner(source, blankComments(source, C_COMMENT));
  const draft = new Draft();
  scanner.match(new RegExp(`(?:belief\\s+)?network\\b\\s*(?:${STRING})?`, 'y'));
  while (scanner.peek()) {
    if (scanner.match(/node\b/y) !== null) readNode(scanner, draft);
    else if (scanner.match(/probability\b/y) !== null) readTable(scanner, draft);
    else if (scanner.match(/(?:properties|domain\b[^{]*)?\s*(?=\{)/y) !== null) skipBlock(scanner);
    else scanner.fail('node or probability');
    yield scanner.offset / source.text.length;
  }
  return draft.finish({ source, offset: 0 });
}

function readNode(scanner: Scanner, draft: Draft): void {
  const name = scanner.word('the name of a node', NAME);
  const values: Word[] = [];
  let alias: string | undefined;
  scanner.expect('{');
  while (!scanner.accept('}')) {
    if (scanner.match(/name\s*[:=]/y) !== null) alias = scanner.word('a name').text;
    else if (values.length === 0 && scanner.match(/type\s*[:=]/y) !== null) {
      const count = readCount(scanner, name, scanner.word('discrete').text);
      scanner.match(/=|choice\s+of/y);
      const at = scanner.here();
      for (scanner.expect('{'); !scanner.accept('}'); scanner.accept(','))
        values.push(scanner.word("a value or '}'"));
      expectValues(name, count, values, at);
    } else if (scanner.match(STATEMENT) === null) scanner.fail("an attribute or '}'");
    scanner.accept(';');
  }
  draft.declare(name, values).alias = alias;
}

function readTable(scanner: Scanner, draft: Draft): void {
  scanner.expect('(');
  const name = scanner.word('the name of a node', NAME);
  const parents: Word[] = [];
  for (scanner.accept('|'); !scanner.accept(')'); scanner.accept(','))
    parents.push(scanner.word("a parent or ')'", NAME));
  const family = draft.family(name, parents);
  const rows = new Rows(draft, family);
  scanner.expect('{');
  while (!scanner.accept('}')) {
    const at = scanner.here();
    if (scanner.match(/function\s*[:=]/y) !== null)
      refuseKind(name, `noisy-${scanner.word('a function').text}`);
    let digits: number[] | null = [];
    if (scanner.match(/default\b/y) !== null) digits = null;
    else if (scanner.accept('(')) {
      digits = scanner.numbers();
      scanner.expect(')');
      const wrong = family.parents.findIndex(
        ({ values }, place) => place < digits!.length && !(digits![place] in values),
      );
      if (wrong >= 0)
        refuse(
          `${spellName(parents[wrong].text)} has no value number ${digits[wrong]}; they count from 0`,
          at,
        );
    }
    scanner.match(/[:=]/y);
    rows.read(scanner, digits, at);
  }
  rows.finish();
}
