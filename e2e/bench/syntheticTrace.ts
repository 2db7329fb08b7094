import { closeSync, openSync, writeSync } from 'node:fs';

export const TRACE_ID = '4bf92f3577b34da6a3ce929d0e0e4736';
export const ROOT_OPERATION = 'POST /checkout';

/** Only the last span in tree order has this name, and this value of `order.ref`. */
export const NEEDLE_OPERATION = 'needle-operation';
export const NEEDLE_VALUE = 'needle-value';

/** `tree` has four children a span; `wide` overlapping children of one span; `sequential` back-to-back ones. */
export type Shape = 'tree' | 'wide' | 'deep' | 'sequential';

export interface TraceSpec {
  spans: number;
  shape?: Shape;
  format?: 'jaeger' | 'otlp';
  /** What the root span carries besides the usual. */
  burden?: '5 MB value' | '10,000 logs';
}

interface Tag {
  key: string;
  type: 'string' | 'int64' | 'bool';
  value: string | number | boolean;
}

interface JaegerSpan {
  traceID: string;
  spanID: string;
  operationName: string;
  references: { refType: string; traceID: string; spanID: string }[];
  startTime: number;
  duration: number;
  tags: Tag[];
  logs: { timestamp: number; fields: Tag[] }[];
  processID: string;
  warnings: null;
}

type Random = () => number;

const EPOCH_US = 1_790_000_000_000_000;
const ROOT_US = 600_000_000;
const SERVICES = 40;
const BATCH = 5000;
const VERBS = ['GET /cart', 'SELECT orders', 'redis GET', 'Price/Quote', 'kafka publish', 'render', 'auth.verify'];

