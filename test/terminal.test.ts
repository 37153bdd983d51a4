// The built REPL in a real pseudo-terminal, at 80x24.
import { afterEach, expect, test } from 'vitest';
import { Terminal } from '../scripts/terminal.js';
import { grid } from '../bench/programs.js';
import { range, write } from './support/session.js';

const PAPER = 'cloudy=true, rain=true, wet=false, traffic=false.\r';
const opened = [];

async function open(options = {}) {
  const terminal = new Terminal({ args: ['sprinkler'], ...options });
  opened.push(terminal);
  await terminal.prompt();
  return terminal;
}

afterEach(() => {
  for (const terminal of opened.splice(0)) {
    terminal.close();
    expect(terminal.raw, 'the scrollback must never be wiped').not.toContain('\x1b[3J');
    expect(terminal.everything.match(/every probability is a proof/g)).toHaveLength(1);
  }
});

test('a paste taller than the screen runs whole, and is echoed once', async () => {
  const terminal = await open();
  terminal.type(`\x1b[200~${range(40, (i) => `wet=true. % line ${i}`).join('\r')}\x1b[201~`);
  await terminal.until(/line 39$/);
  terminal.type('\r');
  await terminal.prompt();
  expect(terminal.everything.match(/0\.6471/g)).toHaveLength(40);
  expect(terminal.everything.match(/line \d+/g)).toHaveLength(40);
});

test('the tracer fits a resized window, and leaves no panel behind', async () => {
  const terminal = await open();
  terminal.type(`trace.\r${PAPER}ccc`);
  await terminal.until(/Call \(4\)/);
  terminal.resize(120, 40);
  await terminal.until(/─{90} stop 4/);
  terminal.type('l');
  await terminal.prompt();
  expect(terminal.everything).not.toContain('creep');
  terminal.type(`${PAPER}ccc`);
  await terminal.until(/stop 4/);
  terminal.resize(44, 10);
  terminal.type('c');
  await terminal.until(/Call \(5\) exp rain ─{10,25}\n[^]*h help$/);
});

test('narrowing the window redraws the panel, and erases no finished line', async () => {
  const terminal = await open({ columns: 100, rows: 50 });
  terminal.type(`trace.\r${PAPER}ccc`);
  await terminal.until(/stop 4/);
  terminal.resize(70, 50);
  await terminal.until(/^── derivation ─{40,50} stop 4/m);
  terminal.type('l');
  await terminal.prompt();
  expect(terminal.everything).not.toMatch(/creep/);
  expect(terminal.everything).toContain(`[trace] ?- ${PAPER.trim()}\n`);
});

test('Ctrl-Z suspends, and fg comes back to the same line', async () => {
  const terminal = new Terminal({ command: ['sh', '-i'], env: { PS1: 'shell> ' } });
  opened.push(terminal);
  terminal.type(`"${process.execPath}" dist/problo.js sprinkler\r`);
  await terminal.prompt();
  terminal.type('wet=');
  await terminal.until(/wet=$/);
  terminal.type('\x1a');
  await terminal.until(/shell>$/);
  terminal.type('fg\r');
  await terminal.until(/\?- wet=$/);
  terminal.type('true.\r');
  await terminal.until(/0\.6471/);
});

test('under CI=true the prompt still answers', async () => {
  const terminal = await open({ env: { CI: 'true' } });
  terminal.type('wet=true.\r');
  expect(await terminal.until(/0\.6471[^]*\?-$/)).toContain('?- wet=true.');
});

test('NO_COLOR leaves the marks and drops the colours', async () => {
  const colours = async (env) => {
    const terminal = await open({ env });
    terminal.type(`trace.\r${PAPER}`);
    await terminal.until(/\[-traffic=false\] :- \[\+rain=true\]/);
    return terminal.raw.split('\x1b').filter((part) => /^\[[\d;]*m/.test(part)).length;
  };
  expect(await colours({ NO_COLOR: '1' })).toBe(0);
  expect(await colours({})).toBeGreaterThan(10);
});

test.each([
  ['an exponential search', 'strategy(naive). ', /working \d/],
  ['a long elimination', '', /working .*\d+%/],
])('Ctrl-C stops %s and keeps the session', async (_, setting, progress) => {
  const terminal = await open({ args: [write('grid.plo', grid(28))] });
  terminal.type(`${setting}g783=true.\r`);
  await terminal.until(progress);
  terminal.type('\x03');
  await terminal.until(/% interrupted\n\n\?-$/);
  terminal.type('strategy(guided). g1=true.\r');
  await terminal.until(/0\.55/);
});

test('the cursor stands after wide and combining characters', async () => {
  const terminal = await open();
  terminal.type('雨e\u0301z\x1b[D');
  await terminal.until(/z$/);
  await expect.poll(() => terminal.emulator.buffer.active.cursorX).toBe(6);
});

test.each([
  ['halt', (terminal) => terminal.type('halt.\r')],
  ['Ctrl-D', (terminal) => terminal.type('\x04')],
  ['Ctrl-D while tracing', (terminal) => terminal.type(`trace.\r${PAPER}\x04`)],
  [
    'SIGTERM',
    (terminal) => process.kill(Number(/pid (\d+)/.exec(terminal.everything)[1]), 'SIGTERM'),
  ],
])('the terminal is restored after %s', async (_, leave) => {
  const script = `sh -c 'echo pid $$; exec "${process.execPath}" dist/problo.js sprinkler'; stty -a; echo over; sleep 30`;
  const terminal = await open({ command: ['sh', '-c', script], args: [] });
  leave(terminal);
  expect(await terminal.until(/over$/)).toMatch(/ icanon[^]* echo /);
  expect(terminal.emulator.modes.bracketedPasteMode).toBe(false);
  expect(terminal.raw.lastIndexOf('\x1b[?25h')).toBeGreaterThan(
    terminal.raw.lastIndexOf('\x1b[?25l'),
  );
});

test.each([
  ['an answer', (terminal) => terminal.type('l')],
  ['z again', (terminal) => terminal.type('za')],
  ['Ctrl-C', (terminal) => terminal.type('\x03')],
  ['Ctrl-D', (terminal) => terminal.type('\x04')],
  ...['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'].map((signal) => [
    signal,
    (terminal) => process.kill(terminal.pid, signal),
  ]),
] as [string, (terminal) => void][])('%s leaves the full screen', async (_, leave) => {
  const terminal = await open();
  terminal.type(`trace.\r${PAPER}zc`);
  await terminal.until(/stop 2/);
  expect(terminal.emulator.buffer.active.type).toBe('alternate');
  leave(terminal);
  await terminal.until(/every probability is a proof|\?-$/);
  expect(terminal.emulator.buffer.active.type).toBe('normal');
});

test('a dumb terminal gets a prompt', async () => {
  const terminal = new Terminal({
    command: ['env', 'TERM=dumb', process.execPath, 'dist/problo.js', 'abc'],
  });
  await terminal.prompt();
  terminal.type('a\r');
  await terminal.until(/\|$/);
  terminal.type('.\r');
  await terminal.until(/\n1\n\?-$/);
  terminal.close();
});
