// Says why a ProbLog goal holds, or why it cannot.
import { marginals } from '../../inference/marginals.js';
import type { Resources } from '../../inference/plan.js';
import type { Task } from '../../util/task.js';
import type { Term } from '../../terms/term.js';
import { showWeight, toNumber, weight } from '../../logic/weight.js';
import type { Asked, Compiled } from '../../problog/compile.js';
import { explanationsOf } from '../../problog/explanations.js';
import type { Rule } from '../../problog/ground-program.js';
import { Grounder } from '../../problog/grounder.js';
import type { Model } from '../../problog/model.js';
import { indicatorOf, showGoalTerm } from '../../problog/operators.js';
import { lineOfRule, rulesOf } from '../../problog/origins.js';
import { showToss, toNetwork } from '../../problog/to-network.js';
import type { Span } from '../../syntax/diagnostic.js';
import { few } from '../../text/words.js';
import type { Given } from '../../query/query.js';

const MOST_SETS = 4;
const MOST_SHARES = 5;

const show = (p: number): string => showWeight(weight(p), 4);

/** Per clause for the goal, the body atom at which it stops. */
function* stopsOf(model: Model, goal: Term, at: Span): Task<string[]> {
  const grounder = new Grounder(model, at);
  const stops = (grounder.stops = new Map<Rule, { passed: number; goal: Term }>());
  const { answers } = yield* grounder.tableOf(goal);
  const clauses = new Set(
    model.definitions.get(indicatorOf(goal))?.clauses.map(({ rule }) => rule) ?? stops.keys(),
  );
  const derived = new Set(answers.flatMap(({ rules }) => rules.map(({ rule }) => rule)));
  const lines = [...clauses].flatMap((rule) => {
    const stop = stops.get(rule);
    if (derived.has(rule))
      return [
        `  ${lineOfRule(rule)}: its body is proved only by choices that cannot all be made, or that the evidence rules out`,
      ];
    return stop ? [`  ${lineOfRule(rule)}: stops at ${showGoalTerm(stop.goal, 100)}`] : [];
  });
  return lines.length > 0
    ? lines.slice(0, 12)
    : [`  no clause for ${indicatorOf(goal)} has a head that matches`];
}

/** The chance that each clause alone gives the goal. */
function* sharesOf({ formula }: Compiled, { atom }: Asked, resources: Resources): Task<string[]> {
  const rules = rulesOf(atom);
  if (rules.length < 2 || atom.certain) return [];
  const gates = rules.map((rule) =>
    formula.circuit.join(
      'or',
      atom.rules.filter((it) => it.rule === rule).map((it) => formula.bodyOf(it, atom)),
      () => lineOfRule(rule),
    ),
  );
  const { network, nodes } = yield* toNetwork(gates);
  const weights = (yield* marginals({ ...resources, network }, new Map(), nodes))!;
  const shares = rules
    .map((rule, at) => ({ rule, p: toNumber(weights[nodes[at]][0]) }))
    .sort((a, b) => b.p - a.p);
  return [
    `Any one clause is enough, and they may overlap. Each alone: ${few(
      shares.map(({ rule, p }) => `${lineOfRule(rule)} gives ${show(p)}`),
      MOST_SHARES,
    )}.`,
  ];
}

export function* reasonsFor(
  model: Model,
  grounded: Compiled & { given: Given },
  asked: Asked,
  { impossible, brief, resources }: { impossible: boolean; brief: boolean; resources: Resources },
): Task<string[]> {
  const { at, findings } = grounded.given;
  const goal = showGoalTerm(asked.term, 100);
  if (impossible) return [`${goal} has probability 0:`, ...(yield* stopsOf(model, asked.term, at))];
  const { found, cut } = yield* explanationsOf(
    grounded.formula.gateOf(asked.atom),
    brief ? 2 : MOST_SETS,
  );
  if (found[0]?.picks.length === 0) return [`${goal} holds whatever is chosen.`];
  const sets = found.flatMap(({ picks, weight: p }) =>
    [
      ...picks
        .slice(0, 6)
        .map(
          ({ toss, head, chosen }) =>
            `${chosen ? '' : 'not '}${showToss(toss, head)}  (${lineOfRule(toss.rule)})`,
        ),
      ...(picks.length > 6 ? [`… ${picks.length - 6} more`] : []),
    ].map((line, place) => `  ${(place === 0 ? show(p) : '').padEnd(10)} ${line}`),
  );
  return [
    found.length > 0
      ? `The likeliest choices that make ${goal} true${findings.size > 0 ? ', leaving the evidence aside' : ''}:`
      : `${goal} rests on too many choices to list.`,
    ...sets,
    ...(cut && found.length > 0 ? ['  There may be more; the search for them was cut short.'] : []),
    ...(yield* sharesOf(grounded, asked, resources)),
  ];
}
