// Reads stored derivations back, for the checker to judge.
import { bagOf, sameBag } from '../logic/bag.js';
import { check, type Derivation, type JudgeBraces } from '../logic/derivation.js';
import { goalKey, isAtom, soleFormula, withOf, type Formula, type Goal } from '../logic/goal.js';
import { flawOf } from '../logic/instance.js';
import { methodsOf, WrittenTable, type Method, type Table } from '../logic/method.js';
import { methodOf, writtenOf, type Move } from '../logic/rules.js';
import { Refusal } from '../syntax/diagnostic.js';
import { PLO, type Dialect } from '../syntax/dialect.js';
import { prologDialect } from '../syntax/prolog.js';
import { TermReader, Unexpected } from '../syntax/term-reader.js';
import { Operators } from '../terms/operators.js';
import type { Task } from '../util/task.js';
import { NIL, Var, type Term } from '../terms/term.js';
import { agree, readWeight, type Weight } from '../logic/weight.js';
import { FORMAT, tableIds, VERSION, type StoredChange, type Subject } from './json.js';

/** The file is not a stored derivation at all, as opposed to a wrong one. */
export class Malformed extends Error {}

type Rechecked =
  | {
      readonly valid: true;
      readonly goal: Goal;
      readonly weight: Weight;
      readonly steps: number;
      readonly open: number;
    }
  /** Steps count from 1, in the order of the file. */
  | { readonly valid: false; readonly step: number; readonly condition: string };

type Fields = Readonly<Record<string, unknown>>;

const DEEPEST_FORMULA = 200;

/** Bindings are stored without operators, and are as deep as the search made them. */
const STORED: Dialect = {
  ...PLO,
  operators: Operators.of(),
  nesting: undefined,
  symbolsAreNames: true,
};

function malformed(what: string): never {
  throw new Malformed(what);
}

function fieldsOf(value: unknown, what: string): Fields {
  return typeof value === 'object' && value !== null
    ? (value as Fields)
    : malformed(`${what} is not an object`);
}

function listOf(value: unknown, what: string): readonly unknown[] {
  return Array.isArray(value) ? value : malformed(`${what} is not a list`);
}

function textsOf(value: unknown, what: string): string[] {
  return listOf(value, what).map((it) =>
    typeof it === 'string' ? it : malformed(`${what} holds more than names`),
  );
}

function weightOf(value: unknown, what: string): Weight {
  const numeral = typeof value === 'number' || typeof value === 'string';
  return (numeral && readWeight(String(value))) || malformed(`${what} is not a weight`);
}

function formulaOf(value: unknown, what: string, depth = 0): Formula {
  if (typeof value === 'string') return value;
  const options = listOf(fieldsOf(value, what).with, what);
  if (options.length < 2 || depth > DEEPEST_FORMULA) malformed(`${what} is not a formula`);
  return soleFormula(withOf(options.map((option) => goalOf(option, what, depth + 1))))!;
}

function goalOf(value: unknown, what: string, depth = 0): Goal {
  return bagOf(listOf(value, what).map((item) => formulaOf(item, what, depth)));
}

function changeOf(value: unknown): StoredChange {
  const fields = fieldsOf(value, 'a change');
  const [node] = textsOf([fields.node], "a change's node");
  if ('do' in fields) return { node, do: textsOf([fields.do], "a change's value")[0] };
  const likely = listOf(fields.likely, "a change's likelihoods");
  return { node, likely: likely.map((it) => (typeof it === 'number' ? it : NaN)) };
}

/** Rechecks each derivation of a parsed file, with the rules alone. It stops at the first bad one. */
export function* recheck(
  file: unknown,
  tablesOf: (subject: Subject, changes: readonly StoredChange[]) => readonly Table[],
  judgeFor: (tables: readonly Table[]) => JudgeBraces,
): Task<Rechecked[]> {
  const { format, version, subject, changes = [], derivations } = fieldsOf(file, 'the file');
  if (format !== FORMAT) malformed('this is not a derivation that problo exported');
  if (version !== 1 && version !== 2 && version !== VERSION)
    malformed(
      `it has format version ${JSON.stringify(version)}, and this problo reads versions 1 to ${VERSION}`,
    );
  if (subject !== 'program' && subject !== 'graph' && subject !== 'rules')
    malformed('its subject is neither program, graph nor rules');
  const tables = tablesOf(subject, listOf(changes, 'changes').map(changeOf));
  const reader = new Reader(tables, version === 3 ? prologDialect() : STORED, judgeFor(tables));
  const verdicts: Rechecked[] = [];
  for (const derivation of listOf(derivations, 'derivations')) {
    verdicts.push(yield* reader.judge(listOf(fieldsOf(derivation, 'a derivation').steps, 'steps')));
    if (!verdicts[verdicts.length - 1].valid) break;
  }
  return verdicts.length > 0 ? verdicts : malformed('it holds no derivation');
}

const methodKey = ({ head, body }: Method): string => `${goalKey(head)}:-${goalKey(body)}`;

class Reader {
  private readonly tables: Map<string, Table>;
  private readonly methods = new Map<Table, Map<string, number[]>>();

  /** These are in every sequent, so no step lists them. */
  private readonly reusable: readonly Table[];
  private readonly variables = new Map<string, Var>();

