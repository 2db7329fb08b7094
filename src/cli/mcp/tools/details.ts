import { z } from 'zod';
import { callsOf, type CallGroup } from '../../../analysis/calls/calls';
import { failuresOf, type Failures } from '../../../analysis/failures/origins';
import type { Pace } from '../../../analysis/common/pacing';
import type { Trace } from '../../../trace/buildTrace';
import { readSpan } from '../../../trace/readSpan';
import { attributeText, findAttribute, stringAttribute, type Span } from '../../../trace/span';
import { findSpanById, NO_SPAN, type SpanIndex, type SpanTable } from '../../../trace/table';
import { formatCount, plural } from '../../../trace/wording';
import { ToolError } from '../toolError';
import { clip, endWithin, fitting, sizeOf } from '../size';
import { describeSpans, MIN_SPAN_BYTES, spanOutput, STATUS_MESSAGE_KEY } from '../spanDetail';
import {
  defineTool,
  nextOffset,
  nextOffsetOutput,
  offsetInput,
  openTrace,
  pageOffsetInput,
  requireSpan,
  SPAN_ID_ADVICE,
  traceIdInput,
  traceLink,
  urlOutput,
  type Call,
  type Limits,
  type Tool,
} from '../tool';

const spansThatFit = (room: number): number => Math.max(1, Math.floor(room / MIN_SPAN_BYTES));

const valueOutput = z.object({ key: z.string(), text: z.string(), total_chars: z.number() });

function textOfKey(span: Span, key: string, eventIndex: number | undefined): string {
  if (eventIndex !== undefined && eventIndex >= span.events.length) {
    throw new ToolError(`The span has ${plural(span.events.length, 'event')}; event_index counts from 0.`);
  }
  const ofEvents = eventIndex === undefined ? span.events : [span.events[eventIndex]];
  const names = [stringAttribute('span_name', span.name), stringAttribute('service', span.service)];
  const own = eventIndex === undefined ? [span.attributes, span.resource, names] : [];
  const candidates = [...own, ...ofEvents.map(({ attributes }) => attributes)].flat();
  const found =
    findAttribute(candidates, key) ?? (key === 'status.message' && findAttribute(candidates, STATUS_MESSAGE_KEY));
  if (found) return attributeText(found.value);
  throw new ToolError(`There is no attribute "${clip(key)}". Call get_span_details without key to see the names.`);
}

/** Up to `most` of the spans with this ID, which an odd trace may repeat. */
function spansWithId(table: SpanTable, spanId: string, most: number): SpanIndex[] {
  const spans: SpanIndex[] = [];
  for (let from = 0; spans.length < most;) {
    const span = findSpanById(table, spanId.trim(), from);
    if (span === NO_SPAN) break;
    spans.push(span);
    from = span + 1;
  }
  return spans;
}

function chooseSpans(call: Call, table: SpanTable, spanIds: string[], limit: number): [SpanIndex[], string[]] {
  const byId = spanIds.map((spanId) => spansWithId(table, spanId, limit + 1));
  const unknown = spanIds.filter((_, at) => byId[at].length === 0);
  const notFound = fitting(unknown, call.room / 4, (spanId) => clip(spanId, 40));
  if (unknown.length === spanIds.length) {
    throw new ToolError(`The trace has no span ${notFound.slice(0, 5).join(', ')}. ${SPAN_ID_ADVICE}`);
  }
  if (unknown.length > 0) call.note(`The trace lacks ${formatCount(unknown.length)} of these IDs. ${SPAN_ID_ADVICE}`);
  call.room -= sizeOf(notFound);

  // Each ID gets one span before any gets a second.
  const firsts = new Set(byId.flatMap((spans) => spans.slice(0, 1)));
  const all = [...new Set([...firsts, ...byId.flat()])];
  const most = Math.min(limit, spansThatFit(call.room));
  if (firsts.size > most) call.note(`Only the first ${most} spans fit in a reply. Ask for the others in another call.`);
  else if (all.length > most) call.note('More spans have the same IDs than fit. get_trace_topology lists them all.');
  return [all.slice(0, most), notFound];
}

