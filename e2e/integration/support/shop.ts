import { startProgram, type Server } from './processes';

export interface Shop {
  /** Makes one trace across both services, and gives its ID. The item `unicorn` fails. */
  order: (id: string, item: string, note?: string) => Promise<string>;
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
export async function startShop(url: string, protocol: 'OTLP' | 'ZIPKIN' = 'OTLP'): Promise<Shop> {
  const target = { [`${protocol}_URL`]: url };
  const warehouse = await startService('warehouse', target);
  const env = { ...target, WAREHOUSE_URL: `http://127.0.0.1:${warehouse.ports[0]}` };
  const storefront = await startService('storefront', env).catch(async (error: unknown) => {
    await warehouse.stop();
    throw error;
  });
  return {
    async order(id, item, note = '') {
      const query = new URLSearchParams({ item, note });
      const reply = await fetch(`http://127.0.0.1:${storefront.ports[0]}/orders/${id}?${query}`);
      return ((await reply.json()) as { traceId: string }).traceId;
    },
    stop: async () => void (await Promise.all([storefront.stop(), warehouse.stop()])),
  };
}
