import { describe, expect, test } from 'vitest';
import { ctrl, KEY, start } from './support/repl.js';
import { range, write } from './support/session.js';

const PAPER = 'cloudy=true, rain=true, wet=false, traffic=false.\r';

async function tracing(query = PAPER, file = 'sprinkler', options = {}) {
  const repl = await start([file], options);
  await repl.type(`trace.\r${query}`);
  const port = async (keys) => /── (\w+ \(\d+\) [^─]*?) +─/.exec(await repl.type(keys))?.[1];
  return { ...repl, port };
}

test('the panel shows the rule, the method and the weighted sequent, marked without colour', async () => {
  const screen = await (await tracing()).type('v');
  expect(screen).toContain('[trace] ?- cloudy=true');
  expect(screen).toMatch(/method +0.3 :: \[-traffic=false\] :- \[\+rain=true\]/);
  expect(screen).toMatch(
    /sequent +0.01092 :: cloudy, sprinkler, rain, wet, \[-traffic\]\n +; cloudy=true/,
  );
  expect(screen).toMatch(/premise +0.0364 :: cloudy, sprinkler, rain, wet\n +; .*\[\+rain=true\]/);
  expect(screen).toMatch(/0.01092 = 0.3 × 0.0364\nexp spends traffic.*\nEnter creep .*h help$/);
});

test('heads are red and bodies blue', async () => {
  const screen = (await tracing(PAPER, 'sprinkler', { colour: true })).screen();
  expect(screen).toContain('\x1b[31m[-traffic=false]');
  expect(screen).toContain('\x1b[94m[+rain=true]');
});

test.each([
  ['\r', 'Call (2) bra'],
  [' ', 'Call (2) bra'],
  ['ccc', 'Call (4) exp sprinkler'],
  ['cs', 'Exit (2) bra'],
  ['cccu', 'Exit (3) exp wet'],
  ['cccsr', 'Call (4) exp sprinkler'],
  ['ccf', 'Fail (3) exp wet'],
  ['ccfc', 'Fail (2) bra'],
  ['ccb', 'Call (2) bra'],
  [`cc${KEY.left.repeat(5)}`, 'Call (1) exp traffic'],
  [`ccs${KEY.home}${KEY.right.repeat(3)}`, 'Exit (3) exp wet'],
  [`c${KEY.right}`, 'Call (3) exp wet'],
  ['ccsbc', 'Call (4) exp sprinkler'],
  ['cc+sl', 'Call (3) exp wet  * spy point'],
  ['cz', 'Call (2) bra'],
])('%j leads to %s', async (keys, port) => expect(await (await tracing()).port(keys)).toBe(port));

test('an Exit shows its arithmetic, and the steps stay in the scrollback', async () => {
  const repl = await tracing();
  expect(await repl.type('vccscsc')).toMatch(
    /✓ ├─ sprinkler=true +0.0004[^]*weight +0.0364 = 0.0004 \+ 0.036/,
  );
  const screen = await repl.type('cc');
  expect(screen).toMatch(
    /Call \(1\) exp traffic[^]*Exit \(1\) exp traffic {2}0.01092 = 0.3 × 0.0364[^]*─ term cloudy .*─ term cloudy[^]*─ exp traffic\n[^]*\n0.01092\n/,
  );
  expect(screen).not.toContain('creep');
});

