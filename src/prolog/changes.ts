// The built-ins that read and change the program, and its global values.
import { bound, natural, type Builtin } from '../builtins/builtin.js';
import type { Frame } from '../machine/machine.js';
import { PrologError, typeError } from '../terms/errors.js';
import {
  argumentsOf,
  Compound,
  CONS,
  deref,
  isCompound,
  NIL,
  renamed,
  Var,
  type Term,
} from '../terms/term.js';
import {
  arityOf,
  asStored,
  callable,
  goalOf,
  indicatorTerm,
  isCallable,
  nameOf,
  partsOf,
  unqualified,
  type PrologClause,
} from './clause.js';
import { prologChoice, prologTest } from './control.js';
import { permissionError } from './database.js';
import type { Definition } from './definition.js';
import type { PrologMachine } from './machine.js';

/** Unifies a clause, with new variables, with a head's arguments and a body. */
function matches(
  m: PrologMachine,
  clause: PrologClause,
  args: readonly Term[],
  body: Term,
): boolean {
  if (!clause.isFact)
    return m.unify(
      new Compound('', [...args, body]),
      renamed(new Compound('', [...clause.args, asStored(clause.body)]), m.clock),
    );
  for (let at = 0; at < args.length; at++) if (!m.unify(args[at], clause.args[at])) return false;
  return m.unify(body, 'true');
}

function clause(m: PrologMachine, k: Frame, term: Term, body: Term): void {
  const head = callable(term);
  const [name, arity] = [nameOf(head), arityOf(head)];
  if (isCompound(head, CONS, 2)) return;
  const found = m.database.resolve(name, arity);
  if ('form' in found)
    permissionError(
      'access',
      'private_procedure',
      indicatorTerm(name, arity),
      `${name}/${arity} is built in, and has no clauses`,
    );
  found.forEach(m, k, argumentsOf(head).slice(), (_, then, args, it) => {
    if (matches(m, it, args, body)) m.proceed(then);
  });
}

function retract(m: PrologMachine, k: Frame, term: Term): void {
  const [head, body] = partsOf(term);
  const [name, arity] = [nameOf(head), arityOf(head)];
  if (!m.database.find(name, arity) && !m.database.settings.isProtected(`${name}/${arity}`)) return;
  const definition = m.database.dynamic(name, arity);
  definition.forEach(m, k, argumentsOf(head).slice(), (_, then, args, it) => {
    if (!matches(m, it, args, body) || (m.woken !== null && !m.wake())) return;
    definition.remove(it);
    m.proceed(then);
  });
}

function retractAll(m: PrologMachine, term: Term): boolean {
  const head = callable(term);
  const definition = m.database.dynamic(nameOf(head), arityOf(head));
  const args = argumentsOf(head);
  for (const it of definition.candidates(args))
    if (!it.died && m.wouldSucceed(() => matches(m, it, args, new Var('_', m.clock))))
      definition.remove(it);
  return true;
}

const asserting =
  (inFront: boolean) =>
  (m: PrologMachine, term: Term): boolean => (m.database.add(renamed(term), null, inFront), true);

/** The name and arity in `name/2`, or in a grammar rule's `name//2`. */
function indicatorIn(term: Term): [name: string, arity: number] {
  const spec = bound(unqualified(term));
  const isGrammar = isCompound(spec, '//', 2);
  if (!isGrammar && !isCompound(spec, '/', 2)) typeError('predicate_indicator', spec);
  const [name, arity] = argumentsOf(spec).map((it) => bound(unqualified(it)));
  if (typeof name !== 'string') typeError('atom', name);
  return [name, Number(natural(arity)) + (isGrammar ? 2 : 0)];
}

/** A directive such as `:- dynamic a/1, b/2.`, which takes a list too. */
function declaration(form: string, help: string, declare: (it: Definition) => void): Builtin {
  return prologTest(form, help, (m, specs) => {
    const pending = [specs];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const spec = bound(next);
      if (isCompound(spec, ',', 2) || isCompound(spec, CONS, 2)) pending.push(...argumentsOf(spec));
      else if (isCompound(spec, 'as', 2)) pending.push(argumentsOf(spec)[0]);
      else if (
        form.startsWith('table') &&
        spec instanceof Compound &&
        !/^(\/\/?|:)$/.test(spec.name)
      )
        throw new PrologError(
          `moded tabling, as of ${spec.name}/${spec.arity}, is not supported: table takes name/arity`,
          new Compound('domain_error', ['predicate_indicator', spec]),
        );
      else if (spec !== NIL) declare(m.database.definition(...indicatorIn(spec)));
    }
    return true;
  });
}

function declareDiscontiguous(definition: Definition): void {
  definition.isDiscontiguous = true;
  if (definition.kind === 'unknown') definition.declare('static');
}

function currentPredicate(m: PrologMachine, k: Frame, spec: Term): void {
  const wanted = unqualified(spec);
  const [name = wanted, arity = wanted] = argumentsOf(wanted).map(unqualified);
  const fits = (it: Term, type: string): boolean => it instanceof Var || typeof it === type;
  const isSpec = isCompound(wanted, '/', 2) && fits(name, 'string') && fits(arity, 'number');
  if (!isSpec && !(wanted instanceof Var)) typeError('predicate_indicator', wanted);
  const all =
    typeof name === 'string' && typeof arity === 'number'
      ? [m.database.find(name, arity) ?? []].flat()
      : [...m.database.definitions()].filter((it) =>
          name instanceof Var ? it.name[0] !== '$' : it.name === name,
        );
  m.each(k, all.length, (at) => m.unify(wanted, indicatorTerm(all[at].name, all[at].arity)));
}

