// What a built-in throws when it cannot answer: ISO Prolog's error term, with its cause in words.
import { Compound, type Term } from './term.js';
import { showTerm } from './write.js';

/** The message completes "cannot run …: ". */
export class PrologError extends Error {
  /** The arithmetic function that raised it, as `name/arity`. */
  culprit?: Term;

  constructor(
    message: string,
    /** The first argument of Prolog's `error(Formal, Context)`. */
    readonly formal: Term,
  ) {
    super(message);
  }
}

export function typeError(type: string, culprit: Term, message?: string): never {
  const words = `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type.replaceAll('_', ' ')}`;
  throw new PrologError(
    message ?? `${showTerm(culprit, { longest: 60 })} is not ${words}`,
    new Compound('type_error', [type, culprit]),
  );
}

export function domainError(domain: string, culprit: Term, message?: string): never {
  throw new PrologError(
    message ?? `${showTerm(culprit, { longest: 60 })} is outside the domain ${domain}`,
    new Compound('domain_error', [domain, culprit]),
  );
}

export function instantiationError({ name }: { name: string }): never {
  const who = /^_\d*$/.test(name) ? 'a variable' : name;
  throw new PrologError(`${who} has no value`, 'instantiation_error');
}

export function evaluationError(kind: string, message: string): never {
  throw new PrologError(message, new Compound('evaluation_error', [kind]));
}

export function resourceError(message: string): never {
  throw new PrologError(message, new Compound('resource_error', ['memory']));
}
