// Turns the trees of terms into terms.
import { evaluate } from '../terms/arithmetic.js';
import { quote } from '../terms/atom.js';
import { INFIX, PREFIX, RELATION, valueOf } from '../terms/write.js';
import {
  ANYTHING,
  Compound,
  CONS,
  Float,
  isCompound,
  listOf,
  NIL,
  numberOf,
  Var,
  type Term,
} from '../terms/term.js';
import { counted } from '../text/words.js';
import type { Unit } from './ast.js';
import { diagnostic, refuse, type Diagnostic, type Span } from './diagnostic.js';
import { LIMITS } from './limits.js';
import { composed, positionOf, readName, spanAt } from './read-name.js';
import type { AtomTree, GuardTree, Operand, TermTree } from './trees.js';

/** The variables of one clause or question, numbered as they are met. */
export class Variables {
  readonly all: Var[] = [];
  /** Per name, its variable, and where it stands if it has been met only once. */
  private readonly named = new Map<string, { variable: Var; once: Span | null }>();

  get(name: string, at: Span): Var {
    const known = this.named.get(name);
    if (known) return ((known.once = null), known.variable);
    const variable = new Var(name === '_' ? `_${this.all.length}` : name, this.all.length);
    this.all.push(variable);
    if (name !== '_') this.named.set(name, { variable, once: at });
    return variable;
  }

  /** A warning for each variable that stands only once, and is not marked so by `_`. */
  singletons(): Diagnostic[] {
    return [...this.named].flatMap(([name, { once }]) =>
      once && name[0] !== '_'
        ? [
            diagnostic(
              'warning',
              `the variable ${name} is used only once; if that is meant, write _ or _${name}. For a name, write ${quote(name)}`,
              once,
            ),
          ]
        : [],
    );
  }
}

export interface TermReading {
  readonly unit: Unit;
  readonly variables: Variables;
  /** In the guard `\=`, `_` is anything at all. */
  readonly wildcards?: boolean;
}

/** `depth` counts the operators above, so that with the limit on brackets it bounds all recursion. */
export function readTerm(reading: TermReading, tree: TermTree, depth = 0): Term {
  const { unit } = reading;
  const at = positionOf(tree);
  const token = unit.tokens[at];
  if (depth > LIMITS.operators)
    refuse(
      `operators are nested past the limit of ${counted(LIMITS.operators, 'level')}`,
      spanAt(unit, at),
    );
  if (typeof tree === 'number') {
    if (token.type === 'variable')
      return token.text === '_' && reading.wildcards
        ? ANYTHING
        : reading.variables.get(composed(token.text), spanAt(unit, at));
    if (token.type !== 'number') return readName(unit, at).text;
    const number = numberOf(token.text);
    return number instanceof Float && number.value === Infinity
      ? refuse(`${token.text} is too large for a float`, spanAt(unit, at))
      : number;
  }
  const read = (part: TermTree): Term => readTerm(reading, part, depth);
  switch (tree.kind) {
    case 'compound':
      return new Compound(readName(unit, at).text, tree.args.map(read));
    case 'items': {
      const items = tree.items.flatMap((item) => {
        const folded = unit.foldedItems?.get(unit.tokens[positionOf(item)]);
        return (
          folded?.map((it) => readTerm({ ...reading, unit: it.unit }, it.tree, depth)) ?? [
            read(item),
          ]
        );
      });
      return listOf(items, tree.tail === null ? NIL : read(tree.tail));
    }
    case 'grouped':
      return read(tree.of);
    case 'prefixed':
    case 'chain':
      return readChain(
        reading,
        tree.kind === 'chain' ? tree.last : { before: null, operator: -1, of: tree },
        depth,
      );
  }
}

/** Applies each operator once all that binds tighter has been applied. */
function readChain(reading: TermReading, last: Operand, depth: number): Term {
  const { unit } = reading;
  const operands: Operand[] = [];
  for (let link: Operand | null = last; link; link = link.before) operands.push(link);
  const terms: Term[] = [];
  const waiting: { name: string; arity: number; priority: number; right: number }[] = [];
  const applyUpTo = (most: number): void => {
    while (waiting.length > 0 && waiting[waiting.length - 1].priority <= most) {
      const { name, arity } = waiting.pop()!;
      terms.push(new Compound(name, terms.splice(-arity)));
    }
  };
  for (const operand of operands.toReversed()) {
    if (operand.before) {
      const name = unit.tokens[operand.operator].text;
      const operator = INFIX.get(name)!;
      applyUpTo(operator.left);
      if (waiting.length > 0 && waiting[waiting.length - 1].right < operator.priority) {
        refuse(
          `${name} cannot follow another comparison; join two guards with a comma`,
          spanAt(unit, operand.operator),
        );
      }
      waiting.push({ name, arity: 2, ...operator });
    }
    let { of } = operand;
    let negative = false;
    for (; typeof of !== 'number' && of.kind === 'prefixed'; of = of.of) {
      const [sign, next] = unit.tokens.slice(of.at, of.at + 2);
      negative = sign.text === '-' && next.type === 'number' && next.offset === sign.offset + 1;
      if (!negative) waiting.push({ name: sign.text, arity: 1, priority: PREFIX, right: PREFIX });
    }
    const term = readTerm(reading, of, depth + operands.length + waiting.length);
    terms.push(negative ? evaluate(new Compound('-', [term])) : term);
  }
  applyUpTo(Infinity);
  return terms[0];
}

export function readGuard(reading: TermReading, { at, test }: GuardTree): Compound {
  const { unit } = reading;
  let wildcards = false;
  if (typeof test !== 'number' && test.kind === 'chain') {
    for (let link: Operand = test.last; link.before; link = link.before)
      wildcards ||= unit.tokens[link.operator].text === '\\=';
  }
  const guard = readTerm({ ...reading, wildcards }, test);
  if (
    guard instanceof Compound &&
    (isCompound(guard, 'between', 3) || INFIX.get(guard.name)?.priority === RELATION)
  )
    return guard;
  return refuse(
    'this is neither an atom nor a guard, such as X > 0 or Y is X + 1',
    spanAt(unit, at),
  );
}

/** The term of an atom, `name` or `name=value`. */
export function readAtomTerm(reading: TermReading, { name, value }: AtomTree): Term {
  const subject = readSubject(reading, name);
  if (value === null) return subject;
  const plain = typeof value === 'number' && reading.unit.tokens[value].type !== 'variable';
  return new Compound('=', [
    subject,
    plain ? valueOf(readName(reading.unit, value).text) : readTerm(reading, value),
  ]);
}

/** A name or a compound. */
export function readSubject(reading: TermReading, tree: TermTree): Term {
  const { unit } = reading;
  if (typeof tree !== 'number') {
    const term = readTerm(reading, tree);
    return isCompound(term, '=', 2) || isCompound(term, CONS, 2)
      ? refuse('this name cannot take two arguments', spanAt(unit, tree.at))
      : term;
  }
  const { text } = readName(unit, tree);
  if (unit.tokens[tree].type !== 'variable') return text;
  return refuse(
    `${text} is a variable here, and an atom needs a name, as in p(${text}); for the name, write ${quote(text)}`,
    spanAt(unit, tree),
  );
}

/** Whether an atom has more than names. */
export function hasTerm({ tokens }: Unit, { name, value }: AtomTree): boolean {
  return [name, value].some(
    (part) => part !== null && (typeof part !== 'number' || tokens[part].type === 'variable'),
  );
}
