// The one source of `help.`, of Tab's commands and of docs/commands.md.

export interface Entry {
  readonly group: string;
  /** Each way to write it, with what that does. */
  readonly forms: readonly (readonly [form: string, meaning: string])[];
  readonly note?: string;
  readonly example: string;
}

export const COMMANDS = {
  consult: {
    group: 'Programs',
    forms: [
      ['consult(file)', 'Replace the program with a file, or with a bundled program.'],
      ['[file1, file2]', 'The same; files named together are joined.'],
      ['[user]', 'Add typed clauses, up to end_of_file. or Ctrl-D.'],
    ],
    note: 'It reads .plo, BIF, XMLBIF, NET, XDSL, UAI with its .evid, and .edges, each gzipped too. A consult that fails changes nothing.',
    example: 'consult(sprinkler).',
  },
  include: {
    group: 'Programs',
    forms: [[':- include(file)', 'In a file: read another file at this point.']],
    example: ":- include('weather.plo').",
  },
  make: {
    group: 'Programs',
    forms: [['make', 'Read the files again, keeping typed clauses and evidence.']],
    example: 'make.',
  },
  listing: {
    group: 'Programs',
    forms: [
      ['listing', 'Show the program.'],
      ['listing(table)', 'Show one table, as its methods.'],
      ['listing(bipoles)', 'Show each table as its formula of linear logic.'],
    ],
    note: 'Huge tables are shortened; save(file) writes everything.',
    example: 'listing(rain).',
  },
  graph: {
    group: 'Programs',
    forms: [['graph', 'Draw a small network or graph, or list a large one.']],
    example: 'graph.',
  },
  save: {
    group: 'Programs',
    forms: [
      ['save(file)', 'Write the program as .plo, .bif or .dot, by the ending.'],
      ['save(file, overwrite)', 'The same, replacing a file that exists.'],
    ],
    example: "save('sprinkler.bif').",
  },
  demo: {
    group: 'Programs',
    forms: [
      [
        'demo(file)',
        'Play a program as a talk: comments are captions, and each ?- line runs on a key.',
      ],
    ],
    example: 'demo(tour).',
  },
  prove: {
    group: 'Queries',
    forms: [['prove(goal)', 'Prove exactly this goal: never completed, and without the evidence.']],
    example: 'prove(cloudy=true, sprinkler=false, rain=true, wet=true, traffic=true).',
  },
  marginals: {
    group: 'Queries',
    forms: [
      ['marginals', "Every node's distribution."],
      ['marginals(evidence)', 'The same, given more evidence.'],
    ],
    example: 'marginals(wet=true).',
  },
  mpe: {
    group: 'Queries',
    forms: [
      ['mpe', 'The likeliest world, with its joint probability.'],
      ['mpe(evidence)', 'The same, given more evidence.'],
    ],
    example: 'mpe(wet=true).',
  },
  observe: {
    group: 'Queries',
    forms: [['observe(evidence)', 'Make later queries conditional on this.']],
    note: 'A new observation of a node replaces the old one.',
    example: 'observe(wet=true).',
  },
  forget: {
    group: 'Queries',
    forms: [
      ['forget', 'Drop all standing evidence.'],
      ['forget(node)', "Drop one node's."],
    ],
    example: 'forget.',
  },
  acyclic: {
    group: 'Queries',
    forms: [
      ['acyclic', 'Prove that the graph or network has no cycle: gives an order, or a cycle.'],
    ],
    example: 'acyclic.',
  },
  time: {
    group: 'Queries',
    forms: [['time(query)', 'Run a query, and say how long it took.']],
    example: 'time(rain | wet=true).',
  },
  trace: {
    group: 'Tracing',
    forms: [['trace', 'Step through the queries that follow; help(keys) has the keys.']],
    example: 'trace.',
  },
  notrace: {
    group: 'Tracing',
    forms: [['notrace', 'Stop tracing, and stop pausing at spy points.']],
    example: 'notrace.',
  },
  spy: {
    group: 'Tracing',
    forms: [['spy(table)', 'Pause wherever this table is used.']],
    example: 'spy(rain).',
  },
  nospy: {
    group: 'Tracing',
    forms: [
      ['nospy(table)', 'Remove a spy point.'],
      ['nospy', 'Remove them all.'],
    ],
    example: 'nospy(rain).',
  },
  strategy: {
    group: 'Tracing',
    forms: [
      ['strategy(guided)', 'Branch late, and never backtrack on a network. The default.'],
      ['strategy(naive)', 'Branch first, and try methods in written order.'],
    ],
    note: 'naive really searches, so it suits small programs. marginals and mpe always use elimination.',
    example: 'strategy(naive).',
  },
  proof: {
    group: 'Proofs',
    forms: [
      ['proof', "Draw the last answer's derivation."],
      ['proof(depth=n)', 'The same, cut at this depth.'],
      ['proof(mall)', 'Expand it into the sequent calculus MALL with mix, and verify that.'],
    ],
    example: 'proof(depth=3).',
  },
  formula: {
    group: 'Proofs',
    forms: [
      ['formula', 'Show the last answer as arithmetic, and as probabilities.'],
      ['formula(depth=n)', 'The same, cut at this depth.'],
    ],
    example: 'formula.',
  },
  why: {
    group: 'Proofs',
    forms: [['why', 'Explain the last failure, or the last weight of 0.']],
    example: 'why.',
  },
  export: {
    group: 'Proofs',
    forms: [
      ['export(file)', 'Write the derivation as .tex, .dot or .json, by the ending.'],
      ['export(file, options)', 'Options are depth=n, overwrite, and mall (for .tex and .dot).'],
    ],
    example: "export('wet.json', depth=6).",
  },
  check: {
    group: 'Proofs',
    forms: [['check(file)', 'Recheck an exported .json derivation against the program.']],
    example: "check('wet.json').",
  },
  help: {
    group: 'Session',
    forms: [
      ['help', 'An overview.'],
      ['help(topic)', 'A command, or one of: queries, language, keys, editing.'],
    ],
    example: 'help(observe).',
  },
  halt: {
    group: 'Session',
    forms: [['halt', 'Leave; so does Ctrl-D.']],
    example: 'halt.',
  },
} as const satisfies Record<string, Entry>;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as readonly CommandName[];

export function isCommand(name: string): name is CommandName {
  return Object.hasOwn(COMMANDS, name);
}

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
} as const satisfies Record<string, Entry>;
