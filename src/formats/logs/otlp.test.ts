import { describe, expect, test } from 'vitest';
import { joinLogs } from '../../trace/logs/joinLogs';
import { drawTrace, EPOCH_US } from '../../trace/testing/drawTrace';
import { readOtlpLogs, readOtlpRequest, readTraceFile } from '../readTraces';
import { encodeOtlp, encodeOtlpLogs } from '../testing/encodeOtlp';
import { inChunks, toBytes } from '../testing/reading';
import { OTLP_SAMPLE } from '../testing/samples';
import { loggedOn, logsRequest, otlpLog } from './testing/otlpLogs';

const REQUEST = logsRequest(
  [
    otlpLog(1, 10, 'hello', { severityText: 'info', severityNumber: 9, attributes: { user: 7 } }),
    otlpLog(1, 20, { content: 'hi' }, { eventName: 'gen_ai.user.message' }),
    otlpLog(1, 0, 'late', { timeUnixNano: '0', observedTimeUnixNano: `${EPOCH_US + 30}000`, severityNumber: 18 }),
    otlpLog(1, 40, 'odd', { severityText: 'E', severityNumber: 17, attributes: { 'event.name': 'named' } }),
    otlpLog(0, 50, 'outside', { traceId: '' }),
    otlpLog(0, 50, 'outside', { traceId: '0'.repeat(32) }),
  ],
  { scope: { name: 'cart' } },
);

describe.each([
  ['json', toBytes(REQUEST), toBytes(OTLP_SAMPLE)],
  ['protobuf', encodeOtlpLogs(REQUEST), encodeOtlp(OTLP_SAMPLE)],
])('OTLP logs as %s', (encoding, bytes, spans) => {
  test.each([Infinity, 7])('become events, in chunks of %d bytes', async (size) => {
    const { parts, withoutTraceId } = await readOtlpLogs(inChunks(bytes, [size]), encoding);
    const scope = { 'otel.scope.name': 'cart' };
    expect(withoutTraceId).toBe(2);
    expect(loggedOn(joinLogs(await drawTrace('web: GET 0-100'), parts), 0)).toEqual([
      { us: 10, message: 'hello', level: 'info', user: 7, ...scope },
      { us: 20, event: 'gen_ai.user.message', body: '{"content":"hi"}', ...scope },
      { us: 30, message: 'late', level: 'ERROR', ...scope },
      { us: 40, event: 'named', message: 'odd', level: 'ERROR', severity_text: 'E', ...scope },
    ]);
  });

  test('open as a file', async () => {
    const { parts, logs } = await readTraceFile('logs', [bytes]);
    expect([parts.length, logs.parts[0].members.length, logs.withoutTraceId]).toEqual([0, 4, 2]);
  });

  test('are not taken for spans, nor spans for them', async () => {
    await expect(readOtlpRequest([bytes], encoding)).rejects.toThrow('holds an OTLP logs export, not traces');
    await expect(readOtlpLogs([spans], encoding)).rejects.toThrow(/holds spans|wrong type/);
  });

  test('are refused whole if the request is cut short', async () => {
    await expect(readOtlpLogs([bytes.subarray(0, -50)], encoding)).rejects.toMatchObject({ reason: 'cut-short' });
  });
});
