// Raw input as keys, and the queue in which they wait.
import { EventEmitter } from 'node:events';
import { emitKeypressEvents, type Key as NodeKey } from 'node:readline';

/** `name` is `text` for a typed character, `paste` for a bracketed paste, or a name like `ctrl-a`. */
export interface Key {
  readonly name: string;
  readonly text: string;
}

export const isCancel = ({ name }: Key): boolean =>
  ['escape', 'ctrl-c', 'ctrl-d', 'eof'].includes(name);

/** Milliseconds to wait before taking a lone Esc for a key, and not for the start of a sequence. */
const ESCAPE_WAIT = 200;
/** For this many milliseconds after Esc, a late `[A` is still joined to it. */
const REST_WAIT = 3000;

/** Turns raw input into keys. Ink's own reader takes a paste for one key, and Delete for Backspace. */
export function keyDecoder(onKey: (key: Key) => void): (data: Buffer | string) => void {
  const source = new EventEmitter();
  let pasted: string | null = null;
  let previous = '';
  let escapedAt = -Infinity;
  emitKeypressEvents(source as NodeJS.ReadStream, { escapeCodeTimeout: ESCAPE_WAIT } as never);
  source.on('keypress', (_: unknown, key: NodeKey) => {
    const { name = '', sequence = '', ctrl, meta } = key;
    const secondHalf = sequence === '\n' && previous === '\r';
    previous = sequence;
    escapedAt = sequence === '\x1b' ? performance.now() : -Infinity;
    if (secondHalf) return;
    if (name === 'paste-start') pasted = '';
    else if (pasted !== null && name !== 'paste-end' && sequence !== '\x03') pasted += sequence;
    else if (pasted !== null) {
      const text = pasted
        .replaceAll('\r', '\n')
        .replaceAll('\t', '  ')
        .replace(/(?!\n)\p{Cc}/gu, '');
      pasted = null;
      onKey(name === 'paste-end' ? { name: 'paste', text } : { name: 'ctrl-c', text: '' });
    } else if (name === 'return' || name === 'enter') onKey({ name: 'enter', text: '' });
    else if (sequence === '\x1f') onKey({ name: 'ctrl-_', text: '' });
    else if (/^\P{Cc}+$/u.test(sequence)) onKey({ name: 'text', text: sequence });
    else
      onKey({
        name: name === 'escape' ? name : `${ctrl ? 'ctrl-' : meta ? 'alt-' : ''}${name}`,
        text: '',
      });
  });
  return (data) => {
    // Over a slow link, the rest of a key can come after its Esc has been taken for one.
    const late =
      performance.now() - escapedAt < REST_WAIT &&
      /^(\[([A-DFH]|\d[\d;]*[A-DFH~])|O[A-DFH])/.test(String(data));
    source.emit('data', late ? `\x1b${String(data)}` : data);
  };
}

/** Keys that wait for whoever asks next, so that nothing typed ahead is lost. */
export class KeyQueue {
  private keys: Key[] = [];
  private wake: (() => void) | null = null;

  push(key: Key): void {
    this.keys.push(key);
    this.wake?.();
  }

  /** Whether any key has yet to be read. */
  get isWaiting(): boolean {
    return this.keys.length > 0;
  }

  /** Gives a key back, for the next reader. */
  unshift(key: Key): void {
    this.keys.unshift(key);
  }

  /** The text that has been typed or pasted, and not yet read. */
  get typedAhead(): string {
    return this.keys.map(({ name, text }) => (name === 'enter' ? '\n' : text)).join('');
  }

  /** Drops the keys before a Ctrl-C, and says whether there was one. */
  skipToInterrupt(): boolean {
    const at = this.keys.findIndex(({ name }) => name === 'ctrl-c');
    if (at > 0) this.keys = this.keys.slice(at);
    return at >= 0;
  }

  /** The next key, or one named `timeout` if none comes within the milliseconds. */
  async next(timeout?: number): Promise<Key> {
    if (this.keys.length === 0) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        if (timeout !== undefined) timer = setTimeout(resolve, timeout);
      });
      clearTimeout(timer);
      this.wake = null;
    }
    return this.keys.shift() ?? { name: 'timeout', text: '' };
  }
}
