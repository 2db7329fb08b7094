import { z } from 'zod';
import type { Example } from '../../../analysis/cohort/digest';
import type { TimedDiagnosis } from '../../../analysis/diagnosis/overTime';
import type { Evidence, Suspect } from '../../../analysis/diagnosis/report';
import { diagnosePeriod } from '../../../sources/diagnosePeriod';
import { isoTime, DEFAULT_TRACES_PER_SIDE, type Period } from '../../../sources/query';
import { HOUR, MICROSECOND } from '../../../trace/time';
import { clip, fitting, sizeOf } from '../size';
import { readPeriod, readTime } from '../times';
import { defineTool, serviceInput, toMs, traceLink, urlOutput, type Call } from '../tool';
import { ToolError } from '../toolError';

const DEFAULT_PERIOD_US = HOUR / MICROSECOND;
const MAX_TRACES_PER_SIDE = 5000;
const MAX_SENTENCE_BYTES = 600;

const exampleOutput = z.object({ trace_id: z.string(), span_id: z.string().optional(), url: urlOutput });

const evidenceOutput = z.object({
  kind: z.string(),
  title: z.string(),
  unit: z.enum(['ms', 'count', 'share']).describe('Of before and after. A share is of traces, from 0 to 1.'),
  before: z.number(),
  after: z.number(),
  traces_before: z.number(),
  traces_after: z.number(),
  reason: z.string().optional().describe('The commonest reason that the failures give.'),
  log_line: z.string().optional().describe('A line of the log statement that appeared or vanished.'),
  concentration: z.string().optional().describe('The instance, version or attribute value that it goes with.'),
});

const suspectOutput = z.object({
  service: z.string(),
  title: z.string(),
  significant: z.boolean().describe('False for a weak lead, which is small or may be chance.'),
  worse: z.boolean(),
  cost: z.string().describe('To the requests at the roots of the traces.'),
  example_before: exampleOutput,
  example_after: exampleOutput,
  evidence: z.array(evidenceOutput),
});

const sentence = (text: string): string => clip(text, MAX_SENTENCE_BYTES);

function writeEvidence({
  kind,
  title,
  measure,
  traces,
  reason,
  line,
  concentration,
}: Evidence): z.infer<typeof evidenceOutput> {
  const isTime = measure.unit === 'time';
  const write = (value: number): number => (isTime ? toMs(value) : Number(value.toFixed(4)));
  return {
    kind,
    title: sentence(title),
    unit: measure.unit === 'time' ? 'ms' : measure.unit,
    before: write(measure.before),
    after: write(measure.after),
    traces_before: traces.before,
    traces_after: traces.after,
    reason: reason && sentence(reason),
    log_line: line && sentence(line.text),
    concentration: concentration && sentence(concentration.text),
  };
}

function writeSuspect(call: Call, suspect: Suspect, room: number): z.infer<typeof suspectOutput> {
  const writeExample = ({ traceId, span }: Example): z.infer<typeof exampleOutput> => ({
    trace_id: clip(traceId),
    // The other tools take an ID without the suffix that tells repeated ones apart.
    span_id: span && clip(span.replace(/~\d+$/, '')),
    url: traceLink(call, traceId, span),
  });
  const { service, title, significant, worse, cost, evidence } = suspect;
  const head = {
    service: clip(service),
    title: sentence(title),
    significant,
    worse,
    cost: cost.text,
    example_before: writeExample(evidence[0].examples.before),
    example_after: writeExample(evidence[0].examples.after),
  };
  return { ...head, evidence: fitting(evidence, room - sizeOf(head), writeEvidence) };
}

/** Files may be of any date, so without times the period ends with the newest trace. */
async function periodOf(
  call: Call,
  given: Period,
  at: number | undefined,
  service?: string,
): Promise<Required<Period>> {
  const now = Date.now() * 1000;
  if (at !== undefined) {
    const { start = at - DEFAULT_PERIOD_US / 2, end = Math.min(now, at + DEFAULT_PERIOD_US / 2) } = given;
    if (start < at && at < end) return { start: Math.max(1, start), end };
    throw new ToolError(`at must be in the past, and between start_time and end_time. It is now ${isoTime(now)}.`);
  }
  let { end } = given;
  if ((given.start ?? end) === undefined && (service || call.source.capabilities.allServices)) {
    const { items } = await call.source.search({ service, limit: 1 }, { signal: call.signal });
    if (items.length > 0) end = Math.max(...items.map(({ summary }) => summary.start)) + 1;
  }
  end ??= now;
  return { start: given.start ?? Math.max(0, end - DEFAULT_PERIOD_US), end };
}

function splitOf({ split }: TimedDiagnosis): { at?: string; until?: string } {
  return split?.by === 'range' ? { at: isoTime(split.start), until: isoTime(split.end) } : { at: isoTime(split?.at) };
}

export const diagnoseChange = defineTool({
  name: 'diagnose_change',
  title: 'Diagnose what changed',
  description:
    'For "it was fine earlier: what changed?". Compares many traces before a moment with many after it, and ranks the ' +
    'services behind any change in time, failures, calls or logs. Without "at" it finds the moment. Pass the two examples to compare_traces.',
  input: z.strictObject({
    at: z.string().optional().describe('When things changed: RFC 3339 or relative ("-20m"). Leave it out if unknown.'),
    start_time: z.string().optional().describe('Default: 30 minutes before "at", or else an hour before end_time.'),
    end_time: z.string().optional().describe('Default: 30 minutes after "at", or else the time of the newest trace.'),
    service_name: serviceInput.optional().describe('Only traces that pass through this service. The cause may be any.'),
    span_name: z.string().optional().describe('Only traces with a span of this name.'),
    limit: z.int().min(10).max(MAX_TRACES_PER_SIDE).default(DEFAULT_TRACES_PER_SIDE).describe('Traces for each side.'),
  }),
  output: z.object({
    verdict: z.enum(['changed', 'nothing-changed', 'too-few-traces']),
    worse: z.boolean(),
    summary: z.string(),
    start_time: z.string(),
    end_time: z.string(),
    at: z.string().optional().describe('Where "after" begins.'),
    until: z.string().optional().describe('Where it ends, if things changed back. Later traces count as "before".'),
    traces_before: z.number(),
    traces_after: z.number(),
    suspects: z.array(suspectOutput).describe('The likeliest cause first.'),
  }),
  async run({ start_time, end_time, service_name: service, span_name: operation, limit, ...input }, call) {
    const at = input.at === undefined ? undefined : readTime('at', input.at, Date.now() * 1000);
    const period = await periodOf(call, readPeriod({ start_time, end_time }), at, service);
    const diagnosis = await diagnosePeriod(call.source, { ...period, at, service, operation, limit }, call);
    const { verdict, worse, summary, traces, notes } = diagnosis;
    const head = {
      verdict,
      worse,
      summary: sentence(summary),
      start_time: isoTime(period.start)!,
      end_time: isoTime(period.end)!,
      ...splitOf(diagnosis),
      traces_before: traces.before,
      traces_after: traces.after,
    };
    const room = call.room - sizeOf(head);
    const suspects = fitting(diagnosis.suspects, room, (suspect) => writeSuspect(call, suspect, room / 2));
    call.note(...notes);
    if (suspects.length < diagnosis.suspects.length) {
      call.note(`Showing the first ${suspects.length} of ${diagnosis.suspects.length} suspects.`);
    }
    if (verdict === 'too-few-traces') call.note('Try a longer period, or leave out service_name and span_name.');
    return { ...head, suspects };
  },
});
