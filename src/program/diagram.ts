// Joins the decisions and utilities that files declare to the network as it now is.
import { refuseRepeat } from '../formats/draft.js';
import type { Word } from '../formats/scanner.js';
import type { NamedDiagram } from '../formats/write.js';
import type { Diagram } from '../inference/diagram.js';
import { ancestorsOf, findCycle, withoutRepeats } from '../network/graph.js';
import type { Network } from '../network/network.js';
import { diagnostic, refuse, type Diagnostic, type Span } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/suggest.js';
import { showName } from '../terms/atom.js';
import { counted, few } from '../text/words.js';
import type { Program } from './program.js';

export function diagramOf(
  { declared }: Program,
  { nodes }: Network,
  at: Span,
): Diagram & NamedDiagram & { readonly warnings: readonly Diagnostic[] } {
  const read = declared.filter((it) => it.kind === 'read');
  const parts = [...new Set(read.flatMap((it) => it.diagram ?? []))].map((it) => it());
  const [decisions, utilities] = [
    parts.flatMap((it) => it.decisions),
    parts.flatMap((it) => it.utilities),
  ];
  if (parts.length === 0)
    refuse(
      "decide needs an influence diagram in NET, XDSL, XMLBIF or Netica, or ProbLog's ?:: and utility/2; try consult(orchard).",
      at,
    );
  const ids = new Map(nodes.map(({ name }, id) => [name, id]));
  const idOf = (name: Word): number =>
    ids.get(name.text) ??
    refuse(
      `no chance node or decision ${showName(name.text)} is declared.${didYouMean(name.text, ids.keys())}`,
      name,
    );
  const written = new Map(read.map(({ name, values }) => [name, values]));
  const tables = utilities.map(({ name, parents, numbers, at: place }) => {
    refuseRepeat(parents, 'parent', name.text);
    const scope = parents.map(idOf);
    const changed = scope.find(
      (id) => written.get(nodes[id].name)?.join('\0') !== nodes[id].values.join('\0'),
    );
    if (changed !== undefined)
      refuse(
        `${showName(nodes[changed].name)} no longer has the values for which ${showName(name.text)} gives utilities`,
        name,
      );
    const size = scope.reduce((product, id) => product * nodes[id].values.length, 1);
    if (numbers && numbers.length !== size)
      refuse(
        `${showName(name.text)} needs ${counted(size, 'number')} here, and has ${numbers.length}`,
        place,
      );
    // A table of zeros adds nothing, whatever its size.
    return numbers ? [{ name: name.text, scope, cells: Float64Array.from(numbers) }] : [];
  });

  const known = new Map(
    decisions.map(({ name, parents }) => [idOf(name), withoutRepeats(parents.map(idOf))]),
  );
  const placeOf = (id: number): Span => decisions.find(({ name }) => idOf(name) === id)?.name ?? at;
  const parents = nodes.map((node, id) => known.get(id) ?? node.parents);
  const cycle = findCycle(parents);
  if (cycle)
    refuse(
      `a decision cannot know what follows from it: ${few(
        cycle.map((id) => showName(nodes[id].name)),
        12,
        ' → ',
      )}`,
      placeOf(cycle.find((id) => known.has(id))!),
    );
  const decisionsAbove = (id: number): number[] =>
    [...ancestorsOf(id, parents)].filter((it) => it !== id && known.has(it)).sort((a, b) => a - b);
  const above = new Map([...known.keys()].map((id) => [id, decisionsAbove(id)]));
  // Each decision comes after those above it, and otherwise as the file lists them.
  const byDepth = (a: number, b: number): number => above.get(a)!.length - above.get(b)!.length;
  const order = [
    ...new Set([...above].flatMap(([id, earlier]) => [...earlier.toSorted(byDepth), id])),
  ];
  const loose = order.findIndex((id, place) => above.get(id)!.length < place);
  const names = order.map((id) => showName(nodes[id].name));
  const guess = `the links do not put the decisions in one order, so they are made in this: ${few(names)}`;
  const warnings = loose < 0 ? [] : [diagnostic('warning', guess, placeOf(order[loose]))];
  if (utilities.length === 0)
    warnings.push(
      diagnostic(
        'warning',
        'this diagram has no utility node, so no choice is better than another',
      ),
    );
  return {
    decisions: order.map((node) => ({ node, known: known.get(node)! })),
    utilities: tables.flat(),
    warnings,
  };
}
