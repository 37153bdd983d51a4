// A ProbLog program as its author wrote it, with numbers in place of its `t(…)` weights.
import { refuse, type Source } from '../syntax/diagnostic.js';
import type { Extent } from '../syntax/term-reader.js';
import { PrologError } from '../terms/errors.js';
import { isGround } from '../terms/summary.js';
import { argumentsOf, Compound, isCompound, listOf, type Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { weightOf } from './complaints.js';
import type { Rule } from './ground-program.js';
import { functorOf, type Model } from './model.js';
import { showGoalTerm } from './operators.js';
import { readSentences, type Sentence } from './syntax.js';
import { extentsOfWeights } from './weights.js';

type Edit = readonly [where: Pick<Extent, 'start' | 'end'>, text: string];

/** One text: what was typed follows the files, and so do the files that they consult. */
export function* writeModel({ sources, included, rules }: Model): Task<string> {
  const texts: string[] = [];
  for (const source of [...sources, ...included]) {
    const tunable = rules.filter((it) => it.tunable && it.source === source);
    const byOffset = new Map(tunable.map((it) => [it.offset, it]));
    const edits: Edit[] = [];
    for (const sentence of yield* readSentences(source, true)) {
      const [rule, extent] = [byOffset.get(sentence.offset), sentence.extent!];
      const whole = { start: sentence.offset, end: endOf(source, extent) };
      if (rule) edits.push([whole, clausesFor(rule, sentence, whole).join('.\n')]);
      else if (consultsFile(sentence.term)) edits.push([whole, ':- true']);
    }
    const text = edited(source, { start: 0, end: source.text.length }, edits);
    texts.push(source.file === 'user' ? text.trim().replace(/\.?$/, '.') : text.trimEnd());
  }
  return texts.join('\n\n');
}

/** Where a clause's full stop is. Before it there can be only brackets, spaces and comments. */
function endOf({ text }: Source, { end }: Extent): number {
  const rest = /(?:[\s)]|%.*|\/\*[^]*?\*\/)*/y;
  rest.lastIndex = end;
  return end + rest.exec(text)![0].length;
}

function consultsFile(term: Term): boolean {
  if (!isCompound(term, ':-', 1) && !isCompound(term, '?-', 1)) return false;
  const [directive] = argumentsOf(term);
  const isLoading = /^(use_module|consult|ensure_loaded|\[\|\])$/.test(functorOf(directive));
  return isLoading && !isCompound(argumentsOf(directive)[0] ?? '', 'library', 1);
}

function edited({ text }: Source, { start, end }: Edit[0], edits: readonly Edit[]): string {
  let [result, from] = ['', start];
  for (const [where, replacement] of edits.toSorted(([a], [b]) => a.start - b.start)) {
    // It lies inside what has just been replaced.
    if (where.start < from) continue;
    result += text.slice(from, where.start) + replacement;
    from = where.end;
  }
  return result + text.slice(from, end);
}

const leavesOf = (extent: Extent): Extent[] =>
  extent.args.length === 0 ? [extent] : extent.args.flatMap(leavesOf);

const numeral = (p: number): string =>
  String(Number(p.toPrecision(15))).replace(/^\d+(?=$|e)/, '$&.0');

/** In brackets, unless it can stand beside any operator. */
function operand(value: Term): string {
  const text = showGoalTerm(value);
  const isOperation =
    value instanceof Compound && !/^\[/.test(text) && !text.startsWith(`${value.name}(`);
  return isOperation || /^[^\w'"[]/.test(text) ? `(${text})` : text;
}

/** With `t(_, X)`, a clause for each X that has been learned, and then one for any other X. */
function clausesFor(rule: Rule, { term, extent, source }: Sentence, whole: Edit[0]): string[] {
  const { kinds, variables, learned } = rule.tunable!;
  const textOf = ({ start, end }: Extent): string => source.text.slice(start, end);
  const places = extentsOfWeights(term, extent!);
  const weighed = (weights: readonly string[]): Edit[] =>
    places.flatMap((place, head) => (kinds[head] === 'fixed' ? [] : [[place, weights[head]]]));
  const clauses = [...learned.values()].map(({ values, weights }) => {
    const bindings = leavesOf(extent!).flatMap((leaf): Edit[] => {
      const at = variables.findIndex(({ name }) => name === textOf(leaf));
      return at < 0 ? [] : [[leaf, operand(values[at])]];
    });
    return edited(source, whole, [...weighed(weights.map(numeral)), ...bindings]);
  });
  if (variables.length === 0 && clauses.length > 0) return clauses;
  const edits = weighed(
    startsOf(
      rule,
      places.map((it) => textOf(it.args[0] ?? it)),
    ),
  );
  if (clauses.length === 0) return [edited(source, whole, edits)];
  const tuple = (terms: readonly Term[]): string =>
    operand(terms.length > 1 ? listOf(terms) : terms[0]);
  const tests = [...learned.values()].map((it) => `${tuple(variables)} \\= ${tuple(it.values)}`);
  const hasBody = isCompound(term, ':-', 2) || isCompound(term, '<-', 2);
  const text = edited(source, whole, edits);
  if (!hasBody) return [...clauses, `${text} :- ${tests.join(', ')}`];
  const neck = /(?:[\s)]|%.*|\/\*[^]*?\*\/)*(?::-|<-)\s*/y;
  neck.lastIndex = extent!.args[0].end;
  const start = neck.exec(source.text) ? neck.lastIndex : extent!.args[1].start;
  const head = edited(source, { start: whole.start, end: start }, edits);
  const body = source.text.slice(start, whole.end);
  const isLoose = /^(;|\*?->)$/.test(functorOf(rule.body));
  return [...clauses, `${head}${isLoose ? `(${body})` : body}, ${tests.join(', ')}`];
}

/** The starting weights as text. Where one depends on a variable, they stay expressions. */
function startsOf(rule: Rule, written: readonly string[]): string[] {
  const tunable = rule.tunable!;
  if (tunable.starts.every((it) => isGround(it))) {
    try {
      const numbers = tunable.starts.map(weightOf);
      return tunable.parameterOf(rule.variables, numbers).start.map(numeral);
    } catch (error) {
      if (!(error instanceof PrologError)) throw error;
      refuse(`cannot evaluate a probability of this clause: ${error.message}`, rule);
    }
  }
  const taken = tunable.starts.filter((_, head) => tunable.kinds[head] !== 'unknown');
  const share = `((1-${taken.map(operand).join('-')})/${tunable.shares})`;
  return tunable.kinds.map((kind, head) => (kind === 'unknown' ? share : `(${written[head]})`));
}
