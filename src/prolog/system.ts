// The built-ins for operators, flags, loading and time.
import { bound, integer, itemsIn, type Builtin } from '../builtins/builtin.js';
import { anyText, sinkOf } from '../builtins/text-terms.js';
import type { Frame } from '../machine/machine.js';
import type { PrologDialect } from '../syntax/prolog.js';
import { domainError, PrologError, typeError } from '../terms/errors.js';
import type { Operator, OperatorType } from '../terms/operators.js';
import {
  argumentsOf,
  Compound,
  CONS,
  deref,
  Float,
  isCompound,
  isNumber,
  listOf,
  NIL,
  renamed,
  Var,
  type Term,
} from '../terms/term.js';
import { Random } from '../util/random.js';
import { unqualified } from './clause.js';
import { prologChoice, prologTest } from './control.js';
import { permissionError } from './database.js';
import type { PrologMachine } from './machine.js';
import { checkLibrary } from './unsupported.js';

const TYPES: readonly Term[] = ['xfx', 'xfy', 'yfx', 'fy', 'fx', 'xf', 'yf'];

const atom = (term: Term): string => {
  const value = bound(unqualified(term));
  return typeof value === 'string' ? value : typeError('atom', value);
};

function op(m: PrologMachine, priority: Term, type: Term, names: Term): boolean {
  const level = integer(priority);
  if (level < 0 || level > 1200)
    domainError('operator_priority', level, 'a priority is from 0 to 1200');
  if (!TYPES.includes(atom(type)))
    domainError('operator_specifier', type, `the type is one of ${(TYPES as string[]).join(', ')}`);
  if (isNumber(names)) typeError('list', names);
  for (const name of (isCompound(names, CONS, 2) ? itemsIn(names) : [names]).map(atom)) {
    if (
      name === ',' ||
      (name === '|' && ((level < 1001 && level > 0) || (type as string).length < 3))
    )
      permissionError(
        name === ',' ? 'modify' : 'create',
        'operator',
        name,
        `${name} cannot be made that operator`,
      );
    if (name !== NIL) m.io.dialect.operators.define(Number(level), type as OperatorType, name);
  }
  return true;
}

function currentOp(m: PrologMachine, k: Frame, priority: Term, type: Term, name: Term): void {
  if (
    !(priority instanceof Var) &&
    !(typeof priority === 'number' && priority >= 0 && priority <= 1200)
  )
    domainError('operator_priority', priority);
  if (!(type instanceof Var) && !TYPES.includes(atom(type)))
    domainError('operator_specifier', type);
  if (!(name instanceof Var)) atom(name);
  const { prefix, infix, postfix } = m.io.dialect.operators;
  const side = (it: Operator, most: number): string => (most === it.priority ? 'y' : 'x');
  const wanted = new Compound('op', [priority, type, name]);
  const all = [prefix, infix, postfix].flatMap((table) =>
    [...table].map(([text, it]) => {
      const spelled = `${table === prefix ? '' : side(it, it.left)}f${table === postfix ? '' : side(it, it.right)}`;
      return new Compound('op', [it.priority, spelled, text]);
    }),
  );
  const found = all.filter((it) => m.wouldSucceed(() => m.unify(it, wanted)));
  m.each(k, found.length, (at) => m.unify(found[at], wanted));
}

const FIXED_FLAGS: readonly (readonly [string, Term])[] = [
  ['bounded', 'false'],
  ['max_integer', 2n ** 63n - 1n],
  ['min_integer', -(2n ** 63n)],
  ['integer_rounding_function', 'toward_zero'],
  ['max_arity', 'unbounded'],
  ['dialect', 'problo'],
  ['argv', NIL],
];

/** The flags that have an effect. The first value is the default. */
const CHOICES: Readonly<Record<string, readonly Term[]>> = {
  double_quotes: ['string', 'codes', 'chars', 'atom'],
  unknown: ['error', 'fail', 'warning'],
  occurs_check: ['false', 'true'],
};

function setFlag(m: PrologMachine, flag: Term, value: Term): boolean {
  const name = atom(flag);
  if (FIXED_FLAGS.some(([fixed]) => fixed === name))
    permissionError('modify', 'flag', name, `the flag ${name} is fixed`);
  if (Object.hasOwn(CHOICES, name) && !CHOICES[name].includes(bound(value)))
    domainError(name, value, `${name} is one of ${(CHOICES[name] as string[]).join(', ')}`);
  m.database.flags.set(name, renamed(bound(value)));
  if (name === 'double_quotes') m.io.dialect.doubleQuotes = value as PrologDialect['doubleQuotes'];
  if (name === 'occurs_check') m.database.recompile();
  return true;
}

