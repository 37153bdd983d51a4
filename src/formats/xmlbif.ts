import { spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { rowsSumToOne } from '../network/network.js';
import { refuse } from '../syntax/diagnostic.js';
import { refuseNoTable, utilitiesIn, type ReadDiagram } from './diagram.js';
import { Draft, GREATEST_DRIFT, refuseKind, type Family, type Reading } from './draft.js';
import { fromOwnSlowest } from './orders.js';
import type { Word } from './scanner.js';
import { childOf, childrenOf, numbersOf, textStart, wordOf, type Element } from './xml.js';

/** Reads XMLBIF. Its tables have the node's own value fastest, then the last `GIVEN`; in version 0.2, slowest. */
export function* readXmlBif(root: Element): Task<Reading> {
  const network = root.tag === 'network' ? root : childOf(root, 'network');
  // aGrUM lets the rows of a diagram hold counts or percentages.
  const draft = new Draft(
    childrenOf(network, 'variable').some((it) => it.attributes.get('type') === 'decision'),
  );
  for (const variable of childrenOf(network, 'variable')) {
    const name = wordOf(childOf(variable, 'name'));
    const types = [variable.attributes.get('type'), childrenOf(variable, 'type')[0]?.text];
    const odd = types
      .map((it) => it?.trim().toLowerCase())
      .find((it) => it && !['nature', 'chance', 'discrete'].includes(it));
    const values = childrenOf(variable, 'outcome', 'value').map((value) => wordOf(value));
    if (odd === 'utility') draft.leaveOut(name, odd);
    else if (odd === 'decision') draft.declareDecision(name, values);
    else if (odd) refuseKind(name, odd);
    else draft.declare(name, values);
  }
  const tables: { family: Family; table: Element; numbers: Float64Array }[] = [];
  for (const definition of childrenOf(network, 'definition', 'probability')) {
    const name = wordOf(childOf(definition, 'for'));
    if (!draft.needsTable(name)) continue;
    const family = draft.family(
      name,
      childrenOf(definition, 'given').map((given) => wordOf(given)),
    );
    const table = childOf(definition, 'table');
    const numbers = Float64Array.from(numbersOf(table));
    draft.expectCount(family, numbers.length, family.size, table);
    tables.push({ family, table, numbers });
    yield;
  }
  const ordered = ({ family, numbers }: (typeof tables)[number], slowest: boolean): Float64Array =>
    slowest ? fromOwnSlowest(numbers, family.sizes) : numbers;
  const fits = (slowest: boolean): boolean =>
    tables.every((it) =>
      rowsSumToOne({ weights: ordered(it, slowest) }, it.family.node.values.length, GREATEST_DRIFT),
    );
  const old =
    Number(root.attributes.get('version') ?? 0) < 0.3 &&
    childrenOf(network, 'definition').length === 0;
  const slowest = fits(old) || !fits(!old) ? old : !old;
  if (slowest && !old)
    draft.guesses.add(
      'table',
      network,
      () =>
        "its rows sum to 1 only in version 0.2's order, with the node's own value slowest, so they are read that way",
    );
  for (const it of tables) {
    if (it.family.node.cells.weights.length > 0)
      refuse(`${spellName(it.family.node.name)} has two tables`, it.family.at);
    draft.define(it.family, ordered(it, slowest), () => it.table);
    yield;
  }
  return draft.finish(network, () => diagramOf(network, draft));
}

function diagramOf(network: Element, draft: Draft): ReadDiagram {
  const all = childrenOf(network, 'definition', 'probability');
  const definitionsOf = (name: Word): Element[] =>
    all.filter((it) => wordOf(childOf(it, 'for')).text === name.text);
  const parentsIn = (definition: Element): Word[] =>
    childrenOf(definition, 'given').map((it) => wordOf(it));
  return {
    // As in aGrUM, a decision has the links of all its definitions.
    decisions: draft
      .namesOf('decision')
      .map((name) => ({ name, parents: definitionsOf(name).flatMap(parentsIn) })),
    utilities: draft.namesOf('utility').map((name) => {
      const [definition = refuseNoTable(name, ''), again] = definitionsOf(name);
      if (again) refuse(`${spellName(name.text)} has two tables`, again);
      const at = childOf(definition, 'table');
      return {
        name,
        parents: parentsIn(definition),
        at,
        numbers: utilitiesIn(at.text, textStart(at)),
      };
    }),
  };
}
