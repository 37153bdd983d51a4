import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';
import { DATA } from '../../bench/data.js';

export { casesOf, evidenceOf, networkFile, networkNames } from '../../bench/data.js';

export const dataFile = (...parts) => join(DATA, ...parts);

/** The public data lies outside the project. Without it these tests show as skipped. */
export const withData = describe.skipIf(!existsSync(join(DATA, 'answers')));
