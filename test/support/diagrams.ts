// Random influence diagrams, their text in each format, and their utility found by trying every policy.
import { xmlBifOf } from '../../bench/diagrams.js';
import { lehmer, worlds } from './random.js';

const productOf = (numbers) => numbers.reduce((a, b) => a * b, 1);

/** Parents come first, and decisions are made in the order of the list. */
export function randomDiagram(seed) {
  const random = lehmer(seed);
  const below = (count) => Math.floor(random() * count);
  for (let skipped = 0; skipped < 3; skipped++) random();
  const nodes = [];
  const add = (kind) => {
    const above = nodes.filter((it) => it.kind !== 'utility' && random() < 0.45).slice(-3);
    const size = kind === 'utility' ? 0 : 2 + +(random() < 0.2);
    const row = () => {
      if (kind === 'utility') return below(41) - 25;
      const counts = Array.from({ length: size }, () => below(4));
      counts[below(size)]++;
      return counts.map((it) => it / counts.reduce((a, b) => a + b));
    };
    const rows = productOf(above.map(({ values }) => values.length));
    nodes.push({
      kind,
      name: `n${nodes.length}`,
      values: ['a', 'b', 'c'].slice(0, size),
      parents: above.map(({ name }) => name).sort(() => random() - 0.5),
      table: kind === 'decision' ? undefined : Array.from({ length: rows }, row).flat(),
    });
  };
  for (let count = 3 + below(4); count > 0; count--) add(random() < 0.4 ? 'decision' : 'nature');
  for (let count = 1 + below(3); count > 0; count--) add('utility');
  return nodes;
}

const ofKind = (nodes, kind) => nodes.filter((it) => it.kind === kind);
const named = (nodes, name) => nodes.find((it) => it.name === name);

function rowOf(nodes, names, world) {
  return names.reduce((row, name) => {
    const { values } = named(nodes, name);
    return row * values.length + values.indexOf(world[name]);
  }, 0);
}

/** Each world that agrees with the evidence, with its probability given its decisions, and its utility. */
export function outcomesOf(nodes, evidence) {
  const variables = nodes.filter(({ kind }) => kind !== 'utility');
  return [...worlds(variables.map(({ values }) => values.length))]
    .map((digits) =>
      Object.fromEntries(variables.map((it, at) => [it.name, it.values[digits[at]]])),
    )
    .filter((world) => Object.entries(evidence).every(([name, value]) => world[name] === value))
    .map((world) => ({
      world,
      p: productOf(
        ofKind(nodes, 'nature').map(
          (it) => it.table[rowOf(nodes, [...it.parents, it.name], world)],
        ),
      ),
      u: ofKind(nodes, 'utility').reduce(
        (sum, it) => sum + it.table[rowOf(nodes, it.parents, world)],
        0,
      ),
    }))
    .filter(({ p }) => p > 0);
}

export function meanOf(outcomes) {
  const total = outcomes.reduce((sum, { p }) => sum + p, 0);
  return total === 0 ? -Infinity : outcomes.reduce((sum, { p, u }) => sum + p * u, 0) / total;
}

/** Undefined if there are more than `most` policies. No policy makes a choice that the evidence rules out. */
export function bestByTrying(nodes, evidence, most) {
  const seen = new Set();
  const slots = [];
  const possible = outcomesOf(nodes, evidence);
  const decisions = ofKind(nodes, 'decision').flatMap(({ name, parents, values: all }) => {
    const values = all.filter((it) => possible.some(({ world }) => world[name] === it));
    // An earlier decision need not be seen, since it follows from what it saw.
    for (const it of parents) if (named(nodes, it).kind === 'nature') seen.add(it);
    if (name in evidence) return [];
    const [known, first] = [[...seen], slots.length];
    const rows = productOf(known.map((it) => named(nodes, it).values.length));
    slots.push(...new Array(rows).fill(values.length));
    return { name, values, known, first };
  });
  if (productOf(slots) > most) return undefined;
  const outcomes = possible.map((it) => ({
    ...it,
    needs: decisions.map(({ name, values, known, first }) => [
      first + rowOf(nodes, known, it.world),
      values.indexOf(it.world[name]),
    ]),
  }));
  let best = -Infinity;
  for (const policy of worlds(slots)) {
    const reached = outcomes.filter(({ needs }) =>
      needs.every(([slot, value]) => policy[slot] === value),
    );
    best = Math.max(best, meanOf(reached));
  }
  return best;
}

export const WRITERS = {
  xml: xmlBifOf,
  net: (nodes) =>
    [
      'net { }',
      ...nodes.map(({ kind, name, values }) =>
        kind === 'utility'
          ? `utility ${name} { }`
          : `${kind === 'nature' ? 'node' : kind} ${name} { states = ("${values.join('" "')}"); }`,
      ),
      ...nodes.map(
        ({ name, parents, table }) =>
          `potential (${name} | ${parents.join(' ')}) { ${table ? `data = (${table.join(' ')});` : ''} }`,
      ),
    ].join('\n'),
  xdsl: (nodes) =>
    [
      '<smile><nodes>',
      ...nodes.map(({ kind, name, values, parents, table }) => {
        const [tag, inner] = kind === 'nature' ? ['cpt', 'probabilities'] : [kind, 'utilities'];
        const states = values.map((it) => `<state id="${it}"/>`).join('');
        return `<${tag} id="${name}">${states}<parents>${parents.join(' ')}</parents>${table ? `<${inner}>${table.join(' ')}</${inner}>` : ''}</${tag}>`;
      }),
      '</nodes></smile>',
    ].join('\n'),
  dne: (nodes) =>
    [
      'bnet diagram {',
      ...nodes.map(
        ({ kind, name, values, parents, table }) =>
          `node ${name} { kind = ${kind.toUpperCase()}; ${kind === 'utility' ? '' : `states = (${values});`} parents = (${parents}); ${table ? `${kind === 'utility' ? 'functable' : 'probs'} = (${table.join(', ')});` : ''} };`,
      ),
      '};',
    ].join('\n'),
};
