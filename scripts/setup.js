// Installs and builds whatever is missing or stale, so that a fresh clone needs no other step.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Under `npm install -g .`, npm's settings would make the install below a global one too. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|location|prefix|dry.run)$/i.test(name),
  ),
);

function run(command) {
  // Standard output is kept for problo's own results.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2], env });
  if (status !== 0) process.exit(2);
}

// As npm's `prepare` step it leaves alone what npm has just installed, and adds the declarations.
const preparing = process.argv.includes('--prepare');
const uninstalled = preparing
  ? !['esbuild', 'typescript', 'assemblyscript'].every((tool) => modified(`node_modules/${tool}`))
  : modified('node_modules/.package-lock.json') < modified('package-lock.json');
if (uninstalled) {
  console.error('Installing dependencies…');
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error');
}

const sources = ['src', 'wasm'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
);
const inputs = [...sources, 'grammar.ne', 'package.json', 'package-lock.json', 'scripts/build.js'];
const built = Math.min(modified('dist/problo.js'), modified('dist/index.js'));
const stale = inputs.some((path) => modified(path) > built);
const generated = ['src/syntax/grammar.generated.js', 'src/parallel/module.generated.js'];
if (stale || !generated.every(modified)) run('node scripts/build.js');
if (preparing) run('node node_modules/typescript/bin/tsc');
