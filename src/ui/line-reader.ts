// Reads one entry at the prompt.
import type { Syntax } from '../display/highlight.js';
import { layOutInput } from '../display/prompt.js';
import type { Line } from '../display/style.js';
import type { Completion } from '../commands/complete.js';
import { Editor } from './editor.js';
import type { History } from './history.js';
import type { Key } from './keys.js';
import type { Screen } from './screen.js';

/** How one entry is read. */
export interface ReadOptions {
  readonly prompt: () => Line;
  /** Whether Enter submits this text, rather than going on to another line. */
  readonly isComplete: (text: string) => boolean;
  readonly complete: (before: string) => Completion;
  readonly syntax?: Syntax;
  /** In place of the history of queries. */
  readonly history?: History;
  readonly hint?: string;
}

type Entered = { readonly text: string } | 'cancelled' | 'end';

/** How many of the lines make up the first entry; null if they end before it does. */
function firstEntry(
  lines: readonly string[],
  isComplete: ReadOptions['isComplete'],
): number | null {
  const mayEnd = (at: number): boolean =>
    at === 0 || at === lines.length - 1 || /\.\s*(%.*)?$/.test(lines[at]);
  const last = lines.findIndex(
    (_, at) => mayEnd(at) && isComplete(lines.slice(0, at + 1).join('\n')),
  );
  return last < 0 ? null : last + 1;
}

/** Reads one entry: the editor, with history, search and completion around it. */
export class LineReader {
  private readonly editor = new Editor();
  /** The lines of a paste that come after its first query. */
  private waiting: string[] = [];

  constructor(
    private readonly screen: Screen,
    private readonly history: History,
  ) {}

  /** Forgets what is left of a paste. */
  discard(): void {
    this.waiting = [];
  }

  async read(options: ReadOptions): Promise<Entered> {
    const { prompt, isComplete, complete, hint, syntax, history = this.history } = options;
    const { editor, screen } = this;
    const drafts = new Map<number, string>();
    let place = history.entries.length;
    let candidates: readonly string[] = [];
    const leave = <T>(entered: T, suffix = ''): T => {
      const text = editor.text.replace(/\n+$/, '') + suffix;
      screen.print(layOutInput(prompt(), text, 0, screen.columns, syntax).lines);
      screen.show({ kind: 'blank' });
      return entered;
    };
    const submit = (lines: string[]): Entered | null => {
      const count = firstEntry(lines, isComplete);
      this.waiting = count === null ? [] : lines.slice(count);
      editor.set(lines.slice(0, count ?? undefined).join('\n'));
      return count === null ? null : leave({ text: editor.text });
    };
    const linesTyped = (): string[] => editor.text.replace(/\n$/, '').split('\n');
    editor.set('');
    const pasted = this.waiting.length > 0 && submit(this.waiting);
    if (pasted) return pasted;
    for (;;) {
      const { text, cursor } = editor;
      const unfinished =
        text.endsWith('\n') && hint === undefined ? 'a full stop ends the query' : hint;
      screen.show({
        kind: 'input',
        prompt: prompt(),
        text,
        cursor,
        candidates,
        hint: unfinished,
        syntax,
      });
      let key = await screen.keys.next();
      candidates = [];
      if (key.name === 'ctrl-r') key = await this.search(history);
      if (key.name === 'ctrl-c') return leave('cancelled', '^C');
      if (key.name === 'eof' || (key.name === 'ctrl-d' && editor.text === '')) return leave('end');
      const step = /^(up|ctrl-p)$/.test(key.name) ? -1 : /^(down|ctrl-n)$/.test(key.name) ? 1 : 0;
      if (step !== 0) {
        const beyond = place + step < 0 || place + step > history.entries.length;
        if (editor.moveLine(step > 0) || beyond) continue;
        drafts.set(place, editor.text);
        place += step;
        editor.set(drafts.get(place) ?? history.entries[place]);
      } else if (key.name === 'tab') candidates = this.extend(complete(text.slice(0, cursor)));
      else if (key.name === 'enter') {
        if (isComplete(editor.text)) return submit(linesTyped())!;
        editor.replace(editor.lineEnd, editor.lineEnd, '\n');
      } else {
        editor.press(key);
        const pastedWhole =
          key.name === 'paste' && key.text.endsWith('\n') && editor.cursor === editor.text.length;
        if (pastedWhole && isComplete(editor.text)) return submit(linesTyped())!;
      }
    }
  }

  /** Types what the candidates share. Returns those to show, if there is still a choice. */
  private extend({ start, candidates }: Completion): readonly string[] {
    if (candidates.length === 0) return [];
    const shared = [...candidates[0]];
    for (const candidate of candidates) while (!candidate.startsWith(shared.join(''))) shared.pop();
    const { editor } = this;
    const text = shared.join('');
    // Names that were found by their middles may share a start that lacks what was typed.
    const typed = editor.text.slice(start, editor.cursor).replace(/^'/, '');
    if (candidates.length === 1 || text.toLowerCase().includes(typed.toLowerCase()))
      editor.replace(start, editor.cursor, text);
    const folder = text.includes('/') ? text.lastIndexOf('/') + 1 : 0;
    const inFolder = (it: string): string => (folder > 0 ? it.slice(folder).replace(/'$/, '') : it);
    return candidates.length > 1 ? candidates.map(inFolder) : [];
  }

  /** Ctrl-R. Leaves the match in the editor, and returns the key that ended the search. */
  private async search(history: History): Promise<Key> {
    const { editor, screen } = this;
    const original = editor.text;
    let [wanted, place, failing] = ['', history.entries.length, false];
    for (;;) {
      const prompt: Line = [
        [failing ? 'red' : 'cyan', `(${failing ? 'failed ' : ''}search) ${wanted}: `],
      ];
      screen.show({
        kind: 'input',
        prompt,
        text: editor.text,
        cursor: Math.max(0, editor.text.indexOf(wanted)),
      });
      const key = await screen.keys.next();
      if (key.name === 'ctrl-g') editor.set(original);
      if (key.name === 'text' || key.name === 'paste') wanted += key.text.replaceAll('\n', ' ');
      else if (key.name === 'backspace')
        [wanted, place] = [[...wanted].slice(0, -1).join(''), history.entries.length];
      else if (key.name !== 'ctrl-r') return key;
      const found = history.search(wanted, key.name === 'ctrl-r' ? place - 1 : place);
      failing = found < 0;
      if (!failing) editor.set(history.entries[(place = found)]);
    }
  }
}
