import { spellName } from '../terms/atom.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { counted } from '../text/words.js';

/** Counts the cells of tables before they are allocated, and refuses too many. */
export class CellBudget {
  private total = 0;

  claim(name: string, sizes: readonly number[], at: Span): number {
    const size = sizes.reduce((product, it) => product * it, 1);
    if (size > LIMITS.tableCells) {
      const cells = size < 1e15 ? counted(size, 'cell') : 'over 1e15 cells';
      refuse(
        `the table of ${spellName(name)} has ${cells}, past the limit of ${counted(LIMITS.tableCells, 'cell')}`,
        at,
      );
    }
    if ((this.total += size) > LIMITS.programCells) {
      refuse(
        `the tables together are past the limit of ${counted(LIMITS.programCells, 'cell')}`,
        at,
      );
    }
    return size;
  }
}
