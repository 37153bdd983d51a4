// Reads the cells of a CSV file as the values of a model's variables.
import type { CsvRow } from '../formats/csv.js';
import { composed } from '../syntax/read-name.js';
import { ignoringCase } from './names.js';

/** What the columns of a file may stand for: the nodes of a network, or the atoms of a program. */
export interface CaseVariables {
  readonly all: readonly { readonly name: string; readonly values: readonly string[] }[];
  /** What a message calls one, such as `node`. */
  readonly noun: string;
  /** The place in `all` of the one with this name. */
  find(name: string): number | undefined;
}

/** In place of a value's index: the cell is blank. */
export const MISSING = -1;
/** In place of a value's index: the cell holds something else. */
export const UNKNOWN = -2;

const UNOBSERVED = /^(|\?|\*|#?n\/?a|<na>)$/i;
/** The ways to write a truth value, true first. */
const TRUTHS = [
  ['true', 'false'],
  ['yes', 'no'],
  ['1', '0'],
];
/** A column remembers this many spellings, so that memory does not grow with the file. */
const REMEMBERED = 1000;

export const tidy = (cell: string): string =>
  composed(cell)
    .trim()
    .replace(/^"(.*)"$/, '$1');

/** What a cell may stand for. When one is written, a `'` is put before what would run as a formula. */
export const spellingsOf = (cell: string): string[] => [
  cell,
  cell.replace(/^'(?=\s*[-+=@]|[\t\r])/, ''),
  tidy(cell),
];

export function variableNamed(variables: CaseVariables, cell: string): number | undefined {
  for (const spelling of new Set(spellingsOf(cell))) {
    const found = variables.find(spelling);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The index of the value that a cell spells, or `MISSING`, or `UNKNOWN`. */
function valueIn(cell: string, values: readonly string[]): number {
  const text = spellingsOf(cell).find((it) => values.includes(it)) ?? tidy(cell);
  if (values.includes(text)) return values.indexOf(text);
  if (UNOBSERVED.test(text)) return MISSING;
  // A spreadsheet writes 1.0 as 1, and pandas 1 as 1.0.
  const number = Number(text);
  const alike = values.filter((it) => it.trim() !== '' && Number(it) === number);
  const value = ignoringCase(text, values) ?? (alike.length === 1 ? alike[0] : undefined);
  if (value !== undefined) return values.indexOf(value);
  const folded = values.map((it) => it.toLowerCase());
  const own = TRUTHS.find((pair) => values.length === 2 && pair.every((it) => folded.includes(it)));
  const word = Number.isNaN(number) ? text.toLowerCase() : String(number);
  const written = TRUTHS.find((pair) => pair.includes(word));
  return own && written ? folded.indexOf(own[written.indexOf(word)]) : UNKNOWN;
}

/** A column that is a variable. */
export class Column {
  private readonly met = new Map<string, number>();

  constructor(
    readonly place: number,
    readonly variable: number,
    private readonly values: readonly string[],
  ) {}

  /** The index of the value in a row, or `MISSING`, or `UNKNOWN`. */
  valueIn(cells: readonly string[]): number {
    return this.valueOfCell(cells[this.place]);
  }

  valueOfCell(cell: string): number {
    let value = this.met.get(cell);
    if (value === undefined) {
      value = valueIn(cell, this.values);
      if (this.met.size < REMEMBERED) this.met.set(cell, value);
    }
    return value;
  }
}

/** The columns under a header. */
export class Columns {
  readonly known: Column[] = [];
  /** The headings that name no variable. */
  readonly others: string[] = [];
  readonly width: number;

  /** With `exact`, a row may not leave off even its last cells, since a blank one would not show. */
  constructor(
    variables: CaseVariables,
    header: CsvRow,
    private readonly exact: boolean,
  ) {
    this.width = header.cells.length;
    header.cells.forEach((cell, place) => {
      const id = variableNamed(variables, cell);
      if (id !== undefined) this.known.push(new Column(place, id, variables.all[id].values));
      else if (tidy(cell)) this.others.push(tidy(cell));
    });
  }

  /** Whether a row has a cell for each variable, and nothing past the header's end. */
  fits(cells: readonly string[]): boolean {
    if (cells.length === this.width) return true;
    if (this.exact) return false;
    return cells.length > this.known.at(-1)!.place && !cells.slice(this.width).some(tidy);
  }

  /** How many variables a row gives a value. */
  observedIn(cells: readonly string[]): number {
    return this.fits(cells) ? this.known.filter((it) => it.valueIn(cells) >= 0).length : 0;
  }

  /** Whether a row is as wide as the header, observes something, and has no unknown value. */
  isCase(cells: readonly string[]): boolean {
    return (
      cells.length >= this.width &&
      this.observedIn(cells) > 0 &&
      this.known.every((it) => it.valueIn(cells) !== UNKNOWN)
    );
  }
}
