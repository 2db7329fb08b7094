import { CircleHelp, RefreshCw, X } from 'lucide-react';
import { useCallback, useEffect, type ReactElement } from 'react';
import { peakOf } from '../../analysis/services/metrics';
import { LOOKBACKS } from '../../config/schema';
import { useServicesQuery } from '../../store/catalog';
import { CUSTOM_PERIOD } from '../../store/searchUrl';
import { pushParams } from '../../store/urlParams';
import { useConfig, useNewPageTarget } from '../../store/useConfig';
import { useJob } from '../../store/useJob';
import { formatDuration, MILLISECOND } from '../../trace/time';
import { IconButton } from '../../ui/IconButton';
import { Empty } from '../../ui/Status';
import type { ServiceMetrics } from '../../worker/metricJobs';
import { Facts } from '../toolbar/Facts';
import { JobStatus } from '../status/JobStatus';
import { PageNotice } from '../status/PageNotice';
import { formatPeriod, useTimeZone } from '../period/zonedTime';
import { inMillis, searchOver } from '../period/period';
import { PeriodPicker } from '../period/PeriodPicker';
import { NamePicker, Picker, PickerBar } from '../toolbar/Picker';
import { meansNoBackend } from '../toolbar/source';
import { usePeriod } from '../period/usePeriod';
import { Charts, type SearchFor } from './Charts';
import { rememberChoices, SPAN_KINDS, timeframeOf, type MonitorParams } from './monitorParams';
import { NoMetrics } from './NoMetrics';
import { OperationTable } from './OperationTable';

const KIND_OPTIONS = SPAN_KINDS.map((kind) => ({ value: kind, label: kind }));

const isBlank = ({ p50, p75, p95, errors, calls }: ServiceMetrics): boolean =>
  [p50, p75, p95, errors, calls].every(({ series, failure }) => !failure && peakOf(series) === null);

export function ServiceMonitor({ service, spanKind, lookback, operation }: MonitorParams): ReactElement {
  const config = useConfig();
  const zone = useTimeZone();
  const target = useNewPageTarget();
  const services = useServicesQuery();
  const [period, renewPeriod] = usePeriod(lookback);
  useEffect(() => rememberChoices({ service, spanKind, lookback }), [service, spanKind, lookback]);

  const request = { service, spanKind, ...inMillis(period) };
  const charts = useJob('serviceMetrics', { ...request, operation });
  const list = useJob('listOperationMetrics', request);
  const retry = (): void => [charts, list].forEach((job) => job.retry());

  const onZoom = useCallback(
    (from: number, to: number) => pushParams({ start: Math.round(from * 1000), end: Math.round(to * 1000) }),
    [],
  );

  // A store that was there a moment ago needs no setting up.
  const isFirst = !charts.latest;
  if (charts.failure?.reason === 'lacking') return <NoMetrics onRetry={retry} />;
  if (isFirst && meansNoBackend(charts.failure)) return <NoMetrics failure={charts.failure?.message} onRetry={retry} />;

  const [start, end] = [period.start / 1000, period.end / 1000];
  const periodText = formatPeriod(period.start, period.end, zone);
  const select = (name: string): void => pushParams({ operation: name });
  const searchFor: SearchFor = (values) => searchOver(period, { service, operation, ...values }, config.search);

  function content(): ReactElement {
    const status = { doing: 'Loading the metrics', failed: 'The metrics could not be loaded' };
    if (!charts.result && !list.result) {
      const cancel = (): void => [charts, list].forEach((job) => job.cancel());
      return <JobStatus job={{ ...charts, retry, cancel }} {...status} />;
    }
    if (charts.result && isBlank(charts.result) && !operation && !list.result?.operations.length) {
      return (
        <Empty title={`No metrics for ${service}`}>
          The store has none for its {spanKind} spans from {periodText}. Try another span kind or a longer period. A new
          service takes a few minutes to appear.
        </Empty>
      );
    }
    return (
      <>
        <div className="metric-panels">
          {charts.result ? (
            <Charts
              metrics={charts.result}
              axis={{ start, end, onZoom }}
              searchFor={searchFor}
              onRetry={charts.retry}
            />
          ) : (
            <JobStatus job={charts} {...status} />
          )}
        </div>
        <section className="operation-metrics" aria-label="Operations">
          {list.result?.failure && (
            <PageNotice>
              Some columns could not be loaded. {list.result.failure.message}{' '}
              <button className="link" onClick={list.retry}>
                Try again
              </button>
            </PageNotice>
          )}
          {!list.result ? (
            <JobStatus job={list} doing="Loading the operations" failed="The operations could not be loaded" />
          ) : list.result.operations.length > 0 ? (
            <OperationTable
              operations={list.result.operations}
              {...{ start, end, searchFor }}
              selected={operation}
              onSelect={select}
            />
          ) : (
            <Empty title="No metrics by operation">Check that the collector keeps the span name as a label.</Empty>
          )}
        </section>
      </>
    );
  }

  const covered = charts.result && formatDuration(charts.result.ratePer * MILLISECOND);
  return (
    <>
      <PickerBar>
        <NamePicker
          label="Service"
          names={services.data}
          value={service}
          onChange={(name) => pushParams({ service: name, operation: '' })}
        />
        <Picker
          label="Span kind"
          options={KIND_OPTIONS}
          value={spanKind}
          onChange={(to) => pushParams({ spanKind: to, operation: '' })}
        />
        <PeriodPicker
          period={period}
          lookbacks={LOOKBACKS}
          onLookback={(to) => pushParams({ timeframe: timeframeOf(to), lookback: '', start: '', end: '' })}
          onCustom={(from, to) => pushParams({ start: from, end: to })}
        />
        {operation && (
          <button className="chip accent charted-operation" title="Chart the whole service" onClick={() => select('')}>
            <span className="truncate">{operation}</span>
            <X />
          </button>
        )}
        <Facts
          facts={[
            period.lookback !== CUSTOM_PERIOD && periodText,
            covered && `each point covers ${covered}`,
            covered && 'drag to zoom',
          ]}
        />
        <IconButton
          icon={RefreshCw}
          label="Refresh"
          onClick={() => {
            renewPeriod();
            retry();
          }}
        />
        <a
          className="button quiet icon"
          href={config.monitor.docsLink}
          target={target}
          rel="noopener noreferrer"
          aria-label="About these metrics"
          title="About these metrics"
        >
          <CircleHelp />
        </a>
      </PickerBar>
      {content()}
    </>
  );
}
