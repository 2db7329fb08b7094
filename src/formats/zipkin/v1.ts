import type { Converter } from '../format';
import { asNanos, asObject, asObjects, asText, isObject, type Json, type JsonObject } from '../json/values';
import { ZIPKIN } from './v2';

/** The annotations that begin and end each kind of span, and the binary one that names its other side. */
const SIDES = [
  { kind: 'CLIENT', begin: 'cs', end: 'cr', remote: 'sa' },
  { kind: 'SERVER', begin: 'sr', end: 'ss', remote: 'ca' },
  { kind: 'PRODUCER', begin: 'ms', end: '', remote: 'ma' },
  { kind: 'CONSUMER', begin: 'mr', end: '', remote: 'ma' },
];

const serviceOf = (endpoint: Json | undefined): string => asText(asObject(endpoint).serviceName);

const isAddress = ({ key, value, endpoint }: JsonObject): boolean =>
  SIDES.some(({ remote }) => key === remote) && /^(true|1)$/.test(asText(value)) && isObject(endpoint);

function microsBetween(begin?: JsonObject, end?: JsonObject): string | undefined {
  const [from, to] = [asNanos(begin?.timestamp, 1), asNanos(end?.timestamp, 1)];
  return from === null || to === null ? undefined : String(to - from);
}

/** One record may hold both the client's and the server's half of a call. In v2 those are two spans. */
function toV2(span: JsonObject): JsonObject[] {
  const annotations = asObjects(span.annotations);
  const binary = asObjects(span.binaryAnnotations);
  const tags = binary.filter((one) => !isAddress(one));
  const marks = new Set<JsonObject | undefined>();
  const halves = SIDES.flatMap((side): JsonObject[] => {
    const [begin, end] = [side.begin, side.end].map((mark) => annotations.find(({ value }) => mark && value === mark));
    if (!begin && !end) return [];
    marks.add(begin).add(begin && end);
    const remoteEndpoint = binary.find((one) => one.key === side.remote && isAddress(one))?.endpoint;
    const times = { timestamp: begin?.timestamp, duration: microsBetween(begin, end) };
    return [{ kind: side.kind, localEndpoint: (begin ?? end)?.endpoint, remoteEndpoint, ...times }];
  });
  if (halves.length === 0)
    halves.push({ localEndpoint: [...tags, ...annotations].find((one) => one.endpoint)?.endpoint });

  // The side that started the span reports its times, so a server without them shares its client's ID.
  const [owner] = halves;
  for (const half of halves) half.shared = half.kind === 'SERVER' && (half !== owner || !span.timestamp);
  if (owner.duration === undefined) {
    owner.timestamp = span.timestamp || owner.timestamp;
    owner.duration = span.duration;
  }

  const halfOf = ({ endpoint }: JsonObject): JsonObject =>
    halves.find(({ localEndpoint }) => serviceOf(localEndpoint) === serviceOf(endpoint)) ?? owner;
  return halves.map((half) => ({
    ...span,
    ...half,
    annotations: annotations.filter((one) => !marks.has(one) && halfOf(one) === half),
    tags: Object.fromEntries(tags.filter((one) => halfOf(one) === half).map(({ key, value }) => [asText(key), value])),
  }));
}

export const zipkinV1: Converter = () => (span) => toV2(span).map((half) => ZIPKIN.toRecord(half));
