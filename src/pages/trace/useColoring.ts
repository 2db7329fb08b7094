import { useMemo } from 'react';
import { useParam } from '../../store/urlParams';
import { useJob, type JobState } from '../../store/useJob';
import type { SpanIndex, SpanTable } from '../../trace/table';
import { formatDuration } from '../../trace/time';
import { formatCount } from '../../trace/wording';
import { colorsAmong, DISTINCT_COLORS, HEAT_COLORS, heatColor, NEUTRAL_COLOR } from '../../ui/colors';
import type { ValueRanks } from '../../worker/coloringJobs';
import type { OpenedTrace } from '../../worker/traceJobs';

/** The URL's `color` is empty for services, this for self time, or an attribute's key after the prefix. */
export const BY_SELF_TIME = 'self';
export const BY_ATTRIBUTE = 'attribute:';

interface Palette {
  colorOf: (span: SpanIndex) => string;
  legend: { color: string; label: string }[];
}

export interface Coloring extends Palette {
  /** What the colors stand for. */
  subject: string;
  job: Omit<JobState<unknown>, 'result' | 'latest'>;
}

/** Beyond this, colors repeat. */
const MAX_SERVICES_IN_LEGEND = 24;

function byService({ services, service }: SpanTable): Palette {
  const colors = services.map(colorsAmong(services));
  const legend = services.slice(0, MAX_SERVICES_IN_LEGEND).map((label, at) => ({ color: colors[at], label }));
  legend.sort((a, b) => (a.label < b.label ? -1 : 1));
  return { colorOf: (span) => colors[service[span]], legend };
}

function bySelfTime(times: Float64Array): Palette {
  const longest = times.reduce((most, time) => Math.max(most, time), 1);
  const labels = [...HEAT_COLORS.slice(1).fill(''), `0 to ${formatDuration(longest)}`];
  return {
    colorOf: (span) => heatColor(times[span] / longest),
    legend: HEAT_COLORS.map((color, step) => ({ color, label: labels[step] })),
  };
}

const OTHER_COLOR = '#ad9377';

function byValue({ ranks, commonest, distinct }: ValueRanks): Palette {
  const legend = commonest.map((label, rank) => ({ color: DISTINCT_COLORS[rank], label: label || '""' }));
  const others = distinct - commonest.length;
  if (others > 0) legend.push({ color: OTHER_COLOR, label: `${formatCount(others)} more` });
  if (ranks.includes(-1)) legend.push({ color: NEUTRAL_COLOR, label: 'none' });
  return {
    colorOf: (span) => (ranks[span] < 0 ? NEUTRAL_COLOR : (DISTINCT_COLORS[ranks[span]] ?? OTHER_COLOR)),
    legend,
  };
}

export function useColoring({ table, handle }: OpenedTrace): Coloring {
  const by = useParam('color');
  const key = by.startsWith(BY_ATTRIBUTE) ? by.slice(BY_ATTRIBUTE.length) : null;
  const times = useJob('selfTimes', by === BY_SELF_TIME ? { handle } : null);
  const values = useJob('valueRanks', key === null ? null : { handle, key });
  const palette = useMemo(() => {
    if (times.result) return bySelfTime(times.result);
    return values.result ? byValue(values.result) : byService(table);
  }, [table, times.result, values.result]);
  return {
    ...palette,
    subject: key ?? (by === BY_SELF_TIME ? 'self time' : 'service'),
    job: key === null ? times : values,
  };
}
