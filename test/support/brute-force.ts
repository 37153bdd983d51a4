// The four rules read literally: every rule is tried in every order. It shares nothing with src/.

function without(goal, atoms) {
  const rest = [...goal];
  for (const atom of atoms) {
    if (!rest.includes(atom)) return null;
    rest.splice(rest.indexOf(atom), 1);
  }
  return rest;
}

const nameOf = ({ weight, head, body }) => `${weight}:${head.toSorted()}:${body.toSorted()}`;
const tableName = (methods) => [...new Set(methods.map(nameOf))].sort().join('/');

/** An answer is a list of leaves, each with the sides taken and the methods used to reach it. */
function derive(tables, goal, withs) {
  const found = [];
  for (const formula of goal.filter((it) => it.left)) {
    const side = (name) =>
      derive(tables, [...without(goal, [formula]), ...formula[name]], withs).map((leaves) =>
        leaves.map((leaf) => ({
          ...leaf,
          sides: [...leaf.sides, `${withs.indexOf(formula)}${name}`],
        })),
      );
    const rights = side('right');
    for (const left of side('left')) for (const right of rights) found.push([...left, ...right]);
  }
  tables.forEach((methods, index) => {
    for (const method of methods) {
      const rest = without(goal, method.head);
      if (!rest) continue;
      const term = tables.length === 1 && rest.length === 0 && method.body.length === 0;
      const above = term
        ? [[{ sides: [], used: [], p: 1 }]]
        : derive(tables.toSpliced(index, 1), [...rest, ...method.body], withs);
      const name = `${tableName(methods)}>${nameOf(method)}`;
      for (const leaves of above)
        found.push(
          leaves.map((leaf) => ({
            ...leaf,
            used: [...leaf.used, name],
            p: leaf.p * method.weight,
          })),
        );
    }
  });
  const key = (leaves) =>
    leaves
      .map(({ sides, used }) => `${sides.toSorted()}|${used.toSorted()}`)
      .sort()
      .join(';');
  return [...new Map(found.map((leaves) => [key(leaves), leaves])).values()];
}

/** The weight of every distinct answer, in ascending order. */
export function bruteForce(tables, goal) {
  return derive(tables, goal, goal)
    .map((leaves) => leaves.reduce((sum, { p }) => sum + p, 0))
    .sort((a, b) => a - b);
}
