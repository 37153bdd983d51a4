import type { Task } from '../logic/task.js';
import type { Graph } from '../network/graph.js';
import { refuse, type Source } from '../syntax/diagnostic.js';
import { unquote } from './scanner.js';

const ITEM = /"(?:[^"\\]|\\.)*"|(?<!\S)[#%].*|\S+/g;

/** Reads a `from to` pair per line, or a lone name for a vertex. `#` and `%` start comments. */
export function* readEdges(source: Source): Task<Graph> {
  const vertices = new Map<string, number>();
  const parents: number[][] = [];
  const vertexOf = (item: string): number => {
    const name = unquote(item);
    if (!vertices.has(name)) vertices.set(name, parents.push([]) - 1);
    return vertices.get(name)!;
  };
  let offset = 0;
  for (const [index, line] of source.text.split('\n').entries()) {
    const items = (line.match(ITEM) ?? []).filter((item) => !/^[#%]/.test(item));
    if (items.length === 3 && items[1] === '->') items.splice(1, 1);
    const fault = items.find((item, at) => at > 1 || /^"(?!.*"$)/.test(item) || item === '->');
    if (fault !== undefined) {
      const message =
        'a line holds one name or a "from to" pair; put a name with spaces in double quotes';
      refuse(message, { source, offset: offset + line.lastIndexOf(fault) });
    }
    const [from, to] = items.map(vertexOf);
    if (to !== undefined) parents[to].push(from);
    offset += line.length + 1;
    if (index % 4096 === 0) yield offset / source.text.length;
  }
  if (parents.length === 0) refuse('the file names no vertices', { source, offset: 0 });
  const distinct = parents.map((sources) => (sources.length > 1 ? [...new Set(sources)] : sources));
  return { names: [...vertices.keys()], parents: distinct };
}
