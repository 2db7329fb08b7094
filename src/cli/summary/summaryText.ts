import { traceTokens } from '../../analysis/agents/run';
import { describeTokens } from '../../analysis/agents/tokens';
import { callLabel, callsOf, type CallGroup } from '../../analysis/calls/calls';
import { criticalPathOf } from '../../analysis/criticalPath/cachedPath';
import { guessLines } from '../../analysis/criticalPath/guesses';
import { criticalShares } from '../../analysis/criticalPath/shares';
import { failuresOf } from '../../analysis/failures/origins';
import type { Finding } from '../../analysis/findings/finding';
import { findingsOf } from '../../analysis/findings/findings';
import { unpaced } from '../../analysis/common/pacing';
import { shortened, shortLabel } from '../../analysis/common/wording';
import type { Trace } from '../../trace/buildTrace';
import { ODDITIES } from '../../trace/oddities';
import { overviewOf } from '../../trace/overview';
import { Flag, spanIdOf, type SpanTable } from '../../trace/table';
import { formatDuration, formatIsoTime } from '../../trace/time';
import { formatCount, formatShare, plural } from '../../trace/wording';

const MAX_TRACES = 20;
const MAX_ROWS = 6;

async function criticalPathRows(trace: Trace): Promise<string[]> {
  const { table } = trace;
  const path = criticalPathOf(table);
  const shares = await criticalShares(trace);
  const total = table.duration[path.request];
  const row = (time: number, label: string): string =>
    `${formatShare(time, total).padStart(5)}  ${formatDuration(time).padStart(7)}  ${label}`;
  const rest = shares.slice(MAX_ROWS);
  const restTime = rest.reduce((sum, { time }) => sum + time, 0);
  return [
    ...shares.slice(0, MAX_ROWS).map(({ time, label }) => row(time, label)),
    ...(rest.length > 0 ? [row(restTime, plural(rest.length, 'other operation'))] : []),
    ...guessLines(table, path, shares, total),
  ];
}

const groupLabel = ({ call, spans }: CallGroup): string =>
  callLabel(call) + (spans.length > 1 ? ` ×${formatCount(spans.length)}` : '');

const spanCount = (groups: CallGroup[]): number => groups.reduce((sum, { spans }) => sum + spans.length, 0);

/** The spans in which failures began come first and give their reason. */
async function failureRows(trace: Trace): Promise<string[]> {
  const { origins, passedOn, isRecovered, reasonOf } = await failuresOf(trace);
  const began = origins.slice(0, MAX_ROWS);
  const above = (await callsOf(trace).group(passedOn, unpaced)).slice(0, MAX_ROWS - began.length);
  const unlisted = spanCount(origins) + passedOn.length - spanCount([...began, ...above]);
  return [
    ...began.flatMap((origin) => {
      const [first] = origin.spans;
      const reason = shortened(reasonOf(first));
      const outcome = origin.spans.every(isRecovered) ? ', made good by a retry' : '';
      const heading = `${groupLabel(origin)}  (span ${shortened(spanIdOf(trace.table, first))}${outcome})`;
      return reason ? [heading, `  ${reason}`] : [heading];
    }),
    ...above.map((group) => `${groupLabel(group)}  (above another failure)`),
    ...(unlisted > 0 ? [`and ${plural(unlisted, 'more failing span')}`] : []),
  ];
}

function oddityRows(table: SpanTable): string[] {
  const oddities = ODDITIES.flatMap(({ flag, label }) => {
    const count = table.flags.reduce((sum, flags) => sum + (flags & flag ? 1 : 0), 0);
    return count > 0 ? [`${plural(count, 'span')}: ${label}`] : [];
  });
  const unlisted = table.warnings.length - MAX_ROWS;
  const warnings = table.warnings.slice(0, MAX_ROWS).map(shortened);
  return [...oddities, ...warnings, ...(unlisted > 0 ? [`and ${plural(unlisted, 'more warning')}`] : [])];
}

