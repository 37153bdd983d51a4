// The built REPL in a real pseudo-terminal, with an emulator that says what is on the screen.
// The tests, the benchmark and the README's picture all use it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { clearTimeout, setTimeout } from 'node:timers';
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';

export class Terminal {
  /** Every byte that the program wrote. */
  raw = '';
  #onChange = () => {};

  constructor({
    args = [],
    columns = 80,
    rows = 24,
    env = {},
    command = [process.execPath, resolve('dist/problo.cjs')],
  } = {}) {
    this.state = mkdtempSync(join(tmpdir(), 'problo-state-'));
    this.emulator = new xterm.Terminal({
      cols: columns,
      rows,
      scrollback: 10_000,
      allowProposedApi: true,
    });
    this.child = pty.spawn(command[0], [...command.slice(1), ...args], {
      cols: columns,
      rows,
      name: 'xterm-256color',
      env: { ...process.env, NO_COLOR: '', XDG_STATE_HOME: this.state, ...env },
    });
    this.pid = this.child.pid;
    this.child.onData((data) => {
      this.raw += data;
      this.emulator.write(data, () => this.#onChange());
    });
    this.exited = new Promise((done) => this.child.onExit(({ exitCode }) => done(exitCode)));
  }

  type(keys) {
    this.child.write(keys);
  }

  resize(columns, rows) {
    this.emulator.resize(columns, rows);
    this.child.resize(columns, rows);
  }

  #lines(from) {
    const buffer = this.emulator.buffer.active;
    const lines = Array.from({ length: buffer.length - from }, (_, at) =>
      buffer.getLine(from + at),
    );
    return lines
      .map((line) => line.translateToString(true).trimEnd())
      .join('\n')
      .trimEnd();
  }

  get screen() {
    return this.#lines(this.emulator.buffer.active.baseY);
  }

  /** The scrollback and the screen. */
  get everything() {
    return this.#lines(0);
  }

  /** Waits until the screen matches. */
  until(pattern) {
    return new Promise((done, fail) => {
      const timer = setTimeout(() => fail(new Error(`no ${pattern} on:\n${this.screen}`)), 30_000);
      this.#onChange = () => {
        if (!pattern.test(this.screen)) return;
        clearTimeout(timer);
        this.#onChange = () => {};
        done(this.screen);
      };
      this.#onChange();
    });
  }

  prompt() {
    return this.until(/\?-$/);
  }

  close() {
    this.child.kill('SIGKILL');
    rmSync(this.state, { recursive: true, force: true });
  }
}
