// Serves one request, logs in it, and prints its trace ID. The SDK chooses its own exporters.
import { trace } from '@opentelemetry/api';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { PinoInstrumentation } from '@opentelemetry/instrumentation-pino';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { once } from 'node:events';
import { createRequire } from 'node:module';

const sdk = new NodeSDK({ instrumentations: [new HttpInstrumentation(), new PinoInstrumentation()] });
sdk.start();

// The instrumentations patch a module as it is required; an import would pass them by.
const require = createRequire(import.meta.url);
const log = require('pino')({}, { write() {} });
const server = require('http').createServer((_, reply) =>
  trace.getTracer('checkout').startActiveSpan('charge', (span) => {
    log.warn('card %s was declined', '<b>4242</b>');
    span.end();
    reply.end(span.spanContext().traceId);
  }),
);

log.warn('starting');
await once(server.listen(0, '127.0.0.1'), 'listening');
console.log(await (await fetch(`http://127.0.0.1:${server.address().port}/pay`)).text());
await once(server.close(), 'close');
await sdk.shutdown();
