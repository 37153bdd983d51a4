// Sets the terminal up for the REPL: raw mode, signals, resizing and Ink.
import { render } from 'ink';
import { colourWanted } from '../display/style.js';
import type { Session } from '../session/session.js';
import { warmUp } from '../session/warm-up.js';
import { App } from './App.js';
import { historyFile } from './history.js';
import { outputForInk } from './output.js';
import { Repl, type ReplOptions } from './repl.js';
import { FULL_SCREEN_OFF, FULL_SCREEN_ON } from './screen.js';

const PASTE_ON = '\x1b[?2004h';
const RESTORE = '\x1b[?2004l\x1b[?25h';

/** Runs the REPL on this process's terminal, and restores the terminal on every way out. Returns the exit status. */
export async function runRepl(session: Session, options: ReplOptions): Promise<number> {
  const { stdin, stdout } = process;
  const repl = new Repl(session, { ...options, historyFile: historyFile(), whileIdle: warmUp });
  const measure = (): void =>
    repl.screen.update({ columns: stdout.columns || 80, rows: stdout.rows || 24 });
  const own = (raw: boolean): void => {
    if (repl.screen.full) stdout.write(raw ? FULL_SCREEN_ON : FULL_SCREEN_OFF);
    if (!stdin.destroyed) stdin.setRawMode(raw);
    stdout.write(raw ? PASTE_ON : RESTORE);
  };

  repl.screen.write = (text) => stdout.write(text);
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
  repl.lend = async (work) => {
    const { screen } = repl;
    const { scene } = screen.frame;
    await screen.clear();
    own(false);
    try {
      work();
    } finally {
      own(true);
      measure();
      if (screen.frame.scene.kind === 'blank') screen.show(scene);
    }
  };
  // Ctrl-Z stops the whole process group, as it would without raw mode. The call returns on `fg`.
  if (process.platform !== 'win32')
    repl.suspend = () => void repl.lend(() => process.kill(0, 'SIGTSTP'));
  await Promise.race([finished, ink.waitUntilExit()]);
  await new Promise((resolve) => setTimeout(resolve, 10));
  ink.unmount();
  return repl.status;
}
