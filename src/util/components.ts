// The strongly connected components of a graph.

/** The groups of vertices that reach one another, each after all that it reaches (Gabow's algorithm). */
export function componentsOf<T>(
  roots: Iterable<T>,
  successors: (vertex: T) => readonly T[],
): T[][] {
  const components: T[][] = [];
  /** Per vertex, its place among the open ones, or -1 once its group is complete. */
  const places = new Map<T, number>();
  const [open, starts] = [[] as T[], [] as number[]];
  const path: { vertex: T | null; next: readonly T[]; at: number }[] = [
    { vertex: null, next: [...roots], at: 0 },
  ];
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.at === top.next.length) {
      path.pop();
      if (top.vertex === null || starts.at(-1) !== places.get(top.vertex)) continue;
      components.push(open.splice(starts.pop()!));
      for (const member of components[components.length - 1]) places.set(member, -1);
      continue;
    }
    const vertex = top.next[top.at++];
    const place = places.get(vertex);
    if (place === undefined) {
      places.set(vertex, open.length);
      starts.push(open.push(vertex) - 1);
      path.push({ vertex, next: successors(vertex), at: 0 });
    } else while (place >= 0 && starts[starts.length - 1] > place) starts.pop();
  }
  return components;
}
