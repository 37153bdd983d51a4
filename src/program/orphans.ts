// Finds the body atoms that nothing can consume.
import { predicateName } from '../first-order/atoms.js';
import { methodsOf, schemaOf, type Method, type Table } from '../logic/method.js';
import type { Task } from '../util/task.js';
import { showAtom, termOfAtom } from '../terms/write.js';
import { isGround } from '../terms/summary.js';
import { Compound, isCompound, type Term } from '../terms/term.js';
import { NodeTable } from '../network/encode.js';
import { libraryEntries } from '../prolog/library.js';
import { PROLOG } from '../prolog/table.js';
import { inBraces } from '../syntax/explain.js';
import { diagnostic, type Diagnostic } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { nearest } from '../syntax/suggest.js';
import { oneOf } from '../text/words.js';
import type { Declaration, Program } from './program.js';

/** What the bundled `lists` has. */
export const LISTS = [
  'member/2',
  'append/3',
  'length/2',
  'select/3',
  'reverse/2',
  'permutation/2',
  'nth1/3',
  'last/2',
  'sum_list/2',
  'numlist/3',
];

/** Whether a compound is a call of one of Prolog's built-ins or libraries. */
export function isPrologs(term: Term): boolean {
  if (!(term instanceof Compound) || isCompound(term, '=', 2)) return false;
  const indicator = `${term.name}/${term.arity}`;
  return PROLOG.builtins.has(indicator) || libraryEntries().has(indicator);
}

/**
 * The atoms in heads. A compound, or an atom whose value may be a variable, is listed as its
 * predicate, such as `path/2`. Compounds are also spelled in full only on request, since that is
 * slow.
 */
function* headsOf(tables: readonly Table[], spellCompounds: boolean): Task<Set<string>> {
  const heads = new Set<string>();
  const isCompounds = ({ schema }: Method): boolean =>
    !!schema?.head.every(({ term }) => term instanceof Compound && !isCompound(term, '=', 2));
  for (const [at, table] of tables.entries()) {
    if (table instanceof NodeTable) for (const atom of table.variable.atoms) heads.add(atom);
    for (const method of methodsOf(table, table instanceof NodeTable ? 1 : table.size)) {
      if (method.schema) for (const { term } of method.schema.head) heads.add(predicateName(term));
      if (spellCompounds || !isCompounds(method))
        for (const { item } of method.head) heads.add(item);
    }
    if (at % 4096 === 0) yield;
  }
  return heads;
}

/** Warns of each atom in these declarations' bodies that no head of the program can consume. */
export function* warnOfOrphans(
  { tables, rules, network }: Program,
  fresh: readonly Declaration[],
  warnings: Diagnostic[],
): Task<void> {
  if (network && rules.length === 0) return;
  const heads = yield* headsOf([...tables, ...rules], false);
  let candidates: string[] | undefined;
  let predicates: Set<string> | undefined;
  const hasPredicate = (term: Term): boolean =>
    heads.has(predicateName(term)) ||
    (predicates ??= new Set([...heads].map((it) => predicateName(termOfAtom(it))))).has(
      predicateName(term),
    );
  const reported = new Set<string>();
  for (const table of fresh) {
    for (const method of table.kind === 'table' ? table.methods : []) {
      if (!method.schema && method.body.every(({ item }) => heads.has(item))) continue;
      for (const { term, guard } of schemaOf(method).body) {
        if (guard || warnings.length > LIMITS.diagnostics) continue;
        const plain =
          !(term instanceof Compound) ||
          (isCompound(term, '=', 2) && isGround(term) && typeof term.args[0] === 'string');
        const name = plain ? showAtom(term) : predicateName(term);
        if (
          heads.has(name) ||
          (plain ? heads.has(predicateName(term)) : hasPredicate(term)) ||
          reported.has(name)
        )
          continue;
        reported.add(name);
        const word = /^[^(=/]*/.exec(name)![0];
        const { source } = table;
        const offset = source.text.indexOf(word, source.text.indexOf(':-', table.offset));
        candidates ??= [...(yield* headsOf([...tables, ...rules], true))];
        const near = nearest(
          name,
          candidates.filter((it) => !it.endsWith('/0') && (plain || !it.includes('('))),
        );
        const hint =
          name === 'true'
            ? ' An empty body is left out.'
            : LISTS.includes(name)
              ? ' :- include(lists). has it.'
              : near.length > 0
                ? ` Did you mean ${oneOf(near)}?`
                : isPrologs(term)
                  ? ` ${inBraces(word)}.`
                  : '';
        warnings.push(
          diagnostic(
            'warning',
            `no head can consume ${name}, so this method is in no derivation.${hint}`,
            offset < 0 ? table : { source, offset },
          ),
        );
      }
    }
  }
}
