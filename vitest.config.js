import { readdirSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { defineConfig } from 'vitest/config';

// Vitest reads every imported name through a getter, which makes the searches several times slower.
// So the source is compiled a file at a time, and Node loads those files itself.
const [SOURCE, COMPILED] = [resolve('src'), resolve('.compiled')];
rmSync(COMPILED, { recursive: true, force: true });
buildSync({
  entryPoints: readdirSync(SOURCE, { recursive: true })
    .filter((name) => /(?<!\.d)\.(tsx?|js)$/.test(name))
    .map((name) => join(SOURCE, name)),
  outdir: COMPILED,
  format: 'esm',
  target: 'node20',
  sourcemap: true,
  logLevel: 'error',
});

const compiledSource = {
  name: 'compiled-source',
  enforce: 'pre',
  resolveId(path, importer) {
    const inSource =
      importer && path.startsWith('.') && relative(SOURCE, resolve(dirname(importer), path));
    return inSource && !inSource.startsWith('..') ? join(COMPILED, inSource) : null;
  },
};

export default defineConfig({
  plugins: [compiledSource],
  oxc: { jsx: { runtime: 'automatic' } },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    server: { deps: { external: [/[\\/]\.compiled[\\/]/] } },
    testTimeout: 120_000,
    pool: 'forks',
    maxWorkers: 2,
  },
});
