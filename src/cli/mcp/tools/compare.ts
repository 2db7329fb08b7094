import { z } from 'zod';
import {
  compareTraces,
  type ComparedTrace,
  type ComparisonSummary,
  type Place,
} from '../../../analysis/compare/compareTraces';
import { clip, fitting, sizeOf } from '../size';
import {
  defineTool,
  nextOffset,
  nextOffsetOutput,
  openTrace,
  pageOffsetInput,
  toMs,
  traceIdInput,
  urlOutput,
  urlPart,
} from '../tool';

const MAX_CAUSES = 20;

const traceOutput = z.object({
  trace_id: z.string(),
  name: z.string(),
  duration_ms: z.number().describe('Of its root, and of any other roots that ran at other times.'),
  span_count: z.number(),
  error_count: z.number(),
});

const placeOutput = z.object({
  service: z.string(),
  span_name: z.string(),
  call: z.string().optional().describe('Its query, or its callee and route, where the name does not say it.'),
  under: z.string().optional().describe('The calling span.'),
  span_id_a: z.string().optional(),
  span_id_b: z.string().optional(),
});

const errorsOutput = z.object({ count: z.number(), deepest: placeOutput.optional() });

const writeTrace = ({ traceId, name, rootDuration, spans, errors }: ComparedTrace): z.infer<typeof traceOutput> => ({
  trace_id: clip(traceId),
  name: clip(name),
  duration_ms: toMs(rootDuration),
  span_count: spans,
  error_count: errors,
});

function writePlace({ service, operation, call, under, spanIdInA, spanIdInB }: Place): z.infer<typeof placeOutput> {
  const [caller, span_id_a, span_id_b] = [under, spanIdInA, spanIdInB].map((text) =>
    text === null ? undefined : clip(text),
  );
  return { service: clip(service), span_name: clip(operation), call, under: caller, span_id_a, span_id_b };
}

function writeErrors({ count, deepest }: ComparisonSummary['newErrors']): z.infer<typeof errorsOutput> {
  return { count, deepest: deepest ? writePlace(deepest) : undefined };
}

export const compareTwoTraces = defineTool({
  name: 'compare_traces',
  title: 'Compare two traces',
  description:
    'Explain why one trace was slower or faster than another of the same request: which calls changed, were added or ' +
    'were removed, the largest effect on the critical path first. Every change is B minus A.',
  input: z.strictObject({
    trace_id_a: traceIdInput.describe('The baseline, such as a normal trace.'),
    trace_id_b: traceIdInput.describe('The one to explain, such as a slow trace.'),
    offset: pageOffsetInput,
  }),
  output: z.object({
    a: traceOutput,
    b: traceOutput,
    change_ms: z.number().describe('Above zero, B is slower. It is the sum of the causes and other_causes_ms.'),
    spans: z.object({ paired: z.number(), added: z.number(), removed: z.number() }),
    new_errors: errorsOutput.describe('Spans that failed only in B.'),
    gone_errors: errorsOutput.describe('Spans that failed only in A.'),
    causes: z.array(
      placeOutput.extend({
        kind: z.string().describe('slower, faster, added, removed, onto-critical-path or off-critical-path.'),
        change_ms: z.number(),
        call_count: z
          .number()
          .describe('Like calls are taken together; the span IDs are of the one that changed most.'),
      }),
    ),
    other_causes_ms: z.number(),
    off_path: z
      .array(placeOutput.extend({ kind: z.string(), change_ms: z.number() }))
      .describe(
        'Large changes in self time beside the critical path, and no part of the sum. Look here if the top cause only waits.',
      ),
    next_offset: nextOffsetOutput,
    url: urlOutput,
  }),
  async run({ trace_id_a, trace_id_b, offset = 0 }, call) {
    const [a, b] = [await openTrace(call, trace_id_a), await openTrace(call, trace_id_b)];
    const { summary } = await compareTraces(a, b, { maxCauses: offset + MAX_CAUSES, pace: call.pace });
    if (summary.a.name !== summary.b.name)
      call.note('The roots have different names, so these may be different requests.');
    const path = `trace/${urlPart(a.table.traceId)}...${urlPart(b.table.traceId)}`;
    const facts = {
      a: writeTrace(summary.a),
      b: writeTrace(summary.b),
      change_ms: toMs(summary.change),
      spans: summary.spans,
      new_errors: writeErrors(summary.newErrors),
      gone_errors: writeErrors(summary.goneErrors),
      off_path: summary.offPath.map((cause) => ({
        kind: cause.kind,
        change_ms: toMs(cause.change),
        ...writePlace(cause),
      })),
    };
    const causes = fitting(summary.causes.slice(offset), call.room - sizeOf(facts), (cause) => ({
      kind: cause.kind,
      change_ms: toMs(cause.change),
      call_count: cause.calls,
      ...writePlace(cause),
    }));
    const listed = summary.causes.slice(offset, offset + causes.length).reduce((sum, { change }) => sum + change, 0);
    return {
      ...facts,
      causes,
      other_causes_ms: toMs(summary.change - listed),
      next_offset: nextOffset(call, 'causes', offset, causes.length, summary.causes.length + summary.otherCauses.count),
      url: call.link(path),
    };
  },
});
