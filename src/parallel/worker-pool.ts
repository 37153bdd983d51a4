// The threads that share heavy work, with the WebAssembly that they run and the memory that they share.
import { onDemand } from '../util/on-demand.js';
import type { Task } from '../util/task.js';
import { DONE, HEAP, KIND, LEFT } from './layout.js';
import { MODULE } from './module.generated.js';

// Node has this, but its types are among the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => {
    readonly buffer: SharedArrayBuffer;
  };
  Instance: new (module: object, imports: object) => { readonly exports: { help(): boolean } };
};

const PAGE = 65536;
/** Pages that are never touched cost nothing, and a pool with room to spare serves the next query too. */
const LEAST_BYTES = 2 ** 28;
/** An idle pool keeps its threads and its memory for this many milliseconds, since fresh pages are slow. */
const IDLE_MS = 3000;

/**
 * The workers' script. It is inline, so that no file has to be found, however problo was installed
 * or bundled.
 */
const WORKER = `
  import('node:worker_threads').then(({ workerData: { module, memory } }) => {
    const { help, rest } = new WebAssembly.Instance(module, { env: { memory } }).exports;
    while (rest()) while (help());
  });`;

let compiled: object | undefined;

export class WorkerPool {
  private static idle: WorkerPool | null = null;
  readonly integers: Int32Array;
  readonly doubles: Float64Array;
  private readonly memory: InstanceType<typeof WebAssembly.Memory>;
  private readonly help: () => boolean;
  private workers = 0;
  private timer: NodeJS.Timeout | undefined;

  /** A pool with this many bytes of heap, to be released after use. Null where WebAssembly cannot give that. */
  static acquire(bytes: number, threads: number): WorkerPool | null {
    const pool = WorkerPool.idle;
    WorkerPool.idle = null;
    clearTimeout(pool?.timer);
    if (pool && pool.doubles.byteLength >= HEAP + bytes && pool.workers < Math.max(1, threads))
      return pool;
    pool?.close();
    try {
      return new WorkerPool(Math.ceil(Math.max(LEAST_BYTES, HEAP + bytes) / PAGE));
    } catch {
      return null;
    }
  }

  private constructor(pages: number) {
    const memory = (this.memory = new WebAssembly.Memory({
      initial: pages,
      maximum: pages,
      shared: true,
    }));
    compiled ??= new WebAssembly.Module(Buffer.from(MODULE, 'base64'));
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    this.help = (): boolean => exports.help();
    this.integers = new Int32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
  }

  /** Starts workers, until there are this many threads with the main one. Nothing waits for them. */
  startWorkers(threads: number): void {
    try {
      for (; this.workers + 1 < threads; this.workers++) {
        const { Worker } = onDemand<typeof import('node:worker_threads')>('node:worker_threads');
        const workerData = { module: compiled, memory: this.memory };
        // One that fails to start takes no chunk, so the others do its share.
        new Worker(WORKER, { eval: true, workerData, execArgv: [] }).on('error', () => {}).unref();
      }
    } catch {
      // Threads are forbidden here.
    }
  }

  /**
   * Runs the job that the caller has written into the shared memory. The numbers do not depend on
   * which thread takes which chunk.
   */
  *run(kind: number, chunks: number): Task<void> {
    const { integers } = this;
    integers[KIND >> 2] = kind;
    Atomics.store(integers, DONE >> 2, 0);
    Atomics.store(integers, LEFT >> 2, chunks);
    if (chunks > 1 && this.workers > 0) Atomics.notify(integers, LEFT >> 2);
    try {
      while (this.help()) yield;
    } finally {
      // If the query is stopped, what has been started must still end before the memory is used again.
      const started = chunks - Atomics.exchange(integers, LEFT >> 2, 0);
      for (let spins = 0, done; (done = Atomics.load(integers, DONE >> 2)) < started; spins++)
        if (spins > 20_000) Atomics.wait(integers, DONE >> 2, done, 0.1);
    }
  }

  release(): void {
    WorkerPool.idle?.close();
    WorkerPool.idle = this;
    this.timer = setTimeout(() => this.close(), IDLE_MS).unref();
  }

  private close(): void {
    if (WorkerPool.idle === this) WorkerPool.idle = null;
    clearTimeout(this.timer);
    Atomics.store(this.integers, LEFT >> 2, -1);
    Atomics.notify(this.integers, LEFT >> 2);
  }
}
