import { render } from 'ink';
import { colourWanted } from '../display/style.js';
import type { Session } from '../session/session.js';
import { App } from './App.js';
import { historyFile } from './history.js';
import { Repl, type ReplOptions } from './repl.js';

const PASTE_ON = '\x1b[?2004h';
const RESTORE = '\x1b[?2004l\x1b[?25h';

/** Runs the REPL on this process's terminal, and restores the terminal on every way out. */
export async function runRepl(session: Session, options: ReplOptions): Promise<void> {
  const { stdin, stdout } = process;
  const repl = new Repl(session, { ...options, historyFile: historyFile() });
  const measure = (): void =>
    repl.stage.update({ columns: stdout.columns || 80, rows: stdout.rows || 24 });
  const own = (raw: boolean): void => {
    if (stdin.destroyed) return;
    stdin.setRawMode(raw);
    stdout.write(raw ? PASTE_ON : RESTORE);
  };
  // Ink wipes the scrollback once a frame is as tall as the terminal, which shrinking the window
  // can bring about. The components keep within the height themselves, so Ink is not told it.
  const endless = new Proxy(stdout, {
    get: (target, name): unknown => {
      const value: unknown = name === 'rows' ? Infinity : Reflect.get(target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });

  own(true);
  process.on('exit', () => own(false));
  process.on('SIGINT', () => repl.press({ name: 'ctrl-c', text: '' }));
  for (const [signal, number] of [
    ['SIGHUP', 1],
    ['SIGQUIT', 3],
    ['SIGTERM', 15],
  ] as const) {
    process.on(signal, () => process.exit(128 + number));
  }
  stdin.on('end', () => repl.press({ name: 'eof', text: '' }));
  stdin.on('error', () => repl.press({ name: 'eof', text: '' }));
  stdout.on('resize', () => {
    measure();
    repl.stage.flush();
  });
  measure();

  const finished = repl.run();
  repl.stage.flush();
  const ink = render(<App repl={repl} colour={colourWanted(stdout)} />, {
    stdout: endless,
    exitOnCtrlC: false,
    patchConsole: false,
    maxFps: 1000,
  });
  repl.suspend = () => {
    if (process.platform === 'win32') return;
    ink.clear();
    own(false);
    // The whole group stops, as it would without raw mode; the call returns on `fg`.
    process.kill(0, 'SIGTSTP');
    own(true);
    stdout.emit('resize');
    repl.clearScreen();
  };
  await Promise.race([finished, ink.waitUntilExit()]);
  await new Promise((resolve) => setTimeout(resolve, 10));
  ink.unmount();
}