  constructor(
    private readonly program: readonly Table[],
    private readonly dialect: Dialect,
    private readonly judgeBraces: JudgeBraces,
  ) {
    this.reusable = program.filter(({ reusable }) => reusable);
    this.tables = new Map([...tableIds(program)].map(([table, id]) => [id, table]));
  }

  *judge(stored: readonly unknown[]): Task<Rechecked> {
    const steps = new Array<Derivation>(stored.length);
    const used = new Set<number>();
    for (let place = stored.length - 1; place >= 0; place--) {
      const what = `step ${place + 1}`;
      const fields = fieldsOf(stored[place], what);
      const premises = listOf(fields.premises, `the premises of ${what}`).map((at) => {
        const fresh =
          typeof at === 'number' && at > place && at in steps && used.size < used.add(at).size;
        return fresh ? steps[at] : malformed(`the premises of ${what} do not make a tree`);
      });
      const tables = textsOf(fields.tables, `the tables of ${what}`).map((id) => this.table(id));
      const sequent = {
        tables: tables.concat(this.reusable),
        goal: goalOf(fields.goal, `the goal of ${what}`),
      };
      const weight = weightOf(fields.weight, `the weight of ${what}`);
      steps[place] = { sequent, weight, move: this.move(fields, what), premises };
      yield;
    }
    if (used.size !== steps.length - 1) malformed('its steps do not make one tree');
    const { sequent, weight } = steps[0];
    if (!sameBag(bagOf(sequent.tables), bagOf(this.program))) {
      return { valid: false, step: 1, condition: "its tables are not the loaded program's" };
    }
    const verdict = yield* check(steps[0], this.judgeBraces);
    if (verdict.valid) return { ...verdict, goal: sequent.goal, weight };
    return { valid: false, step: steps.indexOf(verdict.at) + 1, condition: verdict.condition };
  }

  /** An unknown name gets an empty table, so that the checker rejects the step that uses it. */
  private table(id: string): Table {
    if (!this.tables.has(id)) this.tables.set(id, new WrittenTable(id, []));
    return this.tables.get(id)!;
  }

  private move(
    { rule, formula, table, method, index, bindings }: Fields,
    what: string,
  ): Move | null {
    if (rule === null) return null;
    if (rule === 'bra') {
      const read = formulaOf(formula, `the & that ${what} branches on`);
      return isAtom(read) ? malformed(`${what} branches on an atom`) : { rule, formula: read };
    }
    if (rule !== 'term' && rule !== 'exp' && rule !== 'exp^mix')
      malformed(`${what} has none of the four rules`);
    const spent = this.table(textsOf([table], `the table of ${what}`)[0]);
    const { weight, head, body } = fieldsOf(method, `the method of ${what}`);
    const claimed: Method = {
      weight: weightOf(weight, `the method's weight in ${what}`),
      head: bagOf(textsOf(head, `the head in ${what}`)),
      body: bagOf(textsOf(body, `the body in ${what}`)),
    };
    if (bindings === undefined) return { rule, table: spent, index: this.indexOf(spent, claimed) };
    if (!Number.isInteger(index)) malformed(`the index in ${what} is not a whole number`);
    const move = { rule, table: spent, index: index as number } as const;
    if (move.index < 0 || move.index >= spent.size) return move;
    const used = { ...move, bindings: this.valuesOf(writtenOf(move), bindings, what) };
    if (flawOf(writtenOf(move), used.bindings) !== null) return used;
    // The stored method is only for people to read, but it must match the instance that is checked.
    const instance = methodOf(used);
    return methodKey(instance) === methodKey(claimed) &&
      agree(instance.weight, claimed.weight, 1e-12)
      ? used
      : { ...move, index: -1 };
  }

  /**
   * The values in the order of the method's variables. If the names differ, a list of the wrong
   * length, which the checker rejects.
   */
  private valuesOf({ schema }: Method, bindings: unknown, what: string): Term[] {
    const given = fieldsOf(bindings, `the bindings of ${what}`);
    const names = (schema?.variables ?? []).map(({ name }) => name);
    if (
      Object.keys(given).length !== names.length ||
      !names.every((name) => Object.hasOwn(given, name))
    )
      return names.length > 0 ? [] : [NIL];
    return textsOf(
      names.map((name) => given[name]),
      `the bindings of ${what}`,
    ).map((text) => this.termOf(text, what));
  }

  private termOf(text: string, what: string): Term {
    const { variables } = this;
    // A variable that a derivation left unbound is the same one wherever it stands.
    const get = (name: string): Var =>
      variables.get(name) ?? variables.set(name, new Var(name, 0)).get(name)!;
    try {
      return new TermReader(this.dialect, { text }, 0, text.length).readAll({ get });
    } catch (error) {
      if (!(error instanceof Unexpected || error instanceof Refusal)) throw error;
      return malformed(`a binding of ${what} is not a term`);
    }
  }

  private indexOf(table: Table, claimed: Method): number {
    if (!this.methods.has(table)) {
      const places = new Map<string, number[]>();
      methodsOf(table).forEach((it, at) =>
        places.set(methodKey(it), [...(places.get(methodKey(it)) ?? []), at]),
      );
      this.methods.set(table, places);
    }
    const alike = this.methods.get(table)!.get(methodKey(claimed)) ?? [];
    return alike.find((at) => agree(table.method(at).weight, claimed.weight, 1e-12)) ?? -1;
  }
}
