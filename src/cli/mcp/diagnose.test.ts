import { expect, test } from 'vitest';
import { call, handler, logging, startOf, trafficFile } from '../../analysis/diagnosis/testing/traffic';
import { isoTime } from '../../sources/query';
import { connectTo } from './testing/connect';

const incident = (service: string) =>
  trafficFile(
    (trace) => handler('web: GET /', 5, call('web', 2, handler(`${service}: GET /cart`, trace < 50 ? 10 : 200))),
    80,
  ).data;

test('diagnose_change finds the moment in files of any date, and gives examples that the other tools take', async () => {
  const server = await connectTo(incident('cart'), { uiUrl: new URL('http://127.0.0.1:16686') });
  const reply = await server.call('diagnose_change');
  expect(reply).toMatchObject({ verdict: 'changed', at: isoTime(startOf(50)), traces_before: 50, traces_after: 30 });
  const [{ service, evidence, example_after: example }] = reply.suspects;
  expect([service, evidence[0].unit, Math.round(evidence[0].after / 100)]).toEqual(['cart', 'ms', 2]);
  expect(example.url).toBe(`http://127.0.0.1:16686/trace/${example.trace_id}?span=${example.span_id}`);
  const { spans } = await server.call('get_span_details', { trace_id: example.trace_id, span_ids: [example.span_id] });
  expect(spans).toMatchObject([{ service: 'cart' }]);
});

test('diagnose_change gives the log line that appeared', async () => {
  const cart = handler('cart: GET /cart', 10);
  const traffic = (trace: number) => (trace < 50 ? cart : logging(cart, 'error No price for <b>tea</b>'));
  const reply = await (await connectTo(trafficFile(traffic, 80).data)).call('diagnose_change');
  expect(reply.suspects[0].evidence).toMatchObject([{ kind: 'log-appeared', log_line: 'No price for <b>tea</b>' }]);
});

test('diagnose_change keeps to a given moment and period, and refuses one that cannot be', async () => {
  const server = await connectTo(incident('cart'));
  const [at, end_time] = [isoTime(startOf(25)), isoTime(startOf(50))];
  expect(await server.call('diagnose_change', { at, end_time })).toMatchObject({
    verdict: 'nothing-changed',
    traces_after: 25,
  });
  expect((await server.call('diagnose_change', { at: '2001-01-01T00:00:00Z' })).verdict).toBe('too-few-traces');
  expect(await server.refusal('diagnose_change', { at: end_time, end_time: at })).toContain(
    'between start_time and end_time',
  );
  expect(await server.refusal('diagnose_change', { at: 'noon' })).toContain('RFC 3339');
});

test('diagnose_change stays within the size of a reply, however long the names', async () => {
  const server = await connectTo(incident('界'.repeat(5000)), { maxReplyBytes: 8000 });
  const reply = await server.call('diagnose_change');
  expect(reply.verdict).toBe('changed');
  expect(Buffer.byteLength(JSON.stringify(reply))).toBeLessThan(8000);
});
