/**
 * Work that may take long. It yields often, so that whoever drives it can stop it, and what it
 * yields is the fraction done, where that is known.
 */
export type Task<T> = Generator<number | void, T, void>;