function seededRandom(): Random {
  let state = 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** An odd multiplier permutes the 64-bit range, so IDs look random and never collide. */
export function spanIdAt(index: number): string {
  return BigInt.asUintN(64, BigInt(index + 1) * 0x9e3779b97f4a7c15n)
    .toString(16)
    .padStart(16, '0');
}

interface Layout {
  parent: Int32Array;
  start: Float64Array;
  duration: Float64Array;
}

function layOut(count: number, shape: Shape, random: Random): Layout {
  const parent = new Int32Array(count).fill(-1);
  const start = new Float64Array(count);
  const duration = new Float64Array(count);
  duration[0] = ROOT_US;
  const last = count - 1;
  for (let i = 1; i < last; i++) {
    const above = (parent[i] = shape === 'tree' ? Math.floor((i - 1) / 4) : shape === 'deep' ? i - 1 : 0);
    if (shape === 'sequential') {
      start[i] = Math.floor(ROOT_US / count) * i;
      duration[i] = Math.floor((ROOT_US / count) * 0.9);
      continue;
    }
    const share = shape === 'deep' ? 1 - 1 / count : shape === 'wide' ? 0.001 * random() : 0.2 + 0.4 * random();
    duration[i] = Math.max(1, Math.floor(duration[above] * share));
    start[i] = start[above] + Math.floor((duration[above] - duration[i]) * random() * 0.99);
  }
  parent[last] = 0;
  start[last] = ROOT_US - 10;
  duration[last] = 5;
  return { parent, start, duration };
}

const tag = (key: string, type: Tag['type'], value: Tag['value']): Tag => ({ key, type, value });

function buildSpan(i: number, spec: TraceSpec, { parent, start, duration }: Layout, random: Random): JaegerSpan {
  const pick = (choices: number): number => Math.floor(random() * choices);
  const failed = random() < 0.01;
  const isNeedle = i === spec.spans - 1;
  const startTime = EPOCH_US + start[i];
  const tags = [
    tag('span.kind', 'string', i % 2 ? 'client' : 'server'),
    tag('http.request.method', 'string', 'GET'),
    tag('url.full', 'string', `https://shop.example/api/items/${pick(1e6)}?page=${pick(50)}`),
    tag('http.response.status_code', 'int64', failed ? 500 : 200),
    tag('net.peer.port', 'int64', 1024 + pick(60000)),
    tag('order.ref', 'string', isNeedle ? NEEDLE_VALUE : `ord-${pick(1e9).toString(36)}`),
  ];
  if (failed) tags.push(tag('error', 'bool', true));
  const fields = [tag('event', 'string', 'cache "miss"'), tag('attempt', 'int64', pick(4))];
  const span: JaegerSpan = {
    traceID: TRACE_ID,
    spanID: spanIdAt(i),
    operationName: i === 0 ? ROOT_OPERATION : isNeedle ? NEEDLE_OPERATION : `${VERBS[pick(VERBS.length)]} ${pick(30)}`,
    references: parent[i] < 0 ? [] : [{ refType: 'CHILD_OF', traceID: TRACE_ID, spanID: spanIdAt(parent[i]) }],
    startTime,
    duration: duration[i],
    tags,
    logs: random() < 0.5 ? [{ timestamp: startTime, fields }] : [],
    processID: `p${i === 0 ? 1 : 1 + pick(SERVICES)}`,
    warnings: null,
  };
  if (i === 0 && spec.burden === '5 MB value')
    tags.push(tag('body', 'string', JSON.stringify(Array(48_000).fill(fields))));
  if (i === 0 && spec.burden === '10,000 logs') {
    span.logs = Array.from({ length: 10_000 }, (_, at) => ({ timestamp: startTime + at * 50_000, fields }));
  }
  return span;
}

const SERVICE_NUMBERS = Array.from({ length: SERVICES }, (_, index) => index + 1);
const hostTag = (service: number): Tag => tag('host.name', 'string', `node-${service}`);

function toKeyValue({ key, type, value }: Tag): object {
  if (type === 'int64') return { key, value: { intValue: String(value) } };
  return { key, value: type === 'bool' ? { boolValue: value } : { stringValue: value } };
}

function toOtlpSpan({ tags: [kind, ...tags], ...span }: JaegerSpan): object {
  return {
    traceId: span.traceID,
    spanId: span.spanID,
    parentSpanId: span.references[0]?.spanID,
    name: span.operationName,
    kind: kind.value === 'server' ? 2 : 3,
    startTimeUnixNano: `${span.startTime}000`,
    endTimeUnixNano: `${span.startTime + span.duration}000`,
    attributes: tags.filter(({ key }) => key !== 'error').map(toKeyValue),
    events: span.logs.map(({ timestamp, fields: [name, ...fields] }) => ({
      timeUnixNano: `${timestamp}000`,
      name: name.value,
      attributes: fields.map(toKeyValue),
    })),
    status: tags.some(({ key }) => key === 'error') ? { code: 2 } : {},
  };
}

function toResourceGroups(spans: JaegerSpan[]): object[] {
  return SERVICE_NUMBERS.map((service) => ({
    resource: { attributes: [tag('service.name', 'string', `service-${service}`), hostTag(service)].map(toKeyValue) },
    scopeSpans: [{ scope: {}, spans: spans.filter(({ processID }) => processID === `p${service}`).map(toOtlpSpan) }],
  }));
}

/** Writes one seeded trace, about 760 bytes a span, with its spans in no particular order, as stores return them. */
export function writeTrace(path: string, spec: TraceSpec): void {
  const { spans: count, shape = 'tree', format = 'jaeger' } = spec;
  const random = seededRandom();
  const layout = layOut(count, shape, random);
  const order = Uint32Array.from({ length: count }, (_, i) => i);
  for (let i = count - 1; i > 0; i--) {
    const other = Math.floor(random() * (i + 1));
    [order[i], order[other]] = [order[other], order[i]];
  }
  const file = openSync(path, 'w');
  writeSync(file, format === 'otlp' ? '{"resourceSpans":[' : `{"data":[{"traceID":"${TRACE_ID}","spans":[`);
  for (let from = 0; from < count; from += BATCH) {
    const spans = Array.from(order.subarray(from, from + BATCH), (i) => buildSpan(i, spec, layout, random));
    writeSync(
      file,
      (from ? ',' : '') + JSON.stringify(format === 'otlp' ? toResourceGroups(spans) : spans).slice(1, -1),
    );
  }
  const processes = SERVICE_NUMBERS.map((n) => [`p${n}`, { serviceName: `service-${n}`, tags: [hostTag(n)] }]);
  const rest = `"processes":${JSON.stringify(Object.fromEntries(processes))},"warnings":null}],"total":0,"limit":0,"offset":0`;
  writeSync(file, format === 'otlp' ? ']}' : `],${rest},"errors":null}`);
  closeSync(file);
}
