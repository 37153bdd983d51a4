// The public networks and their cases, which lie outside the project.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const DATA = process.env.PROBLO_DATA ?? '../shared/data';

export function networkNames() {
  if (!existsSync(join(DATA, 'answers'))) return [];
  return readdirSync(join(DATA, 'answers')).map((file) => file.replace('.json', ''));
}

export const networkFile = (name) => join(DATA, 'bnlearn', `${name}.bif.gz`);

export const casesOf = (name) =>
  JSON.parse(readFileSync(join(DATA, 'answers', `${name}.json`), 'utf8'));

export const quoted = (name) => `'${name.replace(/['\\]/g, '\\$&')}'`;

export const evidenceOf = ({ evidence }) =>
  Object.entries(evidence)
    .map(([node, value]) => `${quoted(node)}=${quoted(value)}`)
    .join(', ');
