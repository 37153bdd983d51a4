// Compares this checkout's dist/ with a built release, on random, bundled and public programs.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { DATA } from '../bench/data.js';
import { Session } from '../dist/index.js';
import { generate } from '../test/support/differential/generate.js';
import {
  compact,
  firstDifference,
  hitsLimit,
  isQuery,
  observe,
  outcomeOf,
} from '../test/support/differential/observe.js';

const USAGE = `usage: node scripts/differential.js RELEASE_FOLDER [--count 2000] [--from SEED] [--bench] [--record]
  --bench   also run the slow ProbLog programs of the data folder
  --record  compare nothing, and store the release's results in test/stored/ (--count is then 200)`;

function readArguments() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { count: text, from: text, bench: flag, record: flag },
    });
    const { count = values.record ? '200' : '2000', from = '0' } = values;
    if (![count, from].every((it) => /^\d+$/.test(it)))
      throw new Error('--count and --from take whole numbers');
    if (positionals.length !== 1 || !existsSync(join(positionals[0], 'dist/index.js')))
      throw new Error('name the folder of a built release');
    return { ...values, release: positionals[0], count: Number(count), from: Number(from) };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

const { release, count, from, bench, record } = readArguments();
const Released = (await import(pathToFileURL(resolve(release, 'dist/index.js')).href)).Session;
const folder = mkdtempSync(join(tmpdir(), 'problo-differential-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** The seconds that the release has for a query. This checkout has more, so that load fails nothing. */
const timeoutOf = ({ seed }) => (seed !== undefined ? 0.15 : bench ? 120 : 5);
const SPARE_SECONDS = 10;

function* cases() {
  for (let seed = from; seed < from + count; seed++) yield generate(seed);
  for (const name of readdirSync(join(release, 'programs'))) {
    // Run as a copy, since a version spares only its own bundled files their warnings.
    const text = readFileSync(join('programs', name), 'utf8');
    const expected = [...text.matchAll(/^% \?- (.*?)\.? +=> (.*)$/gm)];
    // Where the comments break off, later answers may be far away.
    const answers = expected.some(([, , answer]) => answer.includes('...')) ? 2 : undefined;
    for (const strategy of name.endsWith('.plo') ? ['guided', 'naive'] : ['guided']) {
      const queries = expected
        .filter(([, , answer]) => strategy === 'guided' || !answer.endsWith('(guided)'))
        .map(([, query]) => `${query}.`);
      yield { kind: 'bundled', name, text, queries, answers, options: { strategy } };
    }
  }
  const data = resolve(DATA, 'problog');
  if (!existsSync(data))
    return console.log(`No public programs: ${data} is missing; set PROBLO_DATA.`);
  for (const name of readdirSync(data, { recursive: true }).sort())
    if (/\.(pl|cpl|problog)$/.test(name) && (bench || !name.startsWith('bench')))
      yield { kind: 'public', path: join(data, name), queries: [] };
}

function report({ seed, kind, path, name, text, options }, trace, { input, at, wanted, found }) {
  const brief = (result) => JSON.stringify(result)?.slice(0, 600) ?? 'nothing';
  console.log(
    `--- ${seed === undefined ? (path ?? name) : `seed ${seed}`}: ${kind} ${JSON.stringify({ ...options, trace })}`,
  );
  if (seed !== undefined) console.log(text);
  console.log(`?- ${input}   % result ${at + 1}`);
  console.log(`release:  ${brief(wanted)}\ncheckout: ${brief(found)}\n`);
}

async function compare() {
  const counts = {};
  for (const each of cases()) {
    const row = (counts[each.kind] ??= {
      answers: 0,
      failures: 0,
      errors: 0,
      skipped: 0,
      traced: 0,
      differ: 0,
    });
    // A public program's queries run as it is consulted, and their traces are long.
    for (const trace of each.kind === 'public' ? [false] : [false, true]) {
      const timeout = timeoutOf(each);
      const wanted = await observe(Released, each, folder, { trace, timeout });
      if (hitsLimit(wanted.at(-1).results)) {
        row.skipped++;
        break;
      }
      const asked = wanted.filter(({ input }) => isQuery(input) || wanted.length === 1);
      for (const { results } of asked) row[trace ? 'traced' : outcomeOf(results)]++;
      const found = await observe(Session, each, folder, {
        trace,
        timeout: timeout + SPARE_SECONDS,
      }).catch((error) => [{ results: [{ thrown: error.stack }] }]);
      const difference = firstDifference(wanted, found);
      if (!difference) continue;
      report(each, trace, difference);
      row.differ++;
      process.exitCode = 1;
      break;
    }
  }
  console.table(counts);
  console.log(process.exitCode ? 'There are differences.' : 'No differences.');
}

async function store() {
  const { version } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'));
  const lines = [];
  for (let seed = from; lines.length < count; seed++) {
    const each = generate(seed);
    const logs = [];
    for (const trace of [false, true])
      logs.push(await observe(Released, each, folder, { trace, timeout: timeoutOf(each) }));
    if (logs.flat().some(({ results }) => hitsLimit(results))) continue;
    const [plain, traced] = logs.map((log, trace) =>
      compact(log, { trace }).map((it) => it.results),
    );
    lines.push(JSON.stringify({ ...each, plain, traced }));
  }
  const file = `test/stored/differential-${version}.json`;
  writeFileSync(file, `[\n${lines.join(',\n')}\n]\n`);
  console.log(`${file}: ${lines.length} programs`);
}

await (record ? store() : compare());
