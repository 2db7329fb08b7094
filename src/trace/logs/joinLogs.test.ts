import { expect, test } from 'vitest';
import { attributeReader } from '../../analysis/attributes/attributeReader';
import { hasTag } from '../../analysis/search/tagSearch';
import { exportJaeger } from '../../formats/jaeger/exportJaeger';
import { loggedOn, otlpLog, withOtlpLogs } from '../../formats/logs/testing/otlpLogs';
import { exportOtlp } from '../../formats/otlp/exportOtlp';
import { Flag, hasFlag } from '../table';
import { drawTrace, EPOCH_US, openTrace, TRACE_ID } from '../testing/drawTrace';

const PICTURE = `
web: GET /cart 0-9000
  db: SELECT 1500-6000
`;

const joined = async (...requests) => withOtlpLogs(await drawTrace(PICTURE), ...requests);

test('a record is an event of its span, and the trace that was given stays as it is', async () => {
  const plain = await drawTrace(PICTURE);
  const trace = await withOtlpLogs(plain, [otlpLog(2, 2500, 'slow')]);
  expect([loggedOn(trace, 0), loggedOn(trace, 1)]).toEqual([[], [{ us: 2500, message: 'slow' }]]);
  expect([trace, plain].map(({ table }) => hasFlag(table, 1, Flag.HasEvents))).toEqual([true, false]);
  expect(loggedOn(plain, 1)).toEqual([]);
});

test('one that names no span of the trace is on the root, and says so', async () => {
  expect(loggedOn(await joined([otlpLog(0, 10, 'a'), otlpLog(9, 20, 'b')]), 0)).toEqual([
    { us: 10, message: 'a', 'service.name': 'web', 'spoor.log_of': 'trace' },
    { us: 20, message: 'b', 'service.name': 'web', 'spoor.log_of': 'missing span 0000000000000009' },
  ]);
});

test('a time that was cut to the millisecond does not come before its span', async () => {
  const trace = await joined([otlpLog(2, 1000, 'cut'), otlpLog(2, 1001, 'exact')]);
  expect(loggedOn(trace, 1)).toMatchObject([{ us: 1001 }, { us: 1500, message: 'cut' }]);
});

test('a request that comes again counts once, but a line that was written twice counts twice', async () => {
  const twice = [otlpLog(1, 10, 'tick'), otlpLog(1, 10, 'tick')];
  const other = [otlpLog(1, 10, 'tick', { attributes: { n: 2 } })];
  expect((await joined(twice, twice, other)).logs.count).toBe(3);
  expect((await withOtlpLogs(await joined(twice), twice, other)).logs.count).toBe(3);
});

test.each([exportJaeger, exportOtlp])('%o holds the records, which then count once', async (write) => {
  const logs = [otlpLog(2, 2500, 'slow', { severityText: 'WARN' }), otlpLog(0, 10, 'a')];
  const trace = await joined(logs);
  const again = await withOtlpLogs(await openTrace([...write([trace])].join('')), logs);
  expect(again.logs.count).toBe(0);
  expect([loggedOn(again, 0), loggedOn(again, 1)]).toEqual([loggedOn(trace, 0), loggedOn(trace, 1)]);
});

test('searches and key readers see records, also what only the decoder spells', async () => {
  const trace = await joined([otlpLog(2, 2500, 'slow', { severityNumber: 13, attributes: { rows: 12 } })]);
  expect([0, 1].map(hasTag(trace, 'level', 'WARN'))).toEqual([false, true]);
  expect([0, 1].map(hasTag(trace, 'message', 'slow'))).toEqual([false, true]);
  const found = [];
  attributeReader((key) => key === 'rows')(trace, [trace.recordOf[1]], (_, ...visited) => found.push(visited));
  expect(found).toEqual([[0, 'rows', '12']]);
});

test('the halves of a Zipkin call each get the records of their service', async () => {
  const half = (kind, serviceName, more) => ({
    ...{ traceId: TRACE_ID, id: '0000000000000001', name: 'get', timestamp: EPOCH_US, duration: 100 },
    ...{ kind, localEndpoint: { serviceName }, ...more },
  });
  const call = await openTrace([half('CLIENT', 'web'), half('SERVER', 'api', { shared: true })]);
  const trace = await withOtlpLogs(call, [otlpLog(1, 10, 'calling')]);
  expect([0, 1].map((span) => loggedOn(trace, span).length)).toEqual([1, 0]);
});
