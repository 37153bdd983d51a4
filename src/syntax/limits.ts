// Limits on input. They lie far above real use, and docs/formats.md states them.

export const LIMITS = {
  /** Bytes in a file, after unzipping. */
  fileBytes: 128 * 2 ** 20,
  /** Bytes of heap that one consult may take. With its tables and buffers, that is under 2 GB. */
  loadBytes: 1200 * 2 ** 20,
  /** Parentheses, brackets or XML elements inside one another. */
  nesting: 100,
  /** Operators inside one another. */
  operators: 1000,
  /** Copies of one formula, and of all formulas in a query. */
  copies: 1_000_000,
  /** Cells in one node's table. */
  tableCells: 10_000_000,
  /** Cells in all the tables of a program. */
  programCells: 50_000_000,
  /** Vertices in edge lists. */
  vertices: 1_000_000,
  /** Values of all the variables in a UAI file. */
  uaiValues: 1_000_000,
  /** Files that include or consult one another. */
  includeDepth: 50,
  /** Errors reported for one file, and warnings for one consult. */
  diagnostics: 20,
} as const;
