import { render } from 'ink-testing-library';
import { afterEach, expect, vi } from 'vitest';
import { Session } from '../../src/index.js';
import { App } from '../../src/ui/App.js';
import { Repl } from '../../src/ui/repl.js';

export const KEY = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  home: '\x1b[H',
  end: '\x1b[F',
  del: '\x1b[3~',
  esc: '\x1b',
  back: '\x7f',
};
export const ctrl = (letter) => String.fromCharCode(letter.charCodeAt(0) & 31);
export const paste = (text) => `\x1b[200~${text}\x1b[201~`;

const mounted = [];
afterEach(() => mounted.splice(0).forEach((app) => app.unmount()));

/** The REPL under ink-testing-library, at its first prompt. */
export async function start(
  files = [],
  { historyFile = undefined, colour = false, ...options } = {},
) {
  const repl = new Repl(new Session(options), { version: '0', files, historyFile });
  const app = render(<App repl={repl} colour={colour} />);
  mounted.push(app);
  // The REPL is idle when it has asked for a key, and none was waiting.
  let idle = false;
  const { keys } = repl.screen;
  const next = keys.next.bind(keys);
  keys.next = (patience) => {
    idle = keys['keys'].length === 0;
    return next(patience).finally(() => (idle = false));
  };
  const finished = repl.run().then(() => (idle = true));
  const screen = () => app.lastFrame().replace(/ +$/gm, '').trimEnd();
  const settle = async () => {
    await new Promise((done) => setTimeout(done, 0));
    await vi.waitFor(() => expect(idle).toBe(true), { timeout: 30_000, interval: 2 });
    repl.screen.flush();
    await new Promise((done) => setTimeout(done, 0));
    return screen();
  };
  await settle();
  const type = (text) => {
    app.stdin.write(text);
    return settle();
  };
  const until = (pattern) =>
    vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 30_000, interval: 5 });
  /** The last line of the screen after some keys. */
  const line = async (text) => (await type(text)).split('\n').at(-1);
  return {
    type,
    line,
    until,
    screen,
    finished,
    send: (text) => app.stdin.write(text),
    stage: repl.screen,
  };
}
