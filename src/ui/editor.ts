// The line editor: text, cursor, kill buffer and undo.
import { graphemes } from '../text/width.js';
import type { Key } from './keys.js';

const WORD_BEFORE = /[\p{L}\p{M}\p{N}_]*[^\p{L}\p{M}\p{N}_]*$/u;
const WORD_AFTER = /^[^\p{L}\p{M}\p{N}_]*[\p{L}\p{M}\p{N}_]*/u;
/** How far around the cursor a character or a word is looked for. */
const NEAR = 256;

/** The text being typed, with readline's keys. The cursor never splits a character from its accents. */
export class Editor {
  text = '';
  cursor = 0;
  private cut = '';
  private undone: { text: string; cursor: number }[] = [];
  private lastKey = '';

  set(text: string): void {
    this.text = text;
    this.cursor = text.length;
    this.undone = [];
  }

  /** Puts text in place of a range, and the cursor after it. */
  replace(start: number, end: number, text: string): void {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.cursor = start + text.length;
  }

  /** Goes to the line above or below, and says whether there is one. */
  moveLine(down: boolean): boolean {
    const column = graphemes(this.text.slice(this.lineStart, this.cursor)).length;
    if (down ? this.lineEnd === this.text.length : this.lineStart === 0) return false;
    this.cursor = down ? this.lineEnd + 1 : this.lineStart - 1;
    const line = graphemes(this.text.slice(this.lineStart, this.lineEnd));
    this.cursor = this.lineStart + line.slice(0, column).join('').length;
    return true;
  }

  press({ name, text }: Key): void {
    const before = { text: this.text, cursor: this.cursor };
    if (name === 'ctrl-_') Object.assign(this, this.undone.pop());
    else this.apply(name, text);
    // A run of typing is undone as one.
    const typingOn = name === 'text' && this.lastKey === 'text';
    if (this.text !== before.text && name !== 'ctrl-_' && !typingOn) this.undone.push(before);
    this.lastKey = name;
  }

  private apply(name: string, text: string): void {
    const { cursor } = this;
    switch (name) {
      case 'text':
      case 'paste':
        return this.replace(cursor, cursor, text);
      case 'ctrl-y':
        return this.replace(cursor, cursor, this.cut);
      case 'backspace':
        return this.replace(this.left, cursor, '');
      case 'delete':
      case 'ctrl-d':
        return this.replace(cursor, this.right, '');
      case 'ctrl-k':
        return this.kill(cursor, this.lineEnd === cursor ? this.right : this.lineEnd);
      case 'ctrl-u':
        return this.kill(this.lineStart, cursor);
      case 'ctrl-w':
        return this.kill(cursor - /\S*\s*$/.exec(this.behind)![0].length, cursor);
      case 'alt-backspace':
        return this.kill(this.wordLeft, cursor);
      case 'alt-d':
      case 'ctrl-delete':
        return this.kill(cursor, this.wordRight);
      case 'ctrl-t':
        return this.transpose();
      default:
        this.cursor = this.destination(name);
    }
  }

  private destination(name: string): number {
    if (name === 'left' || name === 'ctrl-b') return this.left;
    if (name === 'right' || name === 'ctrl-f') return this.right;
    if (name === 'home' || name === 'ctrl-a') return this.lineStart;
    if (name === 'end' || name === 'ctrl-e') return this.lineEnd;
    if (/^(alt-b|(ctrl|alt)-left)$/.test(name)) return this.wordLeft;
    if (/^(alt-f|(ctrl|alt)-right)$/.test(name)) return this.wordRight;
    return this.cursor;
  }

  /** Cuts in a row add up, so that one Ctrl-Y brings them all back. */
  private kill(start: number, end: number): void {
    const piece = this.text.slice(start, end);
    const earlier = /^(ctrl-[kuw]|alt-(d|backspace))$/.test(this.lastKey) ? this.cut : '';
    if (piece) this.cut = start < this.cursor ? piece + earlier : earlier + piece;
    this.replace(start, end, '');
  }

  private transpose(): void {
    if (this.cursor === this.lineEnd && this.cursor > this.lineStart) this.cursor = this.left;
    const { left, cursor, right, text } = this;
    this.replace(left, right, text.slice(cursor, right) + text.slice(left, cursor));
  }

  private get behind(): string {
    return this.text.slice(Math.max(0, this.cursor - NEAR), this.cursor);
  }

  private get ahead(): string {
    return this.text.slice(this.cursor, this.cursor + NEAR);
  }

  private get left(): number {
    return this.cursor - (graphemes(this.behind).at(-1)?.length ?? 0);
  }

  private get right(): number {
    return this.cursor + (graphemes(this.ahead).at(0)?.length ?? 0);
  }

  private get wordLeft(): number {
    return this.cursor - WORD_BEFORE.exec(this.behind)![0].length;
  }

  private get wordRight(): number {
    return this.cursor + WORD_AFTER.exec(this.ahead)![0].length;
  }

  private get lineStart(): number {
    return this.cursor === 0 ? 0 : this.text.lastIndexOf('\n', this.cursor - 1) + 1;
  }

  get lineEnd(): number {
    const end = this.text.indexOf('\n', this.cursor);
    return end < 0 ? this.text.length : end;
  }
}
