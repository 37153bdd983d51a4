// The random case of a seed: a program, its queries and the session's options.
import { diceOf } from './dice.js';
import { PLO_KINDS, ploCase } from './plo.js';
import { PROBLOG_KINDS, problogCase } from './problog.js';

const MAKERS = [
  ...PLO_KINDS.map((kind) => [`plo ${kind}`, (dice) => ploCase(kind, dice)]),
  ...PROBLOG_KINDS.map((kind) => [`problog ${kind}`, (dice) => problogCase(kind, dice)]),
];

/** Seeds take the kinds in turn, so that a short run has them all. */
export function generate(seed) {
  const [kind, make] = MAKERS[seed % MAKERS.length];
  return { seed, kind, ...make(diceOf(seed)) };
}
