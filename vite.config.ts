import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { devApi } from './e2e/mocks/devApi.ts';
import { licenseNotices } from './scripts/licenses.ts';
import { singleFileViewer } from './scripts/singleFile.ts';

const ENTRY_TAGS = /\s*(<script type="module"[^>]*><\/script>|<link rel="(?:modulepreload|stylesheet)"[^>]*>)/g;

/** Moves the entry's tags into the template that index.html adds once it knows its prefix, and names the worker. */
function deferEntry(): Plugin {
  return {
    name: 'defer-entry',
    apply: 'build',
    transformIndexHtml: {
      order: 'post',
      handler(html, { bundle = {} }) {
        const worker = Object.keys(bundle).find((file) => /^static\/worker-.*\.js$/.test(file));
        if (!worker) throw new Error('The build has no worker.');
        const tags = Array.from(html.matchAll(ENTRY_TAGS), ([, tag]) => tag).join('');
        return html
          .replace(ENTRY_TAGS, '')
          .replace('<template id="entry">', () => `<template id="entry" data-worker="${worker}">${tags}`);
      },
    },
  };
}

/** A link to the file would be followed before the page knows its prefix. */
function inlineIcon(): Plugin {
  const url = `data:image/svg+xml,${encodeURIComponent(readFileSync('public/static/icon.svg', 'utf8').trim())}`;
  return {
    name: 'inline-icon',
    transformIndexHtml: { order: 'pre', handler: (html) => html.replace('href="/static/icon.svg"', `href="${url}"`) },
  };
}

/** For nginx's `gzip_static` and for `spoor serve`. */
function precompress(): Plugin {
  return {
    name: 'precompress',
    apply: 'build',
    writeBundle({ dir = 'dist' }) {
      for (const name of readdirSync(join(dir, 'static')).filter((file) => /\.(js|css)$/.test(file))) {
        const path = join(dir, 'static', name);
        writeFileSync(`${path}.gz`, gzipSync(readFileSync(path), { level: 9 }));
      }
    },
  };
}

/** Left to itself, the bundler cuts what the first rows need into two dozen files, and each request costs time. */
const FIRST_LOAD = [
  {
    name: 'entry',
    priority: 2,
    test: /src[\\/](store|config)[\\/](opening|pageUrls|loadConfig)\.ts$|src[\\/]main\.ts$|index\.html$|vite\/preload-helper/,
  },
  { name: 'app', priority: 1, test: /src.*[\\/](startApp|TracePage)\.tsx$/ },
];

const licenses = licenseNotices('static/licenses.md');

export default defineConfig({
  base: './',
  logLevel: process.env.CI ? 'warn' : 'info',
  plugins: [react(), devApi(), deferEntry(), inlineIcon(), singleFileViewer(), licenses.write(), precompress()],
  worker: { format: 'es', plugins: () => [licenses.collect()] },
  server: { host: '127.0.0.1' },
  // Jaeger's server hands out files only from static/.
  build: {
    assetsDir: 'static',
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    rolldownOptions: { output: { codeSplitting: { groups: FIRST_LOAD } } },
  },
});
