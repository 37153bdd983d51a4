// Numbers with a given count of digits, as C's printf writes them: exactly, with ties going to even.
import { Float, type Numeric } from '../terms/term.js';

/** The value is `digits` / 10^`places`, without its sign. */
interface Decimal {
  readonly digits: bigint;
  readonly places: number;
}

function decimalOf(value: Numeric): Decimal {
  if (!(value instanceof Float)) return { digits: BigInt(value < 0 ? -value : value), places: 0 };
  // Doubling a float is exact, and n / 2^p is n * 5^p / 10^p.
  let [whole, places] = [Math.abs(value.value), 0];
  for (; !Number.isInteger(whole); places++) whole *= 2;
  return { digits: BigInt(whole) * 5n ** BigInt(places), places };
}

/** The digits of a value that is rounded to so many places, which may be fewer than none. */
function rounded({ digits, places }: Decimal, wanted: number): string {
  const unit = 10n ** BigInt(Math.abs(places - wanted));
  if (wanted >= places) return String(digits * unit);
  const [kept, twiceLost] = [digits / unit, (digits % unit) * 2n];
  return String(twiceLost > unit || (twiceLost === unit && kept % 2n === 1n) ? kept + 1n : kept);
}

function withPoint(digits: string, places: number): string {
  const padded = digits.padStart(places + 1, '0');
  return places === 0 ? padded : `${padded.slice(0, -places)}.${padded.slice(-places)}`;
}

const fixed = (value: Decimal, places: number): string => withPoint(rounded(value, places), places);

function exponential(value: Decimal, places: number): string {
  let power = value.digits === 0n ? 0 : String(value.digits).length - 1 - value.places;
  // Rounding may add a digit, as from 9.99 to 10.0.
  if (rounded(value, places - power).length > places + 1) power++;
  const exponent = `${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
  return `${withPoint(rounded(value, places - power), places)}e${exponent}`;
}

function general(value: Decimal, precision: number): string {
  const places = Math.max(precision - 1, 0);
  const long = exponential(value, places);
  const power = Number(long.split('e')[1]);
  const text = power < -4 || power > places ? long : fixed(value, places - power);
  return text.includes('.') ? text.replace(/\.?0*(?=e|$)/, '') : text;
}

const STYLES = { f: fixed, e: exponential, g: general };

export function showFloat(value: Numeric, style: keyof typeof STYLES, digits: number): string {
  const double = value instanceof Float ? value.value : Number(value);
  const sign = double < 0 || Object.is(double, -0) ? '-' : '';
  if (value instanceof Float && !Number.isFinite(double))
    return Number.isNaN(double) ? 'nan' : `${sign}inf`;
  return sign + STYLES[style](decimalOf(value), digits);
}

/** An integer with a point before its last `places` digits, and a separator between groups of the others. */
export function showInteger(
  value: number | bigint,
  places: number,
  separator = '',
  group = 3,
): string {
  const [whole, ...fraction] = withPoint(String(value).replace('-', ''), places).split('.');
  const groups: string[] = [];
  for (let end = whole.length; end > 0; end -= group)
    groups.push(whole.slice(Math.max(0, end - group), end));
  return (value < 0 ? '-' : '') + [groups.reverse().join(separator), ...fraction].join('.');
}
