// The names of a first-order search's variables: in messages, and on one screen.
import type { Var } from '../terms/term.js';
import { ScreenNames } from '../terms/variable-names.js';
import type { TermStyle } from '../terms/write.js';

export const isNamed = ({ name }: Var): boolean => !/^_(G\d+_)?\d*$/.test(name);

/** The name of a variable in a search: `Y_2` was made by the second step. */
export function numberedName({ name, id }: Var): string {
  return id > 0 ? `${name}_${id}` : name;
}

/** How a term of a search is written in a message. */
export const BRIEF: TermStyle = { nameOf: numberedName, longest: 200 };

/** On a screen, `Row_20` is just `Row`. */
export class Names extends ScreenNames {
  constructor() {
    super(isNamed, numberedName);
  }

  /** Puts the screen's names into a message that has numbered ones. */
  respell(text: string): string {
    return text.replace(/'(?:[^'\\]|\\.)*'|\b[A-Z_]\w*_\d+\b/g, (it) => this.given.get(it) ?? it);
  }
}
