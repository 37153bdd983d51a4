// The library. Whatever is exported here must keep working in every later release.
export type { Result } from './results/results.js';
export { Session, type RunOptions, type SessionOptions } from './session/session.js';
