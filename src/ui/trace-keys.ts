import { TOPICS } from '../commands/topics.js';
import type { Action, Debugger } from '../debugger/debugger.js';
import { ancestorsOf, viewOf, type View } from '../debugger/view.js';
import { highlight } from '../display/highlight.js';
import type { Layout } from '../display/panel.js';
import { showKnown } from '../display/sequent.js';
import { wholeSequent } from '../display/step.js';
import { breakLine, type Line } from '../display/style.js';
import { moveLine } from '../display/tracer.js';
import type { Move } from '../logic/rules.js';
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

const NO_MOVE = 'no move applies to this sequent';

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

function numbered(moves: readonly Move[]): Line[] {
  return moves.map((move, at) => [['dim', `${at + 1} `], ...moveLine(move)]);
}

/** Forwards keys to a debugger, and shows where it stands. */
export class TraceKeys {
  private view: View;
  private note: string | null = null;
  private playing = false;
  private pace = 2;
  private pressed = '';
  /** Whether each sequent waits for a person's move. */
  private byHand = false;

  constructor(
    private readonly screen: Screen,
    private readonly tracer: Debugger,
    private readonly drive: Drive,
    /** What lasts from one trace to the next. */
    private readonly taste: { layout: Layout; full: boolean },
  ) {
    this.view = viewOf(tracer, screen.rows);
  }

  /** Returns false if the user aborts. */
  async run(): Promise<boolean> {
    try {
      await this.screen.setFull(this.taste.full);
      return await this.steer();
    } finally {
      await this.screen.setFull(false);
    }
  }

  private async steer(): Promise<boolean> {
    const { screen, tracer } = this;
    while (!tracer.done) {
      const { port, byHand } = tracer.snapshot.step;
      const waiting = this.byHand && !byHand && (port === 'call' || port === 'redo');
      if (waiting && (await this.choose())) continue;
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
        [this.playing, this.byHand] = [!this.playing, false];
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
    const { move } = view.current;
    const table = move && move.rule !== 'bra' ? move.table : null;
    if (name === 'l' || name === 'n' || name === 'escape') this.byHand = false;
    if (action === 'back' && view.position.behind === 0) this.note = 'this is the start';
    else if (action === 'back' && this.byHand) {
      // Back to where the last move was chosen.
      const isChoice = ({ port, byHand }: Debugger['snapshot']['step']): boolean =>
        port === 'call' && !byHand;
      do await drive(tracer.act('back'));
      while (tracer.position.behind > 0 && !isChoice(tracer.snapshot.step));
    } else if (action) await drive(tracer.act(action));
    else if (name === 'v')
      this.taste.layout = this.taste.layout === 'figure' ? 'outline' : 'figure';
    else if (name === 'z') await this.screen.setFull((this.taste.full = !this.taste.full));
    else if (name === 'escape') this.note = 'the strategy chooses the moves';
    else if (name === 'm') {
      this.byHand = true;
      if (view.port !== 'call' || tracer.snapshot.step.byHand) await drive(tracer.act('retry'));
    } else if (name === 'A') {
      const moves = await drive(tracer.moves());
      if (moves.length === 0) this.note = NO_MOVE;
      else await this.browse('alternatives: the moves that apply here', numbered(moves));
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

  /** Offers the moves, each with its premises. False if the key pressed is still to be obeyed. */
  private async choose(): Promise<boolean> {
    const { screen, tracer, drive } = this;
    if (tracer.snapshot.step.port === 'redo') await drive(tracer.act('retry'));
    const moves = await drive(tracer.moves());
    if (moves.length === 0) this.note = `${NO_MOVE}; ← takes the last one back`;
    const lines = numbered(moves);
    for (let at = 0; moves.length > 0;) {
      this.view = viewOf(tracer, screen.rows, await drive(tracer.preview(moves[at])));
      this.draw({ title: 'by hand: choose a move', lines, at, menu: true });
      const key = await screen.keys.next();
      const name = nameOf(key);
      const by = scrollOf(name, 4);
      const chosen = name === 'enter' ? moves[at] : /^[1-9]$/.test(name) && moves[Number(name) - 1];
      if (by !== undefined) at = Math.max(0, Math.min(moves.length - 1, at + by));
      else if (chosen) return drive(tracer.act(chosen)).then(() => true);
      else if (!/^\d$/.test(name)) {
        screen.keys.unshift(name === 'm' || name === 'q' ? { name: 'escape', text: '' } : key);
        break;
      }
    }
    return false;
  }

  /** Shows a list until a key closes it. */
  private async browse(title: string, entries: readonly Line[]): Promise<void> {
    const lines = entries.flatMap((it) => breakLine(it, this.screen.columns - 2));
    for (let at = 0; ;) {
      this.draw({ title, lines, at, menu: false });
      const key = await this.screen.keys.next();
      const name = nameOf(key);
      const page = overlayHeight(this.screen.rows);
      const by = scrollOf(name, page);
      if (by !== undefined) at = Math.max(0, Math.min(lines.length - page, at + by));
      else {
        // The key that opened the list closes it. So does any other, and then does what it does.
        if (!['escape', 'q', 'enter', this.pressed].includes(name)) this.screen.keys.unshift(key);
        return;
      }
    }
  }

  private draw(overlay: Overlay | null): void {
    const { view, note, playing, pace } = this;
    this.screen.show({
      kind: 'trace',
      view,
      overlay,
      note,
      pace: playing ? PACES[pace] : null,
      ...this.taste,
    });
  }
}
