// Finds what a mistyped name most likely meant.
import { showName } from '../terms/atom.js';
import { oneOf } from '../text/words.js';

/** Edit distance, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let old = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, old] = [old, row];
  }
  return old[b.length];
}

/** The few candidates that a mistyped name most likely meant; with `always`, however far off. */
export function nearest(name: string, candidates: Iterable<string>, always = false): string[] {
  const fold = (text: string): string => text.slice(0, 80).normalize('NFKC').toLowerCase();
  const typed = fold(name);
  const reach = always ? Infinity : Math.max(1, Math.floor(typed.length / 3));
  const scored: [score: number, candidate: string][] = [];
  for (const candidate of new Set(candidates)) {
    const folded = fold(candidate);
    const contains = typed.length > 2 && folded.includes(typed);
    if (!contains && Math.abs(folded.length - typed.length) > reach) continue;
    const score = Math.min(distance(typed, folded), contains ? 1 : Infinity);
    if (score <= reach) scored.push([score, candidate]);
  }
  scored.sort((first, second) => first[0] - second[0]);
  return scored
    .slice(0, 3)
    .filter(([score]) => score === scored[0][0])
    .map(([, candidate]) => candidate);
}

/** ` Did you mean x?`, to follow a sentence; empty if nothing is near. */
export function didYouMean(name: string, candidates: Iterable<string>, always = false): string {
  const names = nearest(name, candidates, always).map(showName);
  return names.length > 0 ? ` Did you mean ${oneOf(names)}?` : '';
}
