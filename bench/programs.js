// Generated programs, for the benchmark and the tests.

/** A square of nodes, each a child of those above and to its left. Elimination is exponential in its side. */
export function grid(side) {
  const cell = (at) => {
    const parents = [at % side > 0 && `g${at - 1}`, at >= side && `g${at - side}`].filter(Boolean);
    const rows = [
      '0.5, 0.5.',
      'true : 0.7, 0.3. _ : 0.4, 0.6.',
      'true, true : 0.9, 0.1. _, _ : 0.3, 0.7.',
    ];
    return `node g${at} ${parents.length ? `| ${parents.join(', ')}` : ''} { ${rows[parents.length]} }`;
  };
  return Array.from({ length: side * side }, (_, at) => cell(at)).join('\n');
}

/** A ProbLog program: whether open cells lead from one corner of a square to the other. */
export function maze(side) {
  const cells = Array.from(
    { length: side * side },
    (_, at) => `0.75::open(${Math.floor(at / side)}, ${at % side}).`,
  );
  return `${cells.join('\n')}
reach(0, 0).
reach(X, Y) :- X > 0, A is X - 1, reach(A, Y), open(X, Y).
reach(X, Y) :- Y > 0, B is Y - 1, reach(X, B), open(X, Y).
`;
}
