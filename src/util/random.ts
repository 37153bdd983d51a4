// Seeded random numbers, by Chris Doty-Humphrey's generator sfc32.
import { scramble } from './scramble.js';

export class Random {
  private readonly state = new Int32Array(4);

  /** Without a seed, it is different each time. */
  constructor(seed = Math.floor(Math.random() * 2 ** 53)) {
    this.state.set([scramble(seed | 0), scramble((seed / 2 ** 32) | 0), 0x9e3779b9, 1]);
    for (let round = 0; round < 12; round++) this.bits();
  }

  /** 32 random bits, without a sign. */
  bits(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const result = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return result >>> 0;
  }

  /** At least 0, and below 1. */
  next(): number {
    return ((this.bits() >>> 11) * 2 ** 32 + this.bits()) / 2 ** 53;
  }

  /** A generator that will give the same numbers as this one. */
  copy(): Random {
    const copy = new Random(0);
    copy.state.set(this.state);
    return copy;
  }
}
