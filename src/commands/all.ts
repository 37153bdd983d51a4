// Every command, in the order of the manual.
import type { Program } from '../program/program.js';
import { ownsName, type Reserved } from '../query/names.js';
import type { TokenList } from '../syntax/ast.js';
import type { IsCommand } from '../syntax/marking.js';
import { BLAME } from './blame.js';
import { CASES } from './cases.js';
import { CHECK } from './check.js';
import type { Command } from './command.js';
import { CONSULTING } from './consult.js';
import { DECIDE } from './decide.js';
import { DEMO } from './demo.js';
import { DIAGNOSIS } from './diagnosis.js';
import { EDITING } from './editing.js';
import { ESTIMATE } from './estimate.js';
import { EVIDENCE } from './evidence.js';
import { EXPORT } from './export.js';
import { sessionCommands } from './help.js';
import { LEARN } from './learn.js';
import { LISTING } from './listing.js';
import { NODES } from './nodes.js';
import { PROOFS } from './proofs.js';
import { QUERIES } from './queries.js';
import { SAMPLE } from './sample.js';
import { SAVING } from './save.js';
import { SENSITIVITY } from './sensitivity.js';
import { TRACING } from './tracing.js';
import { TREE } from './tree.js';
import { WHY } from './why.js';

const others = [
  ...CONSULTING,
  ...EDITING,
  ...LISTING,
  ...SAVING,
  ...DEMO,
  ...QUERIES,
  ...ESTIMATE,
  ...DECIDE,
  ...EVIDENCE,
  ...NODES,
  ...DIAGNOSIS,
  ...SENSITIVITY,
  ...CASES,
  ...LEARN,
  ...SAMPLE,
  ...TRACING,
  ...TREE,
  ...PROOFS,
  ...WHY,
  ...BLAME,
  ...EXPORT,
  ...CHECK,
];

export const COMMANDS: readonly Command[] = [...others, ...sessionCommands(others)];

export const RESERVED: Reserved = COMMANDS.filter((it) => !it.yields).map((it) => it.name);

const byName = new Map(COMMANDS.map((command) => [command.name, command]));

/** The command of this name. Undefined if it `yields`, and the program uses the name itself. */
export function commandNamed(
  name: string,
  program: Program | null,
  arity?: number,
): Command | undefined {
  const command = byName.get(name);
  return command?.yields && program && ownsName(program, name, arity) ? undefined : command;
}

/**
 * Tells the parser whether `name(…)` is a command, as `observe(a=b)` is, or a term, as `path(a, b)`
 * is. With `asked`, the name that starts it goes by its number of arguments.
 */
export function commandsOf(program: Program | null, asked?: TokenList): IsCommand {
  return (name, whole) => {
    const arity = asked && whole && byName.get(name)?.yields ? arityIn(asked, name) : undefined;
    const command = (whole || byName.get(name)?.isEvidence) && commandNamed(name, program, arity);
    return !!command && (whole || !!program?.network);
  };
}

/** The number of arguments of a query that is just a call of this name. */
function arityIn({ tokens }: TokenList, name: string): number | undefined {
  const [first, ...words] = tokens.slice(tokens[0].text === '?-' ? 1 : 0).map(({ text }) => text);
  if (first !== name) return undefined;
  if (words.length === 1) return 0;
  let [depth, arity] = [0, 1];
  for (const [at, word] of words.entries()) {
    depth += +/^[([{]$/.test(word) - +/^[)\]}]$/.test(word);
    if (depth === 0) return at > 0 && at === words.length - 2 ? arity : undefined;
    if (depth === 1 && word === ',') arity++;
  }
  return undefined;
}
