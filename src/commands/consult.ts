// Commands that change the program.
import { LANGUAGE_NAMES } from '../program/dialect.js';
import { fileOf, type Named } from '../program/files.js';
import { needProgram } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { isKeyword, partsOf } from '../syntax/question.js';
import { argumentsOf, isCompound } from '../terms/term.js';
import { needArgument, noArgument } from './arguments.js';
import { programCandidates } from './candidates.js';
import { info, type Call, type Command } from './command.js';
import { consultFiles, loadAndRun, loadFiles, loadTyped } from './loading.js';

export const CONSULTING: readonly Command[] = [
  {
    name: 'consult',
    group: 'Programs',
    forms: [
      ['consult(file)', 'Replace the program with a file, or with a bundled program.'],
      ['[file1, file2]', 'The same; files named together are joined.'],
      [
        'consult(prolog(file))',
        'Read a file as Prolog, whatever it looks like; or as problog, prism or plo.',
      ],
      ['[user]', 'Add typed clauses, up to end_of_file. or Ctrl-D.'],
    ],
    note: 'It reads .plo, Prolog, PRISM, ProbLog and LPAD programs, BIF, XMLBIF, NET, XDSL, Netica .dne, DSC, UAI with its .evid, and .edges, each gzipped too. A consult that fails changes nothing.',
    example: 'consult(sprinkler).',
    complete: programCandidates,
    run: consult,
  },
  {
    name: 'include',
    group: 'Programs',
    forms: [[':- include(file)', 'In a file: read another file at this point.']],
    example: ":- include('weather.plo').",
    filesOnly: true,
    run: include,
  },
  {
    name: 'make',
    group: 'Programs',
    forms: [['make', 'Read the files again, keeping typed clauses and evidence.']],
    example: 'make.',
    run: make,
  },
];

/** A file, which may be marked with its language: `prolog(file)` arrives as one compound token. */
function markedFileOf(part: Question): Named {
  const term = part.kind === 'atom' ? part.name.term : undefined;
  const language = term && LANGUAGE_NAMES.find((it) => isCompound(term, it, 1));
  if (!language) return fileOf(part);
  const [name] = argumentsOf(term);
  return typeof name === 'string'
    ? { name, at: part, language }
    : refuse(`expected a file name in quotes, as in ${language}('dir/file.pl')`, part);
}

async function* consult(context: Context, call: Call): Results {
  const parts = partsOf(needArgument(call));
  const files = parts.filter((part) => !isKeyword(part, 'user')).map(markedFileOf);
  if (files.length > 0) yield* consultFiles(context, files);
  if (files.length < parts.length) yield* loadAndRun(context, loadTyped(context));
}

function include(_: Context, { at }: Call): never {
  return refuse(
    "include is for files, as :- include('other.plo'). Here, join files with [first, second].",
    at,
  );
}

async function* make(context: Context, call: Call): Results {
  noArgument(call);
  const program = needProgram(context.state.program, call.at);
  if (program.files.length === 0) return yield info('no files are loaded');
  const files = program.files.map((name) => ({ name, at: call.at, language: program.language }));
  yield* loadAndRun(context, loadFiles(context, files, program));
}
