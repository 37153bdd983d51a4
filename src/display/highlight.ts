import { commandNamed } from '../commands/all.js';
import { isQuoted, tokensOf, type Token } from '../syntax/lexer.js';
import type { Line, Piece, Tone } from './style.js';

function toneOf(token: Token, first: boolean): Tone {
  if (token.type === 'comment' || token.type === 'openComment') return 'dim';
  if (token.type === 'stray') return 'red';
  if (token.type === 'number') return 'magenta';
  if (token.type === 'path' || token.type === 'openQuote' || isQuoted(token)) return 'green';
  if (token.type === 'sign') return /[&|:?]/.test(token.text) ? 'cyan' : 'plain';
  return first &&
    (commandNamed(token.text, null) || token.text === 'table' || token.text === 'node')
    ? 'bold'
    : 'plain';
}

/** Source text as coloured lines, by the lexer that the parser uses. */
export function highlight(text: string): Line[] {
  const lines: Piece[][] = [[]];
  let first = true;
  for (const token of tokensOf(text)) {
    const tone = toneOf(token, first);
    token.text.split('\n').forEach((part, at) => {
      if (at > 0) lines.push([]);
      if (part) lines[lines.length - 1].push([tone, part]);
    });
    if (token.type !== 'space' && token.type !== 'comment')
      first = ['.', '}', '?-', ':-'].includes(token.text);
  }
  return lines;
}
