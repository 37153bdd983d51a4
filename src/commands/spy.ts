// Commands that set and remove spy points.
import { basename, extname, resolve } from 'node:path';
import { BY_NAME, type Spy } from '../debugger/spies.js';
import { needProgram, placeOf, type Program } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import { predicatesOf } from '../query/resolve-open.js';
import type { State } from '../query/state.js';
import type { Result } from '../results/results.js';
import { Refusal, refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { prologDialect } from '../syntax/prolog.js';
import { parseQuery, Queries } from '../syntax/queries.js';
import { partsOf } from '../syntax/question.js';
import { SentenceReader } from '../syntax/sentences.js';
import { didYouMean } from '../syntax/suggest.js';
import { conjunctsOf } from '../prolog/resolvent.js';
import { showName } from '../terms/atom.js';
import { argumentsOf, Compound, isCompound, unlist, type Term } from '../terms/term.js';
import { showProlog } from '../terms/write-prolog.js';
import { counted } from '../text/words.js';
import { needArgument } from './arguments.js';
import { tableCandidates } from './candidates.js';
import { info, type Call, type Command } from './command.js';
import { tablesNamed } from './listing.js';

export const SPYING: readonly Command[] = [
  {
    name: 'spy',
    group: 'Tracing',
    forms: [
      ['spy(table)', 'Pause wherever this table, or name/2, is used.'],
      ['spy(line(12))', 'Pause at this line of the program; spy(file:12) names the file.'],
      ['spy(path(a, _))', 'Pause at the calls that match.'],
    ],
    example: 'spy(rain).',
    takesClause: true,
    complete: tableCandidates,
    async *run(context, call): Results {
      const { state } = context;
      if (!call.clause) needArgument(call);
      for (const [text, spy] of await spiesIn(context, call)) state.spies.set(text, spy);
      if (state.mode === 'normal') state.mode = 'debug';
      yield spyPoints(state);
    },
  },
  {
    name: 'nospy',
    group: 'Tracing',
    forms: [
      ['nospy(table)', 'Remove a spy point.'],
      ['nospy', 'Remove them all.'],
    ],
    example: 'nospy(rain).',
    takesClause: true,
    complete: tableCandidates,
    async *run(context, call): Results {
      const { state } = context;
      if (!call.argument && !call.clause) state.spies.clear();
      for (const [text] of await spiesIn(context, call)) state.spies.delete(text);
      if (state.mode === 'debug' && state.spies.size === 0) state.mode = 'normal';
      yield spyPoints(state);
    },
  },
];

export function spyPoints({ spies }: State): Result {
  const shown = [...spies].map(([text, { kind }]) => (kind === 'name' ? showName(text) : text));
  return info(spies.size > 0 ? `spy points: ${shown.join(', ')}` : 'no spy points');
}

type Named = readonly [text: string, spy: Spy];

/**
 * The spy points that an argument names. Tables win, so `line(1)` is a node if the program has one
 * so called.
 */
async function spiesIn(context: Context, { argument, clause, at }: Call): Promise<Named[]> {
  const { state } = context;
  const tablesIn = (question: Call['argument']): Named[] =>
    partsOf(question).flatMap((part) =>
      tablesNamed(state, part).map(({ name }): Named => [name, spyOnTable(state.program!, name)]),
    );
  if (!clause) return tablesIn(argument);
  const program = needProgram(state.program, at);
  const start = { source: clause, offset: clause.text.search(/\S/) };
  const place = /^\s*['"]?(.+?)['"]?\s*:\s*(\d+)\s*\.$/.exec(clause.text);
  const asTerms = (): Named[] => {
    if (place) return [lineSpy(program, place[1], Number(place[2]), start)];
    const options = { start: start.offset, end: clause.text.length - 1 };
    const { term } = new SentenceReader(prologDialect(), clause, options).read();
    const { items } = unlist(term);
    return (items.length > 0 ? items : conjunctsOf(term)).flatMap((it) =>
      termSpies(program, it, start),
    );
  };
  if (program.predicates && !program.network) return asTerms();
  try {
    return tablesIn(await context.drive(parseQuery(new Queries(clause).next()!, () => false)));
  } catch (error) {
    const mayBeTerm =
      program.language === 'problog' ||
      place ||
      (clause.text.includes('(') && !program.network) ||
      /^\s*line\(/.test(clause.text);
    if (error instanceof Refusal && mayBeTerm) return asTerms();
    throw error;
  }
}

function spyOnTable({ network, atoms }: Program, name: string): Spy {
  const node = network?.nodes.findIndex((it) => it.name === name) ?? -1;
  const pattern = atoms?.get(node) ?? network?.nodes[node]?.term;
  return pattern instanceof Compound ? { kind: 'name', pattern } : BY_NAME;
}

function termSpies(program: Program, term: Term, at: Span): Named[] {
  const all = [...(program.predicates?.() ?? predicatesOf(program.tables))];
  const [first, second] = argumentsOf(term);
  if (isCompound(term, 'line', 1) && typeof first === 'number' && !all.includes('line/1'))
    return [lineSpy(program, null, first, at)];
  const isIndicator =
    term instanceof Compound &&
    /^\/\/?$/.test(term.name) &&
    typeof first === 'string' &&
    typeof second === 'number';
  const name = isIndicator ? first : term instanceof Compound ? term.name : term;
  if (typeof name !== 'string') refuse('spy takes a name, name/2, line(12), file:12 or a call', at);
  const arity = isIndicator
    ? second + (term.name === '//' ? 2 : 0)
    : term instanceof Compound
      ? term.arity
      : null;
  const found = all.filter((it) =>
    arity === null ? it.replace(/\/\d+$/, '') === name : it === `${name}/${arity}`,
  );
  const wanted = arity === null ? name : `${name}/${arity}`;
  if (found.length === 0 && program.provides?.(name, arity)) found.push(wanted);
  if (found.length === 0)
    refuse(
      `there is no predicate ${wanted}.${didYouMean(wanted, arity === null ? all.map((it) => it.replace(/\/\d+$/, '')) : all)}`,
      at,
    );
  if (isIndicator || arity === null) return found.map((it) => [it, BY_NAME]);
  const nameOf = ({ name }: { name: string }): string => (name.startsWith('_') ? '_' : name);
  const text = showProlog(term, prologDialect().operators, { quoted: true, spacing: true, nameOf });
  return [[text, { kind: 'call', pattern: term as Compound }]];
}

/** The file may be `dir/a.pl`, `a.pl` or `a`. With no name, it is the program's first file. */
function lineSpy(program: Program, name: string | null, line: number, at: Span): Named {
  const sources = new Set<Source>(
    program.sources?.() ?? program.tables.flatMap((it) => placeOf(it)?.source ?? []),
  );
  const isCalled =
    (wanted: string) =>
    ({ file = '' }: Source): boolean =>
      resolve(wanted) === resolve(file) ||
      [basename(file), basename(file, extname(file))].includes(wanted);
  const source = [...sources].find(isCalled(name ?? program.files[0] ?? 'user'));
  if (source?.file === undefined)
    refuse(
      name === null
        ? 'this program has no lines of clauses; name a table instead'
        : `no file of clauses called ${name} is loaded`,
      at,
    );
  const [file, lines] = [basename(source.file), source.text.trimEnd().split('\n')];
  if (line < 1 || line > lines.length) refuse(`${file} has ${counted(lines.length, 'line')}`, at);
  if (/^\s*(%.*|:-.*|[();\s.]*|->\s*)$/.test(lines[line - 1].trimEnd()))
    refuse(`line ${line} of ${file} has no head or goal to pause at`, at);
  return [`${file}:${line}`, { kind: 'line', file: source.file, line }];
}
