// Predicates that are declared with `:- table`.
import type { Code, Frame, Machine } from '../machine/machine.js';
import { Table, type Answer, type Tabling } from '../machine/tabling.js';
import { variantKey } from '../terms/summary.js';
import { Compound, renamed } from '../terms/term.js';
import type { Definition } from './definition.js';

export class AnswerTable extends Table<Answer> {
  readonly keys = new Set<string>();
}

type Tables = Tabling<Answer, AnswerTable>;

/** `tables` outlasts a query. One that an exception or Ctrl-C has left open is worked out again. */
export function tabledCode(definition: Definition, tables: Map<string, AnswerTable>): Code {
  return (m, k, ...args) => {
    const { tabling } = m as Machine & { readonly tabling: Tables };
    const goal = new Compound(definition.name, args);
    const key = variantKey(goal);
    const known = tables.get(key);
    if (known && (known.complete || tabling.open[known.place] === known))
      return tabling.consume(known, goal, k);
    const table = new AnswerTable(renamed(goal, m.clock));
    tables.set(key, table);
    const record = (): void => {
      const term = renamed(table.goal);
      if (table.keys.size < table.keys.add(variantKey(term)).size) tabling.add(table, { term });
    };
    const found: Frame = { code: record, parent: k };
    tabling.solve(
      table,
      k,
      () => m.pause({ code: definition.lookUp }, found, (table.goal as Compound).args),
      () => tabling.consume(table, goal, k),
    );
  };
}
