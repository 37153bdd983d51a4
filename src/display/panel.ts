// Shares the tracer's lines between the derivation and the current step.
import type { View } from '../debugger/view.js';
import { figureLines } from './figure.js';
import { stepLines } from './step.js';
import { textOf, type Line } from './style.js';
import { titleLine, treeLines } from './tracer.js';

export type Layout = 'figure' | 'outline';

export function isShortened(lines: readonly Line[]): boolean {
  return lines.some((line) => line.some((piece) => /^…\d+ more/.test(textOf(piece))));
}

/** The figure if it is wanted and fits, and otherwise the outline. */
export function panelLines(view: View, layout: Layout, columns: number, height: number): Line[] {
  const title = titleLine(view, columns);
  if (layout === 'figure' && view.figure) {
    const step = stepLines(view, columns, 2, false);
    const figure = figureLines(view.figure, view.depth, columns, height - step.length - 1);
    if (figure) return [title, ...figure, ...step];
  }
  // The current step gets the height that it needs, as long as a few lines are left for the
  // outline.
  const kept = Math.min(view.tree.length, 3) + 1;
  let step = stepLines(view, columns, 1, true);
  for (const lines of [2, 3, 5, 8, 16]) {
    if (!isShortened(step) && lines > 2) break;
    const taller = stepLines(view, columns, lines, true);
    if (taller.length > height - kept) break;
    step = taller;
  }
  const room = height - step.length - 1;
  return room < 1 ? step : [title, ...treeLines(view, columns, room), ...step];
}
