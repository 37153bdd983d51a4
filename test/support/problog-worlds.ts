// Random ground ProbLog programs, with their meaning found by listing every world.
import fc from 'fast-check';
import { lehmer, worlds } from './random.js';
import { range } from './session.js';

const ATOMS = 6;
/** An atom may deny only those of a lower level, and need any of its own level or below. */
const levelOf = (atom) => atom >> 1;

function modelOf(clauses, picks) {
  const holds = new Set();
  for (let level = 0; level <= levelOf(ATOMS - 1); level++) {
    for (let size = -1; size < holds.size;) {
      size = holds.size;
      clauses.forEach(({ heads, body }, at) => {
        const head = heads[picks[at]];
        if (head && levelOf(head.atom) === level)
          if (body.every(({ atom, denied }) => holds.has(atom) !== denied)) holds.add(head.atom);
      });
    }
  }
  return holds;
}

export const problogPrograms = fc.noBias(fc.nat()).map((seed) => {
  const random = lehmer(seed);
  const below = (count) => Math.floor(random() * count);
  const clauses = range(4 + below(6), () => {
    const first = below(ATOMS);
    const count = random() < 0.25 ? 2 : 1;
    const certain = count === 1 && random() < 0.4;
    const heads = range(count, (at) => ({
      atom: at === 0 ? first : first + below(ATOMS - first),
      p: certain ? 1 : (1 + below(4)) / (count === 1 ? 5 : 8),
    }));
    const body = range(certain ? 1 + below(2) : below(3), () => {
      const atom = below(2 * levelOf(first) + 2);
      return { atom, denied: levelOf(atom) < levelOf(first) && random() < 0.4 };
    });
    return { heads, body, certain };
  });
  const evidence = range(ATOMS)
    .filter(() => random() < 0.15)
    .map((atom) => ({ atom, value: random() < 0.4 }));
  const lines = clauses.map(({ heads, body, certain }) => {
    const left = heads.map(({ atom, p }) => `${certain ? '' : `${p}::`}a(${atom})`).join('; ');
    const right = body.map(({ atom, denied }) => `${denied ? '\\+ ' : ''}a(${atom})`).join(', ');
    return `${left}${right && ` :- ${right}`}.`;
  });
  let total = 0;
  const sums = range(ATOMS, () => 0);
  for (const picks of worlds(clauses.map(({ heads, certain }) => heads.length + +!certain))) {
    const holds = modelOf(clauses, picks);
    if (evidence.some(({ atom, value }) => holds.has(atom) !== value)) continue;
    const p = clauses.reduce(
      (product, { heads }, at) =>
        product * (heads[picks[at]]?.p ?? heads.reduce((rest, it) => rest - it.p, 1)),
      1,
    );
    total += p;
    for (const atom of holds) sums[atom] += p;
  }
  const text = [
    ...lines,
    ...evidence.map(({ atom, value }) => `evidence(a(${atom}), ${value}).`),
    `query(a(X)) :- between(0, ${ATOMS - 1}, X).`,
  ].join('\n');
  return { text, wanted: total < 1e-15 ? null : sums.map((sum) => sum / total) };
});
