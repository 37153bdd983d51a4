import { render } from 'ink';
import { colourWanted } from '../display/style.js';
import type { Session } from '../session/session.js';
import { App } from './App.js';
import { historyFile } from './history.js';
import { outputForInk } from './output.js';
import { Repl, type ReplOptions } from './repl.js';

const PASTE_ON = '\x1b[?2004h';
const RESTORE = '\x1b[?2004l\x1b[?25h';

/** Runs the REPL on this process's terminal, and restores the terminal on every way out. */
export async function runRepl(session: Session, options: ReplOptions): Promise<void> {
  const { stdin, stdout } = process;
  const repl = new Repl(session, { ...options, historyFile: historyFile() });
  const measure = (): void =>
    repl.screen.update({ columns: stdout.columns || 80, rows: stdout.rows || 24 });
  const own = (raw: boolean): void => {
    if (stdin.destroyed) return;
    stdin.setRawMode(raw);
    stdout.write(raw ? PASTE_ON : RESTORE);
  };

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
    repl.screen.flush();
  });
  measure();

  const finished = repl.run();
  repl.screen.flush();
  const ink = render(<App repl={repl} colour={colourWanted(stdout)} />, {
    stdout: outputForInk(stdout, () => repl.screen.frame.scene.kind !== 'trace'),
    exitOnCtrlC: false,
    patchConsole: false,
    maxFps: 1000,
  });
  repl.suspend = () => {
    if (process.platform === 'win32') return;
    const { scene } = repl.screen.frame;
    repl.screen.show({ kind: 'blank' });
    repl.screen.flush();
    // React needs a moment to take the live part down, so that the shell finds a clean screen.
    setTimeout(() => {
      own(false);
      // The whole group stops, as it would without raw mode; the call returns on `fg`.
      process.kill(0, 'SIGTSTP');
      own(true);
      measure();
      if (repl.screen.frame.scene.kind === 'blank') repl.screen.show(scene);
    }, 20);
  };
  await Promise.race([finished, ink.waitUntilExit()]);
  await new Promise((resolve) => setTimeout(resolve, 10));
  ink.unmount();
}
