// The error and gamma functions, which JavaScript lacks. They are right to about 14 digits.

const ROOT_PI = Math.sqrt(Math.PI);

/** Below this a series converges quickly, and above it a continued fraction. */
const TAIL = 1;

export function erf(x: number): number {
  if (!(Math.abs(x) < TAIL)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 1;
  for (let n = 40; n > 0; n--) sum = 1 + (sum * 2 * x * x) / (2 * n + 1);
  return (2 / ROOT_PI) * x * Math.exp(-x * x) * sum;
}

export function erfc(x: number): number {
  if (x < TAIL) return 1 - erf(x);
  let fraction = x;
  for (let n = 400; n > 0; n--) fraction = x + n / 2 / fraction;
  return Math.exp(-x * x) / ROOT_PI / fraction;
}

/** Stirling's series is exact enough from here on. */
const STIRLING = 15;
const COEFFICIENTS = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];

const correction = (x: number): number =>
  COEFFICIENTS.reduceRight((sum, coefficient) => coefficient + sum / (x * x), 0) / x;

/** π / sin(πx), which is Γ(x) Γ(1 − x). */
const reflection = (x: number): number =>
  Number.isInteger(x) ? Infinity : Math.PI / Math.sin(Math.PI * (x % 2));

export function gamma(x: number): number {
  if (x <= 0) return Number.isInteger(x) ? NaN : reflection(x) / gamma(1 - x);
  if (x > 172) return Infinity;
  let product = 1;
  if (Number.isInteger(x)) {
    for (let n = 2; n < x; n++) product *= n;
    return product;
  }
  for (; x < STIRLING; x++) product *= x;
  const root = x ** ((x - 0.5) / 2);
  return (root * Math.exp(-x) * root * Math.sqrt(2 * Math.PI) * Math.exp(correction(x))) / product;
}

export function lgamma(x: number): number {
  if (x <= 0) return Math.log(Math.abs(reflection(x))) - lgamma(1 - x);
  if (x < 170 || x === Infinity) return Math.log(gamma(x));
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + correction(x);
}
