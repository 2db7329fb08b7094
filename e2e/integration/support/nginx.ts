import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, startProgram } from './processes';

export interface NginxOptions {
  /** Or that of whichever store stands in its place. */
  jaegerPort: number;
  /** Served as `jaeger-ui.json`. */
  uiConfig?: object;
  /** Further changes to the shipped configuration, as the docs tell an operator to make them. */
  edits?: Record<string, string>;
}

export interface Nginx {
  /** With a slash at its end. */
  url: string;
  stop: () => Promise<void>;
}

/** Debian keeps nginx off the path of users other than root. */
export function findNginx(): { program: string; mimeTypes: string } {
  for (const program of ['nginx', '/usr/sbin/nginx']) {
    const { status, stderr } = spawnSync(program, ['-V'], { encoding: 'utf8' });
    if (status !== 0) continue;
    const mainConfig = /--conf-path=(\S+)/.exec(stderr)?.[1] ?? '/usr/local/nginx/conf/nginx.conf';
    return { program, mimeTypes: join(dirname(mainConfig), 'mime.types') };
  }
  throw new Error('nginx is not installed. Install it, on Debian with `apt-get install nginx`.');
}

function edited(config: string, edits: Record<string, string>): string {
  return Object.entries(edits).reduce((text, [from, to]) => {
    if (!text.includes(from)) throw new Error(`config/nginx.conf no longer has: ${from}`);
    return text.replaceAll(from, () => to);
  }, config);
}

/** Stands in for the system's main configuration, and keeps all that nginx writes in `folder`. */
function mainConfig(folder: string, mimeTypes: string): string {
  const scratch = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path ${folder}/${use};`,
  );
  return `daemon off; pid ${folder}/pid; error_log stderr notice; events {}
    http { include ${mimeTypes}; access_log off; ${scratch.join(' ')} include ${folder}/spoor.conf; }`;
}

/** A real nginx with config/nginx.conf, in which only the two ports and the folder are changed. */
export async function startNginx({ jaegerPort, uiConfig, edits }: NginxOptions): Promise<Nginx> {
  const { program, mimeTypes } = findNginx();
  const { ports, stop } = await startProgram('nginx', 1, ([port], folder) => {
    const site = join(folder, 'site');
    cpSync(join(ROOT, 'dist'), site, { recursive: true });
    if (uiConfig) writeFileSync(join(site, 'jaeger-ui.json'), JSON.stringify(uiConfig));
    const config = edited(readFileSync(join(ROOT, 'config/nginx.conf'), 'utf8'), {
      'listen 8080;': `listen 127.0.0.1:${port};`,
      'server 127.0.0.1:16686;': `server 127.0.0.1:${jaegerPort};`,
      'root /var/www/spoor;': `root ${site};`,
      ...edits,
    });
    writeFileSync(join(folder, 'spoor.conf'), config);
    writeFileSync(join(folder, 'nginx.conf'), mainConfig(folder, mimeTypes));
    return { program, args: ['-c', join(folder, 'nginx.conf')], ready: /start worker process/ };
  });
  return { url: `http://127.0.0.1:${ports[0]}/`, stop };
}
