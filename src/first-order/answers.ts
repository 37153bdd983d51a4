// Tells new answers from reorderings of old ones, and reads their bindings.
import { letterFor } from '../terms/variable-names.js';
import { showTerm, type TermStyle } from '../terms/write.js';
import { Compound, listOf, variablesOf, type Term, type Var } from '../terms/term.js';
import { spellWeight } from '../logic/weight.js';
import { filled, type Clause, type Part, type Values } from './clause.js';
import { Resolution } from './resolution.js';
import { follow } from './options.js';
import { outermost } from './solutions.js';
import { endingOf, type Ending, type SearchState } from './state.js';
import { keyOfHash, summarise } from '../terms/summary.js';

/** Names the variables that an answer leaves unbound `_A`, `_B`, …, but for the goal's own. */
export function namer(): Pick<TermStyle, 'nameOf'> {
  const names = new Map<Var, string>();
  const nameOf = (variable: Var): string => {
    if (variable.id < 0 && !/^_\d+$/.test(variable.name)) return variable.name;
    if (!names.has(variable)) names.set(variable, `_${letterFor(names.size)}`);
    return names.get(variable)!;
  };
  return { nameOf };
}

/** The goal's variables that have values, less those that start with `_`. */
export function bindingsOf(values: readonly Var[]): [name: string, value: string][] {
  const style = namer();
  return values
    .filter(({ name, value }) => name[0] !== '_' && value !== null)
    .map((variable) => [variable.name, showTerm(variable, style)]);
}

export class Answers {
  /**
   * By a cheap key that reorderings share: the one answer with that key, or once there are several,
   * their exact keys.
   */
  private readonly seen = new Map<string, Ending | Set<string>>();

  constructor(private readonly resolution: Resolution) {}

  /**
   * Whether an answer is no reordering of an earlier one. With `note`, it is also recorded. Only if
   * the cheap key repeats are derivations replayed and compared.
   */
  isNew(state: SearchState, note = true): boolean {
    const { resolution, seen } = this;
    resolution.trail.goTo(state.trail);
    const rough = `${state.used} ${showTerm(listOf(resolution.values), { nameOf: () => '_', longest: 2000 })}`;
    let known = seen.get(rough);
    if (!known) {
      if (note) seen.set(rough, endingOf(state));
      return true;
    }
    if (!(known instanceof Set)) seen.set(rough, (known = new Set([this.exactKey(known)])));
    const key = this.exactKey(state);
    if (known.has(key)) return false;
    if (note) known.add(key);
    return true;
  }

  /** A hash of the goal's bindings, and of each branch's multiset of instances. */
  private exactKey(ending: Ending): string {
    const resolution = new Resolution(this.resolution.database, this.resolution.problem);
    const states = outermost(() => [...follow(resolution, ending)]);
    // The variables left are made constants: the goal's in their order, and all others alike.
    const { trail, values } = resolution;
    variablesOf(listOf(values)).forEach((variable, at) =>
      trail.bind(variable, new Compound('', [at])),
    );
    const frames = listOf(states.flatMap(({ frame }) => (frame ?? []) as Term[]));
    for (const variable of variablesOf(frames)) trail.bind(variable, '');
    let { low, high } = summarise(new Compound('', values));
    let branch = 0;
    for (const { clause, frame, ends } of states) {
      if (clause) {
        const hash = summarise(new Compound('', [branch, ...instanceParts(clause, frame!)]));
        [low, high] = [(low + hash.low) | 0, (high + hash.high) | 0];
      }
      if (ends === 'branch') branch++;
    }
    return keyOfHash({ low, high });
  }
}

/**
 * What makes an instance: its table and weight, each side as a multiset, and the values that only
 * its guards hold, so that `p :- between(1, 3, X)` has three, as in Prolog.
 */
function instanceParts({ group, method, head, body, variables }: Clause, frame: Values): Term[] {
  const atoms = body.filter(({ predicate }) => predicate);
  const sum = (parts: readonly Part[], counted: boolean): number[] => {
    let [low, high] = [0, 0];
    for (const { term, copies } of parts) {
      const hash = summarise(filled(term, frame));
      low = (low + Math.imul(counted ? copies : 1, hash.low)) | 0;
      high = (high + Math.imul(counted ? copies : 1, hash.high)) | 0;
    }
    return [low, high];
  };
  const inAtoms =
    atoms.length < body.length &&
    new Set(variablesOf(listOf([...head, ...atoms].map(({ term }) => term))));
  const inGuards = inAtoms
    ? variables.filter((it) => !inAtoms.has(it)).map(({ id }) => frame[id]!)
    : [];
  return [
    group.id,
    spellWeight(method.weight),
    ...sum(head, false),
    ...sum(atoms, true),
    ...inGuards,
  ];
}
