// Random programs with variables, and their answers by grounding and the rules read literally.
// It shares nothing with src/.
import fc from 'fast-check';
import { lehmer, worlds } from './random.js';
import { range } from './session.js';

const CONSTANTS = ['a', 'b'];
/** A reusable method's body has only predicates after those of its head, so every search ends. */
const PREDICATES = [
  ['p', 1],
  ['q', 2],
  ['r', 1],
  ['s', 0],
];

const isVariable = (name) => /^[A-Z]/.test(name);
const show = ({ name, args }) => (args.length > 0 ? `${name}(${args.join(', ')})` : name);
const variablesIn = (atoms) => [...new Set(atoms.flatMap(({ args }) => args).filter(isVariable))];

/** Every way to give the variables constants, as functions from an atom to its text. */
function groundings(variables) {
  return worlds(variables.map(() => CONSTANTS.length)).map((values) => {
    const valueOf = (arg) => (isVariable(arg) ? CONSTANTS[values[variables.indexOf(arg)]] : arg);
    return { valueOf, ground: ({ name, args }) => show({ name, args: args.map(valueOf) }) };
  });
}

function instancesOf({ weight, head, body, differ }) {
  return groundings(variablesIn([...head, ...body]))
    .filter(({ valueOf }) => !differ || valueOf(differ[0]) !== valueOf(differ[1]))
    .map(({ ground }) => ({ weight, head: head.map(ground), body: body.map(ground) }));
}

export const generalPrograms = fc.noBias(fc.nat()).map((seed) => {
  const random = lehmer(seed);
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const atomOf = (level, names) => {
    const [name, arity] = PREDICATES[level];
    return { name, level, args: range(arity, () => pick(names)) };
  };
  let weights = 0;
  const methodOf = (reusable, level = below(4)) => {
    const head = range(random() < 0.25 ? 2 : 1, (at) =>
      atomOf(at ? below(4) : level, ['X', 'Y', 'a', 'b']),
    );
    const least = reusable ? Math.max(...head.map((it) => it.level)) + 1 : 0;
    const body = range(least > 3 ? 0 : pick([0, 0, 1, 1, 2]), () =>
      atomOf(least + below(4 - least), ['X', 'Y', 'Z', 'a']),
    );
    const variables = variablesIn([...head, ...body]);
    const differ =
      variables.length > 0 && random() < 0.2 ? [variables[0], variables[1] ?? 'b'] : null;
    // No two weights are alike, so an answer's weight tells which methods it used.
    return { weight: Number((0.97 - 0.037 * ++weights).toFixed(3)), head, body, differ };
  };
  const tables = [
    ...range(2 + below(3), (at) => ({
      reusable: true,
      methods: range(1 + below(2), () => methodOf(true, 3 - at)),
    })),
    ...range(pick([0, 0, 1, 1, 2]), () => ({
      reusable: false,
      methods: range(1 + below(2), () => methodOf(false)),
    })),
  ];
  if (!tables.at(-1).reusable && random() < 0.2) tables.push(tables.at(-1));
  const goalAtom = () => atomOf(pick(pick(tables).methods).head[0].level, ['U', 'V', 'a', 'b']);
  const [atoms, sides] = [range(1 + below(2), goalAtom), random() < 0.25 ? range(2, goalAtom) : []];
  if (sides.length > 0) atoms.pop();

  // Each variable must take a constant, as it does in the grounding.
  const grounded = (variables) => variables.map((name) => `constant(${name})`);
  const line = ({ weight, head, body, differ }) => {
    const rest = [
      ...(differ ? [differ.join(' \\= ')] : []),
      ...body.map(show),
      ...grounded(variablesIn([...head, ...body])),
    ];
    return `${weight} :: ${head.map(show).join(', ')} :- [${rest.join(', ')}].`;
  };
  const text = [
    ...tables.map(
      ({ reusable, methods }, at) =>
        `${reusable ? '!' : ''}table t${at} { ${methods.map(line).join(' ')} }`,
    ),
    ...CONSTANTS.map((name) => `!constant(${name}).`),
  ].join('\n');
  const goal = [
    ...atoms.map(show),
    ...(sides.length > 0 ? [sides.map(show).join(' & ')] : []),
  ].join(', ');
  return { tables, atoms, sides, text, goal };
});

function without(goal, atoms) {
  const rest = [...goal];
  for (const atom of atoms) {
    if (!rest.includes(atom)) return null;
    rest.splice(rest.indexOf(atom), 1);
  }
  return rest;
}

/** The answers of a ground goal without `&`: from each multiset of instances to its weight. */
function derive(tables, goal, known) {
  const key = `${tables.map(({ id }) => id)} ${goal.toSorted()}`;
  if (known.has(key)) return known.get(key);
  const found = new Map();
  tables.forEach(({ reusable, instances }, at) => {
    const rest = reusable ? tables : tables.toSpliced(at, 1);
    for (const { weight, head, body } of instances) {
      const left = without(goal, head);
      if (!left) continue;
      const term = left.length + body.length === 0 && rest.every((it) => it.reusable);
      const name = `${weight}:${head.toSorted().join('+')}:${body.toSorted().join('+')}`;
      for (const [used, p] of term ? [['', 1]] : derive(rest, [...left, ...body], known))
        found.set([...used.split(';'), name].sort().join(';'), p * weight);
    }
  });
  known.set(key, found);
  return found;
}

/** Every answer, as its bindings and its weight. */
export function answersByGrounding({ tables, atoms, sides }) {
  const ground = tables.map(({ reusable, methods }, id) => ({
    id,
    reusable,
    instances: methods.flatMap(instancesOf),
  }));
  const variables = variablesIn([...atoms, ...sides]);
  const known = new Map();
  return groundings(variables).flatMap(({ valueOf, ground: spell }) => {
    const weightsOf = (goal) => [...derive(ground, goal.map(spell), known).values()];
    const [left, right] = sides.map((side) => weightsOf([...atoms, side]));
    const weights = left ? left.flatMap((p) => right.map((q) => p + q)) : weightsOf(atoms);
    const bindings = Object.fromEntries(variables.map((name) => [name, valueOf(name)]));
    return weights.map((probability) => ({ bindings, probability }));
  });
}
