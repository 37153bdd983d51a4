// A ProbLog program as its clauses, filed by predicate. What is not supported is refused by name.
import { evaluate } from '../terms/arithmetic.js';
import type { Task } from '../util/task.js';
import {
  Compound,
  CONS,
  isCompound,
  listOf,
  NIL,
  substitute,
  unlist,
  Var,
  type Term,
} from '../terms/term.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { hasLibrary } from '../prolog/unsupported.js';
import { PYTHON } from './arithmetic.js';
import { isBuiltin } from './builtins.js';
import { CallGraph } from './call-graph.js';
import { refuseUtility, withDecision } from './decisions.js';
import { definitionOf, Definitions } from './definitions.js';
import type { Rule } from './ground-program.js';
import { chainOf, indicatorOf, negated, showGoalTerm } from './operators.js';
import { translated } from './grammar.js';
import { readSentences, type Sentence } from './syntax.js';
import { isTunable, Tunable } from './tunable.js';
import { refuseCut, refuseUnsupported } from './unsupported.js';

export interface Model {
  readonly sources: readonly Source[];
  /** The files that their directives consult. */
  readonly included: readonly Source[];
  readonly rules: readonly Rule[];
  readonly definitions: ReadonlyMap<string, Definitions>;
  /** Set by `:- unknown(fail).` */
  readonly lenient: boolean;
  /** The predicates that `:- dynamic` and `:- table` name. */
  readonly dynamic: ReadonlySet<string>;
  readonly tabled: ReadonlySet<string>;
  readonly graph: CallGraph;
  /**
   * Set for a `.pl` with no sign of ProbLog. Release 0.2.0 ran those as ProbLog, so scripts still
   * do, until a goal needs more than that release had. It is then reloaded as Prolog.
   */
  readonly isTentative: boolean;
}

/** Where a clause mentions a name, or else the clause. */
export function placeIn({ source, offset }: Span, name: string): Span {
  if (name === '') return { source, offset };
  const pattern = new RegExp(String.raw`(?<!\w)${name.replace(/\W/g, '\\$&')}(?!\w)|\.\s`);
  const text = source.text.slice(offset, offset + 20_000);
  const body = Math.max(0, /^(?:[^.]|\.\S)*?(?=:-|<-)/.exec(text)?.[0].length ?? 0);
  const found = pattern.exec(text.slice(body));
  return { source, offset: found?.[0] === name ? offset + body + found.index : offset };
}

export const functorOf = (term: Term): string =>
  term instanceof Compound ? term.name : typeof term === 'string' ? term : '';

function headOf(part: Term, at: Span, inLibrary: boolean): [head: Term, weight: Term | null] {
  const [left, right] = part instanceof Compound ? part.args : [];
  const [head, weight] = isCompound(part, '::', 2)
    ? [right, left]
    : isCompound(part, ':', 2)
      ? [left, right]
      : [part, null];
  const atom = negated(head) ?? head;
  if (weight !== null && !isCompound(weight, 'gamma', 1)) refuseUnsupported(functorOf(weight), at);
  // `scope:fact` has the form of an LPAD's `head:weight`, but no number can come of it.
  if (
    isCompound(atom, ':', 2) ||
    (isCompound(part, ':', 2) && !canBeNumber(right) && !isTunable(right))
  )
    refuseUnsupported(':', at);
  if (/^(~=?|=>|-->)$/.test(functorOf(atom))) refuseUnsupported(functorOf(atom), at);
  if (functorOf(atom) === '' || /^([,;|]|::|:-|\[\|\])$/.test(functorOf(atom)))
    refuse(`${showGoalTerm(head, 60)} cannot be the head of a clause`, at);
  if (!inLibrary && isBuiltin(indicatorOf(atom)))
    refuse(`${indicatorOf(atom)} is built in, and cannot be defined`, at);
  return [head, weight];
}

function canBeNumber(term: Term): boolean {
  try {
    evaluate(
      substitute(term, () => 1),
      PYTHON,
    );
    return true;
  } catch (error) {
    return !/is not a/.test((error as Error).message);
  }
}

export function ruleOf(sentence: Sentence, inLibrary: boolean): Rule {
  const { source, offset, term, variables } = sentence;
  const [left, body] =
    isCompound(term, ':-', 2) || isCompound(term, '<-', 2)
      ? (term as Compound).args
      : [term, 'true'];
  const parts = chainOf(left, ';').map((part) => headOf(part, sentence, inLibrary));
  const weights = parts.flatMap(([, weight]) => weight ?? []);
  if (parts.length > 1 && weights.length < parts.length)
    refuse('each head of a disjunction needs a weight, as in 0.3::a; 0.7::b', sentence);
  const heads = parts.map(([head]) => head);
  const tunable = weights.some(isTunable) && new Tunable(weights, listOf([...heads, body]));
  return {
    source,
    offset,
    variables,
    heads,
    weights: weights.length > 0 ? weights : null,
    ...(tunable && { weights: tunable.starts, tunable }),
    body,
    inLibrary,
  };
}

