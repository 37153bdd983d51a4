// Commands that explain the others, and end the session.
import { printable, spellName } from '../terms/atom.js';
import { bundledNames } from '../program/files.js';
import { Stop, type Context, type Results } from '../query/context.js';
import type { State } from '../query/state.js';
import type { Result } from '../results/results.js';
import { refuse } from '../syntax/diagnostic.js';
import { nameOf } from '../syntax/question.js';
import { didYouMean } from '../syntax/suggest.js';
import { padTo, wrap } from '../text/width.js';
import { needArgument, noArgument } from './arguments.js';
import { info, type Call, type Command, type HelpEntry } from './command.js';
import { firstSteps } from './first-steps.js';
import { IDEAS } from './ideas.js';
import { prismPredicates, prologPredicates, type Predicate } from './predicates.js';
import { TOPICS } from './topics.js';

const WIDEST_FORM = 40;

/** The commands about the session itself. Help covers the commands given, and these. */
export function sessionCommands(others: readonly Command[]): Command[] {
  const own: Command[] = [
    {
      name: 'help',
      group: 'Session',
      forms: [
        ['help', 'A few things to try on the loaded program.'],
        ['help(commands)', 'Every command, and the bundled programs.'],
        [
          'help(topic)',
          'A command, an idea such as exp or sequent, or: queries, language, prolog, prism, keys, editing.',
        ],
        ['help(name/arity)', "One of Prolog's built-ins; the arity may be left out."],
      ],
      example: 'help(observe).',
      takesClause: true,
      complete: (word) => word.keywords(['commands', ...entriesOf(all).keys()]),
      run: (context, call) => help(context, call, all),
    },
    {
      name: 'apropos',
      group: 'Session',
      forms: [['apropos(word)', 'List the commands, topics and built-ins that mention a word.']],
      example: 'apropos(evidence).',
      yields: true,
      takesClause: true,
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

/** What help is wanted on. It is taken as text, since an operator such as `\\+` is no name in probLO. */
function topicOf({ clause, argument }: Call): string | null {
  if (!clause) return argument && nameOf(argument, 'a topic').text;
  const text = clause.text
    .slice(0, -1)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/ ?\/ ?(?=\d+$)/, '/');
  return text === 'exp^mix' ? 'mix' : text.replace(/^[('"‘“](.+)[)'"’”](\/\d+)?$/, '$1$2');
}

const rowOf = ({ form, help }: Predicate): HelpEntry['forms'][number] => [form, help];

function withPrism(lines: string[], rows: HelpEntry['forms'], columns: number): string[] {
  if (rows.length === 0) return lines;
  return [...lines, ...(lines.length > 0 ? [''] : []), 'In PRISM:', ...tabulate(rows, columns)];
}

function entryLines(entry: HelpEntry, columns: number): string[] {
  return [
    ...tabulate(entry.forms, columns),
    ...(entry.figure ? ['', ...entry.figure] : []),
    ...(entry.note ? ['', ...wrap(entry.note, columns)] : []),
    '',
    `Example:  ${entry.example}`,
  ];
}

async function* help(
  { columns, state }: Context,
  call: Call,
  commands: readonly Command[],
): Results {
  const topic = topicOf(call);
  if (topic === null) return yield { kind: 'help', text: firstScreen(state, columns).join('\n') };
  if (topic === 'commands')
    return yield { kind: 'help', text: overview(commands, columns).join('\n') };
  const [entries, predicates] = [entriesOf(commands), prologPredicates()];
  const name = topic.replace(/(?<=.)\/\d+$/, '');
  const rowsIn = (among: readonly Predicate[]): HelpEntry['forms'] => {
    const named = among.filter((it) => it.name === name);
    const exact = named.filter(({ arity }) => `${name}/${arity}` === topic);
    return (exact.length > 0 ? exact : named).map(rowOf);
  };
  const rows = rowsIn(predicates);
  const prismRows =
    rows.length === 0 || state.languageNow === 'prism' ? rowsIn(prismPredicates()) : [];
  const entry = entries.get(name);
  if (!entry && rows.length + prismRows.length === 0) {
    const { whyUnsupported } = await import('../prolog/unsupported.js');
    const hint =
      didYouMean(name, entries.keys(), true) ||
      didYouMean(name, new Set(predicates.map((it) => it.name)));
    const at = call.clause ? { ...call.at, offset: call.clause.text.search(/\S/) } : call.argument!;
    refuse(whyUnsupported(name) ?? `there is no help on ${printable(topic)}.${hint}`, at);
  }
  const lines = entry ? entryLines(entry, columns) : [];
  if (entry && rows.length > 0) lines.push('', 'In Prolog:');
  lines.push(...tabulate(rows, columns));
  yield { kind: 'help', text: withPrism(lines, prismRows, columns).join('\n') };
}

function apropos({ columns, state }: Context, call: Call, commands: readonly Command[]): Result[] {
  const text = topicOf(call) ?? nameOf(needArgument(call), 'a word').text;
  const mentions = (...texts: string[]): boolean =>
    texts.join(' ').toLowerCase().includes(text.toLowerCase());
  const rows = [...entriesOf(commands)].flatMap(
    ([name, { forms, note = '' }]): HelpEntry['forms'] => {
      const found = forms.filter((form) => mentions(name, ...form));
      if (found.length === 0 && !mentions(note)) return [];
      if (!commands.some((it) => it.name === name))
        return [[`help(${name})`, (found[0] ?? forms[0]).join(': ')]];
      return found.length > 0 ? found : [forms[0]];
    },
  );
  const provided = prologPredicates()
    .map(rowOf)
    .filter((row) => mentions(...row));
  const general = tabulate(rows, columns);
  if (rows.length > 0 && provided.length > 0) general.push('', 'In Prolog:');
  general.push(...tabulate(provided, columns));
  const prismRows = state.languageNow === 'prism' ? prismPredicates().map(rowOf) : [];
  const lines = withPrism(
    general,
    prismRows.filter((row) => mentions(...row)),
    columns,
  );
  return [
    lines.length > 0
      ? { kind: 'help', text: lines.join('\n') }
      : info(
          `nothing in the help mentions ${spellName(text)}.${didYouMean(text, entriesOf(commands).keys())}`,
        ),
  ];
}

const asTyped = (rows: HelpEntry['forms']): HelpEntry['forms'] =>
  rows.map(([form, meaning]) => [`${form}.`, meaning]);

function firstScreen(state: State, columns: number): string[] {
  return [
    ...tabulate(asTyped(firstSteps(state)), columns),
    '',
    ...wrap(
      'Everything ends with a full stop, and Tab completes. help(commands). lists all the commands, help(name). explains one, apropos(word). finds one, and halt. leaves.',
      columns,
    ),
  ];
}

function overview(commands: readonly Command[], columns: number): string[] {
  const groups = new Map<string, string[]>();
  for (const { group, name, filesOnly } of commands) {
    if (!filesOnly) groups.set(group, [...(groups.get(group) ?? []), name]);
  }
  const rows = [...groups].map(([group, forms]) => [group, forms.join(' ')] as const);
  return [
    ...tabulate([...rows, ['Bundled', bundledNames().join(' ')]], columns),
    '',
    ...wrap(
      `help(topic). explains a command, a built-in, or: ${Object.keys(TOPICS).join(', ')}.`,
      columns,
    ),
  ];
}

function tabulate(rows: HelpEntry['forms'], columns: number): string[] {
  // A form too long for the margin has a line to itself.
  const margin =
    Math.max(2, ...rows.map(({ 0: { length } }) => (length > WIDEST_FORM ? 0 : length))) + 2;
  return rows.flatMap(([left, right]) => {
    const lines = wrap(right, Math.max(20, columns - margin));
    if (left.length > WIDEST_FORM) lines.unshift('');
    return lines.map((line, at) => (padTo(at === 0 ? left : '', margin) + line).trimEnd());
  });
}
