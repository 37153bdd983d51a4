// Who answers the questions of `blame`: a person, or a model solution.
import type { Verdict } from '../debugger/blame.js';
import type { Claim, Claims, Model } from '../debugger/claims.js';
import { covers } from '../debugger/judge.js';
import { findFile, type Named } from '../program/files.js';
import { Context, Stop, type Results } from '../query/context.js';
import { State } from '../query/state.js';
import { Refusal, refuse } from '../syntax/diagnostic.js';
import { printable } from '../terms/atom.js';
import { variantKey } from '../terms/summary.js';
import type { Term, Var } from '../terms/term.js';
import { letterFor } from '../terms/variable-names.js';
import { clip } from '../text/width.js';
import { loadFiles } from './loading.js';

/**
 * Shows a goal with its variables renamed `_A`, `_B`, …, since two from different calls may share a
 * name.
 */
export function showGoal(claims: Claims, term: Term): string {
  const names = new Map<Var, string>();
  return claims.show(
    term,
    (it) => names.get(it) ?? names.set(it, `_${letterFor(names.size)}`).get(it)!,
  );
}

const MOST_SHOWN = 10;

function questionOn(claims: Claims, claim: Claim): string {
  const answers = claim.answers();
  if (claim.kind === 'answer') return `Is ${showGoal(claims, answers[0])} right?`;
  const call = showGoal(claims, claim.call());
  if (answers.length === 0) return `Is it right that ${call} has no answer?`;
  const lines = answers.slice(0, MOST_SHOWN).map((it) => `  ${showGoal(claims, it)}`);
  if (answers.length > MOST_SHOWN) lines.push(`  and ${answers.length - MOST_SHOWN} more`);
  return [
    `Is it right that ${call} has no answer but ${lines.length > 1 ? 'these' : 'this'}?`,
    ...lines,
  ].join('\n');
}

export type Reply = Verdict | 'undo' | 'quit';

const REPLIES: readonly (readonly [key: string, words: string, reply: Reply])[] = [
  ['y', 'yes', 'right'],
  ['n', 'no', 'wrong'],
  ['d', "don't know", 'unknown'],
  ['u', 'undo', 'undo'],
  ['q', 'quit', 'quit'],
];

const NOBODY =
  'blame. asks questions, and nobody is there to answer: give it a line of y, n or d for each, or a model solution, as in blame(file).';

export class Person {
  /** What has been said, in order, so that nothing is asked twice. */
  readonly said = new Map<string, Verdict>();

  constructor(
    private readonly context: Context,
    private readonly claims: Claims,
  ) {}

  async *ask(claim: Claim): Results<Reply> {
    const { said } = this;
    const answers = claim.answers();
    // If an answer is as general as the call itself, no answer can be missing.
    if (claim.kind === 'all' && answers.some((it) => covers(it, claim.call()))) return 'right';
    const key = this.keyOf(claim);
    if (said.has(key)) return said.get(key)!;
    if (!this.context.host.line) refuse(NOBODY);
    yield { kind: 'question', text: questionOn(this.claims, claim) };
    const reply = await this.context.wait(() => this.reply());
    if (reply === 'undo') said.delete([...said.keys()].at(-1) ?? '');
    else if (reply !== 'quit') said.set(key, reply);
    return reply;
  }

  private keyOf(claim: Claim): string {
    const answers = claim.answers().map(variantKey).join();
    return claim.kind === 'answer' ? answers : `${variantKey(claim.call())}:${answers}`;
  }

  private async reply(): Promise<Reply> {
    const { host } = this.context;
    const line = await (host.choose?.(REPLIES.map(([key, words]) => [key, words])) ?? host.line!());
    const text = (line ?? refuse(NOBODY)).trim().replace(/\.$/, '').toLowerCase();
    return (
      REPLIES.find(([key, words]) => text === key || text === words)?.[2] ??
      refuse(`blame. takes y, n, d (don't know), u (undo) or q, and not '${clip(text, 40)}'`)
    );
  }
}

/** Loads a model solution into a state of its own. All that it prints is dropped. */
export async function loadModel(context: Context, file: Named): Promise<Model> {
  const { state, run, origin } = context;
  const path = findFile(file, origin.folder);
  const isProlog =
    /\.(pl|pro|prolog)$/.test(path) || (state.languageNow === 'prolog' && !path.endsWith('.plo'));
  const own = new State(state.strategy, state.resources, state.timeout, state.encoding);
  const apart = new Context({ ...run, state: own, host: {} }, { ...origin, files: [] });
  try {
    const language = file.language ?? (isProlog ? 'prolog' : undefined);
    for await (const result of loadFiles(apart, [{ ...file, language }]))
      if (result.kind === 'error') throw new Refusal([result]);
  } catch (error) {
    // A script may end with halt, which is no reason to end the session.
    if (!(error instanceof Stop && error.why === 'halt')) throw error;
    refuse(`the model ${printable(path)} halts as it is loaded; take out that directive`, file.at);
  }
  const model = (await apart.language()).asModel?.(apart);
  return context.drive(model ?? refuse('a model solution must be Prolog or probLO', file.at));
}
