// Resolves the questions that need the search with variables, or that name nodes by a pattern.
import { predicateName } from '../first-order/atoms.js';
import { Trail } from '../terms/trail.js';
import { PrologError } from '../terms/errors.js';
import { spellName } from '../terms/atom.js';
import { holds } from '../terms/guard.js';
import { Braces } from '../logic/braces.js';
import { methodsOf, schemaOf, type Table } from '../logic/method.js';
import { showAtom, termOfAtom } from '../terms/write.js';
import { Compound, isCompound, type Term } from '../terms/term.js';
import { NodeTable } from '../network/encode.js';
import type { Network } from '../network/network.js';
import { isPrologs, LISTS } from '../program/orphans.js';
import type { Subject } from '../proof/json.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { habitOf, inBraces, notAVariable } from '../syntax/explain.js';
import { looksLikeVariable } from '../syntax/marking.js';
import { leavesOf, openGoalOf, termOfQuestion, variablesIn } from '../syntax/open-goal.js';
import { partsOf } from '../syntax/question.js';
import { didYouMean, nearest } from '../syntax/suggest.js';
import { oneOf } from '../text/words.js';
import { atomNames, commandHint, networkNames, type Reserved } from './names.js';
import type { OpenGoalQuery, Scope } from './query.js';

const predicates = new WeakMap<readonly Table[], Set<string>>();

/** The predicates that some head has, each as `name/arity`. */
export function predicatesOf(tables: readonly Table[]): ReadonlySet<string> {
  if (!predicates.has(tables)) {
    const heads = tables.flatMap((table) =>
      methodsOf(table, table instanceof NodeTable ? 1 : table.size).flatMap(
        (it) => schemaOf(it).head,
      ),
    );
    predicates.set(tables, new Set(heads.map(({ term }) => predicateName(term))));
  }
  return predicates.get(tables)!;
}

/** A hint if no head has the atom's predicate, such as "did you mean parent/2?". */
function hintOn(term: Term, tables: readonly Table[]): string | undefined {
  const known = predicatesOf(tables);
  const own = predicateName(term);
  if (known.has(own)) return undefined;
  const [subject, value] = isCompound(term, '=', 2) ? (term as Compound).args : [];
  if (typeof subject === 'string' && looksLikeVariable(subject))
    return notAVariable(subject, showAtom(value));
  const bare = (name: string): string => name.replace(/\/\d+=?$/, '');
  const near = nearest(bare(own), [...known].map(bare));
  const others = [...known]
    .filter((it) => near.includes(bare(it)))
    .map((it) => it.replace('=', '=…'));
  const list = LISTS.includes(own)
    ? '; :- include(lists). has it'
    : isPrologs(term)
      ? `; ${inBraces(bare(own))}`
      : '';
  return `no method has ${own.replace('=', '=…')} in its head${others.length > 0 ? ` (did you mean ${oneOf(others.slice(0, 3))}?)` : list}`;
}

/**
 * Refuses a compound that the program lacks and that looks like a mistyped command, such as
 * `consutl(x)`.
 */
export function refuseMistypedCommand(
  question: Question,
  tables: readonly Table[],
  reserved: Reserved,
): void {
  if (question.kind !== 'atom' || !(question.name.term instanceof Compound)) return;
  const { name } = question.name.term;
  const own = [...predicatesOf(tables)].map((it) => it.replace(/\/\d+=?$/, ''));
  if (own.includes(name)) return;
  const habit = habitOf(name);
  if (habit) refuse(habit, question);
  const mistyped = nearest(name, [...own, ...reserved]).every((it) => reserved.includes(it));
  const hint =
    mistyped &&
    !isPrologs(question.name.term) &&
    !LISTS.includes(predicateName(question.name.term)) &&
    commandHint(name, reserved);
  if (hint) refuse(`there is no command or predicate ${spellName(name)}.${hint}`, question);
}

/** The query for a goal with variables or guards, or on reusable tables; null for any other. */
export function resolveOpen(
  question: Question,
  { program, reserved }: Scope,
  best = false,
): OpenGoalQuery | null {
  if (question.kind === 'given') return null;
  const leaves = leavesOf(question);
  const atoms = leaves.filter((it) => it.kind === 'atom');
  const variables = variablesIn(question);
  const guardsOnly = atoms.length === 0;
  let [tables, subject]: [readonly Table[], Subject] = [[], 'program'];
  if (!guardsOnly) {
    if (!program) return null;
    const { network, rules } = program;
    const ruled = (atom: (typeof atoms)[number]): boolean =>
      predicatesOf(rules).has(predicateName(termOfQuestion(atom)));
    if (network && (rules.length === 0 || !atoms.every(ruled))) return null;
    [tables, subject] = network ? [rules, 'rules'] : [program.tables, 'program'];
    if (
      !network &&
      !program.firstOrder &&
      !best &&
      variables.length === 0 &&
      atoms.length === leaves.length
    )
      return null;
    refuseMistypedCommand(question, tables, reserved);
  }
  const termOf = (part: (typeof atoms)[number]): Term => {
    if (part.name.term || part.value?.term) return termOfQuestion(part);
    return termOfAtom(
      atomNames(tables).atom(part.name, part.value, question.kind === 'atom', reserved),
    );
  };
  const hint = atoms.map((atom) => hintOn(termOf(atom), tables)).find(Boolean);
  const hasBraces = leaves.some((it) => it.kind === 'guard' && it.test instanceof Braces);
  const goal = openGoalOf(question, termOf);
  return {
    kind: 'open goal',
    goal,
    variables,
    tables,
    subject,
    best,
    guardsOnly,
    seenByBraces:
      guardsOnly && hasBraces ? (program?.network ? program.rules : program?.tables) : undefined,
    hint,
    at: question,
  };
}

/** The nodes that some patterns match, such as `rain(T)`, under the guards beside them. */
export function nodesMatching(network: Network, question: Question): number[] {
  const parts = partsOf(question);
  const guards = parts.flatMap((part) => (part.kind === 'guard' ? [part.test] : []));
  const trail = new Trail();
  const matches = (pattern: Term, term: Term): boolean => {
    try {
      return trail.wouldSucceed(
        () => trail.unify(pattern, term) && guards.every((guard) => holds(guard) !== false),
      );
    } catch (error) {
      if (error instanceof PrologError) return false;
      throw error;
    }
  };
  const found = parts.flatMap((part) => {
    if (part.kind === 'guard' && part.test instanceof Braces)
      refuse('braces cannot pick nodes: write a guard without them, as in rain(T), T < 3', part);
    if (part.kind === 'guard') return [];
    if (part.kind !== 'atom' || part.value)
      refuse(
        'with a variable, ask for whole nodes, as in rain(T): it gives the distribution of each that matches',
        part,
      );
    const pattern = part.name.term ?? part.name.text;
    const ids = [...network.nodes.keys()].filter((id) =>
      matches(pattern, network.nodes[id].term ?? network.nodes[id].name),
    );
    if (
      ids.length === 0 &&
      part.name.term instanceof Compound &&
      networkNames(network).valuesOf(part.name.term.name).length > 0
    )
      networkNames(network).meaning(part.name, null, []);
    const names = (): string[] => network.nodes.map(({ name }) => name);
    return ids.length > 0
      ? ids
      : refuse(
          `no node matches ${part.name.text}.${didYouMean(part.name.text, names(), true)}`,
          part,
        );
  });
  return [...new Set(found)];
}
