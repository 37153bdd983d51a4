// Draws a graph in layers with box-drawing characters, or lists its edges.
import { showName } from '../terms/atom.js';
import type { GraphResult } from '../results/results.js';
import { widthOf, wrap } from '../text/width.js';
import { counted } from '../text/words.js';
import type { Line, Page } from './style.js';

const MOST_DRAWN = 24;
const MOST_LISTED = 300;
const [UP, DOWN, LEFT, RIGHT] = [1, 2, 4, 8];
/** The box-drawing character for each set of the direction bits above. */
const JUNCTIONS = ' │││─╯╮┤─╰╭├─┴┬┼';

/** A node, or with no label a point at which a long edge passes a layer. */
interface Vertex {
  readonly label: string;
  readonly parents: Vertex[];
  /** The column of its middle. */
  x: number;
}

/** A small acyclic graph as a picture; any other as a list. */
export function drawGraph({ nodes }: GraphResult, page: Page): Line[] {
  const layers = nodes.length <= MOST_DRAWN ? layersOf(nodes) : null;
  const picture = layers && pictureOf(layers);
  if (picture?.every((line) => widthOf(line) < page.columns)) return picture.map((line) => [line]);
  const edges = nodes.reduce((sum, { parents }) => sum + parents.length, 0);
  const listed = page.screen ? nodes.slice(0, MOST_LISTED) : nodes;
  // On a screen, nodes with the same parents share a line.
  const groups = new Map<string, string[]>();
  for (const { name, parents } of listed) {
    const key = `${page.screen ? '' : name}\n${parents.map(showName).join(', ')}`;
    if (!groups.get(key)?.push(showName(name))) groups.set(key, [showName(name)]);
  }
  const lines = [...groups].flatMap(([key, names]) => {
    const parents = key.slice(key.lastIndexOf('\n') + 1);
    const text = names.join(', ') + (parents && ` ← ${parents}`);
    return page.screen
      ? wrap(text, page.columns - 4).map((line, at) => [at > 0 ? `    ${line}` : line])
      : [[text]];
  });
  const rest = nodes.length > listed.length ? `, the first ${listed.length} listed` : '';
  const size = `% ${counted(nodes.length, 'node')} and ${counted(edges, 'edge')}${rest}`;
  return [...lines, [['dim', size]], [['dim', "% save('graph.dot'). writes it for Graphviz"]]];
}

/** Each node lies below all its parents, and as near to its children as it can. Null on a cycle. */
function layersOf(nodes: GraphResult['nodes']): Vertex[][] | null {
  const depths = new Map<string, number>();
  for (let round = 0; round < nodes.length; round++) {
    for (const { name, parents } of nodes) {
      if (parents.every((it) => depths.has(it)))
        depths.set(name, Math.max(-1, ...parents.map((it) => depths.get(it)!)) + 1);
    }
  }
  if (depths.size < nodes.length) return null;
  for (const name of [...depths.keys()].reverse()) {
    const below = nodes
      .filter(({ parents }) => parents.includes(name))
      .map((child) => depths.get(child.name)!);
    if (below.length > 0) depths.set(name, Math.min(...below) - 1);
  }
  const layers: Vertex[][] = [];
  const vertices = new Map<string, Vertex>();
  const vertexOf = (name: string, depth: number): Vertex => {
    const key = `${depth} ${name}`;
    if (!vertices.has(key)) {
      const own = depth === depths.get(name);
      const above = own ? nodes.find((node) => node.name === name)!.parents : [name];
      const vertex = {
        label: own ? showName(name) : '',
        parents: above.map((it) => vertexOf(it, depth - 1)),
        x: 0,
      };
      vertices.set(key, vertex);
      (layers[depth] ??= []).push(vertex);
    }
    return vertices.get(key)!;
  };
  for (const { name } of nodes) vertexOf(name, depths.get(name)!);
  return layers;
}

const spanOf = ({ label, parents }: Vertex): number =>
  Math.max(1, widthOf(label), 2 * parents.length - 1);
const before = (vertex: Vertex): number => (spanOf(vertex) - 1) >> 1;
const after = (vertex: Vertex): number => spanOf(vertex) >> 1;

/** The column in which an edge arrives. Each has its own, so that no two edges ever merge. */
function portOf({ parents, x }: Vertex, source: Vertex): number {
  return x + 2 * parents.filter((parent) => parent.x < source.x).length - parents.length + 1;
}

