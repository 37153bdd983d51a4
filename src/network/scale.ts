// How the rest of a row follows when one of its numbers is changed.

/** Each other value's share of what this one leaves: in proportion, or evenly if all are 0. Its own is 0. */
export function sharesBeside(row: ArrayLike<number>, value: number): number[] {
  const others = Array.from(row, (it, at) => (at === value ? 0 : it));
  const rest = others.reduce((a, b) => a + b);
  return others.map((it, at) => (at === value ? 0 : rest > 0 ? it / rest : 1 / (row.length - 1)));
}

/** The row with this value at `p`. The others have fifteen digits, so that 1 - 0.9 is saved as 0.1. */
export function scaledRow(row: ArrayLike<number>, value: number, p: number): number[] {
  return sharesBeside(row, value).map((share, at) =>
    at === value ? p : Number(((1 - p) * share).toPrecision(15)),
  );
}
