// Writes networks and graphs in other tools' formats.
import { printable, quote } from '../terms/atom.js';
import { graphOfNetwork, leavesFirst, type Graph } from '../network/graph.js';
import { digitsOf, labelsOf, type Network, type Node } from '../network/network.js';
import { dotString } from '../text/words.js';
import { ORIGINALS } from './xdsl.js';

/** A network as a file's lines. It tells `odd` of each name that the format cannot take as it is. */
export type Writer = (network: Network, odd: (name: string) => void) => Generator<string>;

const quoted = (name: string): string => `"${printable(name.replace(/["\\]/g, '\\$&'))}"`;

const xml = (text: string): string => text.replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function* rowsOf({ cells, values }: Node, separator: string): Generator<string> {
  for (let start = 0; start < cells.weights.length; start += values.length)
    yield cells.weights.subarray(start, start + values.length).join(separator);
}

/** Distinct identifiers for some names. A name that is one stays as it is. */
function identifiers(
  names: readonly string[],
  odd: (name: string) => void,
  keywords: readonly string[] = [],
): string[] {
  const isFit = (name: string): boolean => /^[A-Za-z]\w*$/.test(name) && !keywords.includes(name);
  const taken = new Set(names.filter(isFit));
  return names.map((name) => {
    if (isFit(name)) return name;
    odd(name);
    const stem = name.replace(/\W+/g, '_').replace(/^(?![A-Za-z])/, 'x');
    let id = stem;
    for (let count = 2; taken.has(id) || !isFit(id); count++) id = `${stem}_${count}`;
    taken.add(id);
    return id;
  });
}

