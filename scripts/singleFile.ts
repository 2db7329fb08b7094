// Builds the trace page a second time, as one script, for the HTML files that Spoor shares.
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import react from '@vitejs/plugin-react';
import { build, type Plugin, type Rolldown } from 'vite';
import type { Viewer } from '../src/sharing/share.ts';
import { licenseNotices } from './licenses.ts';

const PATH_MODULE = 'virtual:viewer-path';
const DEV_PATH = 'static/viewer.json';

/** If it fails, as in a browser without `DecompressionStream`, the page's own text stays. */
const LOADER = `(async () => {
  const packed = Uint8Array.from(atob(document.getElementById('spoor-viewer').text), (char) => char.charCodeAt(0));
  const text = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
  document.body.append(Object.assign(document.createElement('script'), { text }));
})();`;

const hashOf = (script: string): string => `'sha256-${createHash('sha256').update(script).digest('base64')}'`;

const policyFor = (code: string): string =>
  [
    "default-src 'none'",
    `script-src ${hashOf(LOADER)} ${hashOf(code)} 'wasm-unsafe-eval'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'img-src data: blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');

const NEW_WORKER = /new Worker\(new URL\('([^']+)', import\.meta\.url\), \{ type: 'module' \}\)/;

const inlineWorkers = (): Plugin => ({
  name: 'inline-workers',
  enforce: 'pre',
  transform: {
    filter: { id: /src\/worker\/.*\.ts$/, code: 'new Worker(' },
    handler(code, id) {
      const path = NEW_WORKER.exec(code)?.[1];
      if (!path) throw new Error(`${id} starts a worker in a way that a shared file cannot.`);
      return `import InlineWorker from '${path}?worker&inline';\n${code.replace(NEW_WORKER, 'new InlineWorker()')}`;
    },
  },
});

/** What the worker loads on demand for other pages, for stores, and for formats other than the file's own. */
const OTHER_JOBS = /\/(files\/file|diagnosis\/diagnosis|cohort|compare|search|service|metric)(Jobs|Traces)$/;
const OTHER_INPUTS = /src\/(formats|sources)\//;
const LEFT_OUT = '\0left-out';

const leaveOutOtherPages = (): Plugin => ({
  name: 'leave-out-other-pages',
  enforce: 'pre',
  resolveId(source, importer = '', { kind }) {
    const isOther = OTHER_JOBS.test(source) || OTHER_INPUTS.test(importer.replaceAll('\\', '/'));
    return kind === 'dynamic-import' && isOther ? LEFT_OUT : null;
  },
  load: {
    filter: { id: /^\0left-out$/ },
    handler: () => "throw new Error('A shared file does not have this part of Spoor.'); export {};",
  },
});

const pathModule = (path: () => Promise<string> | string): Plugin => ({
  name: 'viewer-path',
  resolveId: { filter: { id: /^virtual:viewer-path$/ }, handler: () => `\0${PATH_MODULE}` },
  load: {
    filter: { id: /^\0virtual:viewer-path$/ },
    handler: async () => `export default ${JSON.stringify(await path())};`,
  },
});

/** Building an inline worker counts as a slow plugin. */
const QUIET = { bundlerTimings: false };

async function buildViewer(): Promise<string> {
  const licenses = licenseNotices('licenses.md');
  const { output } = (await build({
    configFile: false,
    mode: 'single-file',
    logLevel: 'warn',
    publicDir: false,
    plugins: [react(), inlineWorkers(), pathModule(() => ''), licenses.write()],
    worker: {
      format: 'iife',
      rolldownOptions: { checks: QUIET },
      plugins: () => [inlineWorkers(), leaveOutOtherPages(), licenses.collect()],
    },
    build: {
      write: false,
      cssCodeSplit: false,
      modulePreload: false,
      reportCompressedSize: false,
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: {
        input: 'src/pages/sharedFile/main.tsx',
        output: { format: 'iife' },
        checks: QUIET,
        transform: { define: { 'import.meta': '{}' } },
      },
    },
  })) as Rolldown.RolldownOutput;
  const textOf = (extension: string): string =>
    output
      .filter(({ fileName }) => fileName.endsWith(extension))
      .map((file) => (file.type === 'chunk' ? file.code : Buffer.from(file.source).toString()))
      .join('\n');
  const code = [
    `document.head.appendChild(document.createElement('style')).textContent = ${JSON.stringify(textOf('.css'))};`,
    textOf('.js'),
    `/*\n${textOf('.md').replaceAll('*/', '* /')}*/`,
  ].join('\n');
  const viewer: Viewer = { policy: policyFor(code), loader: LOADER, code: gzipSync(code).toString('base64') };
  return JSON.stringify(viewer);
}

/** Writes `static/viewer-HASH.json`, and gives the page its path as a module. The two builds run side by side. */
export function singleFileViewer(): Plugin[] {
  let path: Promise<string> | string = DEV_PATH;
  const emit: Plugin = {
    name: 'single-file-viewer',
    apply: 'build',
    buildStart() {
      path = buildViewer().then((source) => {
        const fileName = `static/viewer-${createHash('sha256').update(source).digest('hex').slice(0, 8)}.json`;
        this.emitFile({ type: 'asset', fileName, source });
        return fileName;
      });
    },
  };
  const serve: Plugin = {
    name: 'single-file-viewer-on-demand',
    configureServer({ middlewares }) {
      middlewares.use(
        `/${DEV_PATH}`,
        (_, response, next) => void buildViewer().then((text) => response.end(text), next),
      );
    },
  };
  return [emit, serve, pathModule(() => path)];
}
