// The built-ins that call goals, raise exceptions, and stop.
import { bound, choice, integer, test, type Builtin } from '../builtins/builtin.js';
import { valueOf } from '../builtins/numbers.js';
import type { Frame } from '../machine/machine.js';
import { Compound, listOf, renamed, type Numeric, type Term } from '../terms/term.js';
import { goalOf } from './clause.js';
import { pendingDifs, postDif } from './dif.js';
import type { PrologMachine } from './machine.js';

/** Like `choice` and `test`, for a built-in that needs Prolog's machine. */
export const prologChoice = choice as unknown as (
  form: string,
  help: string,
  code: (m: PrologMachine, k: Frame, ...args: Term[]) => void,
) => Builtin;

export const prologTest = test as unknown as (
  form: string,
  help: string,
  run: (m: PrologMachine, ...args: Term[]) => boolean,
) => Builtin;

/** The compiler inlines these control constructs. They are listed here for their help. */
const COMPILED: readonly (readonly [name: string, form: string, help: string])[] = [
  [',', 'A , B', 'A holds, and then B.'],
  [';', 'A ; B', 'A holds, or else B. With an arrow in A, it is if-then-else.'],
  ['|', 'A | B', 'The same as A ; B.'],
  ['->', 'If -> Then', 'Then, for the first solution of If. It may be followed by ; Else.'],
  ['*->', 'If *-> Then', 'Then, for each solution of If. It may be followed by ; Else.'],
  ['!', '!', 'The cut: commits to this clause, and to the choices made in it so far.'],
  ['\\+', '\\+ Goal', 'Goal cannot be proved. It binds nothing.'],
  ['not', 'not(Goal)', 'The same as \\+ Goal.'],
  ['once', 'once(Goal)', 'The first solution of Goal.'],
  ['ignore', 'ignore(Goal)', 'The first solution of Goal, or true if it has none.'],
  ['forall', 'forall(Each, Test)', 'Test holds for every solution of Each.'],
  ['findall', 'findall(Item, Goal, List)', 'List has an Item for each solution of Goal.'],
];

const callWith = (count: number): Builtin =>
  prologChoice(
    `call(${['Goal', ...'ABCDEFGHIJ'.slice(0, count)].join(', ')})`,
    count === 0 ? 'Runs Goal. A cut in it is local.' : 'Runs Goal with these arguments added.',
    (m, k, goal, ...extra) => m.call(k, goal, extra),
  );

export const CONTROL: readonly Builtin[] = [
  ...COMPILED.map(([name, form, help]) =>
    prologChoice(form, help, (m, k, ...args) => m.call(k, goalOf(name, args))),
  ),
  ...Array.from({ length: 11 }, (_, count) => callWith(count)),
  prologChoice('Module : Goal', 'Runs Goal, since there is one module.', (m, k, module, goal) =>
    m.call(k, typeof bound(module) === 'string' ? goal : module),
  ),
  prologChoice(
    'catch(Goal, Catcher, Recovery)',
    'Runs Goal. If it throws a term that unifies with Catcher, runs Recovery.',
    (m, k, goal, catcher, recovery) => m.catch(k, goal, catcher, recovery),
  ),
  prologChoice('throw(Ball)', 'Raises an exception, for catch/3.', (m, _, ball) =>
    m.raise(bound(ball)),
  ),
  prologChoice('repeat', 'Succeeds again each time that it is retried.', (m, k) =>
    m.each(k, Infinity, () => true),
  ),
  prologTest('dif(A, B)', 'A and B are different, and have to stay so.', (m, a, b) =>
    postDif(m, new Compound('dif', [a, b])),
  ),
  prologTest(
    'copy_term(Term, Copy, Goals)',
    'Copy is Term with new variables, and Goals has the difs that wait on them.',
    (m, term, copy, goals) =>
      m.unify(
        listOf([copy, goals]),
        renamed(listOf([term, listOf(pendingDifs(m, term))]), m.clock),
      ),
  ),
  prologChoice('$sum(Number, Goal, Sum)', '', (m, k, expression, goal, result) => {
    let sum: Numeric = 0;
    const add = (): void => void (sum = valueOf(new Compound('+', [sum, expression]), m.functions));
    m.push({ code: () => void (m.unify(result, sum) && m.proceed(k)), parent: k });
    m.call({ code: add, parent: k }, goal);
  }),
  prologChoice('halt', 'Leaves problo.', (m, k) => m.ask({ kind: 'halt', status: 0 }, k)),
  prologChoice('halt(Status)', 'Leaves problo with this exit status.', (m, k, status) =>
    m.ask({ kind: 'halt', status: Number(integer(status)) }, k),
  ),
  prologChoice('trace', 'Steps through what follows.', (m, k) =>
    m.ask({ kind: 'mode', mode: 'trace' }, k),
  ),
  prologChoice('notrace', 'Stops tracing.', (m, k) => m.ask({ kind: 'mode', mode: 'normal' }, k)),
];
