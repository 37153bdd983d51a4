// The keys of the debugger on a search over sequents.
import type { Action, Debugger } from '../debugger/debugger.js';
import { BY_NAME } from '../debugger/spies.js';
import { ancestorsOf, boxViewOf, viewOf, type View } from '../debugger/view.js';
import { BOX_KEYS, boxLines } from '../display/boxes.js';
import { highlight } from '../display/highlight.js';
import { isShortened, panelLines } from '../display/panel.js';
import { showKnown } from '../display/sequent.js';
import { wholeSequent } from '../display/step.js';
import type { Line } from '../display/style.js';
import { moveLine, type Keys } from '../display/tracer.js';
import { listTable } from '../program/listing.js';
import type { Drive } from '../query/context.js';
import type { Screen } from './screen.js';
import {
  ACTIONS,
  BACKWARDS,
  MOST_ANCESTORS,
  nameOf,
  TraceKeys,
  type TraceSettings,
} from './trace-keys.js';

const KEYS: Keys = [
  ['Enter', 'creep'],
  ['←', 'back'],
  ['s', 'skip'],
  ['l', 'leap'],
  ['m', 'by hand'],
  ['v', 'view'],
  ['z', 'full'],
  ['a', 'abort'],
  ['p', 'play'],
  ['u', 'up'],
  ['r', 'retry'],
  ['f', 'fail'],
  ['n', 'finish'],
  ['g', 'ancestors'],
  ['L', 'table'],
  ['+', 'spy'],
  ['h', 'help'],
];
const MENU_KEYS: Keys = [
  ['↑↓', 'select'],
  ['Enter', 'or a number applies'],
  ['←', 'back'],
  ['Esc', 'leaves it to the strategy'],
];

const NO_MOVE = 'no move applies to this sequent';

export class SequentKeys extends TraceKeys {
  private view!: View;
  /** Whether the user chooses the move at each sequent (`m`). */
  private byHand = false;

  constructor(
    screen: Screen,
    private readonly tracer: Debugger,
    private readonly drive: Drive,
    settings: TraceSettings,
  ) {
    super(screen, settings);
  }

  protected get done(): boolean {
    return this.tracer.done;
  }

  private get port(): string {
    const { inBoxes, box, snapshot } = this.tracer;
    return (inBoxes ? box! : snapshot.step).port;
  }

  protected async prepare(): Promise<boolean> {
    const { tracer } = this;
    const { byHand } = tracer.snapshot.step;
    const { port } = this;
    if (this.playing) this.byHand = false;
    const waiting = this.byHand && !byHand && (port === 'call' || port === 'redo');
    if (waiting && (await this.choose())) return false;
    if (tracer.inBoxes) {
      const view = boxViewOf(tracer, tracer.box!, this.screen.rows);
      this.panel = (columns, height) => ({
        lines: boxLines(view, columns, height),
        keys: BOX_KEYS,
      });
    } else this.show(viewOf(tracer, this.screen.rows));
    this.note ??= tracer.notice;
    return true;
  }

  private show(view: View): void {
    const { layout } = this.settings;
    this.view = view;
    this.panel = (columns, height) => {
      const lines = panelLines(view, layout, columns, height);
      return {
        lines,
        keys: isShortened(lines) ? KEYS.toSpliced(5, 0, ['w', 'whole sequent']) : KEYS,
      };
    };
  }

  protected async handleKey(name: string): Promise<boolean> {
    const { tracer, view, drive } = this;
    const action: Action | undefined =
      name === 'f' ? 'fail' : (ACTIONS.get(name) ?? BACKWARDS.get(name));
    const box = tracer.inBoxes ? tracer.box : null;
    const { move } = box?.box ?? tracer.snapshot.step;
    const table = move && move.rule !== 'bra' ? move.table : null;
    if (name === 'l' || name === 'n' || name === 'escape') this.byHand = false;
    if (action === 'back' && tracer.position.behind === 0 && tracer.isAtStart)
      this.note = 'this is the start';
    else if (action === 'back' && this.byHand) {
      // Back to where the last move was chosen.
      const isChoice = (): boolean => this.port === 'call' && !tracer.snapshot.step.byHand;
      do await drive(tracer.act('back'));
      while (tracer.position.behind > 0 && !isChoice());
    } else if (action) await drive(tracer.act(action));
    else if (name === 'v') {
      tracer.inBoxes = !box && !!tracer.box && this.settings.layout === 'outline';
      this.settings.layout = !box && this.settings.layout === 'figure' ? 'outline' : 'figure';
    } else if (name === 'o' && !box)
      this.note = tracer.box
        ? 'o works on boxes; v goes to them'
        : 'o works on boxes, and this goal has none';
    else if (name === 'o' && box) {
      const variable = await this.chooseVariable(boxViewOf(tracer, box, 0));
      if (variable !== null) await drive(tracer.goToOrigin(variable));
    } else if (name === 'g' && box)
      await this.browseCallers(boxViewOf(tracer, box, MOST_ANCESTORS).callers);
    else if (name === 'w' && box) await this.browseInFull(boxViewOf(tracer, box, 0, 20_000));
    else if (name === 'escape') this.note = 'the strategy chooses the moves';
    else if (name === 'm') {
      this.byHand = true;
      if (this.port !== 'call' || tracer.snapshot.step.byHand) await drive(tracer.act('retry'));
    } else if (name === 'A') {
      const moves = await drive(tracer.moves());
      if (moves.length === 0) this.note = NO_MOVE;
      else
        await this.browse(
          'alternatives: the moves that apply here',
          moves.map((move, at) => [['dim', `${at + 1} `], ...moveLine(move)]),
        );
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
    else if (!['L', '+', '-'].includes(name)) return false;
    else if (!table) this.note = 'this step uses no table';
    else if (name === 'L') await this.browse('the table', highlight(listTable(table).join('\n')));
    else {
      if (name === '+') tracer.spies.set(table.name, BY_NAME);
      else tracer.spies.delete(table.name);
      this.note = name === '+' ? 'spy point set; l leaps to the next' : 'spy point removed';
    }
    return true;
  }

  /** Shows a menu of the moves that apply. Returns false if none was chosen. */
  private async choose(): Promise<boolean> {
    const { screen, tracer, drive } = this;
    if (this.port === 'redo') await drive(tracer.act('retry'));
    const moves = await drive(tracer.moves());
    if (moves.length === 0) {
      this.note = `${NO_MOVE}; ← takes the last one back`;
      return false;
    }
    const chosen = await this.menu(
      { title: 'by hand: choose a move', lines: moves.map(moveLine), menu: MENU_KEYS },
      async (at) => this.show(viewOf(tracer, screen.rows, await drive(tracer.preview(moves[at])))),
    );
    if (typeof chosen === 'number') await drive(tracer.act(moves[chosen]));
    else screen.keys.unshift(/^[mq]$/.test(nameOf(chosen)) ? { name: 'escape', text: '' } : chosen);
    return typeof chosen === 'number';
  }
}
