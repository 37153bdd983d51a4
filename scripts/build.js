// Compiles the grammar and wasm/, then bundles the library, and the command with what launches it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { build } from 'esbuild';

const nearleyc = createRequire(import.meta.url).resolve('nearley/bin/nearleyc.js');
const grammar = execFileSync(process.execPath, [nearleyc, 'grammar.ne']);
writeFileSync('src/syntax/grammar.generated.js', grammar);

const WASM = 'src/parallel/module.generated.js';
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const wasmInputs = [
  ...readdirSync('wasm').map((name) => `wasm/${name}`),
  'src/parallel/layout.ts',
  'scripts/build.js',
];
// The compiler takes seconds to load, so it runs only when it must.
if (wasmInputs.some((path) => modified(path) > modified(WASM))) {
  const { main } = await import('assemblyscript/asc');
  const flags =
    '-O3 --noAssert --runtime stub --enable simd,threads --importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536';
  const { error } = await main(['wasm/main.ts', '--outFile', 'module.wasm', ...flags.split(' ')], {
    stderr: process.stderr,
    writeFile: (_, bytes) =>
      writeFileSync(WASM, `export const MODULE = '${Buffer.from(bytes).toString('base64')}';\n`),
  });
  if (error) process.exit(1);
}

/**
 * A script has no `import`, so Node's own modules are required, and only when first needed. Ink reaches
 * for its developer tools only under DEV=true, and they are not installed. commander starts processes
 * only for subcommands, and loading that module costs every start.
 */
const asScript = {
  name: 'as-script',
  setup(bundler) {
    bundler.onResolve({ filter: /^[\w:/]+$/ }, ({ importer, path, namespace }) => {
      if (!isBuiltin(path)) return null;
      if (namespace === 'required') return { path, external: true };
      const isUnused = path === 'node:child_process' && /[\\/]commander[\\/]/.test(importer);
      return { path, namespace: isUnused ? 'unused' : 'required' };
    });
    bundler.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
    bundler.onLoad({ filter: /ink[\\/]build[\\/]devtools\.js$/ }, () => ({ contents: '' }));
  },
};

// The declarations are tsc's, and stay.
for (const name of modified('dist') ? readdirSync('dist') : [])
  if (name !== 'types') rmSync(`dist/${name}`, { recursive: true });
const common = { bundle: true, platform: 'node', target: 'node20', minify: true };
await build({
  ...common,
  entryPoints: ['src/index.ts'],
  outdir: 'dist',
  splitting: true,
  format: 'esm',
  // Bundled CommonJS packages still call require() for Node's own modules.
  banner: {
    js: "import{createRequire as $require}from'node:module';const require=$require(import.meta.url);",
  },
});
// V8 can cache a script but no module, so the command is one function, which src/cli/launch.ts calls.
const { metafile } = await build({
  ...common,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/main.bundle',
  format: 'esm',
  metafile: true,
  plugins: [asScript],
  alias: { 'string-width': './src/ui/string-width.ts' },
  define: {
    // React's development build is slow and leaks.
    'process.env.NODE_ENV': '"production"',
    'import.meta.url': '$url',
    // Ink's layout engine would fetch its own WebAssembly from a data URL, which loads an HTTP client.
    fetch: 'undefined',
  },
  banner: {
    js: "(async function(require,$path){'use strict';const $url=require('node:url').pathToFileURL($path).href;",
  },
  footer: { js: '})' },
});
const hash = createHash('sha256').update(readFileSync('dist/main.bundle')).digest().readInt32LE();
await build({
  ...common,
  entryPoints: ['src/cli/launch.ts'],
  outfile: 'dist/problo.cjs',
  format: 'cjs',
  define: { BUNDLE_HASH: String(hash) },
  banner: { js: '#!/usr/bin/env node' },
});
writeFileSync('dist/problo.js', "#!/usr/bin/env node\nimport './problo.cjs';\n", { mode: 0o755 });

const folderOf = (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
const bundled = new Set(Object.keys(metafile.inputs).map(folderOf).filter(Boolean));
const notices = [...bundled].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
});
writeFileSync('dist/THIRD-PARTY.txt', notices.join(`\n${'-'.repeat(72)}\n`));