function propertiesOf(found: Builtin | Definition | undefined): Term[] {
  if (!found) return [];
  if ('form' in found) return ['defined', 'visible', 'static', 'built_in', 'system'];
  const count = new Compound('number_of_clauses', [found.size]);
  const origin = found.inLibrary ? [new Compound('imported_from', ['library'])] : [];
  return [
    'defined',
    'visible',
    'interpreted',
    found.kind,
    count,
    ...origin,
    ...(found.isTabled ? ['tabled'] : []),
  ];
}

function predicateProperty(m: PrologMachine, k: Frame, term: Term, property: Term): void {
  const { database } = m;
  const head = unqualified(term);
  const heads = isCallable(head)
    ? [head]
    : [...database.definitions()].map(({ name, arity }) =>
        goalOf(
          name,
          Array.from({ length: arity }, () => new Var('_', m.clock)),
        ),
      );
  const pairs = heads.flatMap((it) => {
    const [name, arity] = [nameOf(it), arityOf(it)];
    const all = propertiesOf(database.find(name, arity) ?? database.provided(name, arity));
    return all
      .filter((one) => m.wouldSucceed(() => m.unify(one, property)))
      .map((one) => [it, one]);
  });
  m.each(k, pairs.length, (at) => m.unify(head, pairs[at][0]) && m.unify(property, pairs[at][1]));
}

const keyIn = (key: Term): Term => (typeof bound(key) === 'object' ? typeError('atom', key) : key);

function globalValue(m: PrologMachine, key: Term): Term | null {
  const stored = m.database.globals.get(keyIn(key));
  return (
    m.globals.get(key)?.value ??
    (stored instanceof Compound ? renamed(stored, m.clock) : stored) ??
    null
  );
}

function getValue(m: PrologMachine, key: Term, value: Term): boolean {
  const found = globalValue(m, key);
  if (found !== null) return m.unify(value, found);
  throw new PrologError(
    `${key as string} has not been set`,
    new Compound('existence_error', ['variable', key]),
  );
}

export const CHANGES: readonly Builtin[] = [
  prologTest('assertz(Clause)', 'Adds a clause at the end of its predicate.', asserting(false)),
  prologTest('assert(Clause)', 'The same as assertz.', asserting(false)),
  prologTest('asserta(Clause)', 'Adds a clause at the start of its predicate.', asserting(true)),
  prologChoice('retract(Clause)', 'Removes a clause that unifies, and on retry the next.', retract),
  prologTest('retractall(Head)', 'Removes every clause whose head unifies.', retractAll),
  prologTest('abolish(Name/Arity)', 'Removes a predicate.', (m, spec) => {
    const definition = m.database.definition(...indicatorIn(spec));
    definition.clear();
    if (definition.kind === 'static') definition.declare('unknown');
    m.database.recompile();
    return true;
  }),
  prologChoice('clause(Head, Body)', 'The program has the clause Head :- Body.', clause),
  prologChoice(
    'current_predicate(Name/Arity)',
    'The program has this predicate.',
    currentPredicate,
  ),
  prologChoice(
    'predicate_property(Head, Property)',
    'Its predicate is dynamic, static, built_in, number_of_clauses(N) and so on.',
    predicateProperty,
  ),
  declaration('dynamic(Predicates)', 'These may change, and may have no clauses.', (it) =>
    it.declare('dynamic'),
  ),
  declaration(
    'discontiguous(Predicates)',
    'Their clauses need not stand together.',
    declareDiscontiguous,
  ),
  declaration(
    'multifile(Predicates)',
    'Their clauses may be in several files.',
    declareDiscontiguous,
  ),
  declaration(
    'table(Predicates)',
    'Their answers are remembered, so left recursion ends.',
    (it) => {
      it.isTabled = true;
      it.declare(it.kind === 'unknown' ? 'static' : it.kind);
    },
  ),
  prologTest('abolish_all_tables', 'Forgets the answers of tabled predicates.', (m) => {
    for (const [key, { complete }] of m.database.tables)
      if (complete) m.database.tables.delete(key);
    return true;
  }),
  prologTest(
    'nb_setval(Key, Value)',
    'Stores a copy of Value, which backtracking leaves.',
    (m, key, value) => {
      m.globals.delete(keyIn(key));
      m.database.globals.set(key, typeof value === 'object' ? renamed(value) : value);
      return true;
    },
  ),
  prologTest(
    'b_setval(Key, Value)',
    'Stores Value, until backtracking undoes that.',
    (m, key, value) => {
      if (!m.globals.has(keyIn(key))) m.globals.set(key, new Var('', -1));
      m.bind(m.globals.get(key)!, deref(value));
      return true;
    },
  ),
  prologTest('nb_getval(Key, Value)', 'Value is stored under Key.', getValue),
  prologTest('b_getval(Key, Value)', 'The same as nb_getval.', getValue),
  prologTest(
    'nb_current(Key, Value)',
    'Like nb_getval, but it fails if nothing is stored.',
    (m, key, value) => {
      const found = globalValue(m, key);
      return found !== null && m.unify(value, found);
    },
  ),
  prologTest('nb_delete(Key)', 'Removes what is stored under Key.', (m, key) => {
    m.globals.delete(keyIn(key));
    m.database.globals.delete(key);
    return true;
  }),
];
