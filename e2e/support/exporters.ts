import { context, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { OTLPTraceExporter as GrpcExporter } from '@opentelemetry/exporter-trace-otlp-grpc';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node';

const timeoutMillis = 60_000;

/** OpenTelemetry's own exporters, each made from a receiver's two URLs. */
export const EXPORTERS = {
  json: ({ http }, compression?) => new JsonExporter({ url: `${http}/v1/traces`, compression, timeoutMillis }),
  protobuf: ({ http }, compression?) => new ProtobufExporter({ url: `${http}/v1/traces`, compression, timeoutMillis }),
  grpc: ({ grpc }, compression?) => new GrpcExporter({ url: grpc, compression, timeoutMillis }),
};

/** Exports a trace of the service `shop`, in which `charge` fails under `POST /order`. Gives its IDs. */
export async function exportOrder(exporter) {
  const provider = new NodeTracerProvider({
    resource: resourceFromAttributes({ 'service.name': 'shop', 'host.name': 'laptop' }),
    spanProcessors: [new BatchSpanProcessor(exporter, { exportTimeoutMillis: timeoutMillis })],
    forceFlushTimeoutMillis: timeoutMillis,
  });
  const tracer = provider.getTracer('orders', '1.2.0');
  const start = Date.now() - 1000;
  const root = tracer.startSpan('POST /order', { kind: SpanKind.SERVER, startTime: start });
  const attributes = { text: 'naïve "😀"', count: -3, ratio: 0.25, flag: true, list: ['a', 'b'] };
  const links = [{ context: { traceId: 'ab'.repeat(16), spanId: 'cd'.repeat(8), traceFlags: 1 } }];
  const options = { kind: SpanKind.CLIENT, startTime: start + 10, attributes, links };
  const child = tracer.startSpan('charge', options, trace.setSpan(context.active(), root));
  child.addEvent('retry', { attempt: 2 }, start + 20).setStatus({ code: SpanStatusCode.ERROR, message: 'declined' });
  child.end(start + 90);
  root.end(start + 100);
  await provider.forceFlush().finally(() => provider.shutdown());
  return { traceId: root.spanContext().traceId, rootId: root.spanContext().spanId };
}

/** What `get_trace_errors` says of that trace, wherever it went. */
export const failedCharge = (rootId) => ({
  service: 'shop',
  span_name: 'charge',
  parent_span_id: rootId,
  duration_ms: 80,
  status: { code: 'ERROR', message: 'declined' },
  attributes: {
    ...{ text: 'naïve "😀"', count: -3, ratio: 0.25, flag: true, list: '["a","b"]' },
    ...{ 'span.kind': 'client', 'otel.scope.name': 'orders', 'otel.scope.version': '1.2.0' },
  },
  resource: { 'host.name': 'laptop' },
  events: [{ name: 'retry', attributes: { attempt: 2 } }],
  links: [{ trace_id: 'ab'.repeat(16), span_id: 'cd'.repeat(8) }],
});
