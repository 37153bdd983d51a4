// Finds the clauses for a call: the program's, the library's, or one that wraps a built-in.
import { Compound, Var, type Term } from '../terms/term.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { builtinFor, isBuiltin } from './builtins.js';
import { placeOfProgress, refuseUnknown } from './complaints.js';
import { renamed, variantKey } from './ground-program.js';
import { functorOf, libraryDefinitions, type Definition, type Model } from './model.js';
import { indicatorOf, showGoalTerm } from './operators.js';
import type { Progress } from './tables.js';

/** A built-in, or a goal with commas in it, becomes the body of a clause made for it. */
export function clausesFor(
  goal: Term,
  model: Model,
  caller: Progress | null,
  fromLibrary: boolean,
  question: Span,
): readonly Definition[] {
  const at = (): Span => placeOfProgress(caller, functorOf(goal), question);
  if (functorOf(goal) === '')
    refuse(
      goal instanceof Var
        ? `cannot call ${showGoalTerm(goal)}, which has no value`
        : `cannot call the number ${showGoalTerm(goal)}`,
      at(),
    );
  const name = indicatorOf(goal);
  const own = model.definitions.get(name);
  if (isBuiltin(name) || (!own && builtinFor(name))) {
    const variables: Var[] = [];
    const body = renamed(goal, variables);
    const rule = {
      ...question,
      variables,
      heads: [body],
      weights: null,
      body,
      inLibrary: fromLibrary,
    };
    return [{ order: -1, head: 0, rule }];
  }
  const predicate = (fromLibrary ? undefined : own) ?? libraryDefinitions().get(name) ?? own;
  return predicate?.candidates(goal) ?? (model.lenient ? [] : refuseUnknown(goal, model, at()));
}

/** What `call(goal, extra…)` calls. */
export function withArguments([goal, ...extra]: readonly Term[]): Term {
  if (extra.length === 0 || functorOf(goal) === '') return goal;
  return new Compound(functorOf(goal), [...(goal instanceof Compound ? goal.args : []), ...extra]);
}

/** The library's `member` and a program's own are different predicates. */
export function keyFor(goal: Term, definitions: readonly Definition[]): string {
  return variantKey(goal) + (definitions[0]?.rule.inLibrary ? 'L' : '');
}
