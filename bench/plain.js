// A bnlearn network with plain names (n0, s0, …), which every peer's reader accepts.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const items = (list) => list.split(',').map((item) => item.trim());

/** Each node's values, parents and rows. It reads bnlearn's own layout and no other. */
export function readNodes(text) {
  const nodes = new Map();
  for (const [, name, values] of text.matchAll(/variable (\S+) \{[^{]*\{([^}]*)\}/g)) {
    nodes.set(name, { name, values: items(values) });
  }
  for (const [, name, parents, body] of text.matchAll(
    /probability \( (\S+) (?:\| ([^)]*))?\) \{([^}]*)\}/g,
  )) {
    const rows = [...body.matchAll(/(?:\(([^)]*)\)|table) ([^;]*);/g)].map(([, labels, row]) => ({
      labels: labels ? items(labels) : [],
      numbers: items(row),
    }));
    Object.assign(nodes.get(name), { parents: parents ? items(parents) : [], rows });
  }
  return nodes;
}

export function plainNetwork(file, cases) {
  const nodes = readNodes(gunzipSync(readFileSync(file)).toString());
  const ids = new Map([...nodes.keys()].map((name, at) => [name, `n${at}`]));
  const state = (node, value) => `s${nodes.get(node).values.indexOf(value)}`;
  const lines = ['network unknown {', '}'];
  for (const { name, values } of nodes.values()) {
    const list = values.map((value) => state(name, value)).join(', ');
    lines.push(
      `variable ${ids.get(name)} {`,
      `  type discrete [ ${values.length} ] { ${list} };`,
      '}',
    );
  }
  for (const { name, parents, rows } of nodes.values()) {
    const given = parents.map((parent) => ids.get(parent)).join(', ');
    lines.push(`probability ( ${ids.get(name)} ${given && `| ${given} `}) {`);
    for (const { labels, numbers } of rows) {
      const label = labels.map((value, at) => state(parents[at], value)).join(', ');
      lines.push(`  ${given ? `(${label})` : 'table'} ${numbers.join(', ')};`);
    }
    lines.push('}');
  }
  const caseLine = ({ target, evidence }) => {
    const pairs = Object.entries(evidence).map(
      ([node, it]) => `${ids.get(node)}=${state(node, it)}`,
    );
    return [ids.get(target), ...pairs].join(' ');
  };
  const orders = cases.map(({ target }) => nodes.get(target).values);
  return { orders, bif: `${lines.join('\n')}\n`, cases: `${cases.map(caseLine).join('\n')}\n` };
}
