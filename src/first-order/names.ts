// Names a search's variables for one screen.
import type { Var } from '../terms/term.js';
import { liveName } from './guards.js';

export const isNamed = ({ name }: Var): boolean => !/^_(G\d+_)?\d*$/.test(name);

/** A variable keeps the name that it was written with, and gets a number if another has that. */
export class Names {
  private readonly given = new Map<string, string>();
  private readonly taken = new Set<string>();

  /** Keeps a name from the others, and gives it to this variable unless that has one. */
  reserve(name: string, variable: Var | null): void {
    this.taken.add(name);
    if (variable && !this.given.has(liveName(variable))) this.given.set(liveName(variable), name);
  }

  readonly nameOf = (variable: Var): string => {
    if (!this.given.has(liveName(variable))) {
      const stem = isNamed(variable) ? variable.name : '_';
      let name = stem === '_' ? '_1' : stem;
      for (let count = 2; this.taken.has(name); count++) name = `${stem}${count}`;
      this.reserve(name, variable);
    }
    return this.given.get(liveName(variable))!;
  };

  /** A message that has names like `Row_20`, with these in their place. */
  respell(text: string): string {
    return text.replace(/'(?:[^'\\]|\\.)*'|\b[A-Z_]\w*_\d+\b/g, (it) => this.given.get(it) ?? it);
  }
}
