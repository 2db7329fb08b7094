import { Hono, type Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { readFile, realpath } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { capabilitiesOf, type SourceKind } from '../../sources/kinds';
import { reasonOf } from '../errors';
import { CONFIG_NAME, readConfig } from './uiConfig';

interface SiteOptions {
  /** The folder of the built site. */
  root: string;
  /** The page reads it from `<meta name="spoor-source">`. */
  source: SourceKind;
  /** Gives the configuration's path. It is asked for each request, so a new or edited file shows on reload. */
  findConfig: () => string | undefined;
}

const PRECOMPRESSED = [
  { encoding: 'br', suffix: '.br' },
  { encoding: 'gzip', suffix: '.gz' },
];

const UNCACHED = { 'cache-control': 'no-cache' };
const IMMUTABLE = { 'cache-control': 'public, max-age=31536000, immutable' };

/** Jaeger's own pattern: the comment line and the line after it. */
const SCRIPT_PLACEHOLDER = /^\s*\/\/\s*JAEGER_CONFIG_JS.*\r?\n.*/im;

const CAPABILITIES_PLACEHOLDER = /(?<=JAEGER_BACKEND_CAPABILITIES *= *)DEFAULT_BACKEND_CAPABILITIES/;

/** Null unless the path, with `..` and links resolved, is a file inside `root`. */
async function readInside(root: string, path: string): Promise<Uint8Array<ArrayBuffer> | null> {
  try {
    const [folder, file] = await Promise.all([realpath(root), realpath(join(root, path))]);
    return file.startsWith(folder + sep) ? await readFile(file) : null;
  } catch {
    return null;
  }
}

function acceptedEncodings(header = ''): string[] {
  const entries = header.toLowerCase().replaceAll(' ', '').split(',');
  return entries.filter((entry) => !/;q=0(\.0*)?$/.test(entry)).map((entry) => entry.split(';')[0]);
}

async function fileReply(context: Context, root: string, caching: Record<string, string>): Promise<Response | null> {
  const { path } = context.req;
  const type = getMimeType(path) ?? 'application/octet-stream';
  const headers = { ...caching, 'content-type': type, vary: 'accept-encoding', 'x-content-type-options': 'nosniff' };
  const accepted = acceptedEncodings(context.req.header('accept-encoding'));
  for (const { encoding, suffix } of PRECOMPRESSED) {
    const bytes = accepted.includes(encoding) && (await readInside(root, path + suffix));
    if (bytes) return context.body(bytes, 200, { ...headers, 'content-encoding': encoding });
  }
  const bytes = await readInside(root, path);
  return bytes && context.body(bytes, 200, headers);
}

async function pageReply(context: Context, { root, source, findConfig }: SiteOptions): Promise<Response> {
  const built = await readFile(join(root, 'index.html'), 'utf8');
  let page = built.replace(/<head(\s[^>]*)?>/i, `$&<meta name="spoor-source" content="${source}">`);
  // In Jaeger's words, for the scripts of a configuration. Those of a proxied Jaeger are unknown.
  const { archive, metrics, allServices } = capabilitiesOf(source);
  const stated = { archiveStorage: archive, metricsStorage: metrics, searchWithoutServiceName: allServices };
  if (source !== 'jaeger') page = page.replace(CAPABILITIES_PLACEHOLDER, JSON.stringify(stated));
  const { script } = await readConfig(findConfig());
  if (script !== null) {
    // These would end the script element early. They occur only in strings, patterns and comments, where \x3C is <.
    const inline = script.replace(/<(?=\/script|!--)/gi, '\\x3C');
    page = page.replace(SCRIPT_PLACEHOLDER, () => inline);
  }
  return context.html(page, 200, UNCACHED);
}

/** The built viewer. Any path that is not a file gets the page, except under `static/`. */
export function createSite(options: SiteOptions): Hono {
  const { root, findConfig } = options;
  return new Hono()
    .onError((error, context) => context.text(`${reasonOf(error)}\n`, 500))
    .get(`/${CONFIG_NAME}`, async (context) => {
      const { json } = await readConfig(findConfig());
      return context.body(json, 200, { ...UNCACHED, 'content-type': 'application/json' });
    })
    .get('/static/*', async (context) => (await fileReply(context, root, IMMUTABLE)) ?? context.notFound())
    .get('/index.html', (context) => pageReply(context, options))
    .get('*', async (context) => (await fileReply(context, root, UNCACHED)) ?? pageReply(context, options));
}
