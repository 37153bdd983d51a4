import type { Task } from '../util/task.js';
import { withoutRepeats, type Graph } from '../network/graph.js';
import { refuse, type Source } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { counted } from '../text/words.js';
import { nextMatch, STRING, unquote, type Word } from './scanner.js';

const ITEM = new RegExp(String.raw`${STRING}|[#%].*|->|\S(?:(?!->)\S)*`, 'g');
/** An unclosed quote, or a comma that joins two names rather than lying inside one, as in `(0,1)`. */
const MISWRITTEN = /^["“”](?!.*["“”]$)|^[^"“”([,]*,|,$|^->$/;
const FORM =
  'a line holds one name or a "from to" pair, with no comma; put a name with spaces or commas in double quotes';

/** The names on the line that starts at `start`. */
function namesOn(line: string, source: Source, start: number): string[] {
  const items: Word[] = [];
  for (let offset = 0; items.length < 4; offset = ITEM.lastIndex) {
    const found = nextMatch(ITEM, line, { source, offset: start + offset }, offset);
    if (!found || /^[#%]/.test(found[0])) break;
    items.push({ source, offset: start + found.index, text: found[0] });
  }
  if (items.length >= 3 && items[1].text === '->') items.splice(1, 1);
  const fault = items.find(({ text }, at) => at > 1 || MISWRITTEN.test(text));
  return fault ? refuse(FORM, fault) : items.map(({ text }) => unquote(text));
}

/**
 * Reads a `from to` pair per line, or a lone name for a vertex, and adds them to an earlier graph.
 * `#` and `%` start comments.
 */
export function* readEdges(source: Source, earlier: Graph): Task<Graph> {
  const vertices = new Map(earlier.names.map((name, vertex) => [name, vertex]));
  const parents = earlier.parents.map((sources) => [...sources]);
  const vertexOf = (name: string): number => {
    if (!vertices.has(name)) vertices.set(name, parents.push([]) - 1);
    return vertices.get(name)!;
  };
  const { text } = source;
  for (let index = 0, offset = 0; offset < text.length; index++) {
    const end = text.indexOf('\n', offset);
    const line = text.slice(offset, end < 0 ? undefined : end);
    const [from, to] = namesOn(line, source, offset).map(vertexOf);
    if (to !== undefined) parents[to].push(from);
    if (parents.length > LIMITS.vertices)
      refuse(`the graph is past the limit of ${counted(LIMITS.vertices, 'vertex', 'vertices')}`, {
        source,
        offset,
      });
    offset += line.length + 1;
    if (index % 4096 === 0) yield offset / source.text.length;
  }
  if (parents.length === 0) refuse('the file names no vertices', { source, offset: 0 });
  return { names: [...vertices.keys()], parents: parents.map(withoutRepeats) };
}
