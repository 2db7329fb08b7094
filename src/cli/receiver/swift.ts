import { THRIFT } from '../../formats/jaeger/thrift';
import { readOtlpRequest } from '../../formats/readTraces';
import { batchOfRecords } from './fromRecords';
import type { Batch } from './otlp/batch';

/** From the body that jaeger-swift posts to its mediator: a Thrift batch as JSON. */
export async function batchOfSwift(body: Buffer): Promise<Batch> {
  const { parts, notices } = await readOtlpRequest([body], 'json', { bytes: body.length, spans: Infinity });
  if (notices.length > 0) throw new Error(notices[0]);
  const spans = parts.flatMap(({ traceId, records, members }) =>
    members.map((record) => {
      const origin = records.originOf(record);
      if (origin.format !== THRIFT) throw new Error('its spans have no traceIdLow');
      return { record: { ...THRIFT.decode(records.bytesOf(record), origin), traceId }, resource: origin.resource };
    }),
  );
  return batchOfRecords(spans);
}

/** A batch that can be posted as it is. It ends now, and makes a new trace each time. */
export function sampleBatch(): object {
  const newId = (): number => 1 + Math.floor(Math.random() * 2 ** 52);
  const trace = { traceIdLow: newId(), traceIdHigh: 0 };
  const [rootId, startTime] = [newId(), (Date.now() - 250) * 1000];
  const text = (key: string, vStr: string): object => ({ key, vType: 'STRING', vStr });
  const root = { ...trace, spanId: rootId, parentSpanId: 0, operationName: 'Show the gallery', flags: 1 };
  const child = { ...root, spanId: newId(), parentSpanId: rootId, operationName: 'Download an image' };
  const spans = [
    { ...root, startTime, duration: 250_000 },
    {
      ...child,
      references: [{ refType: 'CHILD_OF', ...trace, spanId: rootId }],
      startTime: startTime + 20_000,
      duration: 180_000,
      tags: [text('url.path', '/images/1.png'), { key: 'bytes', vType: 'LONG', vLong: 48_213 }],
      logs: [{ timestamp: startTime + 90_000, fields: [text('event', 'first byte')] }],
    },
  ];
  return { batch: { process: { serviceName: 'Sample app', tags: [text('os.name', 'iOS')] }, spans } };
}
