import { spellName } from '../terms/atom.js';
import { bundledNames } from '../program/files.js';
import { Stop, type Context } from '../query/context.js';
import type { Result } from '../results/results.js';
import { refuse } from '../syntax/diagnostic.js';
import { nameOf } from '../syntax/question.js';
import { didYouMean } from '../syntax/suggest.js';
import { padTo, wrap } from '../text/width.js';
import { needArgument, noArgument } from './arguments.js';
import { info, type Call, type Command, type HelpEntry } from './command.js';
import { IDEAS } from './ideas.js';
import { TOPICS } from './topics.js';

/** The commands about the session itself. Help covers the commands given, and these. */
export function sessionCommands(others: readonly Command[]): Command[] {
  const own: Command[] = [
    {
      name: 'help',
      group: 'Session',
      forms: [
        ['help', 'An overview.'],
        [
          'help(topic)',
          'A command, an idea such as exp or sequent, or: queries, language, keys, editing.',
        ],
      ],
      example: 'help(observe).',
      complete: (word) => word.keywords(entriesOf(all).keys()),
      run: (context, call) => help(context, call, all),
    },
    {
      name: 'apropos',
      group: 'Session',
      forms: [['apropos(word)', 'List the commands and topics that mention a word.']],
      example: 'apropos(evidence).',
      yields: true,
      run: (context, call) => apropos(context, call, all),
    },
    {
      name: 'halt',
      group: 'Session',
      forms: [['halt', 'Leave; so does Ctrl-D.']],
      example: 'halt.',
      run: halt,
    },
  ];
  const all = [...others, ...own];
  return own;
}

function entriesOf(commands: readonly Command[]): Map<string, HelpEntry> {
  return new Map<string, HelpEntry>([
    ...commands.map((it) => [it.name, it] as const),
    ...Object.entries(TOPICS),
    ...Object.entries(IDEAS),
  ]);
}

function halt(_: Context, call: Call): never {
  noArgument(call);
  throw new Stop('halt');
}

function help({ columns }: Context, { argument }: Call, commands: readonly Command[]): Result[] {
  if (!argument) return [{ kind: 'help', text: overview(commands, columns).join('\n') }];
  const mix = argument.kind === 'atom' && argument.name.text === 'exp^mix';
  const topic = mix ? 'mix' : nameOf(argument, 'a topic').text;
  const entries = entriesOf(commands);
  const entry =
    entries.get(topic) ??
    refuse(`there is no help on ${topic}.${didYouMean(topic, entries.keys(), true)}`, argument);
  const note = entry.note ? ['', ...wrap(entry.note, columns)] : [];
  return [
    {
      kind: 'help',
      text: [
        ...tabulate(entry.forms, columns),
        ...(entry.figure ? ['', ...entry.figure] : []),
        ...note,
        '',
        `Example:  ${entry.example}`,
      ].join('\n'),
    },
  ];
}

function apropos({ columns }: Context, call: Call, commands: readonly Command[]): Result[] {
  const { text } = nameOf(needArgument(call), 'a word');
  const rows = [...entriesOf(commands)].flatMap(
    ([name, { forms, note = '' }]): HelpEntry['forms'] => {
      const mentions = (...texts: string[]): boolean =>
        texts.join(' ').toLowerCase().includes(text.toLowerCase());
      const found = forms.filter((form) => mentions(name, ...form));
      if (found.length === 0 && !mentions(note)) return [];
      if (!commands.some((it) => it.name === name))
        return [[`help(${name})`, (found[0] ?? forms[0]).join(': ')]];
      return found.length > 0 ? found : [forms[0]];
    },
  );
  if (rows.length === 0)
    return [
      info(
        `nothing in the help mentions ${spellName(text)}.${didYouMean(text, entriesOf(commands).keys())}`,
      ),
    ];
  return [{ kind: 'help', text: tabulate(rows, columns).join('\n') }];
}

function overview(commands: readonly Command[], columns: number): string[] {
  const groups = new Map<string, string[]>();
  for (const { group, name, filesOnly } of commands) {
    if (!filesOnly) groups.set(group, [...(groups.get(group) ?? []), name]);
  }
  const rows = [...groups].map(([group, forms]) => [group, forms.join(' ')] as const);
  return [
    ...tabulate(
      TOPICS.queries.forms.map(([form, meaning]) => [`${form}.`, meaning]),
      columns,
    ),
    '',
    ...tabulate([...rows, ['Bundled', bundledNames().join(' ')]], columns),
    '',
    ...wrap(
      `Everything ends with a full stop. help(topic). explains a command, a rule, or: ${Object.keys(TOPICS).join(', ')}. New here? Try demo(tour).`,
      columns,
    ),
  ];
}

function tabulate(rows: HelpEntry['forms'], columns: number): string[] {
  const margin = Math.max(...rows.map(([left]) => left.length)) + 2;
  return rows.flatMap(([left, right]) =>
    wrap(right, Math.max(20, columns - margin)).map(
      (line, at) => padTo(at === 0 ? left : '', margin) + line,
    ),
  );
}
