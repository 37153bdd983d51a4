// The loop that shows a debugger's panel and forwards keys to it: playing, aborting, lists and menus.
import { setImmediate } from 'node:timers/promises';
import { TOPICS } from '../commands/topics.js';
import type { BoxView } from '../debugger/box-view.js';
import { variableLine } from '../display/boxes.js';
import { breakLine, type Line } from '../display/style.js';
import type { Task } from '../util/task.js';
import type { Key } from './keys.js';
import type { Overlay, Panel, Screen } from './screen.js';

/** The view that the user chose, which is kept from one trace to the next. */
export interface TraceSettings {
  layout: 'figure' | 'outline';
  full: boolean;
}

/** The keys that every debugger has, and what it calls them. */
export const ACTIONS = new Map([
  ['enter', 'creep'],
  [' ', 'creep'],
  ['c', 'creep'],
  ['s', 'skip'],
  ['u', 'up'],
  ['l', 'leap'],
  ['r', 'retry'],
  ['n', 'finish'],
  ['b', 'back'],
  ['left', 'back'],
  ['right', 'forward'],
  ['home', 'start'],
] as [
  string,
  'creep' | 'skip' | 'up' | 'leap' | 'retry' | 'finish' | 'back' | 'forward' | 'start',
][]);

export const BACKWARDS = new Map<string, 'creep back' | 'leap back'>([
  ['C', 'creep back'],
  ['backspace', 'creep back'],
  ['B', 'leap back'],
]);

/** Milliseconds per step while playing. */
const PACES = [2000, 1200, 700, 400, 200, 100, 40];
export const MOST_ANCESTORS = 1000;

export const nameOf = ({ name, text }: Key): string => (name === 'text' ? text : name);

function scrollOf(name: string, page: number): number | undefined {
  return new Map([
    ['up', -1],
    ['down', 1],
    ['pageup', -page],
    ['pagedown', page],
    ['home', -Infinity],
    ['end', Infinity],
  ]).get(name);
}

export abstract class TraceKeys {
  protected panel!: Panel;
  protected note: string | null = null;
  protected playing = false;
  private pace = 2;
  private pressed = '';

  constructor(
    protected readonly screen: Screen,
    protected readonly settings: TraceSettings,
  ) {}

  protected abstract get done(): boolean;

  /** Sets `panel` to the current step. False if the step has changed meanwhile. */
  protected abstract prepare(): Promise<boolean> | boolean;

  /** Acts on a key. Returns false for one that it does not know. */
  protected abstract handleKey(name: string): Promise<boolean>;

  /** Background work, which runs until a key is pressed. */
  protected idle?(): Task<void>;

  /** Returns false if the user aborts. */
  async run(): Promise<boolean> {
    try {
      await this.screen.setFull(this.settings.full);
      return await this.keyLoop();
    } finally {
      await this.screen.setFull(false);
    }
  }

  private async keyLoop(): Promise<boolean> {
    const { screen, settings } = this;
    while (!this.done) {
      if (!(await this.prepare())) continue;
      this.draw(null);
      this.note = null;
      if (!this.playing) await this.workUntilKey();
      const key = await screen.keys.next(this.playing ? PACES[this.pace] : undefined);
      const name = (this.pressed = nameOf(key));
      if (['a', 'ctrl-c', 'ctrl-d', 'eof'].includes(name)) {
        if (name === 'eof' || name === 'ctrl-d') screen.keys.unshift(key);
        return false;
      }
      const faster = name === '>' || name === 'up' || (this.playing && name === '+');
      const slower = name === '<' || name === 'down' || (this.playing && name === '-');
      if (faster || slower) {
        this.pace = Math.min(PACES.length - 1, Math.max(0, this.pace + (faster ? 1 : -1)));
        if (!this.playing) this.note = `p plays at ${PACES[this.pace] / 1000} s a step`;
      } else if (name === 'timeout') await this.handleKey('right');
      else if (name === 'p' || (this.playing && (name === ' ' || name === 'escape')))
        this.playing = !this.playing;
      else {
        this.playing = false;
        if (name === 'z') await screen.setFull((settings.full = !settings.full));
        else if (name === 'h' || name === '?') await this.help();
        else if (!(await this.handleKey(name)))
          this.note = 'that is not a tracer key; h lists them';
      }
    }
    return true;
  }

