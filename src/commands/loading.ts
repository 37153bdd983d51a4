// Puts a new program in place, carries the evidence over, and runs its directives.
import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { weigh } from '../inference/infer.js';
import { reduce } from '../inference/reduce.js';
import { printable, quote } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { isZero } from '../logic/weight.js';
import { encodeFindings, NO_FINDINGS, type Finding, type Findings } from '../network/findings.js';
import { assemble } from '../program/assemble.js';
import { runsProlog, isProlog, TITLES } from '../program/dialect.js';
import { bundledFolder, findFile, type Named } from '../program/files.js';
import { heapGuard } from '../program/heap-guard.js';
import { warnOfOrphans } from '../program/orphans.js';
import type { Declaration, Program } from '../program/program.js';
import { ProgramReader, type Deferred } from '../program/reader.js';
import { Context, type Consulted, type Results } from '../query/context.js';
import { ifFeasible } from '../query/impossible.js';
import { givenOf, resolveFindings } from '../query/given.js';
import { refuseImpossible } from '../query/impossible.js';
import type { Name, Question } from '../syntax/ast.js';
import { diagnostic, Refusal, refuse, type Diagnostic, type Source } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { startsTracing } from '../syntax/queries.js';
import { counted } from '../text/words.js';
import { info } from './command.js';
import { droppedEvidence } from './evidence.js';

export async function* consultFiles(context: Context, files: readonly Named[]): Results {
  yield* loadAndRun(context, loadFiles(context, files));
}

/** Replaces the program, and returns the directives and queries that are still to run. */
export async function* loadFiles(
  context: Context,
  named: readonly Named[],
  kept: Program | null = null,
): Results<readonly Deferred[]> {
  const { state, host, run } = context;
  const { folder, files: chain } = context.origin;
  // `--language` does not apply to the bundled programs.
  const isBundled = (file: Named): boolean =>
    file.text === undefined && dirname(findFile(file, kept ? '' : folder)) === bundledFolder();
  const language = state.language && named.every(isBundled) ? undefined : state.language;
  const preference = { language, isInteractive: !!host.more };
  const reader = new ProgramReader(run.reserved, state.encoding, preference);
  const files: string[] = [];
  const withinHeap = heapGuard();
  for (const file of named)
    files.push(
      await context.drive(withinHeap(reader.addFile(file, kept ? '' : folder, chain), file)),
    );
  const { at, language: wanted = language } = named[0];
  const consulted: Consulted = {
    reader,
    files,
    name: files.map(shortName).join(', '),
    at,
    kept,
    withinHeap: (task) => withinHeap(task, named[0]),
  };
  if (reader.sources.length > 0 && reader.sources.length < files.length) {
    const title = TITLES[reader.language];
    refuse(
      `${title} files cannot be joined with others; ${reader.language}(file) marks one as ${title}`,
      at,
    );
  }
  try {
    return yield* (await run.language(reader.language)).consult(context, consulted);
  } catch (error) {
    // A plain .pl goes to ProbLog only because it did in release 0.2.0. If that refuses it, it is Prolog.
    const mayBeProlog =
      error instanceof Refusal && reader.language === 'problog' && (!wanted || kept);
    if (!mayBeProlog || !reader.sources.every(isProlog)) throw error;
    return yield* (await run.language('prolog')).consult(context, consulted);
  }
}

/** Makes a program of tables from what was read. */
export async function* consultTables(
  context: Context,
  { reader, files, name, kept, withinHeap }: Consulted,
): Results<readonly Deferred[]> {
  // Which language a `.pl` was read as is a warning, so that batch runs, which drop remarks, show
  // it too.
  for (const note of reader.notes) yield diagnostic('warning', note);
  const { declarations, observations } = reader;
  // A .evid file on its own is evidence for the model that is loaded.
  const model = declarations.length === 0 && observations.length > 0 ? context.state.program : null;
  const parts = { files, declared: declarations, typed: kept?.typed ?? [] };
  const program = model ?? (await context.drive(withinHeap(assemble(parts, reader.warnings))));
  yield* install(context, program, reader, kept !== null, name);
  const evid = files.length === 1 ? [`${files[0]}.evid`, files[0].replace(/\.uai$/, '.evid')] : [];
  const unread = evid.find((path) => path !== files[0] && existsSync(path));
  if (unread)
    yield info(`to observe its evidence too: consult([${quote(files[0])}, ${quote(unread)}]).`);
  return reader.deferred;
}

export async function* loadTyped(context: Context): Results<readonly Deferred[]> {
  const { host, origin } = context;
  const given =
    origin.rest?.() ?? refuse('[user] reads typed clauses, so it has no place in a file');
  const more = given.ended ? '' : await context.wait(async () => (await host.clauses?.()) ?? '');
  const text = [given.text.replace(/^[ \t]*\n?/, ''), more]
    .filter((part) => part.trim())
    .join('\n');
  return yield* (await context.language()).add(context, { file: 'user', text });
}

export async function* addTables(context: Context, source: Source): Results<readonly Deferred[]> {
  const reader = new ProgramReader(context.run.reserved, context.state.encoding);
  await context.drive(reader.addClauses(source, context.origin.folder, context.origin.files));
  yield* amend(context, reader);
  return reader.deferred;
}

/** Adds what a reader has to the program, and takes some declarations out of it. */
export async function* amend(
  context: Context,
  reader: ProgramReader,
  gone: readonly Declaration[] = [],
): Results {
  const { files = [], declared = [], typed = [] } = context.state.program ?? {};
  const kept = (all: readonly Declaration[]): Declaration[] =>
    all.filter((it) => !gone.includes(it));
  const parts = {
    files,
    declared: kept(declared),
    typed: [...kept(typed), ...reader.declarations],
  };
  yield* install(
    context,
    await context.drive(assemble(parts, reader.warnings)),
    reader,
    true,
    'user',
  );
}