/** An atom with negated heads holds if some clause is for it, and none is against. */
function withoutNegatedHeads(rules: readonly Rule[]): readonly Rule[] {
  const contested = new Map(
    rules.flatMap((rule) =>
      rule.heads.flatMap((head) =>
        negated(head) === null
          ? []
          : [[indicatorOf(negated(head)!), { rule, atom: negated(head)! }] as const],
      ),
    ),
  );
  if (contested.size === 0) return rules;
  const side = (atom: Term, word: string): Term =>
    atom instanceof Compound
      ? new Compound(`${word} ${atom.name}`, atom.args)
      : `${word} ${atom as string}`;
  const rename = (head: Term): Term =>
    negated(head) !== null
      ? side(negated(head)!, 'against')
      : contested.has(indicatorOf(head))
        ? side(head, 'for')
        : head;
  const verdicts = [...contested.values()].map(({ rule, atom }): Rule => {
    const variables =
      atom instanceof Compound ? atom.args.map((_, id) => new Var(`X${id + 1}`, id)) : [];
    const head = atom instanceof Compound ? new Compound(atom.name, variables) : atom;
    const hasFor = rules.some(({ heads }) =>
      heads.some((it) => indicatorOf(it) === indicatorOf(head)),
    );
    const body = hasFor
      ? new Compound(',', [side(head, 'for'), new Compound('\\+', [side(head, 'against')])])
      : 'fail';
    return { ...rule, variables, heads: [head], weights: null, tunable: undefined, body };
  });
  return [...rules.map((rule) => ({ ...rule, heads: rule.heads.map(rename) })), ...verdicts];
}

export function definitionsOf(rules: readonly Rule[]): Map<string, Definitions> {
  const definitions = new Map<string, Definitions>();
  let order = 0;
  for (const rule of rules) {
    rule.heads.forEach((term, head) => {
      const name = indicatorOf(term);
      if (!definitions.has(name)) definitions.set(name, new Definitions());
      definitions.get(name)!.add(definitionOf(rule, head, order++));
    });
  }
  return definitions;
}

/** Reads the file that a directive names. Null if it has been read already. */
export type Opener = (name: string, at: Span) => Source | null;

/** Those of `a/1, b/2` or `[a/1, b/2]`. */
const indicatorsIn = (term: Term): string[] =>
  [...chainOf(term, ','), ...unlist(term).items]
    .filter((it) => isCompound(it, '/', 2))
    .map(
      (it) => `${functorOf((it as Compound).args[0])}/${showGoalTerm((it as Compound).args[1])}`,
    );

const HARMLESS =
  /^(dynamic|discontiguous|multifile|table|style_check|set_prolog_flag|module|nocache|true)$/;

export function* readModel(
  sources: readonly Source[],
  open: Opener,
  isTentative = false,
): Task<Model> {
  const rules: Rule[] = [];
  const included: Source[] = [];
  let lenient = false;
  const declared = { dynamic: new Set<string>(), table: new Set<string>() };
  function* read(source: Source): Task<void> {
    const sentences = yield* readSentences(source);
    const directiveOf = ({ term }: Sentence): Term | null =>
      isCompound(term, ':-', 1) || isCompound(term, '?-', 1) ? (term as Compound).args[0] : null;
    const cplint = sentences.some((it) =>
      /^begin_(lpad|plp)$/.test(functorOf(directiveOf(it) ?? '')),
    );
    for (const sentence of sentences) {
      const directive = directiveOf(sentence);
      if (directive === null) {
        const isGrammar = !isTentative && isCompound(sentence.term, '-->', 2);
        const rule = withDecision(ruleOf(isGrammar ? translated(sentence) : sentence, false));
        if (isTentative) refuseUtility(rule);
        // Around an LPAD there may be Prolog for drawing, which no query reaches.
        const mayCut = cplint || rule.body === 'true' || !(isTentative || rule.weights);
        if (!mayCut && chainOf(rule.body, ',').includes('!')) refuseCut(placeIn(rule, '!'));
        rules.push(rule);
        continue;
      }
      const name = functorOf(directive);
      const [argument = NIL] = directive instanceof Compound ? directive.args : [];
      if (/^(begin_(in|bg)|action|abducible)$/.test(name)) refuseUnsupported(name, sentence);
      if (name === 'dynamic' || name === 'table')
        for (const it of indicatorsIn(argument)) declared[name].add(it);
      if (cplint || HARMLESS.test(name)) continue;
      if (name === 'unknown') lenient = argument === 'fail';
      else if (!/^(use_module|consult|ensure_loaded|\[\|\])$/.test(name))
        refuse(`the directive ${showGoalTerm(directive, 40)} is not supported`, sentence);
      else if (isCompound(argument, 'library', 1)) {
        const wanted = functorOf((argument as Compound).args[0]);
        const isThere = isTentative ? /^(lists|apply)$/.test(wanted) : hasLibrary(wanted);
        // ProbLog's own libraries of these names are not Prolog's.
        if (!isThere || wanted === 'string')
          refuse(
            `library(${wanted}) is not supported: problo has lists, apply, pairs, ordsets and assoc`,
            sentence,
          );
      } else {
        for (const file of (name === CONS ? unlist(directive).items : [argument]).map((it) =>
          functorOf(it).replace(/^"|"$/g, ''),
        )) {
          if (/\.py$/.test(file))
            refuse(`${file} is not supported: problo has no Python`, sentence);
          const other = open(file, sentence);
          if (!other) continue;
          included.push(other);
          yield* read(other);
        }
      }
    }
  }
  for (const source of sources) yield* read(source);
  const definitions = definitionsOf(withoutNegatedHeads(rules));
  const { dynamic, table: tabled } = declared;
  const graph = new CallGraph({ definitions, tabled });
  return { sources, included, rules, definitions, lenient, dynamic, tabled, graph, isTentative };
}
