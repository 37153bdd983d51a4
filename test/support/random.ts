import fc from 'fast-check';
import { range } from './session.js';

export const seeded = (numRuns) => ({ seed: 20260101, numRuns });

const atom = fc.constantFrom('a', 'b', 'c');
const weight = fc.constantFrom(0, 0.13, 0.29, 0.5, 0.71, 1);
const method = fc.record({
  weight,
  head: fc.array(atom, { minLength: 1, maxLength: 2 }),
  body: fc.oneof(fc.constant([]), fc.array(atom, { minLength: 1, maxLength: 2 })),
});

/** Goals that one choice of methods balances, so that many are derivable. */
function balanced(tables, picks) {
  const goal = [];
  const chosen = tables.map((methods, index) => methods[picks[index] % methods.length]);
  for (const { head } of chosen) goal.push(...head);
  for (const name of chosen.flatMap(({ body }) => body))
    if (goal.includes(name)) goal.splice(goal.indexOf(name), 1);
  return goal.length > 0 ? goal : ['a'];
}

const picks = fc.array(fc.nat(5), { minLength: 5, maxLength: 5 });

/** A small program with competing methods and repeated tables, and a goal that may have `&`. */
export const programs = fc
  .record({
    tables: fc.array(fc.array(method, { minLength: 1, maxLength: 3 }), {
      minLength: 1,
      maxLength: 4,
    }),
    repeat: fc.boolean(),
    first: picks,
    second: picks,
    shape: fc.nat(4),
  })
  .map(({ tables, repeat, first, second, shape }) => {
    if (repeat) tables = [...tables, tables[0].toReversed()];
    const [one, two] = [balanced(tables, first), balanced(tables, second)];
    const [x, y, ...rest] = one;
    const goal = [
      one,
      one,
      [{ left: one, right: two }],
      [{ left: [x], right: [two[0]] }, ...one.slice(1)],
      y && tables.length < 4
        ? [{ left: [x], right: [x] }, { left: [y], right: [two[0]] }, ...rest]
        : one,
    ][shape];
    const line = ({ weight, head, body }) =>
      `${weight} :: ${head.join(', ')} :- [${body.join(', ')}].`;
    const text = tables
      .map((methods, index) => `table t${index} { ${methods.map(line).join(' ')} }`)
      .join('\n');
    const show = (items) =>
      items.map((it) => (it.left ? `(${show(it.left)}) & (${show(it.right)})` : it)).join(', ');
    return { tables, goal, text, query: `prove(${show(goal)}).` };
  });

/** A small network with zeros, some rows that do not sum to 1, and evidence on it. */
export const networks = fc
  .record({
    sizes: fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 6 }),
    lopsided: fc.boolean(),
    seed: fc.noBias(fc.nat()),
  })
  .map(({ sizes, lopsided, seed }) => {
    const random = lehmer(seed);
    const nodes = sizes.map((size, id) => ({
      size,
      parents: range(id)
        .filter(() => random() < 0.6)
        .slice(-3),
    }));
    for (const node of nodes) {
      node.rows = worlds(node.parents.map((parent) => sizes[parent])).map((labels) => {
        const raw = range(node.size, () => (random() < 0.2 ? 0 : random()));
        if (!raw.some(Boolean)) raw[0] = 1;
        const total = raw.reduce((a, b) => a + b) * (lopsided && random() < 0.3 ? 2 : 1);
        return { labels, weights: raw.map((it) => it / total) };
      });
    }
    const text = nodes.map(({ parents, rows }, id) => {
      const copies = 1 + nodes.filter((node) => node.parents.includes(id)).length;
      const methods = rows.flatMap(({ labels, weights }) =>
        weights.map(
          (p, value) =>
            `${p} :: n${id}=${value}^${copies} :- [${labels.map((it, k) => `n${parents[k]}=${it}`)}].`,
        ),
      );
      return `table n${id} { ${methods.sort(() => random() - 0.5).join('\n')} }`;
    });
    const allowed = sizes.map((size) =>
      random() < 0.35 ? [...new Set(range(2, () => Math.floor(random() * size)))] : null,
    );
    const evidence = allowed
      .flatMap((values, id) => values?.map((value) => `n${id}=${value}`).join(' & ') ?? [])
      .join(', ');
    const joint = worlds(sizes)
      .filter((world) => allowed.every((values, id) => values?.includes(world[id]) ?? true))
      .map((world) => {
        const row = ({ parents, rows }) =>
          rows.find(({ labels }) => labels.every((it, k) => world[parents[k]] === it));
        return { world, p: nodes.reduce((p, node, id) => p * row(node).weights[world[id]], 1) };
      });
    return { text: text.join('\n'), sizes, evidence, joint };
  });

export function lehmer(seed) {
  let state = (seed % 2147483646) + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  next();
  next();
  return next;
}

export function worlds(sizes) {
  return sizes.reduce(
    (all, size) => all.flatMap((world) => range(size, (value) => [...world, value])),
    [[]],
  );
}
