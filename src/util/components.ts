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
  const path: { vertex: T | null; next: Iterator<T> }[] = [
    { vertex: null, next: roots[Symbol.iterator]() },
  ];
  while (path.length > 0) {
    const { vertex, next } = path[path.length - 1];
    const step = next.next();
    if (step.done) {
      path.pop();
      if (vertex === null || starts.at(-1) !== places.get(vertex)) continue;
      components.push(open.splice(starts.pop()!));
      for (const member of components[components.length - 1]) places.set(member, -1);
    } else if (!places.has(step.value)) {
      places.set(step.value, open.length);
      starts.push(open.push(step.value) - 1);
      path.push({ vertex: step.value, next: successors(step.value)[Symbol.iterator]() });
    } else
      for (const place = places.get(step.value)!; place >= 0 && starts[starts.length - 1] > place;)
        starts.pop();
  }
  return components;
}
