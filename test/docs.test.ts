// Runs every transcript in the README and docs/. A page is one session, in a folder of its own.
import { execSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { referencePage } from '../scripts/reference.js';
import { start } from './support/repl.js';
import { folder } from './support/session.js';

const project = resolve('.');
const pages = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** What the REPL shows for a block's queries, with `;` pressed for every further answer unless it shows `.` */
async function replay(repl, block) {
  const before = repl.screen().replace(/.*$/, '');
  for (const [, query, first] of block.matchAll(/^(?:\[.*\] )?\?- (.*)$(?=\n(.*))/gm)) {
    await repl.type(`${query}\r`);
    while (repl.screen().includes('Space next page')) await repl.type(' ');
    while (repl.screen().includes('or Space: next answer'))
      await repl.type(first.endsWith(' .') ? '.' : ';');
  }
  return repl
    .screen()
    .slice(before.length)
    .replace(/\n+.*$/, '\n');
}

function shell(block) {
  const env = { ...process.env, PATH: `${resolve('bin')}:${process.env.PATH}` };
  const lines = block.match(/^\$ .*$/gm);
  return lines
    .map(
      (line) => `${line}\n${execSync(`${line.slice(2)} 2>&1 || true`, { env, encoding: 'utf8' })}`,
    )
    .join('');
}

test.each(pages)('%s shows what really happens', async (page) => {
  const text = readFileSync(page, 'utf8');
  const home = join(folder, page);
  for (const [link, target] of [
    ['bin/problo', 'dist/problo.js'],
    ['node_modules/problo', '.'],
  ]) {
    mkdirSync(dirname(join(home, link)), { recursive: true });
    symlinkSync(join(project, target), join(home, link));
  }
  process.chdir(home);
  let actual = '';
  try {
    const repl = await start();
    for (const part of text.split(/(?<=^```(?:transcript|console|prolog|js)\n)([^]*?)(?=^```$)/m)) {
      const kind = /```(\w+)\n$/.exec(actual)?.[1];
      if (kind === 'prolog' || kind === 'js') writeFileSync(/^\S+ (\S+)/.exec(part)[1], part);
      actual +=
        kind === 'transcript' ? await replay(repl, part) : kind === 'console' ? shell(part) : part;
    }
  } finally {
    process.chdir(project);
  }
  if (process.env.UPDATE_DOCS) writeFileSync(page, actual);
  else expect(actual).toBe(text);
  for (const [, link] of text.matchAll(/\]\(([\w./-]+)(#\w+)?\)/g))
    expect(existsSync(join(dirname(page), link)), link).toBe(true);
});

test('the command reference is what help. says', async () => {
  expect(readFileSync('docs/commands.md', 'utf8')).toBe(await referencePage());
});
