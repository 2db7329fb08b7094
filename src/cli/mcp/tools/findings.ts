import { z } from 'zod';
import { FINDING_KINDS, type Finding } from '../../../analysis/findings/finding';
import { findingsOf } from '../../../analysis/findings/findings';
import { spanIdOf } from '../../../trace/table';
import { ToolError } from '../toolError';
import { clip, fitting } from '../size';
import {
  defineTool,
  nextOffset,
  nextOffsetOutput,
  offsetInput,
  openTrace,
  traceIdInput,
  traceLink,
  urlOutput,
} from '../tool';

const MAX_SPAN_IDS = { listed: 5, alone: 200 };

const MAX_LINE_BYTES = 500;

const findingOutput = z.object({
  id: z.string(),
  kind: z.enum(FINDING_KINDS),
  severity: z.enum(['error', 'warning', 'info']),
  title: z.string(),
  evidence: z.array(z.string()),
  span_count: z.number(),
  span_ids: z.array(z.string()).describe('The first of its spans, in the order to look at them.'),
  url: urlOutput,
});

export const getTraceFindings = defineTool({
  name: 'get_trace_findings',
  title: 'Explain a trace',
  description:
    'Get what stands out in a trace, most important first: where the time went, where failures began, repeated and ' +
    'serial calls, retries, time between services, unexplained gaps, clock skew and missing spans. A good first call for any trace.',
  input: z.strictObject({
    trace_id: traceIdInput,
    finding_id: z.string().optional().describe('Return only this finding, with more of its span IDs.'),
    offset: offsetInput.describe('How many findings to skip, or with finding_id, span IDs.'),
  }),
  output: z.object({ trace_id: z.string(), findings: z.array(findingOutput), next_offset: nextOffsetOutput }),
  async run({ trace_id, finding_id, offset = 0 }, call) {
    const trace = await openTrace(call, trace_id);
    const { table } = trace;
    const all = await findingsOf(trace, call.pace);
    const write = (
      { spans, title, evidence, ...facts }: Finding,
      shown: Int32Array,
    ): z.infer<typeof findingOutput> => ({
      ...facts,
      title: clip(title, MAX_LINE_BYTES),
      evidence: fitting(evidence, call.room / 2, (line) => clip(line, MAX_LINE_BYTES)),
      span_count: spans.length,
      span_ids: fitting(shown, call.room / 4, (span) => clip(spanIdOf(table, span))),
      url: traceLink(call, table.traceId, spanIdOf(table, spans[0])),
    });

    if (finding_id === undefined) {
      const findings = fitting(all.slice(offset), call.room, (one) =>
        write(one, one.spans.slice(0, MAX_SPAN_IDS.listed)),
      );
      if (findings.some(({ span_count, span_ids }) => span_count > span_ids.length)) {
        call.note("For more of a finding's span IDs, pass its id as finding_id.");
      }
      const next_offset = nextOffset(call, 'findings', offset, findings.length, all.length);
      return { trace_id: clip(table.traceId), findings, next_offset };
    }
    const wanted = all.find(({ id }) => id === finding_id);
    if (!wanted)
      throw new ToolError(`The trace has no such finding. It has: ${all.map(({ id }) => id).join(', ') || 'none'}.`);
    const finding = write(wanted, wanted.spans.slice(offset, offset + MAX_SPAN_IDS.alone));
    const next_offset = nextOffset(call, 'span IDs', offset, finding.span_ids.length, finding.span_count);
    return { trace_id: clip(table.traceId), findings: [finding], next_offset };
  },
});
