import { TOPICS } from '../commands/topics.js';
import type { Action, Debugger } from '../debugger/debugger.js';
import { ancestorsOf, viewOf, type View } from '../debugger/view.js';
import { highlight } from '../display/highlight.js';
import { breakLine, type Line } from '../display/style.js';
import { moveLine, showKnown, wholeSequent } from '../display/tracer.js';
import { listTable } from '../program/listing.js';
import type { Drive } from '../query/context.js';
import type { Key } from './keys.js';
import type { Overlay, Screen } from './screen.js';

const ACTIONS: ReadonlyMap<string, Action> = new Map<string, Action>([
  ['enter', 'creep'],
  [' ', 'creep'],
  ['c', 'creep'],
  ['s', 'skip'],
  ['u', 'up'],
  ['l', 'leap'],
  ['r', 'retry'],
  ['f', 'fail'],
  ['n', 'finish'],
  ['b', 'back'],
  ['left', 'back'],
  ['right', 'forward'],
  ['home', 'start'],
]);

/** Milliseconds per step while playing. */
const PACES = [2000, 1200, 700, 400, 200, 100, 40];
const MOST_ANCESTORS = 1000;

const nameOf = ({ name, text }: Key): string => (name === 'text' ? text : name);

/** The lines that an overlay's list may take. */
function overlayHeight(rows: number): number {
  return Math.max(1, rows - 4);
}

/** Forwards keys to a debugger, and shows where it stands. */
export class TraceKeys {
  private view: View;
  private note: string | null = null;
  private playing = false;
  private pace = 2;
  private pressed = '';

  constructor(
    private readonly screen: Screen,
    private readonly tracer: Debugger,
    private readonly drive: Drive,
  ) {
    this.view = viewOf(tracer, screen.rows);
  }

  /** Returns false if the user aborts. */
  async run(): Promise<boolean> {
    const { screen, tracer } = this;
    while (!tracer.done) {
      this.view = viewOf(tracer, screen.rows);
      this.note ??= tracer.notice;
      this.draw(null);
      this.note = null;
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
      } else if (name === 'timeout') await this.drive(tracer.act('forward'));
      else if (name === 'p' || (this.playing && (name === ' ' || name === 'escape')))
        this.playing = !this.playing;
      else {
        this.playing = false;
        await this.obey(name);
      }
    }
    return true;
  }

  private async obey(name: string): Promise<void> {
    const { tracer, view, drive } = this;
    const action = ACTIONS.get(name);
    const table = view.move && view.move.rule !== 'bra' ? view.move.table : null;
    if (action === 'back' && view.position.behind === 0) this.note = 'this is the start';
    else if (action) await drive(tracer.act(action));
    else if (name === 'm' || name === 'A') {
      const moves = await drive(tracer.moves());
      const lines = moves.map((move, at): Line => [['dim', `${at + 1} `], ...moveLine(move)]);
      if (moves.length === 0) this.note = 'no move applies to this sequent';
      else if (name === 'A') await this.browse('alternatives: the moves that apply here', lines);
      else {
        const chosen = await this.browse('choose a move', lines, true);
        if (chosen !== null) await drive(tracer.act(moves[chosen]));
      }
    } else if (name === 'g') {
      const ancestors = ancestorsOf(tracer).slice(0, MOST_ANCESTORS);
      const lines = ancestors.map(({ depth, move, weight }): Line => [
        ['dim', `(${depth}) `],
        `${showKnown(weight)} by `,
        ...moveLine(move),
      ]);
      await this.browse(
        'ancestors, nearest first',
        lines.length > 0 ? lines : [['none: this is the root']],
      );
    } else if (name === 'w')
      await this.browse('the whole sequent', wholeSequent(view, this.screen.columns - 2));
    else if (name === 'h' || name === '?') {
      await this.browse(
        'keys',
        TOPICS.keys.forms.map(([keys, meaning]) => [['bold', keys.padEnd(15)], meaning]),
      );
    } else if (!['L', '+', '-'].includes(name))
      this.note = 'that is not a tracer key; h lists them';
    else if (!table) this.note = 'this step uses no table';
    else if (name === 'L') await this.browse('the table', highlight(listTable(table).join('\n')));
    else {
      if (name === '+') tracer.spies.add(table.name);
      else tracer.spies.delete(table.name);
      this.note = name === '+' ? 'spy point set; l leaps to the next' : 'spy point removed';
    }
  }

  /** Shows a list until a key closes it. In a menu, returns the line chosen. */
  private async browse(
    title: string,
    entries: readonly Line[],
    menu = false,
  ): Promise<number | null> {
    const lines = menu ? entries : entries.flatMap((it) => breakLine(it, this.screen.columns - 2));
    for (let at = 0; ;) {
      this.draw({ title, lines, at, menu });
      const key = await this.screen.keys.next();
      const name = nameOf(key);
      const page = overlayHeight(this.screen.rows);
      const by = new Map([
        ['up', -1],
        ['down', 1],
        ['pageup', -page],
        ['pagedown', page],
        ['home', -Infinity],
        ['end', Infinity],
      ]).get(name);
      if (by !== undefined) at = Math.max(0, Math.min(lines.length - (menu ? 1 : page), at + by));
      else if (menu && name === 'enter') return at;
      else if (menu && /^\d$/.test(name)) {
        if (Number(name) >= 1 && Number(name) <= lines.length) return Number(name) - 1;
      } else {
        // The key that opened the list closes it. So does any other, and then does what it does.
        if (!['escape', 'q', 'enter', this.pressed].includes(name)) this.screen.keys.unshift(key);
        return null;
      }
    }
  }

  private draw(overlay: Overlay | null): void {
    const { view, note, playing, pace } = this;
    this.screen.show({ kind: 'trace', view, overlay, note, pace: playing ? PACES[pace] : null });
  }
}
