// Writes the program to a file.
import { extname } from 'node:path';
import { pyAgrumWarning } from '../formats/pyagrum.js';
import {
  writeBif,
  writeDot,
  writeNet,
  writeXdsl,
  writeXmlBif,
  type Writer,
} from '../formats/write.js';
import { runsProlog } from '../program/dialect.js';
import { printable, quote, spellName } from '../terms/atom.js';
import { rowsSumToOne, type Network } from '../network/network.js';
import { diagramOf } from '../program/diagram.js';
import { fileOf, pathFrom } from '../program/files.js';
import { programLines } from '../program/listing.js';
import { isDiagram, needGraph, needNetwork, needProgram } from '../program/program.js';
import { writeAtomically } from '../program/write.js';
import type { Context, Results } from '../query/context.js';
import type { State } from '../query/state.js';
import { diagnostic, refuse } from '../syntax/diagnostic.js';
import { partsOf } from '../syntax/question.js';
import { few } from '../text/words.js';
import { needArgument, optionsOf } from './arguments.js';
import { fileThen } from './candidates.js';
import { info, type Call, type Command } from './command.js';

export const SAVING: readonly Command[] = [
  {
    name: 'save',
    group: 'Programs',
    forms: [
      ['save(file)', 'Write the program as .plo, .bif, .bifxml, .xdsl, .net, .xml or .dot.'],
      ["save('x.pl')", 'Write a ProbLog program, with the weights that it has learned.'],
      [
        "save('x.bifxml', diagram)",
        'Write an influence diagram, with its decisions and utilities.',
      ],
      ['save(file, overwrite)', 'Any of these, replacing a file that exists.'],
    ],
    example: "save('sprinkler.bif').",
    complete: fileThen('overwrite', 'diagram'),
    run: save,
  },
];

/** Per ending, a format's name, its writer, and what that does to a name that it cannot take. */
const NETWORK_FORMATS: ReadonlyMap<string, readonly [name: string, writer: Writer, cure: string]> =
  new Map([
    ['.bif', ['BIF', writeBif, 'quoted, which pgmpy rejects']],
    ['.bifxml', ['XMLBIF', writeXmlBif, 'written with its quotes']],
    ['.xml', ['XMLBIF', writeXmlBif, 'written with its quotes']],
    ['.net', ['NET', writeNet, 'respelled for other tools; problo reads the original back']],
    ['.xdsl', ['XDSL', writeXdsl, 'respelled for other tools; problo reads the original back']],
  ] as const);

async function* save(context: Context, call: Call): Results {
  const { state, origin } = context;
  const program = needProgram(state.program, call.at);
  if (runsProlog(program.language))
    refuse(
      'save does not write Prolog: listing. shows the clauses, and edit. opens their file',
      call.at,
    );
  const [first, ...rest] = partsOf(needArgument(call));
  const { name, at } = fileOf(first);
  const { overwrite = false, diagram } = optionsOf(rest, ['overwrite', 'diagram']);
  const ending = extname(name).toLowerCase();
  const [format = '', writer, cure] = NETWORK_FORMATS.get(ending) ?? [];
  const odd = new Set<string>();
  let lines: Iterable<string>;
  if (diagram) {
    if (!isDiagram(program)) refuse('this program is not an influence diagram', call.at);
    if (writer !== writeXmlBif) refuse('a diagram is saved as XMLBIF, so end it in .bifxml', at);
    const network = plainNetwork(state, format, call);
    lines = writeXmlBif(network, (it) => odd.add(it), diagramOf(program, network, call.at));
  } else if (writer) lines = writer(plainNetwork(state, format, call), (it) => odd.add(it));
  else if (ending === '.plo') lines = programLines(program);
  else if (ending === '.pl' || ending === '.problog')
    lines = [
      (await (await context.language()).written?.(context)) ??
        refuse(`only a ProbLog program can be saved as ${ending}; save this one as .plo`, at),
    ];
  else if (ending === '.dot') lines = writeDot(needGraph(state.program, call.at));
  else
    refuse(
      'save goes by the ending, which must be .plo, .pl, .bif, .bifxml, .xdsl, .net, .xml or .dot',
      at,
    );
  const path = pathFrom(origin.folder, name);
  const retry = `save(${quote(name)}, ${diagram ? 'diagram, ' : ''}overwrite).`;
  await context.drive(writeAtomically({ path, overwrite, retry, at }, lines));
  if (odd.size > 0)
    yield diagnostic(
      'warning',
      `${format} has no plain way to write ${few([...odd].map(spellName), 3)}, so ${odd.size > 1 ? 'each' : 'it'} is ${cure}`,
    );
  const misread = writer && pyAgrumWarning(program.network!, ending);
  if (misread) yield diagnostic('warning', misread);
  if (writer && program.network?.fixed.size) {
    yield diagnostic(
      'warning',
      `${format} cannot hold evidence: observe each of f0, f1, … as true after loading it, or save as .plo`,
    );
  }
  if (!diagram && isDiagram(program))
    yield diagnostic(
      'warning',
      "only the network is saved; save('x.bifxml', diagram). keeps the utilities and links that decide needs",
    );
  yield info(`wrote ${printable(path)}`);
}

/** The network, if another tool's format can hold it without changing its answers. */
function plainNetwork(state: State, format: string, { at }: Call): Network {
  const network = needNetwork(state.program, format, at);
  const odd = network.nodes.find(
    ({ cells, values }) => cells.exponents || !rowsSumToOne(cells, values.length, 1e-6),
  );
  if (odd)
    refuse(
      `${format} cannot hold ${spellName(odd.name)}: its rows must sum to 1, in ordinary doubles. Save as .plo.`,
      at,
    );
  return network;
}
