export type { Result } from './results/results.js';
export { Session, type RunOptions, type SessionOptions } from './session/session.js';
