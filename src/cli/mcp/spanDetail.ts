import { z } from 'zod';
import type { Trace } from '../../trace/buildTrace';
import { readSpan } from '../../trace/readSpan';
import {
  attributeText,
  eventName,
  findAttribute,
  type Attribute,
  type Span,
  type SpanReference,
} from '../../trace/span';
import { Flag, hasFlag, NO_SPAN, spanIdOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { clip, MAX_NAME_BYTES, sizeOf } from './size';
import { spanNaming, timeAt, toMs, traceLink, urlOutput, type Call } from './tool';

export const STATUS_MESSAGE_KEY = 'otel.status_description';

/** A span fits in this much however large it is, with its texts cut short and its lists left out. */
export const MIN_SPAN_BYTES = 1500;

const MIN_TEXT_BYTES = 40;

const attributesOutput = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]));

const LISTS = ['attributes', 'resource', 'events', 'links', 'warnings'] as const;

export const spanOutput = z.object({
  ...spanNaming,
  trace_id: z.string(),
  parent_span_id: z.string().optional(),
  start_time: z.string(),
  duration_ms: z.number(),
  status: z.object({ code: z.enum(['OK', 'ERROR']), message: z.string().optional() }),
  attributes: attributesOutput,
  resource: attributesOutput.optional(),
  events: z.array(
    z.object({
      name: z.string(),
      timestamp: z.string(),
      attributes: attributesOutput,
      omitted_attributes: z.number().optional(),
    }),
  ),
  links: z.array(z.object({ trace_id: z.string(), span_id: z.string(), attributes: attributesOutput.optional() })),
  warnings: z.array(z.string()).optional(),
  omitted: z.record(z.string(), z.number()).optional().describe('How many more entries each list has.'),
  next_offset: z.number().optional().describe('Pass it to get_span_details as offset for those entries.'),
  url: urlOutput,
});

type SpanDetail = z.infer<typeof spanOutput>;

/** How much of a span to write. */
interface Measure {
  textBytes: number;
  /** How many entries of each list. */
  entries: number;
}

interface Written {
  detail: SpanDetail;
  hasCutText: boolean;
}

/** A reference that is not the edge to the parent. An orphan's parent is the first one that is missing. */
function splitReferences(table: SpanTable, span: Span): { parentId?: string; links: SpanReference[] } {
  const parent = table.parent[span.index];
  const isMissing = ({ type, index, traceId }: SpanReference): boolean =>
    type === 'child-of' && index === null && traceId === table.traceId;
  const edge = span.references.find((reference) =>
    parent === NO_SPAN ? isMissing(reference) : reference.index === parent,
  );
  const links = span.references.filter(
    (reference) => reference !== edge || edge.attributes || edge.type !== 'child-of',
  );
  return { parentId: parent === NO_SPAN ? edge?.spanId : spanIdOf(table, parent), links };
}

