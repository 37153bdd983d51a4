// The line that shows work going on.
import { bar } from './bars.js';
import type { Line } from './style.js';

export interface Underway {
  readonly seconds: number;
  readonly fraction: number | null;
  readonly stage: string;
  /** The answer so far, which stands above the line. */
  readonly above?: readonly Line[];
}

export function progressLine({ seconds, fraction, stage }: Underway): Line {
  const done: Line =
    fraction === null
      ? []
      : [['cyan', bar(fraction, 20).padEnd(20, '·')], ` ${Math.floor(100 * fraction)}%  `];
  return [`${stage} ${seconds.toFixed(1)} s  `, ...done, ['dim', 'Ctrl-C stops']];
}
