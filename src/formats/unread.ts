// Formats that are known, but not read.

const UNREAD: readonly (readonly [
  ending: RegExp,
  opening: RegExp | null,
  what: string,
  cure: string,
])[] = [
  [
    /\.pgmx$/i,
    /<ProbModelXML/i,
    "OpenMarkov's ProbModelXML (.pgmx)",
    'open it in OpenMarkov, and save it as XMLBIF',
  ],
  [/\.neta$/i, null, "Netica's binary format (.neta)", 'open it in Netica, and save it as .dne'],
  [
    /\.dsl$/i,
    /^\s*net\s+\w+\s*\{\s*HEADER/,
    "GeNIe's old DSL format (.dsl)",
    'open it in GeNIe, and save it as .xdsl',
  ],
  [
    /\.elv$/i,
    /^\s*(bnet|idiagram)\s+"/m,
    "Elvira's format (.elv)",
    'open it in OpenMarkov, and save it as XMLBIF',
  ],
  [/\.hkb$/i, null, "Hugin's binary format (.hkb)", 'open it in Hugin, and save it as .net'],
  [/\.(rds|rda|rdata)$/i, null, "R's own format", 'load it in R, and use write.bif from bnlearn'],
  [
    /\.json$/i,
    /^\s*(\{\s*"|\[\s*\{)/,
    'JSON',
    'export it as BIF from the tool that wrote it; a derivation is opened with check(file)',
  ],
];

/** What to say of a file that did not load, if it is in one of them. */
export function unreadFormat(file: string, text: string): string | undefined {
  const [name, start] = [file.replace(/\.gz$/i, ''), text.slice(0, 2000)];
  if (text && /\.(csv|tsv|ev)$/i.test(name))
    return 'this is a file of cases, and no program: consult a program, and then use learn(file).';
  const [, , what, cure] =
    UNREAD.find(([ending, opening]) => ending.test(name) || opening?.test(start)) ?? [];
  return what && `this is ${what}, which problo does not read: ${cure}`;
}