function writeSpan(call: Call, table: SpanTable, span: Span, offset: number, { textBytes, entries }: Measure): Written {
  let hasCutText = false;
  const cut = (text: string, bytes = textBytes): string => {
    const clipped = clip(text, bytes);
    hasCutText ||= clipped !== text;
    return clipped;
  };
  const cutName = (text: string): string => cut(text, Math.min(textBytes, MAX_NAME_BYTES));
  const toObject = (attributes: Attribute[]): SpanDetail['attributes'] => {
    const byKey = new Map<string, Attribute['value']>();
    for (const { key, value } of attributes) {
      const name = cutName(key);
      byKey.set(byKey.has(name) ? `${name}#${byKey.size + 1}` : name, typeof value === 'string' ? cut(value) : value);
    }
    return Object.fromEntries(byKey);
  };
  const page = <T>(list: T[]): T[] => list.slice(offset, offset + entries);
  // These lists cannot be paged through, so they are cut later than the span's own.
  const inner = (attributes: Attribute[]): Attribute[] => attributes.slice(0, entries * 4);

  const message = findAttribute(span.attributes, STATUS_MESSAGE_KEY);
  const { parentId, links } = splitReferences(table, span);
  const lists = { ...span, links, attributes: span.attributes.filter((attribute) => attribute !== message) };
  const omitted = LISTS.map((name) => [name, lists[name].length - offset - entries] as const).filter(([, n]) => n > 0);
  const detail: SpanDetail = {
    span_id: cutName(span.spanId),
    trace_id: cutName(table.traceId),
    parent_span_id: parentId && cutName(parentId),
    service: cut(span.service),
    span_name: cut(span.name),
    start_time: timeAt(table, span.start),
    duration_ms: toMs(span.duration),
    status: {
      code: hasFlag(table, span.index, Flag.Error) ? 'ERROR' : 'OK',
      message: message && cut(attributeText(message.value)),
    },
    attributes: toObject(page(lists.attributes)),
    resource: span.resource.length > 0 ? toObject(page(span.resource)) : undefined,
    events: page(span.events).map((event) => {
      const named = findAttribute(event.attributes, 'event');
      const attributes = event.attributes.filter((attribute) => attribute !== named);
      return {
        name: cut(eventName(event)),
        timestamp: timeAt(table, event.time),
        attributes: toObject(inner(attributes)),
        omitted_attributes: attributes.length - inner(attributes).length || undefined,
      };
    }),
    links: page(links).map(({ traceId, spanId, attributes }) => ({
      trace_id: cutName(traceId),
      span_id: cutName(spanId),
      attributes: attributes && toObject(inner(attributes)),
    })),
    warnings: span.warnings.length > 0 ? page(span.warnings).map((warning) => cut(warning)) : undefined,
    ...(omitted.length > 0 && { omitted: Object.fromEntries(omitted), next_offset: offset + entries }),
    url: traceLink(call, table.traceId, span.spanId),
  };
  return { detail, hasCutText };
}

/** From the whole span down: long texts give way first, then the ends of lists, and last the names. */
function* measuresWithin(bytes: number): Generator<Measure> {
  const most = Math.floor(bytes / 20);
  for (let textBytes = bytes; textBytes > MAX_NAME_BYTES; textBytes >>= 1) yield { textBytes, entries: most };
  for (let entries = most; entries > 0; entries = Math.floor(entries * 0.7))
    yield { textBytes: MAX_NAME_BYTES, entries };
  for (const entries of [1, 0]) yield { textBytes: MIN_TEXT_BYTES, entries };
}

const textLength = (attributes: Attribute[]): number =>
  attributes.reduce((sum, { key, value }) => sum + key.length + attributeText(value).length, 0);

/**
 * The spans' details, in order, within the call's room. The smaller spans leave what they do not need to the larger
 * ones. Lists start at `offset`.
 */
export async function describeSpans(call: Call, trace: Trace, indexes: SpanIndex[], offset = 0): Promise<SpanDetail[]> {
  const spans = indexes.map((index, at) => {
    const span = readSpan(trace, index);
    const lists = [span.attributes, span.resource, ...span.events.map(({ attributes }) => attributes)];
    return { span, at, weight: lists.reduce((sum, list) => sum + textLength(list), span.name.length) };
  });
  const details: SpanDetail[] = [];
  let left = call.room;
  for (const [done, { span, at }] of spans.sort((a, b) => a.weight - b.weight).entries()) {
    const share = Math.floor(left / (spans.length - done)) - 1;
    let written: Written | undefined;
    for (const measure of measuresWithin(share)) {
      written = writeSpan(call, trace.table, span, offset, measure);
      if (sizeOf(written.detail) <= share) break;
      await call.pace(done, spans.length);
    }
    const { detail, hasCutText } = written!;
    details[at] = detail;
    left -= sizeOf(detail) + 1;
    if (hasCutText) {
      call.note(
        'Texts that end in "…[cut from N chars]" were cut. To read one, call get_span_details with that span alone and ' +
          `key set to the attribute's name, "span_name" or "status.message"; add event_index for an event's attribute.`,
      );
    }
    if (detail.omitted) {
      call.note(
        'Where a span has "omitted", call get_span_details with that span alone, and its next_offset as offset.',
      );
    }
  }
  return details;
}
