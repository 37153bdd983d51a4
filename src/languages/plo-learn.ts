// `learn` on a network: the fitted tables are declared again, as by `set`, so `make` keeps them.
import { info } from '../commands/command.js';
import { amend } from '../commands/loading.js';
import { methodOfSchema, methodsOf } from '../logic/method.js';
import { weightIn, type Cells, type Network } from '../network/network.js';
import { DeclaredTable, needNetwork, type Declaration } from '../program/program.js';
import { ProgramReader } from '../program/reader.js';
import type { Context, LearnRequest, Results } from '../query/context.js';
import { learnNetwork } from '../query/learn-network.js';
import type { Span } from '../syntax/diagnostic.js';

export async function* learnTables(context: Context, request: LearnRequest): Results {
  const { program } = context.state;
  const network = needNetwork(program, 'learn', request.at);
  const { cells, result, remarks } = yield* learnNetwork(context, network, request);
  const reader = new ProgramReader(context.run.reserved);
  reader.declarations = [...cells].map(([id, own]) => declarationOf(network, id, own, request.at));
  const names = new Set(reader.declarations.map(({ name }) => name));
  const earlier = program!.typed.filter(
    (it) => it.kind === 'read' && it.learned && names.has(it.name),
  );
  for await (const it of amend(context, reader, earlier)) if (it.kind !== 'loaded') yield it;
  yield result;
  if (remarks) yield info(remarks.replace(/^; /, ''));
  if (cells.size > 0) yield info('save(file). keeps these weights');
}

function declarationOf({ nodes }: Network, id: number, cells: Cells, at: Span): Declaration {
  const { name, term, alias, values, table, methods: places } = nodes[id];
  if (table instanceof DeclaredTable) {
    const methods = methodsOf(table);
    places!.forEach((place, cell) => {
      const [{ head, body, schema }, weight] = [methods[place], weightIn(cells, cell)];
      methods[place] = schema ? methodOfSchema(weight, schema) : { weight, head, body };
    });
    return { ...table.at, methods, learned: true };
  }
  const parents = nodes[id].parents.map((parent) => nodes[parent].name);
  const { source, offset } = at;
  return { kind: 'read', learned: true, source, offset, name, term, alias, values, parents, cells };
}
