// The examples that a ProbLog program learns from, each distinct one once, and the reader of `.ev` files.
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { isGround, variantKey } from '../terms/summary.js';
import { argumentsOf, Compound, isCompound, Var, type Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { Grounder } from './grounder.js';
import { checkKnown } from './known-goals.js';
import { functorOf, placeIn, readModel, type Model } from './model.js';
import { indicatorOf, negated, showGoalTerm } from './operators.js';
import { readSentences } from './syntax.js';

/** Twice the number of an atom, and one more if it is false. */
export type Literal = number;

export interface Example {
  readonly literals: readonly Literal[];
  /** How often it occurs. */
  count: number;
  /** Its first occurrence: the number, counted from 1, and the place. */
  readonly number: number;
  readonly at: Span;
}

export class Examples {
  readonly atoms: Term[] = [];
  readonly distinct = new Map<string, Example>();
  count = 0;
  private readonly numbers = new Map<string, number>();

  /** The number of a ground atom. */
  numberOf(atom: Term): number {
    const key = variantKey(atom);
    if (!this.numbers.has(key)) this.numbers.set(key, this.atoms.push(atom) - 1);
    return this.numbers.get(key)!;
  }

  /** One that says nothing is not counted. */
  add(literals: Literal[], place: () => Span): void {
    if (literals.length === 0) return;
    const key = literals.sort((a, b) => a - b).join();
    const known = this.distinct.get(key);
    this.count++;
    if (known) known.count++;
    else this.distinct.set(key, { literals, count: 1, number: this.count, at: place() });
  }
}

const STATEMENTS = [
  ['evidence', 2],
  ['evidence', 1],
  ['observe', 1],
] as const;

const isStatement = (term: Term): boolean =>
  STATEMENTS.some(([name, arity]) => isCompound(term, name, arity));

interface Statement extends Span {
  readonly term: Term;
}

/** Lines that start with `---` part the examples. */
export function* readExamples(source: Source, model: Model): Task<Examples> {
  const examples = new Examples();
  const parts = source.text.split(/^[ \t]*---.*/m);
  const known = new Map<string, { literals: Literal[]; at: Span }>();
  let firstLine = 1;
  for (const [count, text] of parts.entries()) {
    if (!known.has(text)) {
      const statements = yield* statementsIn({ ...source, text, firstLine });
      const literals = statements.flatMap((it) => literalOf(it, examples, model) ?? []);
      known.set(text, { literals, at: statements[0] });
    }
    const { literals, at } = known.get(text)!;
    examples.add(literals, () => at);
    firstLine += text.split('\n').length - 1;
    yield count / parts.length;
  }
  return examples;
}

/** An example is a program of its own, so its evidence may come by rules. */
function* statementsIn(source: Source): Task<Statement[]> {
  const sentences = yield* readSentences(source);
  const stray = sentences.find(({ term }) => !isStatement(term));
  if (!stray) return sentences;
  if (!sentences.some(({ term }) => isCompound(term, ':-', 2) && isStatement(argumentsOf(term)[0])))
    refuse(
      `an example says evidence(atom, true) or evidence(atom, false), and this is ${indicatorOf(stray.term)}`,
      stray,
    );
  const model = yield* readModel([source], (_, at) => refuse('an example cannot consult', at));
  const grounder = new Grounder(model, stray);
  const statements: Statement[] = [];
  for (const [name, arity] of STATEMENTS) {
    if (!model.definitions.has(`${name}/${arity}`)) continue;
    const args = Array.from({ length: arity }, () => new Var('_', 2));
    for (const { term, rules } of (yield* grounder.tableOf(new Compound(name, args))).answers)
      statements.push({ source, offset: (rules[0].rule ?? stray).offset, term });
  }
  return statements;
}

function literalOf(statement: Statement, examples: Examples, model: Model): Literal | null {
  const [goal, value = 'true'] = argumentsOf(statement.term);
  const atom = negated(goal) ?? goal;
  if (value !== 'true' && value !== 'false' && value !== 'none')
    refuse(`evidence is true or false, and not ${showGoalTerm(value)}`, statement);
  if (functorOf(atom) === '' || !isGround(atom))
    refuse(`an example has only ground atoms, and ${showGoalTerm(atom, 70)} is none`, statement);
  if (!model.definitions.has(indicatorOf(atom)))
    checkKnown(model, atom, placeIn(statement, functorOf(atom)), statement);
  if (value === 'none') return null;
  return 2 * examples.numberOf(atom) + +((value === 'true') !== (atom === goal));
}
