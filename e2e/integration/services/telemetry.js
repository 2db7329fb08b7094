import { trace } from '@opentelemetry/api';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { ZipkinExporter } from '@opentelemetry/exporter-zipkin';
import { registerInstrumentations } from '@opentelemetry/instrumentation';
import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { defaultResource, resourceFromAttributes } from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import { createRequire } from 'node:module';

/** Sends this process's spans to `ZIPKIN_URL` or else `OTLP_URL`, and gives the modules that are traced. */
export function instrument(service) {
  const { OTLP_URL, ZIPKIN_URL, INSTANCE } = process.env;
  const exporter = ZIPKIN_URL ? new ZipkinExporter({ url: ZIPKIN_URL }) : new OTLPTraceExporter({ url: OTLP_URL });
  new NodeTracerProvider({
    resource: defaultResource().merge(
      resourceFromAttributes({ 'service.name': service, 'service.instance.id': INSTANCE }),
    ),
    spanProcessors: [new BatchSpanProcessor(exporter, { scheduledDelayMillis: 50 })],
  }).register();
  registerInstrumentations({ instrumentations: [new HttpInstrumentation(), new ExpressInstrumentation()] });
  // The instrumentations patch a module as it is required; an import would pass them by.
  const require = createRequire(import.meta.url);
  return { http: require('http'), express: require('express'), tracer: trace.getTracer(service) };
}

export function listen(app) {
  app.listen(Number(process.env.PORT), '127.0.0.1', (error) => {
    if (error) throw error;
    console.log('Listening');
  });
}
