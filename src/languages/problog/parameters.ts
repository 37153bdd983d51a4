// `sensitivity` and `set` on a ProbLog program, whose parameters are the weights of its clauses.
import { info } from '../../commands/command.js';
import type { Parameter } from '../../inference/sensitivity.js';
import { weightOf } from '../../problog/complaints.js';
import type { Rule } from '../../problog/ground-program.js';
import { functorOf, type Model } from '../../problog/model.js';
import { chainOf, showGoalTerm } from '../../problog/operators.js';
import { lineOfRule } from '../../problog/origins.js';
import { tosses } from '../../problog/to-network.js';
import {
  isComputed,
  nameOfWeight,
  weightNamed,
  withWeight,
  type HeadWeight,
} from '../../problog/weights.js';
import type { Context, Results } from '../../query/context.js';
import { answerSensitivity, type Parameters } from '../../query/sensitivity.js';
import { diagnostic, refuse, type Span } from '../../syntax/diagnostic.js';
import { PrologError } from '../../terms/errors.js';
import { Compound, isCompound, type Term } from '../../terms/term.js';
import { few } from '../../text/words.js';
import { programIn, type Grounded } from './answer.js';
import { consultProblog } from './consult.js';

/** A clause with a negated head is grounded as a copy, which has the same list of weights. */
const asWritten = ({ rules }: Model): ((rule: Rule) => Rule | undefined) => {
  const written = new Map(rules.map((rule) => [rule.weights, rule]));
  return ({ weights }) => written.get(weights);
};

/** A result for each ground instance of the goal. */
export async function* sensitivityProblog(
  context: Context,
  { queries, given, program: { model } }: Grounded,
  count?: number,
): Results {
  const [ruleOf, computed] = [asWritten(model), new Set<Rule>()];
  const parameters: Parameters<Parameter & HeadWeight> = {
    *among(ids) {
      const instances = new Map<Rule, number[]>();
      for (const id of ids) {
        const toss = tosses.get(given.network.nodes[id].cells);
        if (!toss) continue;
        const rule = ruleOf(toss.rule);
        if (!rule || isComputed(rule)) computed.add(toss.rule);
        else if (!instances.get(rule)?.push(id)) instances.set(rule, [id]);
      }
      for (const [rule, nodes] of instances)
        for (const head of rule.heads.keys()) yield { nodes, cell: head, rule, head };
    },
    nameOf: (parameter) => nameOfWeight(model, parameter),
  };
  for (const { term, node } of queries) {
    const [asked, label] = [new Map([[node, [0]]]), showGoalTerm(term)];
    yield await answerSensitivity(context, { given, asked, label, count }, parameters);
  }
  const lines = (isTunable: boolean): string[] =>
    [...computed].filter((it) => !!it.tunable === isTunable).map(lineOfRule);
  if (lines(false).length > 0)
    yield diagnostic(
      'warning',
      `a weight that its clause works out is no parameter, and is left out: ${few(lines(false), 3)}`,
    );
  if (lines(true).length > 0)
    yield diagnostic(
      'warning',
      `a weight for each value, as in t(_, X), is left out: ${few(lines(true), 3)}. To rank them, save('x.pl') and consult that`,
    );
}

/** `set(head, 0.4)` or `set(head, 0.4 | line(5))`. It changes the text that was read, and reads that again. */
export async function* setProblog(context: Context, argument: Term, at: Span): Results {
  const { model } = programIn(context);
  const [left, place] = isCompound(argument, '|', 2)
    ? (argument as Compound).args
    : [argument, null];
  const [subject, number, extra] = chainOf(left, ',') as [Term, Term?, Term?];
  if (number === undefined || extra !== undefined || functorOf(subject) === '')
    refuse("set takes a clause's head and its weight, as in set(stress(X), 0.4).", at);
  const isTrue = isCompound(subject, '=', 2) && (subject as Compound).args[1] === 'true';
  const weight = weightNamed(model, isTrue ? (subject as Compound).args[0] : subject, place, at);
  const name = nameOfWeight(model, weight);
  if (weight.rule.tunable)
    refuse(
      `the clause of ${name} has a t(…) weight, which learn sets; to set it, save('x.pl') and consult that`,
      at,
    );
  if (isComputed(weight.rule))
    refuse(`the weight of ${name} is worked out by its clause; edit. changes anything`, at);
  const p = probabilityIn(number, at);
  for (const written of weight.rule.weights!) probabilityIn(written, weight.rule);
  const changed = await context.drive(withWeight(weight, p));
  const sources = model.sources.map((it) => (it === weight.rule.source ? changed : it));
  // What reading has to say was said the first time.
  for await (const result of consultProblog(context, sources, 'user', 'add', false, changed))
    if (result.kind === 'error') yield result;
  yield info(`the weight of ${name} is now ${p}; the file stays as it is, so make. undoes that`);
}

function probabilityIn(term: Term, at: Span): number {
  let p = NaN;
  try {
    p = weightOf(term);
  } catch (error) {
    if (!(error instanceof PrologError)) throw error;
  }
  return p >= 0 && p <= 1
    ? p
    : refuse(`a probability lies between 0 and 1, and ${showGoalTerm(term, 60)} does not`, at);
}
