// Replays random programs against what release 0.2.0 gave for them: see scripts/differential.js.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { compact, firstDifference, observe } from './support/differential/observe.js';
import { folder } from './support/session.js';

const cases = JSON.parse(readFileSync('test/stored/differential-0.2.0.json', 'utf8'));
const kinds = [...new Set<string>(cases.map(({ kind }) => kind))];

/** By seed, the cases in which 0.2.0 was wrong. */
const CORRECTED = {
  // ProbLog rounds what `is` gives to 15 decimals: here exp(X / 2), and the chances in select_weighted.
  'problog builtins': [191],
  'problog libraries': [108, 192],
  // A cut was refused at loading. Now it is refused only once it meets an uncertain goal.
  'problog errors': [194],
};

test.each(kinds)('%s: the results are those of 0.2.0', async (kind) => {
  for (const each of cases.filter((it) => it.kind === kind)) {
    if (CORRECTED[kind]?.includes(each.seed)) continue;
    for (const trace of [false, true]) {
      const found = compact(await observe(Session, each, folder, { trace, timeout: 20 }), {
        trace,
      });
      const wanted = each[trace ? 'traced' : 'plain'].map((results, at) => ({
        input: found[at]?.input,
        results,
      }));
      const place = `seed ${each.seed}${trace ? ', traced' : ''}:\n${each.text}\n`;
      expect(firstDifference(wanted, found), place).toBeNull();
    }
  }
});

test('the sample is varied', () => {
  const casesWith = (pattern, part) =>
    cases.filter((it) => pattern.test(JSON.stringify(it[part]))).length;
  expect(kinds.length).toBe(24);
  expect(new Set(cases.map(({ text }) => text)).size).toBeGreaterThan(190);
  for (const kind of kinds.filter((it) => it !== 'problog errors')) {
    const all = cases.filter((it) => it.kind === kind);
    const answered = all.filter(({ plain }) => JSON.stringify(plain).includes('["answer'));
    expect(answered.length / all.length, kind).toBeGreaterThanOrEqual(0.4);
  }
  expect(casesWith(/"failure/, 'plain')).toBeGreaterThan(10);
  expect(casesWith(/can never be decided/, 'plain')).toBeGreaterThan(0);
  expect(casesWith(/cannot (run|evaluate)/, 'plain')).toBeGreaterThan(1);
  expect(casesWith(/",0\.\d+\]/, 'plain')).toBeGreaterThan(100);
  expect(casesWith(/best\(/, 'queries')).toBeGreaterThan(20);
  expect(casesWith(/ & /, 'queries')).toBeGreaterThan(20);
  expect(casesWith(/ \| /, 'queries')).toBeGreaterThan(10);
  expect(casesWith(/naive/, 'options')).toBeGreaterThan(20);
  expect(casesWith(/"\d{3} /, 'traced')).toBeGreaterThan(10);
});

test('the comparison allows rounding, and nothing else', () => {
  const answer = { kind: 'answer', bindings: { X: 'a', Y: 'b' }, probability: 0.3 };
  const against = (...results) => firstDifference([{ results: [answer] }], [{ results }]);
  expect(against({ ...answer, probability: 0.1 + 0.2 })).toBeNull();
  expect(against({ ...answer, probability: 0.3 + 1e-11 })).not.toBeNull();
  expect(against({ ...answer, bindings: { Y: 'b', X: 'a' } })).not.toBeNull();
  expect(against({ ...answer, goal: 'p' })).not.toBeNull();
  expect(against(answer, answer)).not.toBeNull();
  expect(against()).not.toBeNull();
});
