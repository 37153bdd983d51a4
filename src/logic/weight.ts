// Arithmetic on weights that cannot underflow.

/**
 * The number `mantissa × 10^exponent`, which cannot underflow. The exponent stays 0 down to
 * 1e-100, so everyday weights are plain doubles; it is decimal so that printing is exact.
 */
export interface Weight {
  readonly mantissa: number;
  readonly exponent: number;
}

export const ZERO: Weight = { mantissa: 0, exponent: 0 };
export const ONE: Weight = { mantissa: 1, exponent: 0 };

export function weight(mantissa: number, exponent = 0): Weight {
  if (mantissa === 0) return ZERO;
  for (; mantissa < 1e-100 && mantissa > 0; exponent -= 100) mantissa *= 1e100;
  for (; mantissa > 1e100 && mantissa < Infinity; exponent += 100) mantissa /= 1e100;
  return { mantissa, exponent };
}

export function isZero(p: Weight): boolean {
  return p.mantissa === 0;
}

export function times(p: Weight, q: Weight): Weight {
  return weight(p.mantissa * q.mantissa, p.exponent + q.exponent);
}

/** `q` must not be zero. */
export function divide(p: Weight, q: Weight): Weight {
  return weight(p.mantissa / q.mantissa, p.exponent - q.exponent);
}

export function plus(p: Weight, q: Weight): Weight {
  if (isZero(p)) return q;
  if (isZero(q)) return p;
  if (p.exponent === q.exponent) return weight(p.mantissa + q.mantissa, p.exponent);
  if (p.exponent < q.exponent) return plus(q, p);
  return weight(p.mantissa + q.mantissa * 10 ** (q.exponent - p.exponent), p.exponent);
}

export function exceeds(p: Weight, q: Weight): boolean {
  if (p.exponent === q.exponent || isZero(p) || isZero(q)) return p.mantissa > q.mantissa;
  return p.mantissa / q.mantissa > 10 ** (q.exponent - p.exponent);
}

/** Equal but for rounding: the tolerance is relative, so tiny weights are told apart too. */
export function agree(p: Weight, q: Weight, tolerance = 1e-9): boolean {
  if (isZero(p) || isZero(q)) return isZero(p) && isZero(q);
  return Math.abs(toNumber(divide(p, q)) - 1) <= tolerance;
}

export function log10(p: Weight): number {
  return Math.log10(p.mantissa) + p.exponent;
}

/** The natural logarithm. */
export function ln(p: Weight): number {
  return log10(p) * Math.LN10;
}

/** The nearest double, which is 0 where the weight is too small for one. */
export function toNumber(p: Weight): number {
  return p.exponent === 0 ? p.mantissa : Number(spellWeight(p));
}

/** The weight rounded for reading, so that float noise never shows. */
export function showWeight(p: Weight, digits = 10): string {
  return spellWeight({ mantissa: Number(p.mantissa.toPrecision(digits)), exponent: p.exponent });
}

/** The weight in full: `readWeight` gives it back. */
export function spellWeight(p: Weight): string {
  if (p.exponent === 0) return String(p.mantissa);
  const [digits, power] = p.mantissa.toExponential().split('e');
  const text = `${digits}e${Number(power) + p.exponent}`;
  return Math.abs(Number(power) + p.exponent) < 100 ? String(Number(text)) : text;
}

/** The weight that a decimal numeral stands for, or null if the text is not one or is negative. */
export function readWeight(text: string): Weight | null {
  const parts = /^\+?(\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d{1,12}))?$/.exec(text);
  if (!parts) return null;
  const value = Number(text);
  if (value >= 1e-100 && value <= 1e100) return { mantissa: value, exponent: 0 };
  const [whole, fraction = ''] = parts[1].split('.');
  const first = (whole + fraction).search(/[1-9]/);
  if (first < 0) return ZERO;
  const power = Number(parts[2] ?? 0);
  const exponent = Math.trunc((whole.length - first - 1 + power) / 100) * 100;
  return weight(Number(`${parts[1]}e${power - exponent}`), exponent);
}
