import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** What each folder of src/ may import. A `:types` entry allows `import type` alone. */
const layers = {
  logic: [],
  text: ['logic'],
  search: ['logic'],
  network: ['logic', 'text', 'search:types'],
  syntax: ['logic', 'text', 'network:types'],
  formats: ['logic', 'text', 'network', 'syntax'],
  proof: ['logic', 'text'],
  session: ['logic', 'text', 'search', 'network', 'syntax', 'formats', 'proof'],
  display: ['logic', 'text', 'syntax', 'session'],
  ui: ['text', 'session', 'display'],
  cli: ['session', 'display', 'ui:types'],
};

const importsRunOneWay = Object.entries(layers).map(([layer, allowed]) => {
  const patterns = Object.keys(layers)
    .filter((other) => other !== layer && !allowed.includes(other))
    .map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      allowTypeImports: allowed.includes(`${other}:types`),
      message: `${layer}/ may not import ${other}/; see docs/architecture.md.`,
    }));
  if (layer !== 'ui') patterns.push({ regex: '^(ink|react)$', message: 'Only ui/ uses Ink.' });
  return {
    files: [`src/${layer}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
});

export default tseslint.config(
  { ignores: ['dist/', 'src/syntax/grammar.generated.js'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: { process: 'readonly', console: 'readonly', performance: 'readonly' },
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  ...importsRunOneWay,
);
