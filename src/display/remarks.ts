// Prose beside a result, wrapped to the page.
import type { Remarks } from '../results/diagnosis.js';
import { widthOf, wrap } from '../text/width.js';
import { few } from '../text/words.js';
import type { Line, Page, Tone } from './style.js';

/** Leaves two columns for a margin, and keeps the indentation. */
export function fold(text: string, { columns, screen }: Page): string[] {
  if (!screen || widthOf(text) <= columns - 2) return [text];
  const indent = /^ */.exec(text)![0];
  return wrap(text, columns - 2 - indent.length).map((line) => indent + line);
}

export function remark(text: string, page: Page, tone: Tone = 'dim'): Line[] {
  return fold(text, page).map((line) => [[tone, `% ${line}`]]);
}

export function remarkLines({ given, overridden }: Remarks, page: Page): Line[] {
  return [
    ...(given ? remark(`given ${few(given, page.screen ? 4 : 8)}`, page) : []),
    ...(overridden
      ? remark(`what if: this overrides ${few(overridden)}, which still stands`, page, 'magenta')
      : []),
  ];
}