function currentFlag(m: PrologMachine, k: Frame, flag: Term, value: Term): void {
  const defaults = Object.entries(CHOICES).map(([name, [first]]) => [name, first] as const);
  const flags = [...new Map([...FIXED_FLAGS, ...defaults, ...m.database.flags])];
  const found = flag instanceof Var ? flags : flags.filter(([name]) => name === atom(flag));
  m.each(k, found.length, (at) => m.unify(flag, found[at][0]) && m.unify(value, found[at][1]));
}

/** A file's name, which may be written as `folder/name`. */
function pathOf(term: Term): string {
  const spec = bound(term);
  return isCompound(spec, '/', 2)
    ? argumentsOf(spec).map(pathOf).join('/')
    : anyText(spec, 'source_sink');
}

function load(m: PrologMachine, k: Frame, files: Term, once: boolean): void {
  const spec = bound(files);
  if (isCompound(spec, CONS, 2)) {
    const [first, rest] = argumentsOf(spec);
    load(m, { code: () => load(m, k, rest, once), parent: k }, first, once);
  } else if (spec === NIL) m.proceed(k);
  else if (!isCompound(spec, 'library', 1)) m.ask({ kind: 'consult', file: pathOf(spec), once }, k);
  else {
    checkLibrary(pathOf(argumentsOf(spec)[0]));
    m.proceed(k);
  }
}

function statistics(m: PrologMachine, key: Term, value: Term): boolean {
  const [wall, cpu] = m.io.clock();
  const name = atom(key);
  if (name === 'cputime' || name === 'process_cputime') return m.unify(value, new Float(cpu));
  if (name === 'inferences') return m.unify(value, m.steps + m.undone);
  const seconds = {
    runtime: cpu,
    system_time: 0,
    walltime: wall - performance.timeOrigin / 1000,
    real_time: wall / 1000,
  }[name];
  if (typeof seconds !== 'number')
    throw new PrologError(
      'the keys are cputime, inferences, runtime, walltime and real_time',
      new Compound('domain_error', ['statistics_key', key]),
    );
  const [now, earlier] = [Math.floor(1000 * seconds), m.database.globals.get(`$${name}`) ?? 0];
  m.database.globals.set(`$${name}`, now);
  return m.unify(value, listOf([now, now - Number(earlier)]));
}

export const SYSTEM: readonly Builtin[] = [
  prologTest('op(Priority, Type, Names)', 'Declares operators. Priority 0 removes them.', op),
  prologChoice('current_op(Priority, Type, Name)', 'Name is such an operator.', currentOp),
  prologTest(
    'set_prolog_flag(Flag, Value)',
    'Sets double_quotes, unknown or occurs_check.',
    setFlag,
  ),
  prologChoice('current_prolog_flag(Flag, Value)', 'The flag has this value.', currentFlag),
  prologChoice('consult(File)', 'Adds a file, or a list of them, to the program.', (m, k, files) =>
    load(m, k, files, false),
  ),
  prologChoice('[|](File, Files)', '', (m, k, ...parts) =>
    load(m, k, new Compound(CONS, parts), false),
  ),
  prologChoice('ensure_loaded(File)', 'Consults a file, unless it is loaded.', (m, k, files) =>
    load(m, k, files, true),
  ),
  prologChoice(
    'use_module(File)',
    'The same as ensure_loaded. A library needs no loading.',
    (m, k, files) => load(m, k, files, true),
  ),
  prologChoice('initialization(Goal)', 'Runs Goal once the file is loaded.', (m, k, goal) =>
    m.ask({ kind: 'initialization', goal: renamed(goal) }, k),
  ),
  prologTest('get_time(Seconds)', 'The seconds since 1970.', (m, now) =>
    m.unify(now, new Float(m.io.clock()[0])),
  ),
  prologTest(
    'statistics(Key, Value)',
    'Reads cputime, inferences, runtime or walltime.',
    statistics,
  ),
  prologTest(
    'set_random(seed(N))',
    'Makes the random numbers that follow repeatable.',
    (m, option) => {
      if (!isCompound(bound(option), 'seed', 1)) domainError('random_option', option);
      const seed = deref(argumentsOf(option)[0]);
      m.io.generator = new Random(
        seed === 'random' ? m.io.generator.bits() : Number(BigInt(integer(seed)) % 2n ** 53n),
      );
      return true;
    },
  ),
  prologChoice('$tell(Kind, Text)', '', (m, k, kind, text) =>
    m.ask({ kind: kind === 'time' ? 'time' : 'warning', text: anyText(text) }, k),
  ),
  prologTest('$capture(Sink)', '', (m, sink) => (sinkOf(m, sink), m.io.startCapture(), true)),
  prologTest('$captured(Sink)', '', (m, sink) => sinkOf(m, sink)(m.io.endCapture())),
];