/** The critical path and the failures have sections of their own, which stand in for their evidence. */
function findingRows(table: SpanTable, findings: Finding[]): string[] {
  return findings.flatMap(({ kind, title, evidence, spans }) => {
    if (kind === 'critical-path' || kind === 'errors') return [title];
    const where = `${spans.length > 1 ? 'from ' : ''}span ${shortened(spanIdOf(table, spans[0]))}`;
    return [`${title}  (${where})`, ...evidence.map((line) => `  ${line}`)];
  });
}

const section = (heading: string, rows: string[]): string[] =>
  rows.length > 0 ? ['', `  ${heading}`, ...rows.map((row) => `    ${row}`)] : [];

async function describeTrace(trace: Trace): Promise<string[]> {
  const { table } = trace;
  const { traceId, name, duration, spans, roots, services, errors, orphans, depth } = overviewOf(table);
  const tokens = traceTokens(trace);
  const whose = roots > 1 ? ` of ${shortLabel(table, criticalPathOf(table).request)}` : '';
  const facts = [
    formatDuration(duration),
    plural(spans, 'span'),
    plural(services, 'service'),
    `depth ${formatCount(depth)}`,
    plural(errors, 'error'),
    ...(roots > 1 ? [plural(roots, 'root')] : []),
    ...(orphans > 0 ? ['incomplete'] : []),
  ];
  return [
    shortened(name),
    `  Trace ${shortened(traceId)}, started ${formatIsoTime(table.startTime)}`,
    `  ${facts.join(', ')}`,
    ...(tokens ? [`  ${describeTokens(tokens)}`] : []),
    ...section('Findings', findingRows(table, await findingsOf(trace))),
    ...section('Oddities', oddityRows(table)),
    ...section(`Critical path${whose} (inferred from timing)`, await criticalPathRows(trace)),
    ...section('Failures', await failureRows(trace)),
  ];
}

interface Ranked {
  trace: Trace;
  /** Its position in the input, which settles ties. */
  at: number;
}

const bySlowness = (a: Ranked, b: Ranked): number =>
  b.trace.table.traceDuration - a.trace.table.traceDuration || a.at - b.at;

/** Keeps the slowest `limit`, slowest first. */
function offer(slowest: Ranked[], one: Ranked, limit: number): void {
  if (slowest.length === limit && bySlowness(one, slowest[limit - 1]) > 0) return;
  slowest.push(one);
  slowest.sort(bySlowness).splice(limit);
}

/**
 * Chooses all traces if they are few, or else the slowest, with up to half the places kept for the slowest that failed.
 */
function choose(traces: Iterable<Trace>): { shown: Trace[]; count: number; failed: number } {
  const [slowest, slowestFailed]: Ranked[][] = [[], []];
  let [count, failed] = [0, 0];
  for (const trace of traces) {
    const one = { trace, at: count++ };
    offer(slowest, one, MAX_TRACES);
    if (!(trace.table.allFlags & Flag.Error)) continue;
    failed++;
    offer(slowestFailed, one, MAX_TRACES / 2);
  }
  const chosen = [...new Set([...slowestFailed, ...slowest])].slice(0, MAX_TRACES);
  chosen.sort(count > MAX_TRACES ? bySlowness : (a, b) => a.at - b.at);
  return { shown: chosen.map(({ trace }) => trace), count, failed };
}

/** Lines for a person to read. Their number and length are bounded, whatever the traces hold. */
export async function describeTraces(traces: Iterable<Trace>): Promise<string[]> {
  const { shown, count, failed } = choose(traces);
  const described = await Promise.all(shown.map(describeTrace));
  const lines = described.flatMap((ofTrace, index) => [...(index > 0 ? [''] : []), ...ofTrace]);
  if (count === 1) return lines;
  const totals = `${plural(count, 'trace')}, ${formatCount(failed)} with errors.`;
  const omission = ` These are ${shown.length} of the slowest and the failed; --json lists all.`;
  return [...lines, '', totals + (shown.length < count ? omission : '')];
}

/** One line for each format, given the names of the files that were read as it. */
export function describeFormats(byFormat: Map<string, string[]>): string[] {
  return Array.from(byFormat, ([format, names]) => {
    const others = names.length > 1 ? ` and ${plural(names.length - 1, 'other file')}` : '';
    return `Read ${shortened(names[0])}${others} as ${format}.`;
  });
}
