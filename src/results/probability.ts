// Converts a weight to the three fields that results carry.
import { isZero, log10, showWeight, toNumber, type Weight } from '../logic/weight.js';
import type { Probability } from './results.js';

export function probabilityOf(p: Weight): Probability {
  return { probability: toNumber(p), log10: isZero(p) ? null : log10(p), text: showWeight(p) };
}
