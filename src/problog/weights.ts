// The weights of a program as parameters: what each is called, and the text with one of them changed.
import { scaledRow } from '../network/scale.js';
import { lineOf, refuse, type Source, type Span } from '../syntax/diagnostic.js';
import type { Extent } from '../syntax/term-reader.js';
import { isGround, variantKey } from '../terms/summary.js';
import { Compound, isCompound, type Term } from '../terms/term.js';
import { few } from '../text/words.js';
import type { Task } from '../util/task.js';
import { weightOf } from './complaints.js';
import type { Rule } from './ground-program.js';
import type { Model } from './model.js';
import { indicatorOf, showGoalTerm } from './operators.js';
import { readSentences } from './syntax.js';

/** The weight of one head of a clause, which all its ground instances share. */
export interface HeadWeight {
  readonly rule: Rule;
  readonly head: number;
}

/** A weight with a variable, as in `P::a(X) :- w(X, P)`, is worked out by the body. So is `t(_, X)`. */
export const isComputed = ({ weights, tunable }: Rule): boolean =>
  !weights!.every(isGround) || !!tunable?.variables.length;

function weightsWhere({ rules }: Model, test: (head: Term) => boolean): HeadWeight[] {
  return rules.flatMap((rule) =>
    rule.weights ? rule.heads.flatMap((it, head) => (test(it) ? { rule, head } : [])) : [],
  );
}

function weightsOfHead(model: Model, head: Term): HeadWeight[] {
  const [indicator, key] = [indicatorOf(head), variantKey(head)];
  return weightsWhere(model, (it) => indicatorOf(it) === indicator && variantKey(it) === key);
}

const onLine = (all: readonly HeadWeight[], line: number): HeadWeight[] =>
  all.filter(({ rule }) => lineOf(rule).line === line);

/** Its head. Where others have the same, `| line(5)` follows, or `| line(5, 2)` for the second on that line. */
export function nameOfWeight(model: Model, { rule, head }: HeadWeight): string {
  const [name, alike] = [showGoalTerm(rule.heads[head]), weightsOfHead(model, rule.heads[head])];
  if (alike.length === 1) return name;
  const { line } = lineOf(rule);
  const here = onLine(alike, line);
  const place = here.findIndex((it) => it.rule === rule && it.head === head) + 1;
  return `${name} | line(${line}${here.length > 1 ? `, ${place}` : ''})`;
}

/** The reverse of `nameOfWeight`. */
export function weightNamed(model: Model, head: Term, place: Term | null, at: Span): HeadWeight {
  const names = (all: readonly HeadWeight[]): string =>
    few([...all.slice(0, 3).map((it) => nameOfWeight(model, it)), ...all.slice(3).map(String)], 3);
  const alike = weightsOfHead(model, head);
  if (alike.length === 0) {
    const near = weightsWhere(model, (it) => indicatorOf(it) === indicatorOf(head));
    const hint = near.length > 0 ? `; a weight goes by its clause's head: ${names(near)}` : '';
    refuse(`no clause has a weight on the head ${showGoalTerm(head, 60)}${hint}`, at);
  }
  const [line, nth] = place instanceof Compound && place.name === 'line' ? place.args : [];
  const here = place === null ? alike : onLine(alike, typeof line === 'number' ? line : 0);
  const found = nth === undefined ? here : here.filter((_, index) => index + 1 === nth);
  if (found.length !== 1)
    refuse(
      `say which weight, as in set(${nameOfWeight(model, alike[0]).replace(/( \| line\([\d, ]+\))?$/, ', 0.5$1')}). There is ${names(alike)}`,
      at,
    );
  return found[0];
}

/** Where the weights of a clause stand, in the order of its heads. */
export function extentsOfWeights(term: Term, extent: Extent): Extent[] {
  if (isCompound(term, '::', 2)) return [extent.args[0]];
  if (isCompound(term, ':', 2)) return [extent.args[1]];
  const heads = (term as Compound).args.slice(0, isCompound(term, ';', 2) ? 2 : 1);
  return heads.flatMap((part, at) => extentsOfWeights(part, extent.args[at]));
}

/** The clause's text with this weight at `p`. The other heads, and the chance of none, are scaled to fit. */
export function* withWeight({ rule, head }: HeadWeight, p: number): Task<Source> {
  const old = rule.weights!.map(weightOf);
  const none = 1 - old.reduce((a, b) => a + b);
  const hasNone = old.length === 1 || none > 1e-12;
  const row = scaledRow(hasNone ? [...old, none] : old, head, p);
  const sentences = yield* readSentences(rule.source, true);
  const { term, extent } = sentences.find(({ offset }) => offset === rule.offset)!;
  const text = extentsOfWeights(term, extent!).reduceRight(
    // Line breaks stay, so that every clause keeps its line.
    (all, { start, end }, at) =>
      `${all.slice(0, start)}${row[at]}${all.slice(start, end).replace(/[^\n]/g, '')}${all.slice(end)}`,
    rule.source.text,
  );
  return { ...rule.source, text };
}
