// Loads a module only when it is needed.
import { createRequire } from 'node:module';

/**
 * A synchronous `require` of a package or one of Node's modules, so that start-up does not pay for
 * it.
 */
export const onDemand = <T>(name: string): T => createRequire(import.meta.url)(name) as T;
