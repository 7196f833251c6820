const js = require('@eslint/js');
const { createTypeScriptImportResolver } = require('eslint-import-resolver-typescript');
const importX = require('eslint-plugin-import-x');
const { defineConfig, globalIgnores } = require('eslint/config');
const globals = require('globals');
const ts = require('typescript-eslint');

/** Lowest first. A layer imports only from those before it, and the parts of one layer not from each other. */
const LAYERS = [
  ['errors.ts'],
  ['limits.ts'],
  ['orm', 'http'],
  ['model'],
  ['query', 'reflect'],
  ['sql'],
  ['engine'],
  ['write'],
  ['operations'],
  ['schema', 'odata'],
  ['server'],
  ['index.ts'],
].map((layer) => layer.map((name) => `./src/${name}`));

const ENGINE = LAYERS.flat();
const APPS = ['./src/entities', './src/resolvers', './src/migrations', './src/apps.ts'];
const CLI = './src/cli';

const zones = [
  ...LAYERS.flatMap((layer, index) =>
    layer.map((target) => ({
      target,
      from: [...LAYERS.slice(index).flat(), ...APPS, './seeds', CLI].filter((path) => path !== target),
      message: 'Imports go only to lower layers: see LAYERS in eslint.config.js.',
    })),
  ),
  {
    target: APPS,
    from: [...ENGINE.filter((path) => path !== './src/index.ts'), './seeds', CLI],
    message: "The bundled apps use only what src/index.ts exports, as any user's app would.",
  },
  {
    target: './seeds',
    from: [...LAYERS.slice(3, -1).flat(), CLI],
    message: 'Seeds use the bundled apps and the ORM, not the engine.',
  },
];

const TYPED = ['{src,seeds,playground,web}/**/*.{ts,tsx}'];

module.exports = defineConfig(
  globalIgnores(['**/dist/', 'coverage/', 'data/', '**/generated/']),
  js.configs.recommended,
  { linterOptions: { reportUnusedDisableDirectives: 'error' }, languageOptions: { globals: globals.node } },
  { files: ['**/*.{js,cjs}'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['{playground,web}/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.{ts,tsx,mts,cts}'],
    ignores: TYPED,
    extends: [ts.configs.recommended],
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: TYPED,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: __dirname, zones }],
    },
  },
  // The two ends of a relation name each other, inside functions that run once both have loaded.
  { files: ['src/entities/**'], rules: { 'import-x/no-cycle': 'off' } },
);
