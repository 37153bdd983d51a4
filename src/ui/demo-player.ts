// Types out the queries of `demo(file)`, and waits for a key before each.
import { layOutInput } from '../display/prompt.js';
import type { Line } from '../display/style.js';
import { isCancel, type Key } from './keys.js';
import type { Screen } from './screen.js';

/** Milliseconds per typed character. */
const TYPING = 22;
/** The keys that go back a step. Any other goes on. */
const BACKWARD = ['left', 'up', 'pageup', 'home', 'backspace'];
/** The rows taken by a caption's margins, and by the prompt and hint that follow it. */
const AROUND_CAPTION = 5;

export class DemoPlayer {
  /** How many lines had been printed at the last key. */
  private seen = 0;

  constructor(private readonly screen: Screen) {}

  mark(): void {
    this.seen = this.screen.linesPrinted;
  }

  /** Types a query out, and waits for a key. */
  async present(prompt: Line, query: string, canGoBack: boolean): Promise<'on' | 'back' | 'leave'> {
    const { screen } = this;
    const characters = [...query];
    const hint = `any key runs this; ${canGoBack ? '← goes back; ' : ''}q leaves the demo`;
    if (!screen.endsInBlankLine) screen.print([[]]);
    let key: Key | null = null;
    for (let typed = 0; !key; typed++) {
      const text = characters.slice(0, typed).join('');
      screen.show({ kind: 'input', prompt, text, cursor: text.length, hint });
      key = await this.forwardKey(typed < characters.length ? TYPING : undefined, canGoBack);
    }
    if (!this.goesOn(key)) return 'leave';
    if (BACKWARD.includes(key.name)) {
      screen.print([[['dim', '% one step back']], []]);
      return 'back';
    }
    screen.print(layOutInput(prompt, query, 0, screen.columns).lines);
    return 'on';
  }

  /** Waits for a key if a caption would push the last result off the screen unread. False to leave. */
  async makeRoom(caption: string): Promise<boolean> {
    const { screen } = this;
    const unread = screen.linesPrinted - this.seen;
    const needed = caption.split('\n').length + AROUND_CAPTION;
    if (unread < needed || unread + needed <= screen.rows) return true;
    const prompt: Line = [['dim', '% any key goes on; q leaves the demo ']];
    screen.show({ kind: 'input', prompt, text: '', cursor: 0 });
    let key: Key | null = null;
    while (!key) key = await this.forwardKey();
    return this.goesOn(key);
  }

  private async forwardKey(timeout?: number, orBack = false): Promise<Key | null> {
    const key = await this.screen.keys.next(timeout);
    return key.name === 'timeout' || (!orBack && BACKWARD.includes(key.name)) ? null : key;
  }

  private goesOn(key: Key): boolean {
    this.mark();
    if (key.name === 'eof') this.screen.keys.unshift(key);
    return key.text !== 'q' && !isCancel(key);
  }
}
