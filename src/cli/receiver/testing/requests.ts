const START_NANOS = 1_790_000_000_000_000_000n;

export const traceIdOf = (number) => number.toString(16).padStart(32, 'a');
export const spanIdOf = (number) => number.toString(16).padStart(16, '0');

export const pair = (key, stringValue) => ({ key, value: { stringValue } });

/** Span 1 is the root, and the others are its children. A trace starts a second after the one before. */
export function span(trace, id = 1, fields = {}) {
  const start = START_NANOS + BigInt(trace) * 1_000_000_000n + BigInt(id - 1) * 1_000_000n;
  return {
    traceId: traceIdOf(trace),
    spanId: spanIdOf(id),
    ...(id > 1 && { parentSpanId: spanIdOf(1) }),
    name: id > 1 ? `step ${id}` : 'GET /',
    startTimeUnixNano: String(start),
    endTimeUnixNano: String(start + (id > 1 ? 500_000n : 100_000_000n)),
    ...fields,
  };
}

export const request = (spans, service = 'web') => ({
  resourceSpans: [{ resource: { attributes: [pair('service.name', service)] }, scopeSpans: [{ spans }] }],
});

export const spansIn = ({ resourceSpans }) =>
  resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }) => spans));

/** Text and bytes are sent as they are, and anything else as JSON. */
export async function post(url, body, headers = {}) {
  const isRaw = typeof body === 'string' || ArrayBuffer.isView(body);
  const init = {
    headers: { 'content-type': 'application/json', ...headers },
    body: isRaw ? body : JSON.stringify(body),
  };
  const reply = await fetch(url, { method: 'POST', ...init });
  const bytes = Buffer.from(await reply.arrayBuffer());
  return {
    status: reply.status,
    type: reply.headers.get('content-type'),
    retryAfter: reply.headers.get('retry-after'),
    text: bytes.toString(),
    bytes,
  };
}

/** IDs that a double cannot hold: the least and the greatest of 64 bits, and 2^53 + 1. */
export const SWIFT = {
  traceId: '80000000000000007fffffffffffffff',
  spanIds: ['0020000000000001', 'ffffffffffffffff'],
  batch(startUs = 1_790_000_000_000_000) {
    const trace = '"traceIdHigh":-9223372036854775808,"traceIdLow":9223372036854775807';
    return `{"process":{"serviceName":"iOS app","tags":[]},"spans":[
      {${trace},"spanId":9007199254740993,"parentSpanId":0,"operationName":"load","flags":1,"startTime":${startUs},"duration":900,
       "tags":[{"key":"user","vType":"LONG","vLong":9007199254740995,"vStr":null}]},
      {${trace},"spanId":-1,"parentSpanId":9007199254740993,"operationName":"fetch","flags":1,"startTime":${startUs + 100},"duration":500,
       "logs":[{"timestamp":${startUs + 200},"fields":[{"key":"event","vType":"STRING","vStr":"sent"}]}]}]}`;
  },
};

/** A record on span `id`, written 2 ms into its trace. */
export const logRecord = (trace, id, text, fields = {}) => ({
  traceId: traceIdOf(trace),
  spanId: spanIdOf(id),
  timeUnixNano: String(START_NANOS + BigInt(trace) * 1_000_000_000n + 2_000_000n),
  body: { stringValue: text },
  ...fields,
});

export const logsRequest = (logRecords, service = 'web') => ({
  resourceLogs: [{ resource: { attributes: [pair('service.name', service)] }, scopeLogs: [{ logRecords }] }],
});

export const METRICS_REQUEST = {
  resourceMetrics: [{ scopeMetrics: [{ metrics: [{ name: 'up', gauge: { dataPoints: [{ asInt: '1' }] } }] }] }],
};
