// An ESLint rule against circles of imports. The usual plugins pass over imports of types.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

const known = new Map();

/** The project's files that a file imports, each with the offset at which it is named. */
function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'), true, true);
    const imports = importedFiles.flatMap(({ fileName, pos }) => {
      const stem = resolve(dirname(file), fileName.replace(/\.js$/, ''));
      const path = [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
      return fileName.startsWith('.') && path ? [{ path, pos }] : [];
    });
    known.set(file, imports);
  }
  return known.get(file);
}

/** A shortest chain of imports from one file to another, or undefined. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, sofar] of chains) {
    for (const { path } of importsOf(file))
      if (!chains.has(path)) chains.set(path, [...sofar, path]);
  }
  return chains.get(to);
}

export const noCircles = {
  create({ filename, sourceCode, report }) {
    known.delete(filename);
    for (const { path, pos } of importsOf(filename)) {
      const names = chain(path, filename)?.map((file) => basename(file));
      const message = `This import closes a circle: ${names?.join(' → ')}.`;
      if (names) report({ loc: sourceCode.getLocFromIndex(pos), message });
    }
    return {};
  },
};
