// The library. Whatever is exported here must keep working in every later release.
export type { Result } from './results/results.js';
export type { Answer } from './session/answers.js';
export {
  Session,
  type LoadOptions,
  type RunOptions,
  type SessionOptions,
} from './session/session.js';
export type { Value } from './session/values.js';