/** Labelled rows, which every dialect reads alike. Many tools refuse quotes, so few names get them. */
export const writeBif: Writer = function* ({ nodes }, odd) {
  const spell = (name: string): string => {
    if (/^[^\s{}()[\],;|"“”]+$/.test(name) && !/\/[/*]|^\*$/.test(name) && printable(name) === name)
      return name;
    odd(name);
    return quoted(name);
  };
  yield 'network unknown {\n}';
  for (const { name, values } of nodes) {
    yield `variable ${spell(name)} {\n  type discrete [ ${values.length} ] { ${values.map(spell).join(', ')} };\n}`;
  }
  for (const node of nodes) {
    const parents = node.parents.map((id) => ({
      name: spell(nodes[id].name),
      values: nodes[id].values.map(spell),
    }));
    const given = parents.map(({ name }) => name).join(', ');
    yield `probability ( ${spell(node.name)}${given && ` | ${given}`} ) {`;
    let row = 0;
    for (const numbers of rowsOf(node, ', '))
      yield `  ${given ? `(${labelsOf(parents, row++).join(', ')})` : 'table'} ${numbers};`;
    yield '}';
  }
};

/** The decisions and utilities of an influence diagram, over the nodes of its network. */
export interface NamedDiagram {
  readonly decisions: readonly { readonly node: number; readonly known: readonly number[] }[];
  readonly utilities: readonly { name: string; scope: readonly number[]; cells: Float64Array }[];
}

export function* writeXmlBif(
  { nodes }: Network,
  odd: Parameters<Writer>[1],
  { decisions, utilities }: NamedDiagram = { decisions: [], utilities: [] },
): Generator<string> {
  // XML cannot hold a control character, and its readers trim a name.
  const element = (tag: string, name: string): string => {
    const fit =
      name === '' || name !== name.trim() || printable(name) !== name
        ? (odd(name), quote(name))
        : name;
    return `<${tag}>${xml(fit)}</${tag}>`;
  };
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<BIF VERSION="0.3">\n<NETWORK>\n<NAME>unknown</NAME>';
  const variable = (type: string, name: string, values: readonly string[]): string =>
    `<VARIABLE TYPE="${type}">${element('NAME', name)}${values.map((it) => element('OUTCOME', it)).join('')}</VARIABLE>`;
  const definition = (name: string, parents: readonly number[]): string =>
    `<DEFINITION>${element('FOR', name)}${parents.map((id) => element('GIVEN', nodes[id].name)).join('')}`;
  const known = new Map(decisions.map((it) => [it.node, it.known]));
  for (const [id, { name, values }] of nodes.entries())
    yield variable(known.has(id) ? 'decision' : 'nature', name, values);
  for (const { name } of utilities) yield variable('utility', name, ['0']);
  for (const [id, node] of nodes.entries()) {
    if (known.has(id)) {
      yield `${definition(node.name, known.get(id)!)}</DEFINITION>`;
      continue;
    }
    yield `${definition(node.name, node.parents)}<TABLE>`;
    yield* rowsOf(node, ' ');
    yield '</TABLE></DEFINITION>';
  }
  for (const { name, scope, cells } of utilities)
    yield `${definition(name, scope)}<TABLE>${cells.join(' ')}</TABLE></DEFINITION>`;
  yield '</NETWORK>\n</BIF>';
}

/** GeNIe and Hugin want a node after its parents, and a place for it. */
function placed({ nodes }: Network): { id: number; x: number; y: number }[] {
  const depths = nodes.map(() => 0);
  for (const id of leavesFirst(nodes.map(({ parents }) => parents)).reverse()) {
    depths[id] = nodes[id].parents.reduce(
      (depth, parent) => Math.max(depth, depths[parent] + 1),
      0,
    );
  }
  const inOrder = nodes.every(({ parents }, id) => parents.every((parent) => parent < id));
  const filled: number[] = [];
  return [...nodes.keys()]
    .sort((a, b) => (inOrder ? 0 : depths[a] - depths[b]))
    .map((id) => ({
      id,
      x: 140 * (filled[depths[id]] = (filled[depths[id]] ?? 0) + 1) - 100,
      y: 40 + 100 * depths[id],
    }));
}

const NET_KEYWORDS =
  'class continuous data decision discrete function instance net node potential utility'.split(' ');

export const writeNet: Writer = function* (network, odd) {
  const { nodes } = network;
  const ids = identifiers(graphOfNetwork(network).names, odd, NET_KEYWORDS);
  const places = placed(network);
  yield 'net {\n  node_size = (100 40);\n}';
  for (const { id, x, y } of places) {
    const { name, values } = nodes[id];
    const original = ids[id] === name ? '' : `\n  ${ORIGINALS} = ${quoted(name)};`;
    yield `node ${ids[id]} {\n  label = ${quoted(name)};\n  position = (${x} ${y});\n  states = (${values.map(quoted).join(' ')});${original}\n}`;
  }
  for (const { id } of places) {
    const { parents } = nodes[id];
    const sizes = parents.map((parent) => nodes[parent].values.length);
    yield `potential (${ids[id]} | ${parents.map((parent) => ids[parent]).join(' ')}) {\n  data =`;
    let row = 0;
    for (const numbers of rowsOf(nodes[id], ' ')) {
      // A bracket opens for each parent that starts its values here, and closes for each that ends them.
      const digits = digitsOf(row++, sizes);
      const opening = digits.length - digits.findLastIndex((digit) => digit > 0);
      const closing =
        digits.length - digits.findLastIndex((digit, place) => digit < sizes[place] - 1);
      yield `    ${'('.repeat(opening)}${numbers}${')'.repeat(closing)}`;
    }
    yield '  ;\n}';
  }
};

export const writeXdsl: Writer = function* (network, odd) {
  const { nodes } = network;
  const ids = identifiers(graphOfNetwork(network).names, odd);
  const places = placed(network);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<smile version="1.0" id="unknown">\n<nodes>';
  for (const { id } of places) {
    const { name, values, parents } = nodes[id];
    const states = identifiers(values, odd);
    yield `<cpt id="${ids[id]}">${states.map((state) => `<state id="${state}" />`).join('')}`;
    if (parents.length > 0)
      yield `<parents>${parents.map((parent) => ids[parent]).join(' ')}</parents>`;
    yield '<probabilities>';
    yield* rowsOf(nodes[id], ' ');
    const respelled = ids[id] !== name || states.some((state, at) => state !== values[at]);
    const originals = `<property id="${ORIGINALS}">${xml([name, ...values].map(quoted).join(' '))}</property>`;
    yield `</probabilities>${respelled ? originals : ''}</cpt>`;
  }
  yield '</nodes>\n<extensions>\n<genie version="1.0" app="problo" name="unknown">';
  for (const { id, x, y } of places) {
    const look =
      '<interior color="e5f6f7" /><outline color="000080" /><font color="000000" name="Arial" size="8" />';
    yield `<node id="${ids[id]}"><name>${xml(printable(nodes[id].name))}</name>${look}<position>${x} ${y} ${x + 100} ${y + 40}</position></node>`;
  }
  yield '</genie>\n</extensions>\n</smile>';
};

/** The lines of a Graphviz file. */
export function* writeDot({ names, parents }: Graph): Generator<string> {
  yield 'digraph program {';
  for (const [vertex, name] of names.entries()) yield `  n${vertex} [label=${dotString([name])}];`;
  for (const [vertex, sources] of parents.entries()) {
    for (const parent of sources) yield `  n${parent} -> n${vertex};`;
  }
  yield '}';
}
