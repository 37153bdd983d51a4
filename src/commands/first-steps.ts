// The handful of things to try that fit the loaded program: the first screen of `help.`
import { showName } from '../terms/atom.js';
import type { Network } from '../network/network.js';
import type { LanguageName } from '../program/dialect.js';
import { isDiagram, type Program } from '../program/program.js';
import type { State } from '../query/state.js';
import type { HelpEntry } from './command.js';

type Steps = HelpEntry['forms'];

const TRACE = ['trace', 'Step through the queries that follow; notrace stops.'] as const;
const PROOF = ['proof', 'Draw the derivation of the last answer.'] as const;
const DECIDE = ['decide', 'The policy with the highest expected utility.'] as const;
const LEARN = ["learn('cases.csv')", 'Fit the weights to your cases.'] as const;
const LISTING = ['listing', 'Show the program; edit changes it.'] as const;

const WITHOUT_A_PROGRAM: Steps = [
  ['demo(tour)', 'A guided tour, a step at a time.'],
  ['consult(sprinkler)', 'Load a small Bayesian network.'],
  ['consult(family)', 'Load a small logic program.'],
  [
    "consult('my/file')",
    'Load your own: .plo, Prolog, ProbLog, PRISM, or a network such as a BIF.',
  ],
  ['[user]', 'Type clauses here, up to Ctrl-D.'],
];

const BY_LANGUAGE: Record<LanguageName, (program: Program) => Steps> = {
  plo: (program) =>
    program.network?.nodes.some(({ helper }) => !helper)
      ? [...(isDiagram(program) ? [DECIDE] : []), ...onNetwork(program.network)]
      : [
          [
            'Goal',
            `Prove a goal${program.firstOrder ? ', and find values for its variables' : ''}.`,
          ],
          PROOF,
          ['why', 'Explain the last answer, or why there was none.'],
          TRACE,
          ['best(Goal)', 'The heaviest derivation; total sums them all.'],
          LISTING,
        ],
  prolog: () => [
    ['Goal', 'Run a goal. ; asks for the next answer.'],
    TRACE,
    ['back', 'Step backwards from the last answer or error.'],
    ['blame', 'Find the clause behind a wrong answer.'],
    ['tree(Goal)', 'Draw the search tree.'],
    LISTING,
  ],
  problog: ({ offers }) => [
    ...(offers?.decide ? [DECIDE] : []),
    ...(offers?.learn ? [LEARN] : []),
    ['Goal', 'The probability of a goal. Evidence goes after a |.'],
    ['why', 'The facts and rules that the last answer rests on.'],
    TRACE,
    ['sample(Goal, 5)', 'Draw five worlds at random.'],
    LISTING,
  ],
  prism: () => [
    ['Goal', 'Run a goal, with an outcome drawn for each msw.'],
    ['prob(Goal)', 'Its probability, summed over its explanations.'],
    ['viterbif(Goal)', 'Its most probable explanation; proof draws it.'],
    ['show_sw', 'The switches; set_sw changes one, and learn fits them.'],
    LISTING,
  ],
};

export function firstSteps({ program, languageNow }: State): Steps {
  if (!program) return WITHOUT_A_PROGRAM;
  return BY_LANGUAGE[languageNow](program);
}

function onNetwork({ nodes }: Network): Steps {
  const shown = nodes.filter(({ helper }) => !helper);
  const [cause, effect] = [shown[0].term ? shown[0].name : showName(shown[0].name), shown.at(-1)!];
  return [
    [`${cause} | ${effect.atoms[0]}`, 'A distribution, given evidence.'],
    ['why', 'What each piece of evidence did to the last answer.'],
    PROOF,
    [`observe(${effect.atoms[0]})`, 'Keep this evidence, until forget.'],
    ['marginals', "Every node's distribution."],
    TRACE,
    LEARN,
    ['graph', 'Draw the network; show(node) gives a table.'],
  ];
}
