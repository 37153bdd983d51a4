// Influence diagrams as lists of nodes, each with a kind, values, parents and a flat table.
const node = (kind, name, parents, table) => ({
  kind,
  name,
  values: kind === 'utility' ? [] : ['yes', 'no'],
  parents,
  table,
});
const rows = (...firsts) => firsts.flatMap((p) => [p, Number((1 - p).toFixed(6))]);

/** A machine may be repaired at each step. If it is `hidden`, only a noisy gauge is seen. */
export function maintenance(steps, hidden) {
  return Array.from({ length: steps }, (_, at) => [
    at === 0
      ? node('nature', 'works0', [], rows(0.9))
      : node(
          'nature',
          `works${at}`,
          [`works${at - 1}`, `repair${at - 1}`],
          rows(0.95, 0.8, 0.9, 0.05),
        ),
    ...(hidden ? [node('nature', `gauge${at}`, [`works${at}`], rows(0.85, 0.2))] : []),
    node('decision', `repair${at}`, [
      `${hidden ? 'gauge' : 'works'}${at}`,
      ...(at > 0 ? [`repair${at - 1}`] : []),
    ]),
    node('utility', `gain${at}`, [`works${at}`, `repair${at}`], [4, 10, -6, 0]),
  ]).flat();
}

/** One decision, which sees this many signs of a hidden illness. */
export function screening(count) {
  const signs = Array.from({ length: count }, (_, at) =>
    node('nature', `sign${at}`, ['ill'], rows(0.55 + (at % 7) / 20, 0.45 - (at % 5) / 20)),
  );
  return [
    node('nature', 'ill', [], rows(0.1)),
    ...signs,
    node(
      'decision',
      'treat',
      signs.map(({ name }) => name),
    ),
    node('utility', 'health', ['ill', 'treat'], [60, 0, 80, 100]),
  ];
}

export function xmlBifOf(nodes) {
  const tags = (tag, texts) => texts.map((text) => `<${tag}>${text}</${tag}>`).join('');
  const variables = nodes.map(
    ({ kind, name, values }) =>
      `<VARIABLE TYPE="${kind}"><NAME>${name}</NAME><PROPERTY>${name}</PROPERTY>${tags('OUTCOME', kind === 'utility' ? [0] : values)}</VARIABLE>`,
  );
  const definitions = nodes.map(
    ({ name, parents, table }) =>
      `<DEFINITION><FOR>${name}</FOR>${tags('GIVEN', parents)}${tags('TABLE', table ? [table.join(' ')] : [])}</DEFINITION>`,
  );
  return [
    '<?xml version="1.0" ?>',
    '<BIF VERSION="0.3"><NETWORK>',
    ...variables,
    ...definitions,
    '</NETWORK></BIF>',
  ].join('\n');
}
