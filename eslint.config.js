import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

const CORE = ['trace', 'formats', 'analysis', 'config', 'sources', 'sharing'];

/** Which folders of `src/` each folder may import. */
const LAYERS = {
  trace: [],
  formats: ['trace'],
  analysis: ['trace'],
  config: ['trace', 'sources'],
  sources: ['trace', 'formats', 'analysis'],
  sharing: ['trace', 'formats', 'analysis'],
  worker: CORE,
  store: [...CORE, 'worker'],
  ui: ['trace'],
  pages: [...CORE, 'worker', 'store', 'ui'],
  cli: CORE,
};

const TESTS = ['**/*.test.{ts,tsx}', '**/testing/**'];

const IMPORT =
  ':matches(ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration)';

/** ESLint's own `no-restricted-imports` does not see `import()`, by which much of the code loads. */
const forbid = (pattern, message) => ({
  selector: `${IMPORT}[source.value=/${pattern.replaceAll('/', '\\x2F')}/]`,
  message,
});

/** How many folders deep a file may lie in its layer. It takes one `../` more than that to leave the layer. */
const DEPTHS = [0, 1, 2, 3, 4, 5];

function layerRules([layer, allowed], depth) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const imports = [
    forbid(
      `^(\\.\\./){${depth + 1},}(${forbidden.join('|')})/`,
      `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
    ),
    forbid('/testing/', 'That is for tests alone.'),
  ];
  if (layer !== 'cli')
    imports.push(forbid(`^(node:.*|${builtinModules.join('|')})$`, 'This code runs in the browser.'));
  const headless = CORE.includes(layer) || layer === 'worker' || layer === 'cli';
  if (headless) imports.push(forbid('^(react|lucide-react|antd|recharts|@reduxjs)', 'This code runs without a page.'));
  return {
    files: [`src/${layer}/${'*/'.repeat(depth)}**/*`],
    ignores: TESTS,
    rules: {
      'no-restricted-syntax': ['error', ...imports],
      'no-restricted-globals': ['error', ...(headless ? ['window', 'document', 'localStorage'] : [])],
    },
  };
}

export default typescript.config(
  { ignores: ['dist', 'dist-cli', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: TESTS,
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  Object.entries(LAYERS).flatMap((layer) => DEPTHS.map((depth) => layerRules(layer, depth))),
);
