// Plays Tempo's HTTP API as its documents describe it. It has not been held against a running Tempo.
import { http, HttpResponse, type RequestHandler } from 'msw';
import { exportOtlp } from '../../src/formats/otlp/exportOtlp';
import type { TraceQuery } from '../../src/sources/query';
import type { TraceSource } from '../../src/sources/source';
import type { ResultSummary } from '../../src/sources/summaries';
import type { Trace } from '../../src/trace/buildTrace';
import { KIND_NAMES } from '../../src/trace/table';

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const ATTRIBUTE = String.raw`\.(?:${STRING}|[\w.]+)`;
const CONDITION = new RegExp(
  String.raw`\(?(${ATTRIBUTE}|[\w.]+) ([<>]?=) (${STRING}|[\w.]+)(?: \|\| ${ATTRIBUTE} = [\w.-]+\))?(?: && |$)`,
  'gy',
);

const unquoted = (text: string): string => (text.startsWith('"') ? (JSON.parse(text) as string) : text);

/** Only conditions on one span, joined by `&&`, and perhaps a failed span beside it. Undefined for other TraceQL. */
function parse(traceQl: string): Partial<TraceQuery> | undefined {
  const [, body, failed] =
    /^\{ ?(.*?) ?\}( && \{ status = error \})?(?: with \(most_recent=true\))?$/s.exec(traceQl) ?? [];
  const tags: Record<string, string> = {};
  const query: Partial<TraceQuery> = { tags, withErrors: Boolean(failed) };
  let read = 0;
  for (const [all, field, operator, text] of body?.matchAll(CONDITION) ?? []) {
    const value = unquoted(text);
    if (field === 'resource.service.name') query.service = value;
    else if (field === 'name') query.operation = value;
    else if (field === 'duration') query[operator === '>=' ? 'minDuration' : 'maxDuration'] = value;
    else if (field === 'status' && value === 'error') tags.error = 'true';
    else if (field.startsWith('.')) tags[unquoted(field.slice(1))] = value;
    else return undefined;
    read += all.length;
  }
  return read === body?.length ? query : undefined;
}

/** Protobuf's plain JSON: IDs in base64, and enums by name. */
function resourceSpansOf(trace: Trace): unknown {
  const inBase64 = (hex: string, digits: number): string =>
    Buffer.from(hex.padStart(digits, '0'), 'hex').toString('base64');
  const request = JSON.parse([...exportOtlp([trace])].join(''), (key, value: unknown) => {
    if (/^(trace|span|parentSpan)Id$/.test(key)) return inBase64(String(value), key === 'traceId' ? 32 : 16);
    if (key === 'kind') return `SPAN_KIND_${KIND_NAMES[Number(value)].toUpperCase()}`;
    return key === 'code' ? `STATUS_CODE_${['UNSET', 'OK', 'ERROR'][Number(value)]}` : value;
  }) as { resourceSpans: unknown };
  return request.resourceSpans;
}

const hitOf = ({ traceId, rootService, rootOperation, start, duration, services }: ResultSummary): object => ({
  traceID: traceId.replace(/^0+/, ''),
  rootServiceName: rootService,
  rootTraceName: rootOperation,
  startTimeUnixNano: `${start}000`,
  durationMs: Math.floor(duration / 1e6) || undefined,
  serviceStats: Object.fromEntries(
    services.map(({ name, spans, errors }) => [name, { spanCount: spans, errorCount: errors || undefined }]),
  ),
});

/** Under any prefix. `partialIds` are the traces that it says it cut short. */
export function tempoHandlers(source: TraceSource, partialIds: string[] = []): RequestHandler[] {
  return [
    http.get('*/api/v2/traces/:id', async ({ params }) => {
      const id = String(params.id);
      const loaded = await source.trace(id);
      const partial = partialIds.includes(id) && { status: 'PARTIAL', message: 'Trace exceeds maximum size' };
      const trace = { resourceSpans: loaded && resourceSpansOf(loaded.trace) };
      return HttpResponse.json({ trace, metrics: {}, ...partial });
    }),
    http.get('*/api/search', async ({ request }) => {
      const { q = '', limit = '20', start, end } = Object.fromEntries(new URL(request.url).searchParams);
      const query = parse(q);
      if (!query) return HttpResponse.text('invalid TraceQL query: parse error', { status: 400 });
      const period = { start: Number(start) * 1e6, end: Number(end) * 1e6 };
      const { items } = await source.search({ ...query, ...period, limit: Number(limit) });
      const traces = items.length > 0 ? items.map(({ summary }) => hitOf(summary)) : undefined;
      return HttpResponse.json({ traces, metrics: { completedJobs: 1, totalJobs: 1 } });
    }),
    http.get('*/api/v2/search/tag/:tag/values', async ({ params, request }) => {
      const { service = '' } = parse(new URL(request.url).searchParams.get('q') ?? '') ?? {};
      const values =
        params.tag === 'name'
          ? (await source.operations(service)).items.map(({ name }) => name)
          : (await source.services()).items;
      return HttpResponse.json({ tagValues: [...new Set(values)].map((value) => ({ type: 'string', value })) });
    }),
    http.all(/\/api\//, () => HttpResponse.text('404 page not found\n', { status: 404 })),
  ];
}
