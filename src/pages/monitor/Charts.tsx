import { useMemo, type ReactElement } from 'react';
import { Link } from 'react-router';
import { errorShareOf, meanOf, peakOf } from '../../analysis/services/metrics';
import type { SearchValues } from '../../store/searchUrl';
import type { ServiceMetrics } from '../../worker/metricJobs';
import type { Failure } from '../../worker/protocol';
import { PageNotice } from '../status/PageNotice';
import { MetricChart, type ChartLine, type TimeAxis } from './MetricChart';
import { formatErrorShare, formatLatency, formatRate, orDash, type Format } from './units';

/** The route of a search over the page's service and period. */
export type SearchFor = (values: Partial<SearchValues>) => string;

interface Panel {
  label: string;
  /** The first is the one that the heading sums up. */
  lines: (ChartLine & { failure?: Failure })[];
  format: Format;
  mean: number | null;
  /** For a panel without points. */
  blank: string;
  link: [text: string, filter: Partial<SearchValues>] | false;
}

function panelsOf({ p50, p75, p95, errors, calls }: ServiceMetrics): Panel[] {
  const slow = meanOf(p95.series);
  return [
    {
      label: 'Latency',
      lines: [
        { name: 'p95', ...p95, color: 'var(--syntax-key)' },
        { name: 'p75', ...p75, color: 'var(--accent)', dashes: '6 2' },
        { name: 'p50', ...p50, color: 'var(--success)', dashes: '2 2' },
      ],
      format: formatLatency,
      mean: slow,
      blank: 'No latencies in this period',
      link: slow !== null && ['Slow traces', { minDuration: `${Number(slow.toFixed(slow < 10 ? 3 : 0))}ms` }],
    },
    {
      label: 'Error rate',
      lines: [{ name: 'Errors', ...errors, color: 'var(--danger)' }],
      format: formatErrorShare,
      mean: errorShareOf(errors.series, calls.series),
      blank: 'No error rate in this period. Some stores have none until a call fails.',
      link: ['Failed traces', { tags: 'error=true' }],
    },
    {
      label: 'Request rate',
      lines: [{ name: 'Requests', ...calls, color: 'var(--accent)' }],
      format: formatRate,
      mean: meanOf(calls.series),
      blank: 'No requests in this period',
      link: ['All traces', {}],
    },
  ];
}

function Legend({ lines }: { lines: ChartLine[] }): ReactElement[] {
  return lines.map(({ name, color, dashes }) => (
    <span key={name} className="legend-entry muted">
      <svg aria-hidden>
        <path d="M0 2h16" stroke={color} strokeDasharray={dashes} />
      </svg>
      {name}
    </span>
  ));
}

interface ChartsProps {
  metrics: ServiceMetrics;
  axis: Omit<TimeAxis, 'step'>;
  searchFor: SearchFor;
  onRetry: () => void;
}

export function Charts({ metrics, axis, searchFor, onRetry }: ChartsProps): ReactElement[] {
  return useMemo(() => panelsOf(metrics), [metrics]).map(({ label, lines, format, mean, blank, link }) => {
    const failed = lines.filter(({ failure }) => failure);
    const hasPoints = lines.some(({ series }) => peakOf(series) !== null);
    return (
      <section key={label} className="metric-panel" aria-label={label}>
        <header>
          <h2>{label}</h2>
          {lines.length > 1 && <Legend lines={lines} />}
          <span className="spacer" />
          {link && <Link to={searchFor(link[1])}>{link[0]}</Link>}
        </header>
        <p className="metric-figures muted numeric">
          {lines.length > 1 && `${lines[0].name} `}
          mean <strong>{orDash(mean, format)}</strong> peak <strong>{orDash(peakOf(lines[0].series), format)}</strong>
        </p>
        {failed.length > 0 && (
          <PageNotice>
            {failed.map(({ name }) => name).join(', ')} could not be loaded. {failed[0].failure?.message}{' '}
            <button className="link" onClick={onRetry}>
              Try again
            </button>
          </PageNotice>
        )}
        {hasPoints && <MetricChart {...{ label, lines, format }} {...axis} step={metrics.step} />}
        {!hasPoints && failed.length === 0 && <p className="metric-blank muted">{blank}</p>}
      </section>
    );
  });
}
