import js from '@eslint/js';
import tseslint from 'typescript-eslint';
import { noCircles } from './scripts/no-circles.js';

const FOLDERS = [
  'logic',
  'text',
  'learning',
  'machine',
  'explanation',
  'builtins',
  'search',
  'network',
  'parallel',
  'inference',
  'syntax',
  'formats',
  'proof',
  'prolog',
  'first-order',
  'problog',
  'prism',
  'program',
  'results',
  'debugger',
  'query',
  'commands',
  'languages',
  'session',
];
const before = (folder) => FOLDERS.slice(0, FOLDERS.indexOf(folder));

/** What each folder of src/ may import, besides util/ and terms/. A `:types` entry allows `import type` alone. */
const layers = {
  util: [],
  terms: [],
  logic: [],
  learning: ['logic', 'network', 'inference'],
  machine: ['text'],
  explanation: ['logic', 'machine'],
  builtins: ['text', 'machine', 'syntax'],
  text: ['logic'],
  // Of syntax/, it takes only `refuse`.
  search: ['logic', 'text', 'syntax'],
  'first-order': [
    'logic',
    'text',
    'machine',
    'explanation',
    'search',
    'syntax',
    'builtins',
    'prolog',
  ],
  network: ['logic', 'text'],
  parallel: ['logic'],
  inference: ['logic', 'text', 'network', 'parallel', 'search:types'],
  syntax: ['logic', 'text', 'network:types'],
  formats: ['logic', 'text', 'network', 'syntax'],
  proof: ['logic', 'text', 'syntax'],
  prolog: ['logic', 'text', 'machine', 'builtins', 'syntax'],
  problog: ['logic', 'text', 'machine', 'explanation', 'builtins', 'prolog', 'network', 'syntax'],
  prism: ['logic', 'text', 'learning', 'machine', 'explanation', 'builtins', 'prolog', 'syntax'],
  program: before('program'),
  results: ['logic', 'network', 'syntax:types', 'proof:types'],
  debugger: ['logic', 'text', 'search', 'syntax', 'prolog', 'first-order', 'program', 'results'],
  query: before('query'),
  commands: before('commands'),
  languages: before('languages'),
  session: before('session'),
  display: [
    'logic',
    'text',
    'search:types',
    'network',
    'syntax',
    'proof',
    'results',
    'debugger',
    'commands',
    'session:types',
  ],
  ui: [
    'logic:types',
    'text',
    'syntax',
    'program',
    'results',
    'debugger',
    'query:types',
    'commands',
    'session',
    'display',
  ],
  cli: ['syntax', 'formats', 'program', 'results', 'query:types', 'session', 'display', 'ui:types'],
};

const importsRunOneWay = Object.entries(layers).map(([layer, allowed]) => {
  const common = layer === 'util' ? [] : ['util', 'terms'];
  const patterns = Object.keys(layers)
    .filter((other) => ![layer, ...common, ...allowed].includes(other))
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
  { ignores: ['dist/', '.compiled/', '**/*.generated.js'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: {
        process: 'readonly',
        console: 'readonly',
        performance: 'readonly',
        Buffer: 'readonly',
      },
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { problo: { rules: { 'no-circles': noCircles } } },
    rules: {
      'problo/no-circles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  ...importsRunOneWay,
);
