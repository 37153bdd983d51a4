import { isZero, log10, showWeight, toNumber, type Weight } from '../logic/weight.js';
import type { Probability } from './results.js';

/** A weight as results give it. */
export function probabilityOf(p: Weight): Probability {
  return { probability: toNumber(p), log10: isZero(p) ? null : log10(p), text: showWeight(p) };
}
