// Compiles the grammar and wasm/, then bundles the command and the library: a bundle starts twice as fast.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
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
 * Ink reaches for its developer tools only under DEV=true, and they are not installed. commander
 * starts processes only for subcommands, and loading that module costs every start.
 */
const withoutUnused = {
  name: 'without-unused',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'unused' } : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
    bundler.onLoad({ filter: /ink[\\/]build[\\/]devtools\.js$/ }, () => ({ contents: '' }));
  },
};

// The declarations are tsc's, and stay.
for (const name of modified('dist') ? readdirSync('dist') : [])
  if (name !== 'types') rmSync(`dist/${name}`, { recursive: true });
const { metafile } = await build({
  entryPoints: { problo: 'src/cli/main.ts', index: 'src/index.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: true,
  metafile: true,
  plugins: [withoutUnused],
  // React's development build is slow and leaks.
  define: { 'process.env.NODE_ENV': '"production"' },
  // Bundled CommonJS packages still call require() for Node's own modules.
  banner: {
    js: "import{createRequire as $require}from'node:module';const require=$require(import.meta.url);",
  },
});
chmodSync('dist/problo.js', 0o755);

const folderOf = (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
const bundled = new Set(Object.keys(metafile.inputs).map(folderOf).filter(Boolean));
const notices = [...bundled].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
});
writeFileSync('dist/THIRD-PARTY.txt', notices.join(`\n${'-'.repeat(72)}\n`));
