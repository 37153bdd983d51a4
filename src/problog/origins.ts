// Where a ground atom or a choice comes from, in the words of the user's program.
import { printable } from '../terms/atom.js';
import { cite } from '../syntax/diagnostic.js';
import { few } from '../text/words.js';
import type { GroundAtom, Rule } from './ground-program.js';

export function lineOfRule(rule: Rule): string {
  return rule.inLibrary ? 'library' : `line ${cite(rule).replace(/.*[: ]/, '')}`;
}

export function rulesOf({ rules }: GroundAtom): Rule[] {
  return [...new Set(rules.flatMap(({ rule }) => rule ?? []))];
}

/** Each clause with its line, on one line. */
export function showRules(rules: readonly Rule[]): string {
  const shown = rules.slice(0, 4).map((rule) => {
    const [text] = rule.source.text.slice(rule.offset, rule.offset + 200).split(/(?<=\.)\s/);
    return `${lineOfRule(rule)}: ${printable(text.replace(/%.*/g, '').replace(/\s+/g, ' '))}`;
  });
  return few(shown, 3, '  ');
}
