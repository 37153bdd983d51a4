export { Session, type RunOptions, type SessionOptions } from './session/session.js';
export type { Result } from './session/results.js';
