// A tiny traced app, for docs/guides/your-app.md. It serves one request, logs in it, prints the trace ID and ends.
// Nothing here names Spoor: the OpenTelemetry SDK sends to localhost:4318 unless told otherwise.
import { trace } from '@opentelemetry/api';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { PinoInstrumentation } from '@opentelemetry/instrumentation-pino';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';

const sdk = new NodeSDK({
  serviceName: 'example-app',
  autoDetectResources: false,
  instrumentations: [new HttpInstrumentation(), new PinoInstrumentation()],
});
sdk.start();

// The instrumentations patch a module as it is required, and would miss an import.
const require = createRequire(import.meta.url);
const http = require('node:http');
const log = require('pino')();

const step = (name, work) =>
  trace.getTracer('example').startActiveSpan(name, (span) => work().finally(() => span.end()));

const server = http.createServer(async (request, reply) => {
  await step('load cart', async () => {
    await sleep(30);
    log.info({ items: 3 }, 'cart loaded');
  });
  await step('get prices', async () => {
    await sleep(200);
    log.error('price cache timed out, using the database');
    await sleep(60);
  });
  reply.end(trace.getActiveSpan().spanContext().traceId);
});

await once(server.listen(0, '127.0.0.1'), 'listening');
const reply = await fetch(`http://127.0.0.1:${server.address().port}/cart`);
console.log(`Trace ${await reply.text()}`);
await once(server.close(), 'close');
await sdk.shutdown();
