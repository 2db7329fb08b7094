import { chmod } from 'node:fs/promises';
import { defineConfig } from 'vite';

const OUT_DIR = 'dist-cli';

/** The `spoor` command with all its dependencies. Each subcommand is a chunk, loaded only when it runs. */
export default defineConfig({
  publicDir: false,
  logLevel: process.env.CI ? 'warn' : 'info',
  ssr: { noExternal: true },
  build: {
    ssr: 'src/cli/main.ts',
    target: 'node20.19',
    outDir: OUT_DIR,
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
    rolldownOptions: { output: { entryFileNames: 'spoor.js', chunkFileNames: '[name]-[hash].js' } },
  },
  plugins: [{ name: 'make-executable', writeBundle: () => chmod(`${OUT_DIR}/spoor.js`, 0o755) }],
});
