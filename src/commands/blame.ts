// Finds the clause behind a wrong or a missing answer.
import { culpritOf, DivideAndQuery } from '../debugger/blame.js';
import type { Claim, Claims, Suspect } from '../debugger/claims.js';
import { Judge } from '../debugger/judge.js';
import { fileOf } from '../program/files.js';
import type { Context, Results } from '../query/context.js';
import type { Result } from '../results/results.js';
import { citeBriefly, lineOf, refuse } from '../syntax/diagnostic.js';
import { printable } from '../terms/atom.js';
import { few } from '../text/words.js';
import { programCandidates } from './candidates.js';
import { info, type Call, type Command } from './command.js';
import { loadModel, Person, showGoal, type Reply } from './oracles.js';

export const BLAME: readonly Command[] = [
  {
    name: 'blame',
    group: 'Proofs',
    yields: true,
    forms: [
      [
        'blame',
        'After a wrong answer or false: ask you about a few calls, and name the clause at fault.',
      ],
      ['blame(file)', 'The same, but the model solution in that file answers.'],
    ],
    note: "Reply y, n, d (don't know), u (undo) or q. In a pipe, each reply is a line.",
    example: 'blame.',
    complete: programCandidates,
    run: blame,
  },
];

async function* blame(context: Context, { argument, at }: Call): Results {
  const last = context.state.last ?? refuse('there is nothing to blame yet: ask a query first', at);
  if (!last.claims)
    refuse(
      'blame needs a query of Prolog, or of reusable (!) methods, that ended in an answer or in false',
      at,
    );
  const judge = argument && new Judge(await loadModel(context, fileOf(argument)));
  const claims = await context.drive(last.claims());
  if (claims.premises.length === 0) return yield info('this rests on no clause of the program');
  const person = new Person(context, claims);
  // A user who types `blame` has already judged the outcome wrong. A model solution has yet to
  // judge it.
  const start = (): DivideAndQuery =>
    judge
      ? new DivideAndQuery(claims.premises, null, (it) => judge.model.defines(it.predicate))
      : new DivideAndQuery(claims.premises, claims.whole ?? null, () => true);
  let inquiry = start();
  for (;;) {
    if (inquiry.wrong?.expand) await context.drive(inquiry.wrong.expand());
    const next = inquiry.next();
    if (next.length === 0) return yield reportOn(claims, inquiry, judge);
    for (const claim of next) {
      await context.breathe();
      const reply: Reply = judge
        ? await context.drive(judge.verdictOn(claim))
        : yield* person.ask(claim);
      if (reply === 'quit') return;
      // Undo starts again. The remembered replies are replayed, which stops at the previous
      // question.
      if (reply === 'undo') inquiry = start();
      else inquiry.tell(claim, reply);
      if (reply === 'undo' || reply === 'wrong') break;
    }
  }
}

const placeOf = ({ at }: Suspect): string => (at ? `at ${citeBriefly(at)}` : 'that was asserted');

function reportOn(claims: Claims, inquiry: DivideAndQuery, judge: Judge | null): Result {
  const { wrong } = inquiry;
  const goalOf = (it: Claim): string =>
    showGoal(claims, it.kind === 'answer' ? it.answers()[0] : it.call());
  const unsure = [...new Set(inquiry.unsure().slice(0, 20).map(goalOf))];
  const doubt = `${judge ? 'the model could not judge' : 'you did not know about'} ${few(unsure, 3)}`;
  if (!wrong) {
    const agreed = judge ? 'the model agrees with' : 'you agree with';
    return info(
      `no clause is found at fault: ${unsure.length > 0 ? doubt : `${agreed} what each call of the query gave`}`,
    );
  }
  const isMissing = wrong.kind === 'all';
  const missing = judge?.missing.get(wrong);
  const instance = isMissing ? (missing ?? wrong.call()) : wrong.answers()[0];
  // With a premise in doubt, even a clause that the model shares may be the one that went wrong.
  const isTrusted = ({ key }: Suspect): boolean =>
    (isMissing || unsure.length === 0) && !!judge?.model.has(instance, key);
  const { culprit, others, used } = culpritOf(wrong, instance, isTrusted);
  const call = showGoal(claims, instance);
  const clause = culprit?.text().replaceAll('\t', '  ').split('\n').map(printable) ?? [];
  const lack = missing ? `The answer ${call} is missing` : `An answer to ${call} is missing`;
  const verdict = !culprit
    ? `${lack}, and ${wrong.predicate} has no clause for it.`
    : isMissing
      ? `${lack}. Unless it needs a clause of its own, the one ${placeOf(culprit)} should have given it:`
      : `The clause ${placeOf(culprit)} is at fault:`;
  const lines = [verdict, ...clause.map((line) => `  ${line}`)];
  if (used && used !== culprit)
    lines.push(`It let the clause ${placeOf(used)} give ${call}, which is wrong.`);
  else if (!isMissing) lines.push(`It gave ${call}, which is wrong.`);
  if (others.length > 0) {
    const places = few(others.map(placeOf), 3, ', or ');
    lines.push(
      `Or else the clause ${places} should have ${isMissing ? 'given it' : 'applied, and cut this one off'}.`,
    );
  }
  if (unsure.length > 0) lines.push(`The fault may lie deeper, since ${doubt}.`);
  return {
    kind: 'blame',
    file: culprit?.at?.source.file ?? null,
    line: culprit?.at ? lineOf(culprit.at).line : null,
    call,
    fault: isMissing ? 'missing' : 'wrong',
    clause: culprit ? clause.join('\n') : null,
    unsure,
    text: lines.join('\n'),
  };
}
