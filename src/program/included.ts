// Lets a program's own predicates replace those of the library that it includes.
import { methodOfSchema, schemaOf, type Literal } from '../logic/method.js';
import type { TableStatement } from '../syntax/ast.js';
import { Compound } from '../terms/term.js';
import type { Declaration } from './program.js';

const isLibrary = (it: Declaration): it is TableStatement => it.kind === 'table' && !!it.library;

const predicatesIn = (literals: readonly Literal[]): string[] =>
  literals.flatMap(({ term, guard }) =>
    !guard && term instanceof Compound ? [`${term.name}/${term.arity}`] : [],
  );

const onSide = ({ methods }: TableStatement, side: 'head' | 'body'): string[] =>
  methods.flatMap(({ schema }) => predicatesIn(schema?.[side] ?? []));

/** The table with some predicates renamed, as `select` to `'lists:select'`. */
function qualified(table: TableStatement, replaced: ReadonlySet<string>): TableStatement {
  const rename = (literal: Literal): Literal => {
    if (!replaced.has(predicatesIn([literal])[0])) return literal;
    const { name, args } = literal.term as Compound;
    return { ...literal, term: new Compound(`${table.library}:${name}`, args) };
  };
  const methods = table.methods.map((method) => {
    const { variables, head, body } = schemaOf(method);
    const schema = { variables, head: head.map(rename), body: body.map(rename) };
    return methodOfSchema(method.weight, schema);
  });
  const isReplaced = replaced.has(onSide(table, 'head')[0]);
  return { ...table, methods, name: isReplaced ? `${table.library}:${table.name}` : table.name };
}

/** `declared`, less what the program defines itself. What the library still calls stays, under another name. */
export function withOwnPredicates(
  declared: readonly Declaration[],
  typed: readonly Declaration[],
): readonly Declaration[] {
  const library = declared.filter(isLibrary);
  if (library.length === 0) return declared;
  const headOf = (table: TableStatement): string => onSide(table, 'head')[0];
  const offered = new Set(library.map(headOf));
  const replaced = new Set(
    declared
      .concat(typed)
      .flatMap((it) => (it.kind === 'table' && !it.library ? onSide(it, 'head') : []))
      .filter((it) => offered.has(it)),
  );
  if (replaced.size === 0) return declared;
  const needed = new Set([...offered].filter((it) => !replaced.has(it)));
  for (const predicate of needed)
    for (const table of library.filter((it) => headOf(it) === predicate))
      for (const called of onSide(table, 'body')) needed.add(called);
  return declared.flatMap((it): Declaration[] =>
    !isLibrary(it) ? [it] : needed.has(headOf(it)) ? [qualified(it, replaced)] : [],
  );
}
