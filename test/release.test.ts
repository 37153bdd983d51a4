// What a release answered, it must go on answering. Fields may be added, and wording may change.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { commandNamed, COMMANDS } from '../src/commands/all.js';
import { consulted, folder, last, run, write } from './support/session.js';

const [first, second] = ['0.1.0', '0.2.0'].map((version) =>
  JSON.parse(readFileSync(`test/stored/release-${version}.json`, 'utf8')),
);
for (const [name, text] of Object.entries({ ...first.files, ...second.files })) write(name, text);

/** Remarks are for people, and come and go. */
const REMARKS = ['info', 'loaded', 'warning'];

/** The same value, with each fraction allowed its rounding. */
const roughly = (value) =>
  JSON.parse(JSON.stringify(value), (_, it) =>
    typeof it === 'number' && !Number.isInteger(it) ? expect.closeTo(it, 12) : it,
  );

test.each([...first.runs, ...second.runs])('problo $args', ({ args, input, status, results }) => {
  const child = spawnSync(process.execPath, [resolve('dist/problo.js'), '--json', ...args], {
    cwd: folder,
    input,
    encoding: 'utf8',
  });
  const lines = child.stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  // `true` was an atom that abc lacks, and failed. It is now the command, as in Prolog.
  if (args[0] === 'abc' && args.at(-1) === 'true') results = results.with(-1, { kind: 'answer' });
  expect(lines.filter(({ kind }) => !REMARKS.includes(kind))).toMatchObject(roughly(results));
  expect(child.status).toBe(status);
});

test('only the commands of the first release keep their names from a program', async () => {
  expect(COMMANDS.flatMap(({ name, yields }) => (yields ? [] : name)).sort()).toEqual(
    first.reserved,
  );
  for (const { name } of COMMANDS.filter(({ yields }) => yields)) {
    expect(commandNamed(name, null)).toBeDefined();
    const results = await run(new Session(), `[user]. 0.5 :: ${name}. end_of_file. ${name}.`);
    expect(results.at(-1), name).toMatchObject({ kind: 'answer', probability: 0.5 });
  }
});

test('a derivation with changes, as 0.2.0 exported it, still checks', async () => {
  const check = "check('test/stored/derivation-v2-changes.json').";
  expect((await last(await consulted('sprinkler'), check)).text).toMatch(/^proved: /);
});

test.each(['plo', 'bif', 'xdsl', 'net'])(
  'a .%s that 0.2.0 saved gives its answer',
  async (ending) => {
    const session = await consulted(`test/stored/saved-0.2.0.${ending}`);
    expect((await last(session, 'lung=yes | dysp=yes.')).text).toBe('0.0768686033');
  },
);
