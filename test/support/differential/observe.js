// Runs a case in some version's Session, and finds where two such runs differ.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { quoted } from '../../../bench/data.js';

const MOST_ANSWERS = 12;
/** A ProbLog trace is of the ground network, whose sequents are long. */
const MOST_STEPS = { plo: 150, problog: 20 };
const TOLERANCE = 1e-12;

/** The errors that depend on the machine's speed or memory, or on a count of steps. */
const LIMIT = /^timeout:|the limit of|outgrew/;

/** Each version has its own folder of bundled programs. */
const BUNDLED = /"file":"[^"]*[\\/]programs[\\/]+/;

export const hitsLimit = (results) =>
  results.some(({ kind, message }) => kind === 'error' && LIMIT.test(message));

/** What a step has gained since 0.2.0. */
const ADDED = ['call', 'level', 'file', 'line'];

const asReleased = (result) =>
  result.kind === 'step'
    ? Object.fromEntries(Object.entries(result).filter(([key]) => !ADDED.includes(key)))
    : result;

/** The first results of a text as JSON has them, without the folder of the program. */
async function take(session, text, folder, most) {
  const results = [];
  const seen = { answer: 0, step: 0 };
  const prefix = JSON.stringify(folder + sep).slice(1, -1);
  for await (const result of session.run(text)) {
    const json = JSON.stringify(asReleased(result))
      .replaceAll(prefix, '')
      .replace(BUNDLED, '"file":"');
    // The one message whose wording has changed on purpose.
    results.push(JSON.parse(json.replace('a small integer', 'an integer')));
    if (result.kind in seen) seen[result.kind]++;
    if (seen.answer >= most.answers || seen.step >= most.steps) break;
  }
  return results;
}

/**
 * Each input that the case makes, with its results. A case has a `path`, or a `name` and a `text`
 * to write in the folder. An untraced query is followed by `why.`, and in a .plo by `proof.` too. A
 * traced one is cut short after its first steps. The run ends at the first limit.
 */
export async function observe(Session, each, folder, settings) {
  const { name, text, queries, options, answers = MOST_ANSWERS, path = join(folder, name) } = each;
  if (name) {
    // A trace of the file's own queries could not be cut short.
    writeFileSync(path, settings.trace ? text.replace(/^query\(.*$/gm, '') : text);
  }
  const session = new Session({ threads: 1, ...options, ...settings });
  const consult = `consult(${quoted(path)}).`;
  const isPlo = path.endsWith('.plo');
  const after = settings.trace ? [] : isPlo ? ['proof.', 'why.'] : ['why.'];
  const inputs = queries.flatMap((query) => [query, ...after]);
  const log = [];
  for (const input of [consult, ...inputs]) {
    // A consult is never cut short, and a ProbLog goal has finitely many answers.
    const most = {
      answers: input !== consult && isPlo ? answers : Infinity,
      steps: input === consult ? Infinity : MOST_STEPS[isPlo ? 'plo' : 'problog'],
    };
    const results = await take(session, input, dirname(path), most);
    log.push({ input: input === consult ? 'consult' : input, results });
    if (hitsLimit(results)) break;
  }
  return log;
}

function same(a, b) {
  if (typeof a === 'number' && typeof b === 'number')
    return Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(a));
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return a === b;
  // The order of bindings is the order in which they are printed.
  const [keys, others] = [Object.keys(a), Object.keys(b)];
  return (
    keys.length === others.length &&
    (!a.bindings || `${Object.keys(a.bindings)}` === `${Object.keys(b.bindings ?? {})}`) &&
    keys.every((key) => same(a[key], b[key]))
  );
}

/** The first result in which two logs differ, or null. */
export function firstDifference(wantedLog, foundLog) {
  for (const [index, { input, results }] of wantedLog.entries()) {
    const others = foundLog[index]?.results ?? [];
    // After a failure or an error in a .plo, `why.` says more than it did. Its wording is no contract.
    const asked =
      input === 'why.' && wantedLog[index - 1].input === 'proof.' && wantedLog[index - 2];
    if (asked && asked.results.some((it) => /^(failure|error)/.test(it.kind ?? it))) continue;
    for (let at = 0; at < Math.max(results.length, others.length); at++)
      if (!same(results[at], others[at]))
        return { input, at, wanted: results[at], found: others[at] };
  }
  return null;
}

/** What came of a query. */
export function outcomeOf(results) {
  const has = (wanted) => results.some(({ kind }) => kind === wanted);
  return has('error') ? 'errors' : has('failure') ? 'failures' : 'answers';
}

function hashOf(value) {
  const rounded = (_, it) => (typeof it === 'number' ? Number(it.toFixed(10)) : it);
  return createHash('sha256').update(JSON.stringify(value, rounded)).digest('base64').slice(0, 8);
}

/** A log that is small enough to store: only the answers to untraced queries stay readable. */
export function compact(log, { trace }) {
  const hashed = (results) => [`${results.length} ${hashOf(results)}`];
  const brief = (result) => {
    const { kind, bindings, goal, probability, message, reason } = result;
    const shown = bindings && Object.entries(bindings).map((pair) => pair.join(' = '));
    const words = [kind, shown?.join(', ') ?? goal ?? message ?? reason].join(' ').trim();
    return probability === undefined ? words : [words, probability];
  };
  return log.map(({ input, results }) => ({
    input,
    results: [...(trace || !isQuery(input) ? [] : results.map(brief)), ...hashed(results)],
  }));
}

export const isQuery = (input) => !['consult', 'proof.', 'why.'].includes(input);
