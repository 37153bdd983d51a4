// Tells ProbLog from probLO. A file that the first release loaded keeps its meaning.
import type { Task } from '../util/task.js';
import { Refusal, type Source } from '../syntax/diagnostic.js';
import { parseProgram } from '../syntax/program.js';

export type LanguageName = 'plo' | 'problog';

export const PROBLOG_ENDING = /\.(pl|problog|cpl)(\.gz)?$/i;

const SIGNS = /^\s*(query\s*\(|:-\s*begin_(lpad|plp))|\.\s+query\(/m;

export function* isProblog(source: Source, reserved: readonly string[]): Task<boolean> {
  const { file = '', text } = source;
  if (/\.plo(\.gz)?$/i.test(file) || !(PROBLOG_ENDING.test(file) || SIGNS.test(text))) return false;
  try {
    const statements = yield* parseProgram(source, reserved, []);
    return statements.some((it) => {
      if (it.kind === 'table') return it.reusable || it.methods.some(({ schema }) => schema);
      return it.kind === 'node'
        ? !!it.term
        : it.kind === 'directive' && (!it.question || /^(pita|begin_lpad)\b/.test(it.text));
    });
  } catch (error) {
    if (error instanceof Refusal) return true;
    throw error;
  }
}
