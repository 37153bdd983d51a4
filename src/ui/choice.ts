// Asks for one of a few keys.
import { keysLine } from '../display/tracer.js';
import { isCancel } from './keys.js';
import type { Screen } from './screen.js';

/** The key that was pressed. Escape and the like count as the last choice. */
export async function choose(
  screen: Screen,
  choices: readonly (readonly [key: string, meaning: string])[],
): Promise<string> {
  const prompt = ['  ', ...keysLine(choices, screen.columns - 4), ' '];
  screen.show({ kind: 'input', prompt, text: '', cursor: 0 });
  for (;;) {
    const key = await screen.keys.next();
    if (key.name === 'eof') screen.keys.unshift(key);
    const choice = isCancel(key)
      ? choices.at(-1)
      : choices.find(([it]) => it === key.text?.toLowerCase());
    if (!choice) continue;
    screen.print([[['dim', `  ${choice[1]}`]]]);
    return choice[0];
  }
}
