// Rewrites the tables in docs/commands.md from the source of `help.`: npm run reference
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { format, resolveConfig } from 'prettier';

const PAGE = 'docs/commands.md';

const code = (text) => `\`${text.replaceAll('|', '\\|')}\``;
const prose = (text) => text.replace(/[|<>*_]/g, '\\$&');

function section(title, entries) {
  const rows = entries.flatMap(({ forms }) =>
    forms.map(([form, meaning]) => `| ${code(form)} | ${prose(meaning)} |`),
  );
  const notes = entries.flatMap(({ name, note }) =>
    note ? `${name ? `${code(name)}: ` : ''}${prose(note)}\n` : [],
  );
  return [`## ${title}\n`, '| type | for |', '| --- | --- |', ...rows, '', ...notes].join('\n');
}

/** The page as it should be. */
export async function referencePage() {
  const outfile = 'node_modules/.cache/problo/help.mjs';
  const contents = "export * from './all.js'; export * from './topics.js';";
  buildSync({
    stdin: { contents, resolveDir: 'src/commands' },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  const { COMMANDS, TOPICS } = await import(pathToFileURL(outfile).href);
  const entries = [TOPICS.queries, ...COMMANDS, TOPICS.prolog, TOPICS.keys, TOPICS.editing];
  const groups = [...new Set(entries.map(({ group }) => group))];
  const tables = groups.map((title) =>
    section(
      title,
      entries.filter(({ group }) => group === title),
    ),
  );
  const page = readFileSync(PAGE, 'utf8').replace(
    /(?<=<!-- generated.*-->\n)[^]*(?=<!-- end)/,
    () => `\n${tables.join('\n')}\n`,
  );
  return format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await referencePage());
