// Writes the program to a file.
import { extname } from 'node:path';
import { writeBif, writeDot } from '../formats/write.js';
import { printable, quote, spellName } from '../logic/atom.js';
import { rowSum, type Network } from '../network/network.js';
import { fileOf, pathFrom } from '../program/files.js';
import { programLines } from '../program/listing.js';
import { needGraph, needNetwork, needProgram } from '../program/program.js';
import { writeAtomically } from '../program/write.js';
import type { Context, Results } from '../query/context.js';
import type { State } from '../query/state.js';
import { diagnostic, refuse } from '../syntax/diagnostic.js';
import { partsOf } from '../syntax/question.js';
import { needArgument, optionsOf } from './arguments.js';
import { fileThen } from './candidates.js';
import { info, type Call, type Command } from './command.js';

export const SAVING: readonly Command[] = [
  {
    name: 'save',
    group: 'Programs',
    forms: [
      ['save(file)', 'Write the program as .plo, .bif or .dot, by the ending.'],
      ['save(file, overwrite)', 'The same, replacing a file that exists.'],
    ],
    example: "save('sprinkler.bif').",
    complete: fileThen('overwrite'),
    run: save,
  },
];

async function* save(context: Context, call: Call): Results {
  const { state, origin } = context;
  const program = needProgram(state.program, call.at);
  const [first, ...rest] = partsOf(needArgument(call));
  const { name, at } = fileOf(first);
  const { overwrite = false } = optionsOf(rest, ['overwrite']);
  const writers: Record<string, () => Iterable<string>> = {
    '.plo': () => programLines(program),
    '.bif': () => writeBif(bifNetwork(state, call)),
    '.dot': () => writeDot(needGraph(state.program, call.at)),
  };
  const ending = extname(name).toLowerCase();
  const lines = (
    writers[ending] ?? refuse('save goes by the ending, which must be .plo, .bif or .dot', at)
  )();
  const path = pathFrom(origin.folder, name);
  await context.drive(
    writeAtomically({ path, overwrite, retry: `save(${quote(name)}, overwrite).`, at }, lines),
  );
  if (ending === '.bif' && program.network?.fixed.size) {
    yield diagnostic(
      'warning',
      'BIF cannot hold evidence: observe each of f0, f1, … as true after loading it, or save as .plo',
    );
  }
  yield info(`wrote ${printable(path)}`);
}

/** The network, if BIF can hold it without changing its answers. */
function bifNetwork(state: State, { at }: Call): Network {
  const network = needNetwork(state.program, 'BIF', at);
  const odd = network.nodes.find(({ cells, values }) => {
    for (let start = 0; start < cells.weights.length; start += values.length) {
      if (Math.abs(rowSum(cells, start, values.length) - 1) > 1e-6) return true;
    }
    return cells.exponents !== undefined;
  });
  if (odd)
    refuse(
      `BIF cannot hold ${spellName(odd.name)}: its rows must sum to 1, in ordinary doubles. Save as .plo.`,
      at,
    );
  return network;
}
