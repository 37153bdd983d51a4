// Sums over explanation graphs with cycles.
import { expect, test } from 'vitest';
import { EndlessSum } from '../src/explanation/cycle.js';
import { groupsOf, heaviestOf, insideOf } from '../src/explanation/sums.js';
import { log10, toNumber, weight } from '../src/logic/weight.js';
import { finish, range } from './support/session.js';

/** Each atom is a list of rules, and each rule a weight and then the places of the atoms that it rests on. */
function graph(...written) {
  const atoms = written.map((_, id) => ({ id, term: `a${id}`, rules: [], certain: false }));
  written.forEach((rules, id) => {
    atoms[id].rules = rules.map(([toss, ...others]) => ({
      rule: null,
      conditions: [{ toss, head: 0 }, ...others.map((at) => ({ atom: atoms[at], holds: true }))],
    }));
  });
  return groupsOf([atoms[0]]);
}
const weigh = (it) => (typeof it === 'number' ? weight(it) : it);
const sum = (...written) => finish(insideOf(graph(...written), weigh))[0];

test.each([
  ['a geometric series', 1, [[0.999, 0], [0.001]]],
  ['a branching that may not end', 2 / 3, [[0.6, 0, 0], [0.4]]],
  ['a branching that only just ends', 1, [[0.5, 0, 0], [0.5]]],
  ['a cycle of weight 0', 0, [[1, 0], [0]]],
])('%s', (_, wanted, rules) => expect(toNumber(sum(rules))).toBeCloseTo(wanted, 10));

test('a cycle keeps its digits far below a double', () =>
  expect(log10(sum([[0.5, 1], [weight(1, -900)]], [[1, 0]]))).toBeCloseTo(Math.log10(2) - 900, 9));

test('a large cycle is iterated', () => {
  const ring = range(500, (at) => [[0.5, (at + 1) % 500], [0.25]]);
  expect(toNumber(sum(...ring))).toBeCloseTo(0.5, 12);
});

test.each([[[[1, 0], [0.5]]], [[[0.6, 0, 0], [0.6]]]])('an infinite sum is refused', (rules) =>
  expect(() => sum(rules)).toThrow(EndlessSum),
);

test('the heaviest derivation does not go round a cycle', () => {
  const { values, rules } = finish(heaviestOf(graph([[1, 1], [0.1]], [[1, 0], [0.7]]), weigh));
  expect(values.map(toNumber)).toEqual([0.7, 0.7]);
  expect(rules[1].conditions).toHaveLength(1);
});
