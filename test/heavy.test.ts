// Plans that are heavy enough for annealing, WebAssembly and threads.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { grid } from '../bench/programs.js';
import { Session } from '../src/index.js';
import { lehmer } from './support/random.js';
import { expectClose, last, loaded, range, run, write } from './support/session.js';

/**
 * Roots of these sizes, with an observed child for each pair, so that no order is narrow. The
 * answers come from a sum over every world, in logarithms.
 */
function crowd(sizes, seed, likelihood) {
  const random = lehmer(seed);
  const lines = sizes.map(
    (size, id) =>
      `node r${id} [${range(size).join(', ')}] { ${range(size, () => 1 / size).join(', ')}. }`,
  );
  const logs = sizes.map((size, id) =>
    range(id, (other) => {
      const cells = range(size * sizes[other], (cell) => likelihood(random, cell));
      const rows = cells.map(
        (p, cell) => `${Math.floor(cell / size)}, ${cell % size} : ${p}, ${1 - p}.`,
      );
      lines.push(`node c${id}_${other} | r${other}, r${id} { ${rows.join(' ')} }`);
      return cells.map(Math.log10);
    }),
  );
  const evidence = sizes.flatMap((_, id) => range(id, (other) => `c${id}_${other}=true`));
  const world = [];
  const each = (visit, id = 0, log = 0) => {
    if (id === sizes.length) return visit(log);
    for (world[id] = 0; world[id] < sizes[id]; world[id]++) {
      let own = -Math.log10(sizes[id]);
      for (let other = 0; other < id; other++)
        own += logs[id][other][world[other] * sizes[id] + world[id]];
      each(visit, id + 1, log + own);
    }
  };
  let best = -Infinity;
  each((log) => (best = Math.max(best, log)));
  const sums = sizes.map((size) => range(size, () => 0));
  each((log) => {
    const p = 10 ** (log - best);
    for (let id = 0; id < sizes.length; id++) sums[id][world[id]] += p;
  });
  const total = sums[0].reduce((a, b) => a + b);
  return {
    text: lines.join('\n'),
    evidence: evidence.join(', '),
    best,
    log10: best + Math.log10(total),
    marginals: sums.map((own) => own.map((it) => it / total)),
  };
}

const BINARY = range(22, () => 2);
const MIXED = [3, 2, 7, 5, 2, 11, 3, 4, 2, 13, 3, 2];

describe.each([
  ['two values each', BINARY, (random) => 0.05 + 0.9 * random()],
  ['odd sizes, and zeros', MIXED, (random, cell) => (cell > 0 && random() < 0.1 ? 0 : random())],
  ['cells that underflow', BINARY, (random) => (random() < 0.25 ? 1e-12 : 1)],
  ['answers that underflow', MIXED, (random, cell) => (cell === 1 ? 1e-80 : random())],
])('%s', (_, sizes, likelihood) => {
  test('marginals, the weight and the likeliest world agree with every world', async () => {
    const { text, evidence, best, log10, marginals } = crowd(sizes, 7, likelihood);
    for (const options of [{}, { memory: 4 }]) {
      const session = await loaded(text, options);
      const { nodes } = await last(session, `marginals(${evidence}).`);
      marginals.forEach((wanted, id) => expectClose(Object.values(nodes[`r${id}`]), wanted));
      expectClose((await last(session, `${evidence}.`)).log10, log10);
      expectClose((await last(session, `mpe(${evidence}).`)).log10, best);
    }
  });
});

test('a probability far below a double keeps its digits in a heavy plan', async () => {
  const { text, evidence } = crowd(BINARY, 3, () => 0.5);
  const faint = range(4, (id) => `node f${id} | r21 { 0 : 1e-150, 1. 1 : 1, 0. }`);
  const session = await loaded(`${text}\n${faint.join('\n')}`);
  const { rows } = await last(session, `r21 | ${evidence}, ${range(4, (id) => `f${id}=true`)}.`);
  expectClose(rows[0].log10, -600);
});

test('every digit is the same with any number of threads', async () => {
  const answers = [];
  for (const threads of [1, 2, 5])
    answers.push(await last(await loaded(grid(22), { threads }), 'marginals(g483=true).'));
  expect(answers[0].kind).toBe('marginals');
  expect(answers.slice(1)).toEqual([answers[0], answers[0]]);
});

test('a heavy query that is stopped leaves the next ones right, even side by side', async () => {
  const wide = await loaded(grid(28), { threads: 2 });
  const sessions = [await loaded(grid(20)), await loaded(grid(20))];
  const wanted = await last(sessions[0], 'g0 | g399=true.');
  for (const ms of [50, 4000]) {
    const [result] = await run(wide, 'g783.', { signal: AbortSignal.timeout(ms) });
    expect(result.message).toBe('interrupted');
    expect(await Promise.all(sessions.map((it) => last(it, 'g0 | g399=true.')))).toEqual([
      wanted,
      wanted,
    ]);
  }
});

test('a script ends by itself after threads have run, and needs no WebAssembly', () => {
  const ask = (side, ...flags) => {
    const script = `import { Session } from './dist/index.js';
      for await (const it of new Session({ threads: 2 }).run(process.argv[1])) console.log(it.probability ?? '');`;
    const query = `consult('${write('grid.plo', grid(side))}'). g${side * side - 1}=true.`;
    return Number(
      execFileSync(process.execPath, [...flags, '--input-type=module', '-e', script, query], {
        encoding: 'utf8',
        timeout: 60_000,
      }),
    );
  };
  expect(ask(23)).toBeGreaterThan(0);
  expectClose(ask(17, '--no-expose-wasm'), ask(17), 1e-12);
});

test('threads is a whole number', () => {
  for (const threads of [0, 1.5, NaN]) expect(() => new Session({ threads })).toThrow(RangeError);
});

test('a long chain of & is steered as a short one is', async () => {
  for (const count of [8, 200]) {
    // Only the side that has b can use the first method of t.
    const session = await loaded('table t { 0.25 :: a, b. 0.5 :: a. } 0.5 :: c.');
    const sides = range(count, (at) => (at === count - 3 ? '(b, c)' : 'c'));
    expectClose(
      (await last(session, `a, ${sides.join(' & ')}.`)).probability,
      0.25 * count - 0.125,
    );
  }
});
