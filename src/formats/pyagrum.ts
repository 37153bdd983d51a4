// What pyAgrum 2.3 would reject or misread in a saved network. It reads every .bifxml as it is meant.
import { digitsOf, type Network, type Node } from '../network/network.js';
import { showName, spellName } from '../terms/atom.js';
import { few } from '../text/words.js';

/** Its BIF takes `1st` for a name, but `1e` for the start of a number. */
const BIF_NAME = /^([A-Za-z_]|\d+[A-DF-Za-df-z_])[\w?.%-]*$/;
const BIF_KEYWORD = /^(default|discrete|network|probability|property|table|type|variable)$/;

const isBifName = (name: string): boolean => BIF_NAME.test(name) && !BIF_KEYWORD.test(name);
const isBifValue = (value: string): boolean => isBifName(value) || /^[-+]?\d+$/.test(value);

/** Whether a table reads the same with its first parent varying fastest, instead of its last. */
function isSymmetric({ parents, values, cells: { weights } }: Node, { nodes }: Network): boolean {
  const sizes = parents.map((id) => nodes[id].values.length);
  const width = values.length;
  for (let row = 0; parents.length > 1 && row * width < weights.length; row++) {
    const other = digitsOf(row, sizes).reduceRight((sum, digit, at) => sum * sizes[at] + digit, 0);
    for (let value = 0; value < width; value++)
      if (weights[row * width + value] !== weights[other * width + value]) return false;
  }
  return true;
}

/** A warning for a file with this ending, or null if pyAgrum gives the same answers from it. */
export function pyAgrumWarning(network: Network, ending: string): string | null {
  const { nodes } = network;
  const values = nodes.flatMap((node) => node.values);
  const listed = (names: string[]): string => few([...new Set(names)].map(spellName), 3);
  const cure = 'for pyAgrum, save as .bifxml';
  if (ending === '.xml') return `pyAgrum does not know the ending .xml; ${cure}, which is the same`;
  const constant = nodes.filter((it) => it.values.length === 1).map(({ name }) => name);
  if (constant.length > 0 && (ending === '.bif' || ending === '.net'))
    return `pyAgrum rejects a ${ending} file where a node has only one value, as ${listed(constant.slice(0, 1))} has; ${cure}`;
  if (ending === '.bif') {
    const odd = [
      ...nodes.map(({ name }) => name).filter((it) => !isBifName(it)),
      ...values.filter((it) => !isBifValue(it)),
    ];
    if (odd.length > 0) return `pyAgrum rejects a BIF file that has ${listed(odd)}; ${cure}`;
  }
  if (ending === '.net') {
    const odd = [
      ...nodes.map(({ name }) => name).filter((it) => it.includes('"')),
      ...values.filter((it) => /[^ -~]|["\\]/.test(it)),
    ];
    if (odd.length > 0) return `pyAgrum rejects or garbles ${listed(odd)} in a NET file; ${cure}`;
  }
  if (ending === '.xdsl') {
    const misread = nodes.filter((it) => !isSymmetric(it, network)).map((it) => showName(it.name));
    if (misread.length > 0)
      return `pyAgrum takes the parents in XDSL in another order than GeNIe, so it will misread the table${misread.length > 1 ? 's' : ''} of ${few(misread, 3)}; ${cure}`;
  }
  return null;
}
