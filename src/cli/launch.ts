// The entry point. Runs the bundle of main.ts with V8's code cache, which saves parsing it. A cache
// that is stale, damaged or unwritable is ignored.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { Script } from 'node:vm';

/** The build puts in a hash of the bundle. */
declare const BUNDLE_HASH: number;

/** V8 caches only the functions that have run, so the first few runs each add theirs. */
const RUNS_THAT_ADD = 4;
/** The bundle's hash, the number of runs, and a checksum, since V8 trusts what it is given. */
const HEADER_BYTES = 16;

function cacheFile(): string | null {
  const { env, argv, version, arch } = process;
  const folder = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && join(env.HOME, '.cache'));
  if (!folder || env.NODE_DISABLE_COMPILE_CACHE) return null;
  // Batch runs have a cache of their own, since loading the REPL's code would slow them.
  const isRepl = isatty(0) && isatty(1) && !argv.some((it) => /^(-g|--goal|--json)/.test(it));
  return join(folder, 'problo', `${version}-${arch}-${isRepl ? 'repl' : 'batch'}`);
}

function checksum(bytes: Buffer): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  let sum = bytes.length;
  for (let at = 0; at < words.length; at++) sum = (Math.imul(sum, 31) + words[at]) | 0;
  return sum;
}

function read(file: string): { runs: number; code: Buffer } | null {
  try {
    const bytes = readFileSync(file);
    const code = bytes.subarray(HEADER_BYTES);
    const isSound = bytes.readInt32LE(0) === BUNDLE_HASH && bytes.readInt32LE(8) === checksum(code);
    return isSound ? { runs: bytes.readInt32LE(4), code } : null;
  } catch {
    return null;
  }
}

function write(file: string, script: Script, runs: number): void {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const draft = `${file}.${process.pid}`;
    const code = script.createCachedData();
    const header = new Int32Array([BUNDLE_HASH, runs, checksum(code), 0]);
    try {
      writeFileSync(draft, Buffer.concat([Buffer.from(header.buffer), code]));
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // Without a cache, the next start is slower but still right.
  }
}

const [bundle, file] = [join(__dirname, 'main.bundle'), cacheFile()];
const cache = file ? read(file) : null;
const script = new Script(readFileSync(bundle, 'utf8'), {
  filename: bundle,
  cachedData: cache?.code,
});
const runs = cache && !script.cachedDataRejected ? cache.runs : 0;
if (file && runs < RUNS_THAT_ADD) process.on('exit', () => write(file, script, runs + 1));
(script.runInThisContext() as (load: NodeJS.Require, path: string) => void)(require, bundle);
