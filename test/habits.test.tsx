import { readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { afterEach, expect, test, vi } from 'vitest';
import { keyDecoder } from '../src/ui/keys.js';
import { KEY, start } from './support/repl.js';
import {
  at,
  consulted,
  consulting,
  folder,
  last,
  loaded,
  run,
  shown,
  write,
} from './support/session.js';

afterEach(() => vi.unstubAllEnvs());

const LUNCH = 'lunch :- sandwich, sandwich.\nsandwich :- bread.\nbread.\nbread.';

test('why names the table that was spent, and tells two of one name apart', async () => {
  const { text } = await last(await loaded(LUNCH), 'lunch. why.');
  expect(text).toMatch(/only table for it, sandwich \(program.plo:2\), was already spent.*!/);
  expect(text).toContain('never spent: bread (program.plo:4)');
});

test('proof after a failure draws the attempt that got furthest', async () => {
  expect((await last(await loaded(LUNCH), 'lunch. proof.')).text).toMatch(
    /✗ stuck\n +\? :: bread ; sandwich\n[^]*exp lunch/,
  );
});

test.each([
  ['a :- bred. bread.', 6, /consume bred.*Did you mean bread\?/],
  ['!a(X) :- parnt(X, _). !parent(a, b).', 10, /consume parnt\/2.*parent\/2\?/],
  ['a :- x=2. x=1.', 6, /consume x=2/],
])('%s draws a warning', async (text, column, message) => {
  expect((await consulting('o.plo', text))[0]).toMatchObject({
    kind: 'warning',
    column,
    message: expect.stringMatching(message),
  });
});

test('an atom that a head with a variable consumes draws none', async () => {
  expect(await consulting('o.plo', '!a :- x=2, p(1). !x=N :- p(N). !p(_).')).toMatchObject([
    { kind: 'loaded' },
  ]);
});

test('trace, goal. traces it', async () => {
  expect((await run(await consulted('abc'), 'trace, a.')).map(({ kind }) => kind)).toEqual([
    ...Array(6).fill('step'),
    'answer',
  ]);
});

test('assert and retract change the program', async () => {
  const abc = await consulted('abc');
  await run(abc, 'retract(b). assert((0.5 :: b :- c)). assert(c).');
  expect(await shown(abc, 'a.')).toEqual(['0.5']);
  const family = await consulted('family');
  await run(family, 'assert(parent(eve, fay)). retract(parent(_, bob)).');
  expect(await shown(family, 'parent(ann, X). ancestor(dan, fay).')).toEqual(['X = cleo', '1']);
  expect(await last(family, 'assert(p(X) :- ).')).toMatchObject({ kind: 'error', column: 16 });
  expect((await last(family, 'retract(uncle).')).message).toMatch(/no table or method uncle/);
});

test('a node that is typed again replaces the old one', async () => {
  const session = await consulted('sprinkler');
  await run(session, '[user]. node cloudy { 1, 0. } end_of_file.');
  expect(await shown(session, 'rain=true.')).toEqual(['0.8']);
});

test('edit runs the editor, and then reads the file again', async () => {
  const session = await consulted(write("it's $HOME.plo", '0.5 :: a.'));
  vi.stubEnv('VISUAL', `sh ${write('editor.sh', 'echo "0.25 :: a." > "$1"')}`);
  expect((await last(session, 'edit. a.')).text).toBe('0.25');
  vi.stubEnv('VISUAL', 'false');
  expect((await last(session, 'edit.')).message).toMatch(/status 1/);
});

test.each([
  ['abc', 'true.', /"answer"/],
  ['abc', 'X = 1.', /X is 1/],
  ['sprinkler', 'X = 1.', /X is 1/],
  ['sprinkler', 'rain(true).', /write rain=true/],
  ['abc', 'apropos(evidence).', /observe\(evidence\)/],
  ['abc', 'debug.', /pause at spy points/],
  ['abc', 'nodebug.', /tracing is off/],
  ...['exp', 'bra', 'term', 'mix', 'sequent', 'table'].map((idea) => [
    'abc',
    `help(${idea}).`,
    /"help".*───/,
  ]),
  ['abc', 'help(linear).', /exactly once/],
] as [string, string, RegExp][])('on %s, %s gives %s', async (file, query, pattern) => {
  expect(JSON.stringify(await run(await consulted(file), query))).toMatch(pattern);
});

test('odd names stay text in an SVG and in slides', async () => {
  const name = `'<a&b>\\\\def$%'`;
  await run(
    await loaded(`${name} :- b. b.`),
    `${name}. export(${at('x.svg')}). export(${at('x.tex')}, frames).`,
  );
  const texts = [];
  const parser = new SaxesParser();
  parser.on('text', (text) => texts.push(text));
  parser.write(readFileSync(`${folder}/x.svg`, 'utf8')).close();
  expect(texts).toContain(`exp ${name}`);
  const slides = readFileSync(`${folder}/x.tex`, 'utf8');
  expect(slides).not.toMatch(/\\def\$|a&b/);
  expect(
    slides
      .split('\\begin{frame}')
      .slice(1)
      .map((frame) => frame.split('\\phantom').length - 1),
  ).toEqual([2, 1, 0]);
});

test('a tall result is paged, and typing ahead loses none of it', async () => {
  const repl = await start(['sprinkler']);
  expect(await repl.line('rain=true | wet=true.\rproof.\r')).toMatch(/^ 156 more lines/);
  expect(await repl.line(' \r')).toMatch(/^ 133 more lines/);
  expect(await repl.type('q')).toMatch(/133 more lines not shown\n\n\?-$/);
  expect(await repl.type('proof.\rwet')).toMatch(/0.4581 \/ 0.6471\n.*\n*\?- wet$/);
});

test('a demo has headings, and goes back with its state', async () => {
  const file = write(
    'talk.plo',
    '% # Rain\nnode a { 0.3, 0.7. }\n?- a=true.\n?- observe(a=true).\n?- forget.\n',
  );
  const repl = await start();
  expect(await repl.type(`demo('${file}').\r`)).toMatch(/Rain\n━━━━\n/);
  await repl.type('xx');
  await repl.until(/\n\n\[a=true\] \?- forget.\n/);
  await repl.type(KEY.left);
  await repl.until(/one step back\n\n\?- observe\(a=true\).\n.*$/);
  expect(await repl.type('q')).toMatch(/one step back\n\n\?-$/);
});

test('an arrow key that comes in two pieces is still that key', async () => {
  const keys = [];
  const decode = keyDecoder(({ name }) => keys.push(name));
  decode('\x1b');
  await vi.waitFor(() => expect(keys).toEqual(['escape']));
  decode('[D');
  decode('\x1b[');
  decode('C');
  expect(keys).toEqual(['escape', 'left', 'right']);
});
