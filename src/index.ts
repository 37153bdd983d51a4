export type { Result } from './session/results.js';
export { Session, type RunOptions, type SessionOptions } from './session/session.js';
