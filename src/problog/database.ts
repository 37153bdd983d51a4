// A ProbLog program as its Prolog parts see it. A predicate is copied in when they first call it.
import { tableOf, type Builtin } from '../builtins/builtin.js';
import { CHARACTERS } from '../builtins/characters.js';
import { FORMAT } from '../builtins/format.js';
import { OUTPUT } from '../builtins/output.js';
import { SUBSTRINGS } from '../builtins/substrings.js';
import { TEXT } from '../builtins/text.js';
import type { Code } from '../machine/machine.js';
import { goalOf, type Callable } from '../prolog/clause.js';
import { Database, type Settings } from '../prolog/database.js';
import type { Definition } from '../prolog/definition.js';
import { PROLOG } from '../prolog/table.js';
import { PrologIo } from '../prolog/io.js';
import { prologDialect } from '../syntax/prolog.js';
import { Random } from '../util/random.js';
import { PYTHON } from './arithmetic.js';
import { builtinFor, EVERYWHERE } from './builtins.js';
import type { Grounding } from './definitions.js';
import { problogLibrary } from './library.js';
import type { Model } from './model.js';
import { onTexts } from './texts.js';
import { isLeftOut } from './unsupported.js';

export const SETTINGS: Settings = {
  builtins: new Map([
    ...[...PROLOG.builtins].filter(([indicator]) => !isLeftOut(indicator)),
    ...tableOf([...TEXT, ...SUBSTRINGS, ...CHARACTERS, ...OUTPUT, ...FORMAT].map(onTexts)),
    ...tableOf(EVERYWHERE),
  ]),
  isProtected: () => false,
  functions: PYTHON,
};

export class ProblogDatabase extends Database {
  /** The random seed is fixed, so that a goal grounds the same way for each question about it. */
  constructor(private readonly model: Model) {
    super(SETTINGS, new PrologIo(prologDialect(), new Random(1)));
    if (model.lenient) this.flags.set('unknown', 'fail');
  }

  override find(name: string, arity: number): Definition | undefined {
    const known = super.find(name, arity);
    const own = this.model.definitions.get(`${name}/${arity}`);
    if (known || !own) return known;
    const definition = this.definition(name, arity);
    definition.declare('static');
    for (const { rule } of own.clauses)
      if (!rule.weights) definition.addClause(rule.heads[0] as Callable, rule.body, rule);
    return definition;
  }

  override resolve(name: string, arity: number): Builtin | Definition {
    return this.find(name, arity) ?? super.resolve(name, arity);
  }

  /** What is tabled, or is only ProbLog's, goes back to the grounder. */
  override specialCode(definition: Definition): Code | null {
    const { name, arity, kind } = definition;
    const indicator = `${name}/${arity}`;
    const isGrounded =
      kind === 'unknown'
        ? !!builtinFor(indicator) ||
          /^all(_or_none)?\/3$/.test(indicator) ||
          problogLibrary().has(indicator)
        : this.model.graph.isAlwaysTabled(indicator);
    if (isGrounded) return (m, k, ...args) => (m as Grounding).solveCertain(k, goalOf(name, args));
    if (kind === 'unknown' && this.model.dynamic.has(indicator)) return () => {};
    return super.specialCode(definition);
  }
}
