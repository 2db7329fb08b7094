import { Hono } from 'hono';
import { withLogs } from '../../sources/join';
import { plural } from '../../trace/wording';
import { createApi } from '../api/createApi';
import { LogFiles } from '../logFiles';
import type { GuardOptions } from '../net/guard';
import { listen } from '../net/listen';
import { loadFiles } from '../readFiles';
import type { Served } from '../serve/serveCommand';
import { warn } from '../terminal';
import { arrivalEvents } from './arrivals';
import { listenForGrpc } from './grpcServer';
import { httpRoutes } from './httpRoutes';
import { Intake } from './intake';
import { SPANS } from './otlp/signals';
import { Relay } from './relay';
import { boundedStore, MEGABYTE } from './store/boundedStore';
import { StoreWriter } from './store/storeWriter';
import { StoreFile } from './store/storeFile';

export interface ReceiverOptions extends GuardOptions {
  otlpHttpPort: number;
  otlpGrpcPort: number;
  store?: string;
  forward?: URL;
  /** Both in megabytes. */
  maxMemory: number;
  maxBody: number;
}

export async function startReceiver(
  paths: string[],
  options: ReceiverOptions,
  report = warn,
): Promise<Required<Served>> {
  const closers: (() => Promise<void>)[] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    const store = boundedStore(options.maxMemory, options.store);
    const logFiles = new LogFiles(true);
    const ofFiles = await loadFiles(paths, store, logFiles);
    const before = store.size;
    const file = options.store === undefined ? undefined : await StoreFile.open(options.store, store, report);
    const writer = new StoreWriter(store, file);
    closers.push(() => writer.idle().then(file?.close));

    const said = new Set<string>();
    const sayOnce = (message: string): void => {
      if (!said.has(message)) report(message);
      said.add(message);
    };
    const relay = options.forward && new Relay(options.forward, sayOnce);
    const intake = new Intake({ writer, relay, maxBodyBytes: options.maxBody * MEGABYTE, report, sayOnce });
    const http = await listen(httpRoutes(intake), {
      ...options,
      port: options.otlpHttpPort,
      portOption: '--otlp-http-port',
    });
    closers.push(http.close);
    const grpc = await listenForGrpc(intake, {
      ...options,
      port: options.otlpGrpcPort,
      portOption: '--otlp-grpc-port',
    });
    closers.push(grpc.close);

    const api = new Hono()
      .get('/api/receiver', (context) => context.json({ http: http.url, grpc: grpc.url }))
      .get('/api/receiver/arrivals', (context) => arrivalEvents(store, context.req.query('trace')))
      .route('/', createApi(withLogs(store, logFiles.set)));
    const loaded = Math.max(0, store.size - before);
    const details = [
      `Receiving OTLP/HTTP at ${http.url} and OTLP/gRPC at ${grpc.url}`,
      file
        ? `Storing spans and logs in ${file.path}, from which ${plural(loaded, 'trace')} loaded.`
        : 'Spans are lost on exit; add --store FILE to keep them.',
      ...(relay ? [`Forwarding spans to ${relay.urlOf(SPANS)}`] : []),
    ];
    return {
      source: 'receiver',
      api,
      description: `${ofFiles && `${ofFiles}, and `}${store.description}`,
      details,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
