// The variables of one clause or question, numbered as they are met.
import { quote } from '../terms/atom.js';
import { Var } from '../terms/term.js';
import { diagnostic, type Diagnostic, type Source } from './diagnostic.js';

/** Says which variable a name stands for. */
export interface Scope {
  get(name: string, offset: number): Var;
}

export class Variables implements Scope {
  readonly all: Var[] = [];
  /** Per name, its variable, and its offset if it has been met only once. Most facts need none. */
  private named?: Map<string, { variable: Var; once: number | null }>;

  get(name: string, offset: number): Var {
    const known = this.named?.get(name);
    if (known) return ((known.once = null), known.variable);
    const variable = new Var(name === '_' ? `_${this.all.length}` : name, this.all.length);
    this.all.push(variable);
    if (name !== '_') (this.named ??= new Map()).set(name, { variable, once: offset });
    return variable;
  }

  /** A warning for each variable that stands only once, and is not marked so by `_`. */
  singletons(source: Source): Diagnostic[] {
    const warnings: Diagnostic[] = [];
    for (const [name, { once }] of this.named ?? []) {
      if (once === null || name[0] === '_') continue;
      const message = `the variable ${name} is used only once; if that is meant, write _ or _${name}. For a name, write ${quote(name)}`;
      warnings.push(diagnostic('warning', message, { source, offset: once }));
    }
    return warnings;
  }
}
