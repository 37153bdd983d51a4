// Reads a question as a goal with variables and guards.
import type { OpenGoal } from '../logic/method.js';
import { valueOf } from '../terms/write.js';
import { Compound, listOf, variablesOf, type Term, type Var } from '../terms/term.js';
import { counted } from '../text/words.js';
import type { Question } from './ast.js';
import { withAwaited } from './braces.js';
import { refuse } from './diagnostic.js';
import { LIMITS } from './limits.js';

type AtomQuestion = Question & { kind: 'atom' };

export function termOfQuestion({ name, value }: AtomQuestion): Term {
  const subject = name.term ?? name.text;
  return value ? new Compound('=', [subject, value.term ?? valueOf(value.text)]) : subject;
}

/** The atoms and guards of a question, in written order. */
export function leavesOf(question: Question): (AtomQuestion | (Question & { kind: 'guard' }))[] {
  switch (question.kind) {
    case 'atom':
    case 'guard':
      return [question];
    case 'copies':
      return leavesOf(question.of);
    case 'call':
      return leavesOf(question.argument);
    case 'given':
      return [question.goal, question.evidence].flatMap(leavesOf);
    default:
      return question.parts.flatMap(leavesOf);
  }
}

/** The question's variables, each at the place that its number says. */
export function variablesIn(question: Question): Var[] {
  const terms = leavesOf(question).flatMap((it) =>
    it.kind === 'guard' ? [it.test] : [it.name.term ?? [], it.value?.term ?? []].flat(),
  );
  return variablesOf(listOf(terms)).sort((a, b) => a.id - b.id);
}

export function openGoalOf(question: Question, termOf = termOfQuestion): OpenGoal {
  let total = 0;
  const read = (part: Question, copies: number): OpenGoal => {
    if (
      copies > LIMITS.copies ||
      (total += part.kind === 'atom' || part.kind === 'with' ? copies : 0) > 2 * LIMITS.copies
    ) {
      refuse(`this goal is past the limit of ${counted(LIMITS.copies, 'copy', 'copies')}`, part);
    }
    switch (part.kind) {
      case 'atom':
        return [{ term: termOf(part), copies, guard: false }];
      case 'guard':
        return [{ term: part.test, copies: 1, guard: true }];
      case 'copies':
        return read(part.of, copies * part.count);
      case 'given':
        return refuse('| can come only once, at the top of a query', part.evidence);
      case 'call':
        return refuse(`${part.name.text} is a command: give it on its own, with a full stop`, part);
      case 'with': {
        const bare = part.parts.find((side) =>
          leavesOf(side).every(({ kind }) => kind === 'guard'),
        );
        if (bare) refuse('each side of & needs an atom: a guard alone is no goal', bare);
        if (part.parts.length > LIMITS.operators)
          refuse(
            `with variables, a chain of & has at most ${counted(LIMITS.operators, 'side')}`,
            part,
          );
        const [fork] = part.parts
          .map((side) => read(side, 1))
          .reduceRight((right, left) => [{ left, right }]);
        return new Array<OpenGoal[number]>(copies).fill(fork);
      }
      default:
        return part.parts.flatMap((inner) => read(inner, copies));
    }
  };
  return withAwaited(read(question, 1));
}
