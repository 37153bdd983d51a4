// Refuses the goals that a ProbLog program may not call.
import { libraryEntries } from '../prolog/library.js';
import { PROLOG } from '../prolog/table.js';
import { diagnostic, type Span } from '../syntax/diagnostic.js';
import type { Term } from '../terms/term.js';
import { builtinFor, isBuiltin } from './builtins.js';
import { refuseUnknown } from './complaints.js';
import { isShared, problogLibrary } from './library.js';
import type { Model } from './model.js';
import { indicatorOf } from './operators.js';
import { isLeftOut, NeedsProlog, refuseCut } from './unsupported.js';

/**
 * Throws `NeedsProlog` if the program is tentative (see `Model.isTentative`). Called for a goal
 * that only Prolog has.
 */
export function checkTentative(model: Model, goal: Term, question: Span): void {
  if (model.isTentative)
    throw new NeedsProlog([diagnostic('error', `${indicatorOf(goal)} is Prolog's`, question)]);
}

/** Refuses a goal that is not the program's, unless ProbLog or Prolog has it. */
export function checkKnown(model: Model, goal: Term, at: Span, question: Span): void {
  const name = indicatorOf(goal);
  if (model.definitions.has(name) || isBuiltin(name) || builtinFor(name)) return;
  if (model.lenient || isShared(name) || problogLibrary().has(name)) return;
  const inProlog = PROLOG.builtins.has(name) || libraryEntries().has(name);
  if (inProlog || model.dynamic.has(name)) checkTentative(model, goal, question);
  if (goal === '!') refuseCut(at);
  if (!inProlog || isLeftOut(name)) refuseUnknown(goal, model, at);
}
