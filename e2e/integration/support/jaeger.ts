import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jaegerBinary } from './jaegerBinary';
import { startProgram } from './processes';

export interface JaegerOptions {
  /** Such as `/jaeger`. */
  basePath?: string;
  /** The UI configuration: an object for a `.json` file, or the text of a `.js` one. By default, the sample. */
  uiConfig?: object | string;
  /** False for a Jaeger without archive storage. */
  archive?: boolean;
  /** The store then forgets its oldest traces. */
  maxTraces?: number;
}

export interface Jaeger {
  /** Of the UI and the query API, with the base path and a slash at its end. */
  url: string;
  port: number;
  /** Takes OTLP over HTTP. */
  otlpUrl: string;
  /** Stores an OTLP/JSON request. Its spans can be queried as soon as this returns. */
  send: (request: object | string) => Promise<void>;
  stop: () => Promise<void>;
}

function writeUiConfig(folder: string, config: object | string): string {
  const path = join(folder, typeof config === 'string' ? 'ui.js' : 'ui.json');
  writeFileSync(path, typeof config === 'string' ? config : JSON.stringify(config));
  return path;
}

/** A real Jaeger with config/jaeger.yaml, on free loopback ports. It serves dist/, which must be built. */
export async function startJaeger(options: JaegerOptions = {}): Promise<Jaeger> {
  const { basePath, uiConfig, archive = true, maxTraces } = options;
  const program = jaegerBinary();
  const { ports, stop } = await startProgram('Jaeger', 4, (free, folder) => {
    const [http, grpc, otlpHttp, otlpGrpc] = free.map((port) => ({ endpoint: `127.0.0.1:${port}` }));
    const query = {
      ...{ http, grpc, base_path: basePath },
      ui: uiConfig && { config_file: writeUiConfig(folder, uiConfig) },
      storage: archive ? undefined : { traces_archive: '' },
    };
    const overrides = join(folder, 'overrides.yaml');
    const receivers = { otlp: { protocols: { http: otlpHttp, grpc: otlpGrpc } } };
    const storage = maxTraces && { backends: { recent: { memory: { max_traces: maxTraces } } } };
    writeFileSync(
      overrides,
      JSON.stringify({ extensions: { jaeger_query: query, jaeger_storage: storage }, receivers }),
    );
    return { program, args: ['--config', 'config/jaeger.yaml', '--config', overrides], ready: /Everything is ready/ };
  });
  const otlpUrl = `http://127.0.0.1:${ports[2]}/v1/traces`;
  return {
    url: `http://127.0.0.1:${ports[0]}${basePath ?? ''}/`,
    port: ports[0],
    otlpUrl,
    async send(request) {
      const body = typeof request === 'string' ? request : JSON.stringify(request);
      const reply = await fetch(otlpUrl, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
      const said = await reply.text();
      if (!reply.ok) throw new Error(`Jaeger refused the spans (HTTP ${reply.status}): ${said}`);
    },
    stop,
  };
}
