// Rechecks a stored derivation.
import { runsProlog } from '../program/dialect.js';
import { printable, showName } from '../terms/atom.js';
import { bracesFlaw } from '../first-order/braces.js';
import type { JudgeBraces } from '../logic/derivation.js';
import { showEntry } from '../logic/goal.js';
import type { Table } from '../logic/method.js';
import { showWeight } from '../logic/weight.js';
import { encodeGraph } from '../network/encode.js';
import { encodeFindings, showFindings, type Finding } from '../network/findings.js';
import type { Network } from '../network/network.js';
import { fileOf, findFile, readSource } from '../program/files.js';
import { needGraph, needNetwork, needProgram } from '../program/program.js';
import type { StoredChange, Subject } from '../proof/json.js';
import { Malformed, recheck } from '../proof/recheck.js';
import type { Context, Results } from '../query/context.js';
import { likelihoodsFor } from '../query/given.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { counted, few } from '../text/words.js';
import { needArgument } from './arguments.js';
import { fileThen } from './candidates.js';
import type { Call, Command } from './command.js';

export const CHECK: readonly Command[] = [
  {
    name: 'check',
    group: 'Proofs',
    forms: [['check(file)', 'Recheck an exported .json derivation against the program.']],
    example: "check('wet.json').",
    complete: fileThen(),
    run: check,
  },
];

function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const { message } = error as Error;
    const offset = Number(
      /position (\d+)/.exec(message)?.[1] ??
        (message.includes('end of JSON') ? source.text.length : 0),
    );
    return refuse(
      `this is not JSON: ${message.replace(/( in JSON)? at position.*|, (\.\.\.)?"[^]*/, '')}`,
      { source, offset },
    );
  }
}

const judgeFor =
  (tables: readonly Table[]): JudgeBraces =>
  (braces, bindings) =>
    bracesFlaw(tables, braces, bindings);

async function* check(context: Context, call: Call): Results {
  const { state, origin } = context;
  const { tables, rules, language } = needProgram(state.program, call.at);
  if (runsProlog(language))
    refuse(
      "check cannot recheck a Prolog program's derivation, which leaves out its cuts, built-ins and negations",
      call.at,
    );
  const named = fileOf(needArgument(call));
  const source = readSource(findFile(named, origin.folder), named.at);
  let changed: string[] = [];
  const tablesOf = (subject: Subject, changes: readonly StoredChange[]): readonly Table[] => {
    if (subject !== 'program')
      return subject === 'graph' ? encodeGraph(needGraph(state.program, call.at)).tables : rules;
    if (changes.length === 0) return tables;
    const network = needNetwork(state.program, 'this derivation', call.at);
    const findings = new Map(changes.map((it) => findingOf(network, it, { source, offset: 0 })));
    changed = showFindings(network, findings);
    return encodeFindings(network, findings).network.tables;
  };
  const verdicts = await context
    .drive(recheck(parseJson(source), tablesOf, judgeFor))
    .catch((error: unknown) => {
      if (error instanceof Malformed)
        refuse(`cannot check this file: ${error.message}`, { source, offset: 0 });
      throw error;
    });
  const lines: string[] = [];
  for (const [index, verdict] of verdicts.entries()) {
    if (!verdict.valid) {
      const which = index > 0 ? ` of derivation ${index + 1}` : '';
      return yield {
        kind: 'failure',
        reason: printable(`step ${verdict.step}${which} is wrong: ${verdict.condition}`),
      };
    }
    const sequent = printable(
      `${showWeight(verdict.weight)} :: ${few(verdict.goal.map(showEntry), 6)}`,
    );
    const steps = `${counted(verdict.steps, 'step obeys', 'steps obey')} the rules`;
    if (verdict.open === 0)
      lines.push(`proved: ${sequent}`, `  ${steps}, and no branch is missing`);
    else
      lines.push(
        `open: ${sequent}`,
        `  ${steps}, but ${counted(verdict.open, 'branch was', 'branches were')} cut, and stay open`,
      );
  }
  if (changed.length > 0)
    lines.push(`  under ${few(changed)}, and so not from the program's own tables`);
  yield { kind: 'check', text: lines.join('\n') };
}

function findingOf(network: Network, change: StoredChange, at: Span): [number, Finding] {
  const node = network.nodes.findIndex(({ name }) => name === change.node);
  if (node < 0) throw new Malformed(`it changes ${showName(change.node)}, which is no node`);
  if ('likely' in change) return [node, likelihoodsFor(network.nodes[node], change.likely, at)];
  const value = network.nodes[node].values.indexOf(change.do);
  if (value < 0)
    throw new Malformed(`${showName(change.node)} has no value ${showName(change.do)}`);
  return [node, { kind: 'do', value }];
}
