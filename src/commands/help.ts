import { refuse } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/suggest.js';
import { padTo, wrap } from '../text/width.js';
import type { Context } from '../query/context.js';
import { bundledNames } from '../program/files.js';
import { COMMAND_NAMES, COMMANDS, TOPICS, type Entry } from './topics.js';
import type { Result } from '../results/results.js';
import { nameOf, type Call } from './arguments.js';

const ENTRIES: ReadonlyMap<string, Entry> = new Map(Object.entries({ ...COMMANDS, ...TOPICS }));

export function help({ columns }: Context, { argument }: Call): Result[] {
  if (!argument) return [{ kind: 'help', text: overview(columns).join('\n') }];
  const topic = nameOf(argument, 'a topic').text;
  const entry =
    ENTRIES.get(topic) ??
    refuse(`there is no help on ${topic}.${didYouMean(topic, ENTRIES.keys(), true)}`, argument);
  const note = entry.note ? ['', ...wrap(entry.note, columns)] : [];
  return [
    {
      kind: 'help',
      text: [...tabulate(entry.forms, columns), ...note, '', `Example:  ${entry.example}`].join(
        '\n',
      ),
    },
  ];
}

function overview(columns: number): string[] {
  const groups = new Map<string, string[]>();
  for (const name of COMMAND_NAMES) {
    const { group, forms } = COMMANDS[name];
    if (name !== 'include') groups.set(group, [...(groups.get(group) ?? []), forms[0][0]]);
  }
  const commands = [...groups].map(([group, forms]) => [group, forms.join('  ')] as const);
  return [
    ...tabulate(
      TOPICS.queries.forms.map(([form, meaning]) => [`${form}.`, meaning]),
      columns,
    ),
    '',
    ...tabulate([...commands, ['Bundled', bundledNames().join('  ')]], columns),
    '',
    ...wrap(
      `Everything ends with a full stop. help(topic). explains a command, or: ${Object.keys(TOPICS).join(', ')}. New here? Try demo(tour).`,
      columns,
    ),
  ];
}

function tabulate(rows: Entry['forms'], columns: number): string[] {
  const margin = Math.max(...rows.map(([left]) => left.length)) + 2;
  return rows.flatMap(([left, right]) =>
    wrap(right, Math.max(20, columns - margin)).map(
      (line, at) => padTo(at === 0 ? left : '', margin) + line,
    ),
  );
}
