// Most guards add and compare small integers. Those are decided in place, with nothing built.
import { ORDERS } from '../terms/guard.js';
import { Compound, deref, NIL, Var, type Term } from '../terms/term.js';
import type { Frame } from '../terms/trail.js';

/** Whether the guard holds, or null if it has to be tried in full. */
export type Shortcut = (frame: Frame) => boolean | null;

/** NaN for anything but a small integer. */
type Calculation = (frame: Frame) => number;

const exact = (value: number): number => (Number.isSafeInteger(value) ? value : NaN);

function calculationOf(term: Term): Calculation {
  if (typeof term === 'number') return () => term;
  if (term instanceof Var) {
    return (frame) => {
      const value = deref(frame[term.id] ?? NIL);
      return typeof value === 'number' ? value : NaN;
    };
  }
  if (!(term instanceof Compound) || term.args.length !== 2) return () => NaN;
  const [a, b] = term.args.map(calculationOf);
  if (term.name === '+') return (frame) => exact(a(frame) + b(frame));
  if (term.name === '-') return (frame) => exact(a(frame) - b(frame));
  return term.name === '*' ? (frame) => exact(a(frame) * b(frame) + 0) : () => NaN;
}

export function shortcutOf({ name, args }: Compound): Shortcut | null {
  const order = ORDERS.get(name);
  const [target] = args;
  if (!order && name !== 'is') return null;
  const [left, right] = args.map(calculationOf);
  if (order) {
    return (frame) => {
      const difference = left(frame) - right(frame);
      return Number.isNaN(difference) ? null : order(difference);
    };
  }
  if (!(target instanceof Var)) return null;
  return (frame) => {
    const value = frame[target.id] === undefined ? right(frame) : NaN;
    if (Number.isNaN(value)) return null;
    frame[target.id] = value;
    return true;
  };
}
