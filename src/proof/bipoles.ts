// Methods, tables and goals as formulas of linear logic.
import { showName, type Atom } from '../terms/atom.js';
import { itemsOf } from '../logic/bag.js';
import { isAtom, optionsOf, type Formula, type Goal } from '../logic/goal.js';
import { methodsOf, showLiteral, type Method, type Table } from '../logic/method.js';
import { methodOf, type Expansion } from '../logic/rules.js';

type Connective = '⊗' | '⅋' | '&' | '⊕';

/** A formula of MALL. Those from one `Language` are equal only if they are the same object. */
export type Mall = { readonly id: number } & (
  | { readonly op: 'atom' | 'dual'; readonly atom: Atom }
  /** A reusable table, which stands for any number of copies of its instances. */
  | { readonly op: '?'; readonly of: Mall }
  | { readonly op: Connective; readonly left: Mall; readonly right: Mall }
);

/**
 * Makes and interns the formulas that methods, tables and goals stand for. It is unrelated to a
 * program's `Language`.
 */
export class Language {
  private readonly made = new Map<string, Mall>();
  private readonly tables = new Map<Table, Mall>();
  /** Short names for tables, and for what is left of one after some methods are passed over. */
  readonly names = new Map<Mall, string>();

  literal(op: 'atom' | 'dual', atom: Atom): Mall {
    return this.intern(`${op} ${atom}`, (id) => ({ id, op, atom }));
  }

  /** The parts joined by a connective, nested to the right. */
  join(op: Connective, parts: readonly Mall[]): Mall {
    return parts.reduceRight((right, left) =>
      this.intern(`${left.id}${op}${right.id}`, (id) => ({ id, op, left, right })),
    );
  }

  head({ head }: Method): Mall {
    return this.join(
      '⊗',
      itemsOf(head).map((atom) => this.literal('dual', atom)),
    );
  }

  /** `(h₁⊥ ⊗ … ⊗ hₙ⊥) ⊗ (b₁ ⅋ … ⅋ bₘ)`; with no body, the head alone. */
  bipole(method: Method): Mall {
    const head = this.head(method);
    return method.body.length > 0 ? this.join('⊗', [head, this.par(method.body)]) : head;
  }

  /** `instances` gives, for a table with variables or a reusable one, the instances that were used. */
  constructor(private readonly instances: ReadonlyMap<Table, readonly Method[]> = new Map()) {}

  /** The formulas of a sequent's tables. A reusable table that is never used is left out. */
  context(tables: readonly Table[]): Mall[] {
    return tables.flatMap((table) =>
      !table.reusable
        ? [this.table(table)]
        : this.instances.has(table)
          ? [this.reusable(table)]
          : [],
    );
  }

  reusable(table: Table): Mall {
    const of = this.table(table);
    const formula = this.intern(`?${of.id}`, (id) => ({ id, op: '?', of }));
    this.names.set(formula, `?⟦${showName(table.name)}⟧`);
    return formula;
  }

  /** The place of a move's bipole in its table's formula. */
  placeOf(move: Expansion): number {
    const bipole = this.bipole(methodOf(move));
    return (
      this.instances.get(move.table)?.findIndex((it) => this.bipole(it) === bipole) ?? move.index
    );
  }

  /** The ⊕ of a table's bipoles. */
  table(table: Table): Mall {
    const known = this.tables.get(table);
    if (known) return known;
    const formula = this.join('⊕', this.bipolesOf(table));
    this.tables.set(table, formula);
    for (let [rest, at] = [formula, 1]; rest.op === '⊕'; [rest, at] = [rest.right, at + 1]) {
      this.names.set(rest, `⟦${showName(table.name)}${at > 1 ? `:${at}…` : ''}⟧`);
    }
    return formula;
  }

  formula(formula: Formula): Mall {
    if (isAtom(formula)) return this.literal('atom', formula);
    return this.join(
      '&',
      optionsOf(formula).map((option) => this.par(option)),
    );
  }

  par(goal: Goal): Mall {
    return this.join('⅋', this.each(goal));
  }

  each(goal: Goal): Mall[] {
    return itemsOf(goal).map((formula) => this.formula(formula));
  }

  private bipolesOf(table: Table): Mall[] {
    return (this.instances.get(table) ?? methodsOf(table)).map((method) => this.bipole(method));
  }

  private intern(key: string, make: (id: number) => Mall): Mall {
    if (!this.made.has(key)) this.made.set(key, make(this.made.size));
    return this.made.get(key)!;
  }
}

export function showMall(formula: Mall): string {
  if (formula.op === '?') return `?(${showMall(formula.of)})`;
  if (!('left' in formula)) return formula.op === 'dual' ? `${formula.atom}⊥` : formula.atom;
  const parts: Mall[] = [];
  let rest: Mall = formula;
  for (; 'left' in rest && rest.op === formula.op; rest = rest.right) parts.push(rest.left);
  return [...parts, rest]
    .map((part) => ('left' in part ? `(${showMall(part)})` : showMall(part)))
    .join(` ${formula.op} `);
}

/** A table's formula, a bipole to a line. */
export function bipoleLines(table: Table, most = table.size): string[] {
  const language = new Language();
  const lines = methodsOf(table, most).map((method, at) => {
    const bipole = language.bipole(method);
    const text = table.size > 1 && 'left' in bipole ? `(${showMall(bipole)})` : showMall(bipole);
    const { variables = [], body = [] } = method.schema ?? {};
    const guards = body.filter(({ guard }) => guard).map((it) => showLiteral(it));
    const general =
      variables.length > 0 ? `∃${variables.map(({ name }) => name).join(', ')}. ` : '';
    return `  ${at === 0 ? ' ' : '⊕'} ${general}${text}${guards.length > 0 ? `  where ${guards.join(', ')}` : ''}`;
  });
  const rest = table.size > most ? [`  ⊕ … ${table.size - most} more`] : [];
  return [`${table.reusable ? '?' : ''}⟦${showName(table.name)}⟧ =`, ...lines, ...rest];
}
