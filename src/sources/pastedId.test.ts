import { expect, test } from 'vitest';
import { parsePastedId } from './pastedId';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const SPAN = '00f067aa0ba902b7';
const OTHER = 'aaaaaaaaaaaaaaaabbbbbbbbbbbbbbbb';
const base64 = (hex, encoding = 'base64') => Buffer.from(hex, 'hex').toString(encoding);

test.each([
  TRACE,
  `  ${TRACE.toUpperCase()}\n`,
  `"${TRACE}",`,
  `0x${TRACE}`,
  '4bf92f35-77b3-4da6-a3ce-929d0e0e4736',
  base64(TRACE),
  base64(TRACE, 'base64url'),
  encodeURIComponent(base64(TRACE)),
  `X-Trace-Id: ${TRACE}`,
  'x-trace-id:4BF92F35-77B3-4DA6-A3CE-929D0E0E4736',
  `Trace ID ${TRACE}`,
  'X-Amzn-Trace-Id: Root=1-4bf92f35-77b34da6a3ce929d0e0e4736;Sampled=1',
  `https://jaeger.example/jaeger/trace/${TRACE}`,
  `https://jaeger.example/trace/${TRACE}?uiFind=db`,
  `https://jaeger.example/api/traces/${TRACE}?prettyPrint=true`,
  `https://jaeger.example/search?traceID=${TRACE}`,
  `see https://jaeger.example/trace/${TRACE}.`,
  `{"level":"error","traceId":"${TRACE}","parent_span_id":"${SPAN}"}`,
  `{"trace_id":"${base64(TRACE)}"}`,
  `{"trace_id":"${TRACE}","span_id":"0000000000000000"}`,
  `12:00:01 ERROR [${TRACE}] payment failed`,
])('finds the trace in %s', (text) => {
  expect(parsePastedId(text)).toEqual({ traceId: TRACE });
});

test.each([
  `00-${TRACE}-${SPAN}-01`,
  `traceparent: 00-${TRACE}-${SPAN}-00`,
  `${TRACE}:${SPAN}:0:1`,
  `uber-trace-id: ${TRACE}:f067aa0ba902b7:0:1`,
  `Uber-Trace-Id: ${TRACE}%3A${SPAN}%3A0%3A1`,
  `b3: ${TRACE}-${SPAN}-1`,
  `X-B3-TraceId: ${TRACE} X-B3-ParentSpanId: 1111111111111111 X-B3-SpanId: ${SPAN}`,
  `http://localhost:16686/trace/${TRACE}?uiEmbed=v0&uiFind=${SPAN}`,
  `http://localhost:16690/trace/${TRACE}?span=${SPAN}`,
  `http://localhost:16690/trace/${TRACE}?uiFind=deadbeef&span=${SPAN}`,
  `{"msg":"failed","parentSpanId":"1111111111111111","spanId":"${SPAN}","trace_id":"${TRACE}"}`,
  `{"trace":{"id":"${TRACE}"},"span":{"id":"${SPAN}"}}`,
  `{"trace.id": "${TRACE}", "span.id": "${base64(SPAN)}"}`,
  JSON.stringify({ log: JSON.stringify({ traceID: TRACE, spanID: SPAN }) }),
  `{"traceparent":"00-${TRACE}-${SPAN}-01"}`,
  `{"url":"/trace/${OTHER}","sent":"00-${OTHER}-1111111111111111-01","trace_id":"${TRACE}","span_id":"${SPAN}"}`,
  `level=info trace_id=${TRACE} span_id=${SPAN} msg="done"`,
])('finds the trace and the span in %s', (text) => {
  expect(parsePastedId(text)).toEqual({ traceId: TRACE, spanId: SPAN });
});

test.each([
  ['a1', 'a1'],
  ['00000000000000A1', '00000000000000a1'],
  [base64('a3ce929d0e0e4736'), 'a3ce929d0e0e4736'],
  [base64('a3ce929d0e0e4736', 'base64url'), 'a3ce929d0e0e4736'],
  ['{"trace_id":12345678901234567890}', '12345678901234567890'],
])('reads the short ID %s', (text, traceId) => {
  expect(parsePastedId(text)).toEqual({ traceId });
});

test.each(['', 'checkout', 'performance', '0000', `${TRACE}0`, '{"trace_id":""}', 'https://jaeger.example/search'])(
  'finds nothing in "%s"',
  (text) => expect(parsePastedId(text)).toBeUndefined(),
);
