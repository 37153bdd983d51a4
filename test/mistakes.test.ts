// A newcomer's mistakes with learn, decide and sensitivity: wrong names, wrong files, and names that clash.
import { expect, test } from 'vitest';
import { at, consulted, consulting, last, loaded, run, write } from './support/session.js';

const GARDEN = 't(_)::rain. t(_, B)::wet(B) :- rain. ?::tent. utility(tent, 1).';
const garden = (more = '') => consulted(write('garden.pl', `${GARDEN} ${more}`));
const said = async (session, text) =>
  (await run(session, text)).map((it) => it.message ?? it.text).join('\n');
write('days.csv', 'rain,wet(a)\ntrue,true\ntrue,false\nfalse,false\n');
const LEARN = `learn(${at('days.csv')}).`;

test('a mistyped command is named, unless a name of the program is as near', async () => {
  for (const session of [await consulted('orchard'), await garden()]) {
    expect(await said(session, "lern('x.csv').")).toMatch(/command lern\. Did you mean learn\?/);
    expect(await said(session, 'decied.')).toMatch(/Did you mean decide\?/);
    expect(await said(session, 'sensitivty(rain).')).toMatch(/Did you mean sensitivity\?/);
  }
  expect(await said(await garden('fern.'), 'lern.')).toMatch(/Did you mean fern/);
});

test('a name hides a command only in the shape that the program uses', async () => {
  const network = await loaded(
    'node learn {0.3, 0.7.} node sensitivity {0.5, 0.5.} node rain {0.5, 0.5.}',
  );
  expect((await last(network, 'learn.')).kind).toBe('distribution');
  expect(await said(network, LEARN)).toMatch(/keeps these weights/);
  expect((await last(network, 'sensitivity(sensitivity | learn=true).')).kind).toBe('sensitivity');
  const program = await garden('0.3::learn(ann, go). 0.2::decide(ann).');
  expect((await last(program, 'learn(ann, go).')).kind).not.toBe('error');
  expect((await last(program, 'decide(ann).')).kind).not.toBe('error');
  expect((await last(program, LEARN)).kind).toBe('learned');
  expect(await last(program, 'decide.')).toMatchObject({ kind: 'decision', utility: 1 });
});

test('a predicate that hides a command which the program needs draws a warning', async () => {
  const warnings = async (text) =>
    (await consulting('own.pl', text)).flatMap((it) => /\S+(?= hides)/.exec(it.message) ?? []);
  expect(await warnings(`${GARDEN} decide. learn(a).`)).toEqual(['decide/0', 'learn/1']);
  expect(await warnings('0.5::decide. learn(a).')).toEqual([]);
});

test('help offers decide and learn where the program has a use for them', async () => {
  expect(await said(await consulted('orchard'), 'help.')).toMatch(/^decide\./);
  expect(await said(await garden(), 'help.')).toMatch(/^decide\..*\nlearn\(/);
  expect(await said(await consulted('sprinkler'), 'help.')).not.toMatch(/decide/);
  expect(await said(await consulted('alarm_calls'), 'help.')).not.toMatch(/decide|learn/);
});

test('a file of the wrong kind gets one error, which says what it is', async () => {
  const session = await consulted('orchard');
  write('empty.csv', '\n');
  write('days.ev', 'evidence(rain).\n---\nevidence(wet).\n');
  for (const [goal, message] of [
    ["learn('orchard.net').", /is a program/],
    ["cases('orchard.net', [crop]).", /is a program/],
    [`learn(${at('empty.csv')}).`, /is empty/],
    [`learn(${at('days.ev')}).`, /examples for a ProbLog program/],
    [`consult(${at('days.ev')}).`, /file of cases/],
    ["consult('orchard.csv').", /file of cases/],
  ] as const)
    expect(await run(session, goal)).toMatchObject([{ message: expect.stringMatching(message) }]);
  expect((await run(session, 'learn(orchard).'))[0]).toMatchObject({ cases: 400 });
});

test('after learn, ProbLog says how to reach the learned weights', async () => {
  const session = await garden();
  expect(await said(session, 'listing.')).not.toMatch(/learned/);
  await run(session, LEARN);
  expect(await said(session, 'listing.')).toMatch(/have been learned; save/);
  expect(await said(session, 'set(rain, 0.1).')).toMatch(/save\('x.pl'\)/);
  expect(await said(session, 'sensitivity(wet(a)).')).toMatch(/t\(_, X\), is left out/);
});

test('an example with a misspelt argument draws a warning', async () => {
  const session = await garden('t(_)::dry(B) :- bed(B). bed(roses).');
  write('beds.csv', 'dry(rose),dry(roses)\nfalse,true\n');
  write('beds.ev', 'evidence(dry(rose), false). evidence(dry(roses)).');
  for (const file of ['beds.csv', 'beds.ev'])
    expect(await said(session, `learn(${at(file)}).`)).toMatch(
      /names dry\(rose\), which no clause/,
    );
  expect(await said(session, LEARN)).not.toMatch(/no clause/);
});
