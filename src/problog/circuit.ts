// A ground program without cycles: gates over the choices.
import type { GroundAtom, Toss } from './ground-program.js';

export type Gate = { readonly id: number } & (
  | { readonly kind: 'toss'; readonly toss: Toss; readonly head: number }
  | { readonly kind: 'and' | 'or'; readonly inputs: readonly Gate[]; readonly label: () => string }
  | { readonly kind: 'not'; readonly inputs: readonly [Gate] }
  | { readonly kind: 'atom'; readonly inputs: readonly [Gate]; readonly atom: GroundAtom }
);

export const TRUE: Gate = { id: 0, kind: 'and', inputs: [], label: () => 'true' };
export const FALSE: Gate = { id: 1, kind: 'or', inputs: [], label: () => 'false' };

export const inputsOf = (gate: Gate): readonly Gate[] => (gate.kind === 'toss' ? [] : gate.inputs);

/**
 * A gate with many inputs becomes a chain of binary gates; with more than this, a chain of chains.
 */
const LONGEST_CHAIN = 9;

/** Makes gates, each distinct one once. A gate's number is above those of its inputs. */
export class Circuit {
  size = 2;
  private readonly made = new Map<string, Gate>();

  toss(toss: Toss, head: number): Gate {
    return this.once(`${toss.id}:${head}`, (id) => ({ id, kind: 'toss', toss, head }));
  }

  not(input: Gate): Gate {
    if (input === TRUE || input === FALSE) return input === TRUE ? FALSE : TRUE;
    return this.once(`-${input.id}`, (id) => ({ id, kind: 'not', inputs: [input] }));
  }

  atom(atom: GroundAtom, input: Gate): Gate {
    return { id: this.size++, kind: 'atom', inputs: [input], atom };
  }

  /** No gate has more than two inputs, so that no table is wide. */
  join(kind: 'and' | 'or', given: readonly Gate[], label: () => string): Gate {
    if (given.length === 1) return given[0];
    const [neutral, decisive] = kind === 'and' ? [TRUE, FALSE] : [FALSE, TRUE];
    let inputs = [...new Set(given)].filter((it) => it !== neutral);
    if (inputs.includes(decisive)) return decisive;
    const chain = (gates: readonly Gate[]): Gate =>
      gates.reduce((a, b) =>
        this.once(`${Math.min(a.id, b.id)}${kind}${Math.max(a.id, b.id)}`, (id) => ({
          id,
          kind,
          inputs: [a, b],
          label,
        })),
      );
    while (inputs.length > LONGEST_CHAIN) {
      const all = inputs;
      inputs = Array.from({ length: Math.ceil(all.length / LONGEST_CHAIN) }, (_, at) =>
        chain(all.slice(at * LONGEST_CHAIN, (at + 1) * LONGEST_CHAIN)),
      );
    }
    return inputs.length === 0 ? neutral : chain(inputs);
  }

  private once(key: string, make: (id: number) => Gate): Gate {
    return this.made.get(key) ?? this.made.set(key, make(this.size++)).get(key)!;
  }
}
