// bayesjs as a peer. docs/performance.md describes what a peer is given and must print.
import { readFileSync } from 'node:fs';
import bayes from 'bayesjs';
import { readNodes } from './plain.js';

const [task, networkFile, casesFile] = process.argv.slice(2);
// It has no reader of its own, so there is no load to time.
if (task === 'load') process.exit(0);

const zip = (keys, values) => Object.fromEntries(keys.map((key, at) => [key, values[at]]));
const network = {};
for (const { name, values, parents, rows } of readNodes(
  readFileSync(networkFile, 'utf8'),
).values()) {
  const cpt = rows.map(({ labels, numbers }) => ({
    when: zip(parents, labels),
    then: zip(values, numbers.map(Number)),
  }));
  network[name] = { id: name, states: values, parents, cpt: parents.length ? cpt : cpt[0].then };
}

for (const line of readFileSync(casesFile, 'utf8').trim().split('\n')) {
  const [target, ...pairs] = line.split(' ');
  const given = Object.fromEntries(pairs.map((pair) => pair.split('=')));
  const { states } = network[target];
  const start = performance.now();
  const posterior =
    task === 'marginals'
      ? Object.values(bayes.inferAll(network, given, { precision: 12 })[target])
      : states.map((state) => bayes.infer(network, { [target]: state }, given));
  console.log(performance.now() - start, ...posterior);
}
