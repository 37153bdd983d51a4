// Reads short numbers such as 0.25 or 1.5e-05 without a pattern, since they are most of a network's file.
const [MINUS, POINT, ZERO, E] = [45, 46, 48, 101];

/** Up to 15 digits and these powers are all exact as doubles, so one division rounds just as `Number` does. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

/** Stores the number that starts at an offset, and returns where it ends; -1 if it is not of this kind. */
export function readDecimal(text: string, start: number, into: Float64Array, cell: number): number {
  let at = start;
  let whole = 0;
  let point = -1;
  let code = text.charCodeAt(at);
  for (; ; code = text.charCodeAt(++at)) {
    if (code >= ZERO && code <= ZERO + 9) whole = 10 * whole + (code - ZERO);
    else if (code === POINT && point < 0) point = at;
    else break;
  }
  if (at === start || (at === start + 1 && point >= 0) || whole >= 1e15) return -1;
  let places = point < 0 ? 0 : at - point - 1;
  if (code === E) {
    if (text.charCodeAt(at + 1) !== MINUS || !isDigit(text.charCodeAt((at += 2)))) return -1;
    let exponent = 0;
    while (isDigit(text.charCodeAt(at))) exponent = 10 * exponent + (text.charCodeAt(at++) - ZERO);
    places += exponent;
  }
  if (places >= POWERS.length) return -1;
  into[cell] = whole / POWERS[places];
  return at;
}