test.each([
  ['l', /0.01092\n.*\n\n\[trace\] \?-$/],
  ['cc+-l', /0.01092\n.*\n\n\[trace\] \?-$/],
  ['n', /tracing is off.*\n0.01092\n.*\n\n\?-$/],
  ['ca', /Call \(2\)[^]*interrupted\n\n\[trace\] \?-$/],
  [`c${ctrl('c')}`, /interrupted\n\n\[trace\] \?-$/],
  ['fc', /false\./],
  ['ccg', /ancestors[^]*\(2\) 0.0364 by bra[^]*\(1\) 0.01092 by exp traffic/],
  [
    'A',
    /alternatives[^]*0.3 :: traffic=false :- rain=true[^]*0.1 :: traffic=false :- rain=false[^]*bra/,
  ],
  ['L', /table traffic \{\n +0.7 :: traffic=true :- rain=true./],
  ['h', /creep: one step[^]*abort/],
  ['?', /creep: one step/],
  ['h\r', /Call \(1\) exp traffic ─/],
  ['hh', /Call \(1\) exp traffic ─/],
  ['s', /this is the last step/],
])('%j shows %s', async (keys, pattern) =>
  expect(await (await tracing()).type(keys)).toMatch(pattern),
);

describe('by hand', () => {
  test('the proof is built in the order chosen', async () => {
    const repl = await tracing();
    expect(await repl.type('m')).toMatch(/choose a move[^]*▶ 1 exp wet/);
    expect(await repl.port(`${KEY.end}\r`)).toBe('Call (1) bra');
    expect(await repl.type('lproof.\r')).toMatch(/\n0.01092\n[^]*─ bra\n +0.01092 ::/);
  });

  test('a wrong move meets a dead end, and the search recovers', async () => {
    const repl = await tracing();
    expect(await repl.type('m6')).toContain('0.1 :: [-traffic=false] :- [+rain=false]');
    expect(await repl.type('l')).toMatch(/by hand led to no derivation[^]*\n0.01092\n/);
    expect(await repl.type('formula.\r')).toContain('= 0.3 × (');
  });

  test('a wrong move shows no weight, ends in its Fail, and is taken back', async () => {
    const repl = await tracing();
    expect(await repl.type('m1')).toContain('? = 0.01 × ?');
    expect(await repl.port('s')).toBe('Fail (1) exp wet');
    expect(await repl.type(KEY.left)).toMatch(/stop 1 of[^]*choose a move/);
  });

  test('every sequent waits for a move, with a preview, until told otherwise', async () => {
    const repl = await tracing();
    expect(await repl.type(`m${KEY.down.repeat(4)}`)).toMatch(
      /0.0364 ::[^]*▶ exp traffic[^]*▶ 5 exp traffic/,
    );
    expect(await repl.type('\r\r')).toMatch(/Call \(2\)[^]*choose a move/);
    expect(await repl.type('mc')).not.toContain('choose a move');
  });

  test('a goal with variables can be proved in any order', async () => {
    const repl = await tracing('parent(ann, X), parent(X, Y).\r', 'family');
    expect(await repl.type(`vm5\r1${KEY.left}1l`)).toMatch(
      /─ exp\^mix parent\n.*parent\(ann, bob\), parent\(bob, dan\)\nX = bob, Y = dan/,
    );
  });

  test('why explains a query that was failed by hand', async () => {
    expect(await (await tracing()).type('fcwhy.\r')).toMatch(/never spent[^]*failed by hand\./);
  });
});

test('a Fail says what was stuck, and Redo shows the backtracking', async () => {
  const repl = await tracing('at_work, at_home.\r', 'commute', { strategy: 'naive' });
  while (!/── Fail/.test(repl.screen())) await repl.type('c');
  expect(repl.screen()).toContain('stuck: no table that is left can consume');
  while (!/── Redo/.test(repl.screen())) await repl.type('c');
  expect(repl.screen()).toContain('backtracking');
  expect(await repl.type('l;')).toMatch(/0.081 ;\n[^]*── Redo \(1\)/);
  expect(await repl.type('l')).toContain('\n0.126');
});

test('p plays by itself, at a speed that can change', async () => {
  const repl = await tracing();
  expect(await repl.type('p')).toContain('playing at 0.7 s a step');
  expect(await repl.type('<')).toContain('at 1.2 s');
  expect(await repl.type('p')).toContain('Enter creep');
  repl.send('p>>>>>');
  await repl.until(/\n0.01092\n/);
});

test('a conditional is two labelled derivations, and back crosses between them', async () => {
  const repl = await tracing('rain=true | wet=true.\r');
  expect(repl.screen()).toContain('numerator: rain=true, wet=true (1 of 2)');
  expect(await repl.type('sc')).toMatch(/denominator: wet=true \(2 of 2\)[^]*0.6471 ::/);
  expect(await repl.type('bbc')).toContain('(1 of 2)');
  expect(await repl.type('l')).toContain('0.7079276773');
});

test('a spy point pauses a query that is not traced', async () => {
  const repl = await start(['sprinkler']);
  expect(await repl.type(`spy(rain).\r${PAPER}`)).toMatch(
    /\[debug\] \?-[^]*Call \(5\) exp rain {2}\* spy point/,
  );
  expect(await repl.type(`anospy(rain).\r${PAPER}`)).toMatch(/0.01092\n.*\n\n\?-$/);
});

test('a sequent of 1,000 tables is shortened, skipped at once, and opened with w', async () => {
  const chain = range(999, (i) => `node n${i + 1} | n${i} { true : 0.7, 0.3. _ : 0.4, 0.6. }`);
  const repl = await tracing(
    'n999=true.\rc',
    write('chain.plo', `node n0 { 0.5, 0.5. } ${chain.join('\n')}`),
  );
  expect(repl.screen()).toMatch(/…9\d\d more,[^]*n998,\s+\[-n999\]/);
  expect(repl.screen().split('── derivation')[1].split('\n').length).toBeLessThan(23);
  expect(repl.screen()).toContain('w whole sequent');
  expect(await repl.type('w')).toMatch(/whole sequent.* of \d{3}[^]*n0, n1, n2/);
  expect(await repl.type(KEY.end)).toContain('n997=true & n997=false');
  expect(await repl.port('u')).toBe('Exit (1) bra');
});

describe('the figure', () => {
  const panel = (screen) => screen.slice(screen.lastIndexOf('── derivation'));

  test('grows upward, keeps finished steps, and marks open premises', async () => {
    const screen = panel(await (await tracing()).type('c'.repeat(12)));
    expect(screen).toMatch(
      /⋮ open\n.*term cloudy[^]*▶ exp rain[^]*─ bra\n[^]*─ exp traffic\n +0.01092 ::/,
    );
    expect(screen.split('\n').length).toBeLessThan(23);
  });

  test('strikes out a failed attempt before it goes', async () => {
    const repl = await tracing('at_work, at_home.\r', 'commute', {
      strategy: 'naive',
      colour: true,
    });
    while (
      !panel(repl.screen().replaceAll('\x1b[1m', '').replaceAll('\x1b[22m', '')).includes('Fail')
    )
      await repl.type('c');
    expect(repl.screen()).toMatch(/✗[^]*.\[9m.*taxi/);
  });

  test('elides nothing while there is room', async () => {
    expect(await (await tracing('wet=true.\r')).type('v')).not.toContain('more');
  });

  test('has the weights of the ancestors that a leap passed', async () => {
    const repl = await start(['sprinkler']);
    expect(panel(await repl.type(`spy(rain).\r${PAPER}`))).toMatch(
      /^[^?]*0.0364 ::[^?]*0.01092 ::/,
    );
  });
});
