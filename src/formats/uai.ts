// Reads UAI models and their evidence.
import type { Task } from '../util/task.js';
import { divide, weight, type Weight } from '../logic/weight.js';
import { cellsOf, uniformCells } from '../network/network.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { counted } from '../text/words.js';
import { CellBudget } from './budget.js';
import type { Reading, ReadNode } from './draft.js';
import { Guesses } from './guesses.js';
import { blankComments, Scanner, type Word } from './scanner.js';
import { asConditionals, type UaiFactor } from './uai-bayes.js';

const scannerOf = (source: Source): Scanner =>
  new Scanner(source, blankComments(source, /#[^\n]*/));

function integer(scanner: Scanner, what: string, least = 0, most = Infinity): number {
  const at = scanner.here();
  const value = Number(scanner.match(/\d+(?!\S)/y) ?? scanner.fail(what));
  if (value >= least && value <= most) return value;
  return refuse(`${what} must lie between ${least} and ${most}, and is ${value}`, at);
}

/** Reads a model in the format of the UAI competitions. Its nodes are x0, x1, … */
export function* readUai(source: Source): Task<Reading> {
  const scanner = scannerOf(source);
  const budget = new CellBudget();
  const type = scanner.match(/(?:BAYES|MARKOV)\b/iy) ?? scanner.fail('BAYES or MARKOV');
  const nodes = yield* readVariables(scanner, budget);
  const factors: UaiFactor[] = [];
  for (let count = integer(scanner, 'the number of factors'); factors.length < count;) {
    const at = scanner.here();
    const arity = integer(scanner, 'the number of variables in a factor', 0, nodes.length);
    const scope = Array.from({ length: arity }, () =>
      integer(scanner, 'a variable', 0, nodes.length - 1),
    );
    if (new Set(scope).size < arity) refuse('this factor names a variable twice', at);
    const size = budget.claim(
      `f${factors.length}`,
      scope.map((id) => nodes[id].values.length),
      at,
    );
    factors.push({ scope, at, weights: new Float64Array(size) });
  }
  for (const [index, { weights }] of factors.entries()) {
    const at = scanner.here();
    const size = integer(scanner, `the size of factor ${index}`);
    if (size !== weights.length) {
      refuse(
        `factor ${index} needs ${counted(weights.length, 'number')}, and declares ${size}`,
        at,
      );
    }
    for (let cell = 0; cell < size; cell++) {
      weights[cell] = scanner.number() ?? scanner.fail(`a number of factor ${index}`);
    }
    yield at.offset / source.text.length;
  }
  const guesses = new Guesses();
  if (scanner.peek()) {
    guesses.add('number', scanner.here(), () => 'the numbers after the last table are passed over');
    while (scanner.peek()) if (scanner.number() === null) scanner.fail('the end of the file');
  }
  const directed = type.toUpperCase() === 'BAYES' && asConditionals(nodes, factors, guesses);
  return {
    nodes: directed ? nodes : [...nodes, ...factors.map(helperFor)],
    warnings: guesses.warnings(),
  };
}

/** Each variable as a uniform node. A few digits declare any number of values, so those are counted first. */
function* readVariables(scanner: Scanner, budget: CellBudget): Task<ReadNode[]> {
  const declared: { name: string; at: Span; size: number }[] = [];
  let total = 0;
  for (let count = integer(scanner, 'the number of variables', 1); declared.length < count;) {
    const [name, at] = [`x${declared.length}`, scanner.here()];
    const size = integer(scanner, `the number of values of ${name}`, 1);
    if ((total += size) > LIMITS.uaiValues)
      refuse(`the variables are past the limit of ${counted(LIMITS.uaiValues, 'value')}`, at);
    declared.push({ name, at, size: budget.claim(name, [size], at) });
  }
  const nodes: ReadNode[] = [];
  for (const { name, at, size } of declared) {
    const values = Array.from({ length: size }, (_, value) => String(value));
    nodes.push({ kind: 'read', ...at, name, values, parents: [], cells: uniformCells(size) });
    yield;
  }
  return nodes;
}

/** A Boolean child that is true in proportion to the factor. Observing it applies the factor. */
function helperFor({ scope, at, weights: factor }: UaiFactor, index: number): ReadNode {
  const greatest = factor.reduce((most, it) => Math.max(most, it), 0) || 1;
  const weights = new Float64Array(2 * factor.length);
  factor.forEach((it, row) => weights.set([it / greatest, 1 - it / greatest], 2 * row));
  const tiny = factor.some((it) => it > 0 && it / greatest < 1e-200);
  const exact = (p: number, cell: number): Weight =>
    cell % 2 === 0 ? divide(weight(factor[cell / 2]), weight(greatest)) : weight(p);
  const parents = scope.map((id) => `x${id}`);
  return {
    kind: 'read',
    ...at,
    name: `f${index}`,
    values: ['true', 'false'],
    parents,
    cells: tiny ? cellsOf(Array.from(weights, exact)) : { weights },
    helper: true,
  };
}

/** Reads a `.evid` file, with or without its leading count of samples, as nodes and their values. */
export function readEvid(source: Source): [node: Word, value: Word][] {
  const scanner = scannerOf(source);
  const words: Word[] = [];
  while (scanner.peek())
    words.push({ ...scanner.here(), text: String(integer(scanner, 'a whole number')) });
  if (words.length === 0) return [];
  const [count, ...rest] = words.length % 2 === 0 && words[0].text === '1' ? words.slice(1) : words;
  if (rest.length !== 2 * Number(count.text)) {
    refuse(
      `expected one sample: a count, then that many pairs of variable and value; found ${counted(rest.length, 'number')} after the count ${count.text}`,
      count,
    );
  }
  return rest.flatMap((word, at) =>
    at % 2 === 0 ? [[{ ...word, text: `x${word.text}` }, rest[at + 1]]] : [],
  );
}
