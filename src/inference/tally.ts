// Weighted samples added up: each row's probability, its interval, and how far to trust them.

export interface Interval {
  readonly probability: number;
  readonly low: number;
  readonly high: number;
}

/** How many of the heaviest weights are kept, to judge their tail. */
const TAIL = 400;
/** The normal quantile of a 95% interval. */
const Z = 1.96;
/**
 * The rule of three: an event that n samples all missed has probability below 3/n, with 95%
 * confidence.
 */
const UNSEEN = 3;

/** A sample has a weight, and each row has a share of that weight. */
export class Tally {
  samples = 0;
  /** The samples whose weight was not 0. */
  successes = 0;
  /** The logarithm of the unit in which the sums are kept: the heaviest weight so far. */
  private unit = -Infinity;
  private sum = 0;
  private squares = 0;
  /** Per row, with a its part of the weight w: Σa, Σa² and Σaw. */
  private readonly parts: Float64Array;
  private readonly partSquares: Float64Array;
  private readonly products: Float64Array;
  private heaviest: number[] = [];
  private lightestKept = -Infinity;

  constructor(rows: number) {
    this.parts = new Float64Array(rows);
    this.partSquares = new Float64Array(rows);
    this.products = new Float64Array(rows);
  }

  add(logWeight: number, shares: ReadonlyMap<number, number>): void {
    this.samples++;
    if (logWeight === -Infinity) return;
    this.successes++;
    if (logWeight > this.unit) this.rescale(logWeight);
    const weight = Math.exp(logWeight - this.unit);
    this.sum += weight;
    this.squares += weight * weight;
    for (const [row, share] of shares) {
      const part = share * weight;
      this.parts[row] += part;
      this.partSquares[row] += part * part;
      this.products[row] += part * weight;
    }
    if (logWeight > this.lightestKept && this.heaviest.push(logWeight) > 2 * TAIL) {
      this.heaviest = this.heaviest.sort((a, b) => b - a).slice(0, TAIL + 1);
      this.lightestKept = this.heaviest[TAIL];
    }
  }

  private rescale(unit: number): void {
    const scale = Math.exp(this.unit - unit);
    this.unit = unit;
    this.sum *= scale;
    this.squares *= scale * scale;
    for (let row = 0; row < this.parts.length; row++) {
      this.parts[row] *= scale;
      this.partSquares[row] *= scale * scale;
      this.products[row] *= scale * scale;
    }
  }

  /** How many samples of equal weight these are worth. */
  get effective(): number {
    return this.successes === 0 ? 0 : this.sum ** 2 / this.squares;
  }

  /** The logarithm of the mean weight, which estimates the weight of the evidence. */
  get logMean(): number {
    return this.successes === 0 ? -Infinity : this.unit + Math.log(this.sum / this.samples);
  }

  /** Pareto's k for the heaviest weights, by Hill's estimator. From 1 on, they would have no mean. */
  get paretoK(): number {
    const { successes } = this;
    const count = Math.floor(Math.min(TAIL, successes / 5, 3 * Math.sqrt(successes)));
    const sorted = this.heaviest.toSorted((a, b) => b - a);
    return sorted.slice(0, count).reduce((sum, it) => sum + (it - sorted[count]) / count, 0);
  }

  /** The normal interval for a ratio of sums, widened on each side by the rule of three. */
  intervalOf(row: number): Interval {
    const p = Math.min(1, this.parts[row] / this.sum);
    const spread = this.partSquares[row] - 2 * p * this.products[row] + p * p * this.squares;
    const error = (Z * Math.sqrt(Math.max(0, spread))) / this.sum;
    const unseen = UNSEEN / this.effective;
    return {
      probability: p,
      low: Math.max(0, p - error - unseen * p),
      high: Math.min(1, p + error + unseen * (1 - p)),
    };
  }
}
