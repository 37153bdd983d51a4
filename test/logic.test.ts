import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { atom, splitAtom } from '../src/terms/atom.js';
import { bagOf } from '../src/logic/bag.js';
import { checkStep } from '../src/logic/derivation.js';
import { IndexSet } from '../src/util/index-set.js';
import { WrittenTable } from '../src/logic/method.js';
import { premisesOf } from '../src/logic/rules.js';
import * as w from '../src/logic/weight.js';
import { seeded } from './support/random.js';

describe('weights', () => {
  test('do not underflow', () => {
    let p = w.ONE;
    for (let i = 0; i < 4000; i++) p = w.times(p, w.weight(0.1));
    expect(w.showWeight(p)).toBe('1e-4000');
    expect(w.log10(p)).toBeCloseTo(-4000, 9);
    expect(w.showWeight(w.plus(p, p))).toBe('2e-4000');
    expect(w.showWeight(w.divide(p, w.readWeight('4e-4000')))).toBe('0.25');
    expect(w.exceeds(w.readWeight('1e-3999'), p)).toBe(true);
    expect(w.agree(p, w.times(p, w.weight(1.001)))).toBe(false);
  });

  test('hide float noise', () => {
    expect(w.showWeight(w.weight(0.010920000000000001))).toBe('0.01092');
    expect(w.showWeight(w.weight(0.1 + 0.2))).toBe('0.3');
  });

  test('are read back exactly as they are spelled', () => {
    const numerals = fc.tuple(
      fc.integer({ min: 1, max: 999_999 }),
      fc.integer({ min: 6, max: 5000 }),
    );
    fc.assert(
      fc.property(numerals, ([digits, power]) => {
        const p = w.readWeight(`${digits}e-${power}`);
        expect(w.log10(p)).toBeCloseTo(Math.log10(digits) - power, 9);
        expect(w.readWeight(w.spellWeight(p))).toEqual(p);
      }),
      seeded(300),
    );
  });
});

test('any name and value make an atom that splits back, with no control character', () => {
  const text = fc.string({ unit: fc.constantFrom(..."a=1'\\ \n\x1b_-é,u{}") });
  fc.assert(
    fc.property(text, text, (name, value) => {
      expect(splitAtom(atom(name, value))).toEqual({ name, value });
      expect(atom(name, value)).not.toMatch(/\p{Cc}/u);
    }),
    seeded(500),
  );
});

test('an index set finds the next member', () => {
  const changes = fc.array(fc.tuple(fc.boolean(), fc.oneof(fc.nat(70), fc.nat(39_999))));
  fc.assert(
    fc.property(changes, fc.nat(40_000), (steps, from) => {
      const [set, model] = [new IndexSet(40_000), new Set<number>()];
      for (const [add, index] of steps)
        for (const it of [set, model]) it[add ? 'add' : 'delete'](index);
      expect(set.next(from)).toBe([...model].sort((a, b) => a - b).find((it) => it >= from) ?? -1);
    }),
    seeded(200),
  );
});

describe('the rules', () => {
  const table = (name, head, body) =>
    new WrittenTable(name, [{ weight: w.weight(0.5), head: bagOf(head), body: bagOf(body) }]);
  const [a, b] = [table('a', ['a'], ['b']), table('b', ['b', 'b'], [])];
  const move = (rule, table) => ({ rule, table, index: 0 });

  test('exp puts the body in place of the head', () => {
    expect(premisesOf({ tables: [a, b], goal: bagOf(['a', 'b']) }, move('exp', a))).toEqual([
      { tables: [b], goal: bagOf(['b', 'b']) },
    ]);
  });

  test.each([
    [[b], ['a'], move('exp', a), 'not among the unspent'],
    [[a, b], ['a'], move('exp^mix', a), 'needs a method with no body'],
    [[a, b], ['b', 'b'], move('exp', b), 'needs a method with a body'],
    [[a, b], ['b'], move('exp^mix', b), 'needs 2 of b; the goal has 1'],
    [[a, b], ['b', 'b'], move('term', b), 'one table left'],
    [[b], ['b', 'b', 'a'], move('term', b), 'exactly the head'],
    [
      [b],
      ['a'],
      { rule: 'bra', formula: { left: bagOf(['a']), right: bagOf(['b']) } },
      'does not hold a & b',
    ],
  ])('a refused move names its condition (%#)', (tables, goal, refused, condition) => {
    expect(premisesOf({ tables, goal: bagOf(goal) }, refused)).toContain(condition);
  });

  test('the checker tells a wrong weight', () => {
    const leaf = {
      sequent: { tables: [b], goal: bagOf(['b', 'b']) },
      move: move('term', b),
      premises: [],
    };
    expect(checkStep({ ...leaf, weight: w.weight(0.5) })).toBeNull();
    expect(checkStep({ ...leaf, weight: w.weight(0.500001) })).toContain('term gives 0.5');
  });
});
