import { startProgram, type Server } from './processes';

export interface Shop {
  /** Makes one trace across both services, and gives its ID. The item `unicorn` fails. */
  order: (id: string, item: string, note?: string) => Promise<string>;
  /** The same for any path. The faults are `n+1`, and `slow` with an instance such as `warehouse-2`. */
  visit: (path: string, fault?: string) => Promise<string>;
  stop: () => Promise<void>;
}

function startService(name: string, env: Record<string, string>): Promise<Server> {
  return startProgram(name, 1, ([port]) => ({
    program: process.execPath,
    args: [`e2e/integration/services/${name}.js`],
    env: { ...env, PORT: String(port) },
    ready: /Listening/,
  }));
}

/** Two Express services, `storefront` and `warehouse`, that send their spans to `url`: as OTLP protobuf, or as Zipkin's JSON. */
export async function startShop(url: string, protocol: 'OTLP' | 'ZIPKIN' = 'OTLP', warehouses = 1): Promise<Shop> {
  const target = { [`${protocol}_URL`]: url };
  const servers: Server[] = [];
  const stop = async (): Promise<void> => void (await Promise.all(servers.map((server) => server.stop())));
  try {
    for (let count = 1; count <= warehouses; count++) {
      servers.push(await startService('warehouse', { ...target, INSTANCE: `warehouse-${count}` }));
    }
    const WAREHOUSE_URLS = servers.map(({ ports }) => `http://127.0.0.1:${ports[0]}`).join();
    servers.push(await startService('storefront', { ...target, INSTANCE: 'storefront-1', WAREHOUSE_URLS }));
  } catch (error) {
    await stop();
    throw error;
  }
  const visit: Shop['visit'] = async (path, fault = '') => {
    const reply = await fetch(`http://127.0.0.1:${servers.at(-1)!.ports[0]}${path}`, { headers: { 'x-fault': fault } });
    return ((await reply.json()) as { traceId: string }).traceId;
  };
  return { visit, order: (id, item, note = '') => visit(`/orders/${id}?${new URLSearchParams({ item, note })}`), stop };
}
