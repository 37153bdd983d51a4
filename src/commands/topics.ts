import type { HelpEntry } from './command.js';

/** What `help` and docs/commands.md say beside the commands. */
export const TOPICS = {
  queries: {
    group: 'Queries',
    forms: [
      ['a, b & c', 'Prove a goal; a network completes it with the other nodes.'],
      ['rain=true | wet=true', 'A conditional probability.'],
      ['rain, wet | cloudy=true', 'A distribution, or a joint one.'],
      ['road=wet & road=icy', 'One of these values. For "and", use a comma.'],
    ],
    note: 'Every query ends with a full stop. After an answer, ; or Space asks for the next, and Enter or . stops. Quote a name that is also a command.',
    example: 'rain | wet=true.',
  },
  language: {
    group: 'Language',
    forms: [
      ['0.5 :: a^2 :- b, c', 'A method: weight, head and body. On its own, a table of one.'],
      ['table t { a :- b. a. }', 'A table. Using one of its methods spends it.'],
      ['node x [lo, hi] | y { … }', 'A network node, with rows such as true : 0.2, 0.8.'],
      [':- command', 'A directive.'],
      ['?- query', 'A query, run once the file is loaded.'],
    ],
    note: 'A derivation must spend every table and every atom, on every branch.',
    example: 'listing.',
  },
  keys: {
    group: 'Tracer keys',
    forms: [
      ['Enter Space c', 'creep: one step'],
      ['← b', 'back: undo the last key; Home goes to the start'],
      ['→', 'forward again'],
      ['s', "skip to this sequent's Exit or Fail"],
      ['u', "up: skip to the parent's Exit or Fail"],
      ['l', 'leap to a spy point or the answer'],
      ['r', 'retry this sequent from its Call'],
      ['f', 'fail this sequent'],
      ['m', 'moves: choose the rule and method by hand'],
      ['p', 'play by itself; > is faster and < slower'],
      ['g', 'ancestors'],
      ['A', 'alternatives'],
      ['L', 'list the table'],
      ['w', 'write the whole sequent'],
      ['+ -', 'spy on this table, or stop'],
      ['n', 'finish without tracing'],
      ['a Ctrl-C', 'abort; Ctrl-D leaves problo too'],
      ['h ?', 'help'],
    ],
    example: 'trace.',
  },
  editing: {
    group: 'Editing keys',
    forms: [
      ['Tab', 'complete a command, file, table, node or value'],
      ['↑ ↓ Ctrl-P Ctrl-N', 'history'],
      ['Ctrl-R', 'search the history'],
      ['Ctrl-A Ctrl-E', 'start and end of the line'],
      ['Ctrl-B Ctrl-F Alt-B Alt-F', 'move by a character or a word'],
      ['Ctrl-K Ctrl-U Ctrl-W Alt-D', 'cut to the end, to the start, or a word'],
      ['Ctrl-Y Ctrl-T Ctrl-_', 'paste what was cut, swap two characters, undo'],
      ['Ctrl-L', 'clear the screen'],
      ['Ctrl-C', 'stop the query, or clear the line'],
      ['Ctrl-Z', 'suspend'],
      ['Ctrl-D', 'leave'],
    ],
    example: 'help(keys).',
  },
} as const satisfies Record<string, HelpEntry>;
