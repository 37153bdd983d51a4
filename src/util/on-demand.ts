import { createRequire } from 'node:module';

/** Loads a package or one of Node's modules on first use, and at once, so that start-up does not pay for it. */
export const onDemand = <T>(name: string): T => createRequire(import.meta.url)(name) as T;