/**
 * Makes a program of tables the session's. All the checks come first, so that a failure changes
 * nothing.
 */
async function* install(
  context: Context,
  program: Program,
  reader: ProgramReader,
  keepEvidence: boolean,
  name: string,
): Results {
  const { state } = context;
  const bundled = bundledFolder();
  // Bundled programs have dead ends on purpose, so they get no such warnings.
  const own = reader.declarations.filter(({ source }) => !source.file?.startsWith(bundled));
  await context.drive(warnOfOrphans(program, own, reader.warnings));
  const observed = await observedIn(context, program, reader);
  const carried = keepEvidence ? await context.drive(carryOver(context, program)) : NO_FINDINGS;
  const dropped = state.findings.size - carried.size;
  state.program = program;
  state.findings = new Map([...carried, ...observed]);
  state.last = null;
  const names = new Set(state.spies.size > 0 ? program.tables.map((table) => table.name) : []);
  for (const [text, { kind }] of state.spies)
    if (kind === 'name' && !names.has(text)) state.spies.delete(text);
  if (state.mode === 'debug' && state.spies.size === 0) state.mode = 'normal';

  const { warnings } = reader;
  yield* warnings.slice(0, LIMITS.diagnostics);
  if (warnings.length > LIMITS.diagnostics)
    yield diagnostic('warning', 'further warnings are not shown');
  if (keepEvidence && dropped > 0) yield droppedEvidence(dropped);
  const shape = program.network
    ? `a network of ${counted(program.tables.length - program.network.fixed.size, 'node')}`
    : counted(program.tables.length, 'table');
  yield {
    kind: 'loaded',
    text: `${printable(name)}: ${shape}${observed.size > 0 ? `, ${observed.size} observed` : ''}`,
  };
}

function shortName(path: string): string {
  return dirname(path) === bundledFolder() ? basename(path) : path;
}

/** The evidence in any `.evid` files that were read. */
async function observedIn(
  context: Context,
  { network, misfit }: Program,
  { observations }: ProgramReader,
): Promise<Findings> {
  if (observations.length === 0) return new Map();
  const at = observations[0][0];
  if (!network) refuse(`evidence needs a network, and this program is not one: ${misfit}`, at);
  const parts = observations.map((pair): Question => {
    const [name, value] = pair.map((word): Name => ({ ...word, raw: word.text, form: 'quoted' }));
    return { ...pair[0], kind: 'atom', name, value };
  });
  const given = givenOf(network, resolveFindings(network, parts, []), NO_FINDINGS, at);
  // `reduce` finds most impossible evidence cheaply. The full test can take minutes, and the first
  // query makes it anyway.
  if (await context.drive(reduce(network, given.evidence, []))) return given.findings;
  const { last } = context.state;
  return refuseImpossible(context, given).finally(() => (context.state.last = last));
}

/** The standing evidence that still means something, and is still possible, in a changed program. */
function* carryOver({ state }: Context, { network }: Program): Task<Findings> {
  const old = state.program?.network;
  const findings = new Map<number, Finding>();
  if (!old || !network) return findings;
  for (const [id, finding] of state.findings) {
    const values =
      finding.kind === 'seen'
        ? finding.values
        : finding.kind === 'do'
          ? [finding.value]
          : old.domains[id];
    const owners = values.map((value) => network.ownerOf(old.nodes[id].atoms[value]));
    if (owners.some((owner) => !owner || owner[0] !== owners[0]?.[0])) continue;
    const [node, places] = [owners[0]![0], owners.map((owner) => owner![1])];
    if (finding.kind === 'seen')
      findings.set(node, { kind: 'seen', values: places.sort((a, b) => a - b) });
    else if (finding.kind === 'do') findings.set(node, { kind: 'do', value: places[0] });
    else if (places.length === network.domains[node].length)
      findings.set(node, {
        kind: 'likely',
        weights: places.map((_, value) => finding.weights[places.indexOf(value)]),
      });
  }
  const encoded = encodeFindings(network, findings);
  const total =
    findings.size > 0 &&
    (yield* ifFeasible(weigh(state.engineFor(encoded.network), encoded.evidence)));
  return total && isZero(total) ? NO_FINDINGS : findings;
}

export function runOne({ run }: Context, { statement, folder, files }: Deferred): Results {
  // An earlier directive may have switched to Prolog. The tokens are then passed on, and not the
  // parsed question.
  const isUnread = startsTracing(statement.tokenList) || runsProlog(run.state.languageNow);
  return run.attempt(
    new Context(run, { folder, files }),
    (isUnread ? null : statement.question) ?? statement.tokenList,
  );
}

const UNDONE = ' (A directive failed, so the consult is undone.)';

/**
 * Loads a program, and runs its directives and queries. A directive is part of the program, so an
 * error in one undoes the load: later answers would otherwise lack, say, its evidence.
 */
export async function* loadAndRun(context: Context, load: Results<readonly Deferred[]>): Results {
  const restore = context.state.checkpoint();
  for (const each of yield* load) {
    const errors: Diagnostic[] = [];
    for await (const result of runOne(context, each)) {
      if (result.kind === 'error' && each.statement.kind === 'directive') errors.push(result);
      else yield result;
    }
    const last = errors.pop();
    if (!last) continue;
    restore();
    yield* errors;
    return yield last.message.endsWith(UNDONE) ? last : { ...last, message: last.message + UNDONE };
  }
}
