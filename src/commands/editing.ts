// Commands that change the program a table at a time, or in an editor.
import { dirname, resolve as resolvePath } from 'node:path';
import { runsProlog } from '../program/dialect.js';
import { Trail } from '../terms/trail.js';
import { printable, showName, splitAtom } from '../terms/atom.js';
import { schemaOf, showClause, type Method } from '../logic/method.js';
import { Compound, listOf, renamed, type Term } from '../terms/term.js';
import { bundledFolder, fileOf, pathFrom } from '../program/files.js';
import { needProgram, type Declaration } from '../program/program.js';
import { ProgramReader } from '../program/reader.js';
import type { Context, Results } from '../query/context.js';
import type { TableStatement } from '../syntax/ast.js';
import { cite, refuse } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/suggest.js';
import { fileThen, tableCandidates } from './candidates.js';
import { info, type Call, type Command } from './command.js';
import { amend, loadAndRun, loadFiles } from './loading.js';

export const EDITING: readonly Command[] = [
  {
    name: 'assert',
    group: 'Programs',
    forms: [['assert(method)', 'Add a method, as [user] would.']],
    note: 'Where every table is reusable, so is the new one.',
    example: 'assert(!parent(eve, fay)).',
    yields: true,
    takesClause: true,
    run: assert,
  },
  {
    name: 'retract',
    group: 'Programs',
    forms: [
      ['retract(table)', 'Take out the first table of this name.'],
      ['retract(method)', 'Take out the first method on its own that matches.'],
    ],
    note: 'The file stays as it is, so make. brings the table back.',
    example: 'retract(parent(ann, _)).',
    yields: true,
    takesClause: true,
    complete: tableCandidates,
    run: retract,
  },
  {
    name: 'edit',
    group: 'Programs',
    forms: [
      ['edit', 'Open the program in $VISUAL or $EDITOR, and then read it again.'],
      ['edit(file)', 'The same for another file.'],
    ],
    example: 'edit.',
    yields: true,
    complete: fileThen(),
    run: edit,
  },
];

async function readClause(context: Context, call: Call): Promise<[ProgramReader, TableStatement]> {
  const source =
    call.clause ??
    refuse(`${call.command.name} needs a method, as in ${call.command.example}`, call.at);
  const reader = new ProgramReader(context.run.reserved);
  await context.drive(reader.addClauses(source, context.origin.folder, context.origin.files));
  const [table] = reader.declarations as (Declaration | undefined)[];
  return table?.kind === 'table'
    ? [reader, table]
    : refuse(`${call.command.name} takes one method; [user]. takes anything else`, call.at);
}

async function* assert(context: Context, call: Call): Results {
  const [reader, table] = await readClause(context, call);
  const { tables = [] } = context.state.program ?? {};
  // Among reusable tables, a linear one would have to be spent by every query.
  const promoted = !table.reusable && tables.length > 0 && tables.every(({ reusable }) => reusable);
  if (promoted) reader.declarations = [{ ...table, reusable: true }];
  yield* amend(context, reader);
  if (promoted) yield info('it is reusable, like all the others');
}

/** Whether a method is an instance of a pattern, or the same but for its variables' names. */
function matches(pattern: Method, method: Method): boolean {
  const termOf = (it: Method): Term => {
    const { head, body } = schemaOf(it);
    return new Compound(
      ':-',
      [head, body].map((side) =>
        listOf(side.map(({ term, copies }) => new Compound('^', [term, copies]))),
      ),
    );
  };
  return new Trail().unify(renamed(termOf(pattern)), renamed(termOf(method)));
}

async function* retract(context: Context, call: Call): Results {
  const { declared, typed } = needProgram(context.state.program, call.at);
  const [, { name, methods }] = await readClause(context, call);
  const [pattern] = methods;
  const isIncluded = (it: Declaration): number => +(it.kind === 'table' && !!it.library);
  const all = [...declared, ...typed].sort((a, b) => isIncluded(a) - isIncluded(b));
  const spelled = splitAtom(showClause(pattern));
  const gone =
    all.find((it) => it.kind === 'table' && it.lone && matches(pattern, it.methods[0])) ??
    all.find((it) => spelled.value === undefined && it.name === spelled.name) ??
    refuse(
      `there is no table or method ${showClause(pattern)}.${didYouMean(
        name,
        all.map((it) => it.name).filter((it) => it !== name),
      )}`,
      call.at,
    );
  const same = all.filter(
    (it) =>
      it === gone ||
      (it.name === gone.name &&
        (gone.kind === 'table' ? it.kind === 'table' && it.learned : it.kind !== 'table')),
  );
  yield* amend(context, new ProgramReader(context.run.reserved), same);
  yield info(
    `took out ${gone.kind === 'table' && gone.lone ? showClause(gone.methods[0]) : showName(gone.name)}, of ${cite(gone)}`,
  );
}

async function* edit(context: Context, { argument, at }: Call): Results {
  const { state, host, origin } = context;
  const loaded = state.program?.files ?? [];
  const path = argument
    ? pathFrom(origin.folder, fileOf(argument).name)
    : (loaded.at(0) ??
      refuse(
        `no file is loaded: name one, as in edit('mine.${state.languageNow === 'prolog' ? 'pro' : 'plo'}').`,
        at,
      ));
  const isProlog = runsProlog(state.languageNow);
  if (dirname(path) === bundledFolder() && isProlog)
    refuse(`this program is bundled: copy ${printable(path)}, and edit the copy`, at);
  if (dirname(path) === bundledFolder())
    refuse("this program is bundled: save('mine.plo'). and then edit('mine.plo').", at);
  if (origin.files.length > 0) refuse('edit is for the prompt, and has no place in a file', at);
  const editor =
    process.env.VISUAL ||
    process.env.EDITOR ||
    refuse('set $VISUAL or $EDITOR to the editor that you use', at);
  const { spawnSync } = await import('node:child_process');
  let status = null as number | null;
  // The editor may come with flags, so a shell reads it. The path never passes through one.
  const work = (): void => {
    const file = resolvePath(path);
    const windows = process.platform === 'win32';
    ({ status } = windows
      ? spawnSync(`${editor} "${file}"`, { shell: true, stdio: 'inherit' })
      : spawnSync('sh', ['-c', `${editor} "$1"`, 'sh', file], { stdio: 'inherit' }));
  };
  await context.wait(async () => (host.lend ? await host.lend(work) : work()));
  if (status !== 0) refuse(`${editor} ended with status ${status}, so nothing was read again`, at);
  const again = loaded.some((file) => resolvePath(file) === resolvePath(path));
  const language = again && isProlog ? state.languageNow : undefined;
  const files = (again ? loaded : [path]).map((name) => ({ name, at, language }));
  yield* loadAndRun(context, loadFiles(context, files, again ? state.program : null));
}