export const getSpanDetails = ({ maxSpanDetails }: Limits): Tool =>
  defineTool({
    name: 'get_span_details',
    title: 'Inspect spans',
    description:
      'Fetch full details (attributes, events, links, status) for specific spans. ' +
      'Use this only after identifying suspicious spans. The fewer you ask for, the less of each is cut.',
    input: z.strictObject({
      trace_id: traceIdInput,
      span_ids: z
        .array(z.string().max(1000))
        .min(1)
        .max(maxSpanDetails, `at most ${maxSpanDetails} in one call; split them over several calls`),
      key: z.string().optional().describe('Return only the value of this attribute of one span, to read a long one.'),
      event_index: z.int().min(0).optional().describe('With key: take it from this event, counting from 0.'),
      offset: offsetInput.describe("Skip this many entries of each of a span's lists, or with key, characters."),
    }),
    output: z.object({
      trace_id: z.string(),
      spans: z.array(spanOutput),
      not_found: z.array(z.string()).optional().describe('The IDs that the trace lacks.'),
      value: valueOutput.optional().describe('Given instead of spans when key is set.'),
      next_offset: nextOffsetOutput,
    }),
    async run({ trace_id, span_ids, key, event_index, offset = 0 }, call) {
      if (key !== undefined && span_ids.length > 1) throw new ToolError('With key, pass exactly one ID in span_ids.');
      const trace = await openTrace(call, trace_id);
      const { table } = trace;
      if (key === undefined) {
        const [indexes, notFound] = chooseSpans(call, table, span_ids, maxSpanDetails);
        const spans = await describeSpans(call, trace, indexes, offset);
        return { trace_id: clip(table.traceId), spans, not_found: notFound.length > 0 ? notFound : undefined };
      }
      const whole = textOfKey(readSpan(trace, requireSpan(table, span_ids[0])), key, event_index);
      const text = whole.slice(offset, endWithin(whole, offset, call.room));
      return {
        trace_id: clip(table.traceId),
        spans: [],
        value: { key: clip(key), text, total_chars: whole.length },
        next_offset: nextOffset(call, 'characters', offset, text.length, whole.length),
      };
    },
  });

/** The most informative first: one span of each call before its repeats, and where a failure began before its spread. */
async function rankedErrors(trace: Trace, { origins, passedOn }: Failures, pace: Pace): Promise<SpanIndex[]> {
  const above = await callsOf(trace).group(passedOn, pace);
  const repeats = (some: CallGroup[]): SpanIndex[] => some.flatMap(({ spans }) => spans.slice(1)).sort((a, b) => a - b);
  return [...[...origins, ...above].map(({ spans }) => spans[0]), ...repeats(origins), ...repeats(above)];
}

export const getTraceErrors = ({ maxSpanDetails }: Limits): Tool =>
  defineTool({
    name: 'get_trace_errors',
    title: 'Inspect failures',
    description:
      `Get full details for the spans with error status, up to ${maxSpanDetails} at a time, parents before children. ` +
      'Of more, it starts with one of each operation in which a failure began.',
    input: z.strictObject({ trace_id: traceIdInput, offset: pageOffsetInput }),
    output: z.object({
      trace_id: z.string(),
      error_count: z.number().describe('In the whole trace.'),
      spans: z.array(
        spanOutput.extend({
          is_origin: z.boolean().describe('The failure began here: none below it could have reached it.'),
          recovered: z.literal(true).optional().describe('A retry succeeded, so this failure went no further.'),
        }),
      ),
      next_offset: nextOffsetOutput,
      url: urlOutput,
    }),
    async run({ trace_id, offset = 0 }, call) {
      const trace = await openTrace(call, trace_id);
      const { table } = trace;
      const failures = await failuresOf(trace, call.pace);
      const passedOn = new Set(failures.passedOn);
      const errors = await rankedErrors(trace, failures, call.pace);
      const count = Math.min(maxSpanDetails, spansThatFit(call.room));
      const page = errors.slice(offset, offset + count).sort((a, b) => a - b);
      call.room -= page.length * sizeOf({ is_origin: false, recovered: true });
      const details = await describeSpans(call, trace, page);
      return {
        trace_id: clip(table.traceId),
        error_count: errors.length,
        spans: details.map((detail, at) => ({
          ...detail,
          is_origin: !passedOn.has(page[at]),
          recovered: failures.isRecovered(page[at]) || undefined,
        })),
        next_offset: nextOffset(call, 'failed spans', offset, page.length, errors.length),
        url: traceLink(call, table.traceId),
      };
    },
  });