  private async workUntilKey(): Promise<void> {
    const work = this.idle?.();
    for (let turn = 0; work && !this.screen.keys.isWaiting && !work.next().done; turn++)
      if (turn % 8 === 7) await setImmediate();
  }

  private help(): Promise<void> {
    const { forms } = TOPICS.keys;
    return this.browse(
      'keys',
      forms.map(([keys, meaning]) => [['bold', keys.padEnd(15)], meaning]),
    );
  }

  /** Shows a list until a key closes it. */
  protected async browse(title: string, entries: readonly Line[]): Promise<void> {
    const lines = entries.flatMap((it) => breakLine(it, this.screen.columns - 2));
    for (let at = 0; ;) {
      this.draw({ title, lines, at });
      const key = await this.screen.keys.next();
      const name = nameOf(key);
      const page = Math.max(1, this.screen.rows - 4);
      const by = scrollOf(name, page);
      if (by !== undefined) at = Math.max(0, Math.min(lines.length - page, at + by));
      else {
        // Any other key closes the list. Unless it is a closing key, it is put back to be acted on.
        if (!['escape', 'q', 'enter', this.pressed].includes(name)) this.screen.keys.unshift(key);
        return;
      }
    }
  }

  /** The place of the entry that is chosen, or else the key that closed the menu. */
  protected async menu(
    { title, menu, lines: entries }: Omit<Overlay, 'at'>,
    preview?: (at: number) => Promise<void>,
  ): Promise<number | Key> {
    const lines = entries.map((line, at): Line => [['dim', `${at + 1} `], ...line]);
    for (let at = 0; ;) {
      await preview?.(at);
      this.draw({ title, lines, at, menu });
      const key = await this.screen.keys.next();
      const name = nameOf(key);
      const by = scrollOf(name, 4);
      if (by !== undefined) at = Math.max(0, Math.min(lines.length - 1, at + by));
      else if (name === 'enter') return at;
      else if (!/^\d$/.test(name)) return key;
      else if (lines[Number(name) - 1]) return Number(name) - 1;
    }
  }

  protected browseCallers(callers: BoxView['callers']): Promise<void> {
    const lines = callers
      .toReversed()
      .map(({ level, call }): Line => [['dim', `(${level}) `], call]);
    return this.browse(
      'callers, nearest first',
      lines.length > 0 ? lines : [['none: this is a goal of the query']],
    );
  }

  protected browseInFull({ call, variables, notes }: BoxView): Promise<void> {
    const others = notes.map(([label, text]): Line => [['magenta', `${label} `], text]);
    return this.browse('in full', [[call], ...variables.map(variableLine), ...others]);
  }

  /** For `o`: asks which of the variables that have a value is meant. */
  protected async chooseVariable({ variables }: BoxView): Promise<string | null> {
    const bound = variables.filter(([, value]) => value !== null);
    if (bound.length === 0) this.note = 'no variable of this clause has a value yet';
    if (bound.length <= 1) return bound[0]?.[0] ?? null;
    const chosen = await this.menu({
      title: 'where did this value come from?',
      lines: bound.map(variableLine),
      menu: [
        ['↑↓', 'select'],
        ['Enter', 'or a number goes there'],
        ['Esc', 'closes'],
      ],
    });
    if (typeof chosen === 'number') return bound[chosen][0];
    if (!['escape', 'q', 'o'].includes(nameOf(chosen))) this.screen.keys.unshift(chosen);
    return null;
  }

  private draw(overlay: Overlay | null): void {
    const { panel, note, playing, pace, settings } = this;
    const { full } = settings;
    this.screen.show({
      kind: 'trace',
      panel,
      overlay,
      note,
      pace: playing ? PACES[pace] : null,
      full,
    });
  }
}
