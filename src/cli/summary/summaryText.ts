import { traceTokens } from '../../analysis/agents/run';
import { describeTokens } from '../../analysis/agents/tokens';
import { criticalPathOf } from '../../analysis/criticalPath/cachedPath';
import { criticalTime } from '../../analysis/criticalPath/criticalPath';
import { failureReason } from '../../analysis/findings/failureReason';
import type { Finding } from '../../analysis/findings/finding';
import { findingsOf } from '../../analysis/findings/findings';
import { shortened } from '../../analysis/findings/wording';
import type { Trace } from '../../trace/buildTrace';
import { ODDITIES } from '../../trace/oddities';
import { overviewOf } from '../../trace/overview';
import { readRecord } from '../../trace/readSpan';
import { Flag, hasFlag, labelOf, spanIdOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatDuration, formatIsoTime } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';

const MOST_TRACES = 20;
const MOST_ROWS = 6;

/** Spans of one service and name. */
interface Group {
  first: SpanIndex;
  count: number;
  weight: number;
}

/** The heaviest group first. Spans that weigh nothing are left out. */
function groupByOperation(table: SpanTable, weightOf: (span: SpanIndex) => number): Group[] {
  const groups = new Map<number, Group>();
  for (let span = 0; span < table.count; span++) {
    const weight = weightOf(span);
    if (weight === 0) continue;
    const key = table.service[span] * table.names.length + table.name[span];
    const group = groups.get(key) ?? { first: span, count: 0, weight: 0 };
    group.count++;
    group.weight += weight;
    groups.set(key, group);
  }
  return [...groups.values()].sort((a, b) => b.weight - a.weight);
}

const groupLabel = (table: SpanTable, { first, count }: Group): string =>
  shortened(labelOf(table, first)) + (count > 1 ? ` ×${formatCount(count)}` : '');

const weightOfAll = (groups: Group[]): number => groups.reduce((sum, { weight }) => sum + weight, 0);

function criticalPathRows(table: SpanTable): string[] {
  const path = criticalPathOf(table);
  const groups = groupByOperation(table, (span) => criticalTime(path, span));
  const total = weightOfAll(groups);
  const row = (time: number, label: string): string => {
    const share = time * 200 < total ? '<1' : String(Math.round((100 * time) / total));
    return `${share.padStart(3)}%  ${formatDuration(time).padStart(7)}  ${label}`;
  };
  const rest = groups.slice(MOST_ROWS);
  return [
    ...groups.slice(0, MOST_ROWS).map((group) => row(group.weight, groupLabel(table, group))),
    ...(rest.length > 0 ? [row(weightOfAll(rest), plural(rest.length, 'other operation'))] : []),
  ];
}

/** A failure starts in the spans that have none below them, so those come first and give their reason. */
function failureRows(trace: Trace, errors: number): string[] {
  const { table } = trace;
  const failing = (withErrorBelow: boolean): Group[] =>
    groupByOperation(table, (span) =>
      Number(hasFlag(table, span, Flag.Error) && hasFlag(table, span, Flag.ErrorBelow) === withErrorBelow),
    );
  const deepest = failing(false).slice(0, MOST_ROWS);
  const above = failing(true).slice(0, MOST_ROWS - deepest.length);
  const unlisted = errors - weightOfAll([...deepest, ...above]);
  return [
    ...deepest.flatMap((group) => {
      const reason = shortened(failureReason(readRecord(trace, group.first)));
      const heading = `${groupLabel(table, group)}  (span ${shortened(spanIdOf(table, group.first))})`;
      return reason ? [heading, `  ${reason}`] : [heading];
    }),
    ...above.map((group) => `${groupLabel(table, group)}  (above another failure)`),
    ...(unlisted > 0 ? [`and ${plural(unlisted, 'more failing span')}`] : []),
  ];
}

function oddityRows(table: SpanTable): string[] {
  const oddities = ODDITIES.flatMap(({ flag, label }) => {
    const count = table.flags.reduce((sum, flags) => sum + (flags & flag ? 1 : 0), 0);
    return count > 0 ? [`${plural(count, 'span')}: ${label}`] : [];
  });
  const unlisted = table.warnings.length - MOST_ROWS;
  const warnings = table.warnings.slice(0, MOST_ROWS).map(shortened);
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
    ...section(`Critical path${roots > 1 ? ' of all roots' : ''} (inferred from timing)`, criticalPathRows(table)),
    ...section('Failures', failureRows(trace, errors)),
  ];
}

const hasErrors = ({ table }: Trace): boolean => table.flags.some((flags) => flags & Flag.Error);

/** The slowest traces, with up to half the places kept for the slowest that failed. */
function mostTelling(traces: Trace[]): Trace[] {
  const bySlowness = traces.toSorted((a, b) => b.table.traceDuration - a.table.traceDuration);
  const failed = bySlowness.filter(hasErrors).slice(0, MOST_TRACES / 2);
  const chosen = new Set([...new Set([...failed, ...bySlowness])].slice(0, MOST_TRACES));
  return bySlowness.filter((trace) => chosen.has(trace));
}

/** Lines for a person to read. Their number and length are bounded, whatever the traces hold. */
export async function describeTraces(traces: Trace[]): Promise<string[]> {
  const shown = traces.length > MOST_TRACES ? mostTelling(traces) : traces;
  const described = await Promise.all(shown.map(describeTrace));
  const lines = described.flatMap((ofTrace, index) => [...(index > 0 ? [''] : []), ...ofTrace]);
  if (traces.length === 1) return lines;
  const totals = `${plural(traces.length, 'trace')}, ${traces.filter(hasErrors).length} with errors.`;
  const omission = ` These are ${shown.length} of the slowest and the failed; --json lists all.`;
  return [...lines, '', totals + (shown.length < traces.length ? omission : '')];
}
