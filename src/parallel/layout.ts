// Where things lie in the shared memory, in bytes. Both AssemblyScript and TypeScript read this file.

/** The chunks that nobody has taken, or -1 to end the threads; and those that are finished. */
export const LEFT = 64;
export const DONE = 128;
export const KIND = 192;
export const PRODUCT = 0;
export const ANNEAL = 1;

// A product. These are doubles:
export const SCALE = 200;
export const LOW = 256;
export const HIGH = 264;
// and these integers:
export const MAXIMISE = 320;
export const BLOCKS = 324;
export const BLOCKS_PER_CHUNK = 328;
export const FIRST_PASS = 332;
export const END_PASS = 336;

/**
 * Tables, each its length and then its entries. An entry is four integers: a size, and an offset or
 * a stride in the left factor, the right factor and the result.
 */
export const ENTRY = 16;
export const MOST_ENTRIES = 4096;
export const ORIGIN = 512;
export const OUTER_KEPT = 1024;
export const OUTER_SUMMED = 3072;
export const ROWS = 8192;
export const COLUMNS = 81920;
export const SUMS = 155648;
export const PARTS = 229376;
export const MOST_PARTS = 4096;

/** The factors, or the trees that are annealed. */
export const HEAP = 262144;

// Annealing. Doubles, then integers:
export const COOLED = 208;
export const COOLING = 216;
export const SWEEPS = 340;
export const NODES = 344;
export const INNER = 348;
export const VARIABLES = 352;
export const FIRST_CHAIN = 356;
export const CHAIN_BYTES = 360;

/** A chain has its seed and its stamp, then its nodes, the inner ones first, and then its marks. */
export const SEED = 0;
export const STAMP = 4;
export const FIRST_NODE = 64;

/** A node has two doubles, three integers, and its variables in 16 bits each. */
export const SIZE = 0;
export const COST = 8;
export const LEFT_CHILD = 16;
export const RIGHT_CHILD = 20;
export const LENGTH = 24;
export const SCOPE = 32;
export const MOST_IN_SCOPE = 64;
export const NODE_BYTES = 160;

/** Writing a cell and reading it back takes about as long as this many multiplications. */
export const CELL_COST = 4;
