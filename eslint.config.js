import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const CORE = ['trace', 'formats', 'analysis', 'config', 'jaeger'];

/** Which folders of `src/` each folder may import. */
const LAYERS = {
  trace: [],
  formats: ['trace'],
  analysis: ['trace'],
  config: ['trace'],
  jaeger: ['trace', 'formats'],
  worker: CORE,
  store: [...CORE, 'worker'],
  ui: ['trace'],
  pages: [...CORE, 'worker', 'store', 'ui'],
  cli: CORE,
};

const TESTS = ['**/*.test.{ts,tsx}', '**/testing/**'];

function layerRules([layer, allowed]) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
  ];
  if (layer !== 'cli') patterns.push({ regex: '^node:', message: 'This code runs in the browser.' });
  const headless = CORE.includes(layer) || layer === 'worker' || layer === 'cli';
  if (headless) patterns.push({ regex: '^(react|antd|recharts|@reduxjs)', message: 'This code runs without a page.' });
  return {
    files: [`src/${layer}/**`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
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
  Object.entries(LAYERS).map(layerRules),
);