/** Puts each vertex as near to the middle of its neighbours as the others leave room for. */
function place(layer: Vertex[], neighbours: (vertex: Vertex) => Vertex[]): void {
  const mean = (values: number[]): number =>
    values.reduce((sum, it) => sum + it, 0) / values.length;
  const targets = new Map(
    layer.map((vertex) => [
      vertex,
      mean((neighbours(vertex).length ? neighbours(vertex) : [vertex]).map(({ x }) => x)),
    ]),
  );
  layer.sort((a, b) => targets.get(a)! - targets.get(b)!);
  layer.forEach((vertex, at) => {
    const least = at > 0 ? layer[at - 1].x + after(layer[at - 1]) + 4 + before(vertex) : -Infinity;
    vertex.x = Math.max(least, Math.round(targets.get(vertex)!));
  });
  const drift = Math.round(mean(layer.map((vertex) => vertex.x - targets.get(vertex)!)));
  for (const vertex of layer) vertex.x -= drift;
}

function pictureOf(layers: Vertex[][]): string[] | null {
  const childrenOf = (depth: number) => (vertex: Vertex) =>
    (layers[depth + 1] ?? []).filter((it) => it.parents.includes(vertex));
  for (let sweep = 0; sweep < 3; sweep++) {
    for (let depth = layers.length - 1; depth >= 0 && sweep > 0; depth--)
      place(layers[depth], childrenOf(depth));
    for (const layer of layers) place(layer, (vertex) => vertex.parents);
  }
  const margin = 2 - Math.min(...layers.flat().map((vertex) => vertex.x - before(vertex)));
  for (const vertex of layers.flat()) vertex.x += margin;
  const lines: string[] = [];
  for (const [depth, layer] of layers.entries()) {
    let wires = depth > 0 ? wiring(layers[depth - 1], layer) : [];
    for (let shifts = 0; !wires && shifts < 4; shifts++) {
      for (const vertex of layers.slice(depth).flat()) vertex.x++;
      wires = wiring(layers[depth - 1], layer);
    }
    if (!wires) return null;
    const row = (text: (vertex: Vertex) => string): string =>
      layer.reduce((line, vertex) => {
        const start = vertex.x - ((Math.max(1, widthOf(text(vertex))) - 1) >> 1);
        return line + ' '.repeat(start - widthOf(line)) + text(vertex);
      }, '');
    const arrows = row(({ label, parents }) => parents.map(() => (label ? '▼' : '│')).join(' '));
    if (depth > 0) lines.push(...wires, arrows.trimEnd());
    lines.push(row(({ label }) => label || '│'));
  }
  return lines;
}

/**
 * The rows of edges between two layers. Each source's edges run sideways in one row. Null if two
 * sources block each other.
 */
function wiring(above: Vertex[], below: Vertex[]): string[] | null {
  const targetsOf = (source: Vertex): number[] =>
    below.filter((it) => it.parents.includes(source)).map((it) => portOf(it, source));
  const reachOf = (source: Vertex): number[] => [
    Math.min(source.x, ...targetsOf(source)),
    Math.max(source.x, ...targetsOf(source)),
  ];
  const tracks = new Map<Vertex, number>();
  for (
    let waiting = above.filter((source) => targetsOf(source).length > 0), row = 0;
    waiting.length > 0;
    row++
  ) {
    const laid: Vertex[] = [];
    for (const source of waiting) {
      const [low, high] = reachOf(source);
      // A line may not drop into a column until the source at its top has left it.
      const blocked = waiting.some(
        (other) => other !== source && targetsOf(source).includes(other.x),
      );
      if (
        !blocked &&
        laid.every((other) => reachOf(other)[1] + 1 < low || reachOf(other)[0] > high + 1)
      )
        laid.push(source);
    }
    if (laid.length === 0) return null;
    for (const source of laid) tracks.set(source, row);
    waiting = waiting.filter((source) => !laid.includes(source));
  }
  const width = Math.max(...[...above, ...below].map((vertex) => vertex.x + after(vertex))) + 1;
  const grid = Array.from({ length: Math.max(...tracks.values()) + 1 }, () =>
    new Array<number>(width).fill(0),
  );
  for (const [source, track] of tracks) {
    for (let row = 0; row <= track; row++) grid[row][source.x] |= row < track ? UP | DOWN : UP;
    for (const x of targetsOf(source))
      grid.forEach((cells, row) => (cells[x] |= row < track ? 0 : row > track ? UP | DOWN : DOWN));
  }
  for (const [source, track] of tracks) {
    const [low, high] = reachOf(source);
    for (let x = low; x <= high; x++) {
      // Where lines only cross, the upright one stays unbroken.
      const crossing = grid[track][x] !== 0 && x !== source.x && !targetsOf(source).includes(x);
      if (!crossing) grid[track][x] |= (x > low ? LEFT : 0) | (x < high ? RIGHT : 0);
    }
  }
  return grid.map((cells) =>
    cells
      .map((cell) => JUNCTIONS[cell])
      .join('')
      .trimEnd(),
  );
}
