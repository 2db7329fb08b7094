import { once } from 'node:events';
import { connect } from 'node:http2';
import { onTestFinished } from 'vitest';

export function framed(message, isCompressed = false) {
  const prefix = Buffer.from([Number(isCompressed), 0, 0, 0, 0]);
  prefix.writeUInt32BE(message.length, 1);
  return Buffer.concat([prefix, message]);
}

export const TO_LOGS = { ':path': '/opentelemetry.proto.collector.logs.v1.LogsService/Export' };
export const TO_METRICS = { ':path': '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export' };

/** Exports spans, unless `extra` names another path. `said` has the reply's headers and trailers. */
export async function call(url, body, extra = {}) {
  const session = connect(url).on('error', () => undefined);
  onTestFinished(() => session.destroy());
  const path = '/opentelemetry.proto.collector.trace.v1.TraceService/Export';
  const stream = session.request({ ':method': 'POST', ':path': path, 'content-type': 'application/grpc', ...extra });
  const said = {};
  for (const event of ['response', 'trailers']) stream.on(event, (headers) => Object.assign(said, headers));
  const chunks = [];
  await once(
    stream.end(body).on('data', (chunk) => chunks.push(chunk)),
    'end',
  );
  return { code: Number(said['grpc-status']), message: said['grpc-message'], bytes: [...Buffer.concat(chunks)], said };
}
