import type { ReactElement } from 'react';
import { Navigate, useLocation } from 'react-router';
import { isStoreType, STORES } from '../../sources/kinds';
import { useServicesQuery } from '../../store/catalog';
import { withChanges } from '../../store/paramValues';
import { capabilities, sourceAddress } from '../../store/source';
import { Empty } from '../../ui/Status';
import { useTitle } from '../../ui/useTitle';
import { GoToSearch } from '../status/GoToSearch';
import { ServicesStatus } from '../status/ServicesStatus';
import { meansNoBackend } from '../toolbar/source';
import './monitor.css';
import { lastChoices, readMonitorParams } from './monitorParams';
import { NoMetrics } from './NoMetrics';
import { ServiceMonitor } from './ServiceMonitor';

/** Fills the URL in with the last choices, or with the first service. */
function FirstService({ params }: { params: URLSearchParams }): ReactElement {
  const { data: services, error, isFetching, refetch } = useServicesQuery();
  if (meansNoBackend(error) && !isFetching)
    return <NoMetrics failure={error?.message} onRetry={() => void refetch()} />;
  if (!services?.length) return <ServicesStatus />;
  const last = lastChoices();
  const search = withChanges(params, {
    service: services.includes(last.service) ? last.service : services[0],
    spanKind: params.get('spanKind') ?? last.spanKind,
    timeframe: params.get('timeframe') ?? last.timeframe,
  });
  return <Navigate to={{ search }} replace />;
}

export default function MonitorPage(): ReactElement {
  const params = new URLSearchParams(useLocation().search);
  const chosen = readMonitorParams(params);
  useTitle(`Monitor ${chosen.service}`.trim());
  function content(): ReactElement {
    const { kind } = sourceAddress;
    if (isStoreType(kind) && STORES[kind].capabilities.metrics === false) {
      return (
        <Empty title={`${STORES[kind].name} has no metrics for this page`} actions={<GoToSearch />}>
          It charts the latency, errors and requests that a Jaeger with a metrics store gives.
        </Empty>
      );
    }
    if (capabilities.metrics === false) return <NoMetrics />;
    return chosen.service ? <ServiceMonitor {...chosen} /> : <FirstService params={params} />;
  }
  return (
    <>
      <h1 className="visually-hidden">Monitor</h1>
      {content()}
    </>
  );
}
