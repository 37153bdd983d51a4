// probLO itself, in which networks of every format are asked too.
import { dispatch } from '../commands/dispatch.js';
import { addTables, consultTables } from '../commands/loading.js';
import type { Language } from '../query/context.js';

export const PLO: Language = { consult: consultTables, add: addTables, ask: dispatch };
