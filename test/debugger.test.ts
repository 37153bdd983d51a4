// The debugger with no screen at all.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stepResult } from '../src/debugger/snapshot.js';
import { networks, programs, seeded } from './support/random.js';
import { folder, loaded, run, STRATEGIES } from './support/session.js';

const action = fc.oneof(
  { weight: 3, arbitrary: fc.constant('creep') },
  fc.constantFrom('skip', 'up', 'retry', 'fail', 0, 1, 2),
);
const queries = fc.oneof(
  programs,
  networks.map(({ text }) => ({ text, query: 'n0=0 | n1=0.' })),
);

async function perform(tracer, drive, chosen) {
  const moves = typeof chosen === 'number' ? await drive(tracer.moves()) : null;
  await drive(tracer.act(moves ? (moves[chosen % moves.length] ?? 'creep') : chosen));
}

test.each(STRATEGIES)(
  'under %s, going back and then on again gives the same states',
  async (strategy) => {
    let compared = 0;
    await fc.assert(
      fc.asyncProperty(
        queries,
        fc.array(action, { minLength: 4, maxLength: 25 }),
        async ({ text, query }, actions) => {
          let fault;
          const steer = async (tracer, drive) => {
            const states = [stepResult(tracer.snapshot)];
            for (const chosen of actions) {
              await perform(tracer, drive, chosen);
              if (tracer.done) return;
              states.push(stepResult(tracer.snapshot));
            }
            for (const state of states.toReversed()) {
              expect(stepResult(tracer.snapshot)).toEqual(state);
              await drive(tracer.act('back'));
            }
            for (const state of states.slice(1)) {
              await drive(tracer.act('forward'));
              expect(stepResult(tracer.snapshot)).toEqual(state);
            }
            // Acting from the past rebuilds the search, which must then behave as it did.
            for (let at = actions.length - 1; at >= 0; at--) {
              await drive(tracer.act('back'));
              await perform(tracer, drive, actions[at]);
              expect(stepResult(tracer.snapshot)).toEqual(states[at + 1]);
              await drive(tracer.act('back'));
              compared++;
            }
            await drive(tracer.act('finish'));
          };
          const debug = (tracer, drive) => steer(tracer, drive).catch((error) => (fault = error));
          const results = await run(await loaded(text, { strategy, trace: true }), query, {
            host: { debug },
            all: false,
          });
          if (fault) throw fault;
          expect(JSON.stringify(results)).not.toContain('internal error');
        },
      ),
      seeded(300),
    );
    expect(compared).toBeGreaterThan(500);
  },
);

test('moves chosen by hand never lose a proof, nor invent one', async () => {
  await fc.assert(
    fc.asyncProperty(
      programs,
      fc.array(fc.nat(5), { maxLength: 6 }),
      async ({ text, query }, choices) => {
        const session = await loaded(text);
        const weights = (await run(session, query)).flatMap((it) => it.text ?? []);
        const debug = async (tracer, drive) => {
          for (const chosen of choices.flatMap((it) => [it, 'creep'])) {
            if (!tracer.done && tracer.snapshot.step.port === 'call')
              await perform(tracer, drive, chosen);
          }
          if (!tracer.done) await drive(tracer.act('finish'));
        };
        const result = (await run(session, `trace. ${query}`, { host: { debug }, all: false })).at(
          -1,
        );
        if (weights.length === 0) expect(result.kind).toBe('failure');
        else expect(weights).toContain(result.text);
      },
    ),
    seeded(400),
  );
});

test('whatever is chosen or skipped by hand, the derivation passes the checker', async () => {
  const file = `${folder}/by-hand.json`;
  let checked = 0;
  await fc.assert(
    fc.asyncProperty(
      queries,
      fc.array(fc.oneof(fc.nat(8), fc.constantFrom('creep', 'skip', 'up')), { maxLength: 8 }),
      async ({ text, query }, actions) => {
        const session = await loaded(text, { trace: true });
        const debug = async (tracer, drive) => {
          for (const chosen of [...actions, 'finish'])
            if (!tracer.done) await perform(tracer, drive, chosen);
        };
        const results = await run(session, query, { host: { debug }, all: false });
        if (results.at(-1).kind !== 'answer') return;
        const [, verdict] = await run(session, `export('${file}', overwrite). check('${file}').`);
        expect(verdict).toMatchObject({ kind: 'check' });
        checked++;
      },
    ),
    seeded(200),
  );
  expect(checked).toBeGreaterThan(50);
});
