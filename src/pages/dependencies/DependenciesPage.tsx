import { RefreshCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { LOOKBACKS } from '../../config/schema';
import { nameOfKind } from '../../sources/kinds';
import { ANY_TIME } from '../../sources/query';
import { withChanges } from '../../store/paramValues';
import { capabilities, sourceAddress } from '../../store/source';
import { useConfig } from '../../store/useConfig';
import { useJob } from '../../store/useJob';
import { useFilesRevision, useOpenedFiles } from '../../store/useOpenedFiles';
import { formatCount } from '../../trace/wording';
import { formatBytes } from '../../ui/format';
import { IconButton } from '../../ui/IconButton';
import { Empty } from '../../ui/Status';
import { useTitle } from '../../ui/useTitle';
import '../graphs/graphPane.css';
import { JobStatus } from '../status/JobStatus';
import { ListingStatus } from '../status/ListingStatus';
import { pushParams, useUrlParams } from '../../store/urlParams';
import { PageNotice } from '../status/PageNotice';
import { formatPeriod, useTimeZone } from '../period/zonedTime';
import { listLabel, listUrl } from '../../store/listUrl';
import { searchable, searchOver } from '../period/period';
import { PeriodPicker } from '../period/PeriodPicker';
import { PickerBar } from '../toolbar/Picker';
import { meansNoBackend, NoFiles, SourceChoice, sourceOf } from '../toolbar/source';
import { usePeriod } from '../period/usePeriod';
import './dependencies.css';
import { FocusPickers } from './FocusPickers';
import { NoDependencies } from './NoDependencies';
import { ServiceBrowser } from './ServiceBrowser';
import type { ServiceRoutes } from './ServiceDetails';

const DEFAULT_LOOKBACK = '7d';

export default function DependenciesPage(): ReactElement {
  useTitle('Services');
  const config = useConfig();
  const zone = useTimeZone();
  const params = useUrlParams();
  const [period, renewPeriod] = usePeriod(DEFAULT_LOOKBACK);
  const opened = useOpenedFiles();
  const fileTraces = opened.latest?.traces ?? [];
  const revision = useFilesRevision();
  const hasFiles = fileTraces.length > 0;

  const hasTracesAtHand = capabilities.isFixedSet || capabilities.isLive;
  const server = useJob(
    hasTracesAtHand ? 'servedServiceGraph' : 'serverServiceGraph',
    params.get('source') === 'files'
      ? null
      : capabilities.isFixedSet
        ? ANY_TIME
        : { start: period.start, end: period.end },
  );
  const isLacking = server.failure?.reason === 'lacking';
  const source = sourceOf(params.get('source'), hasFiles, meansNoBackend(server.failure) || isLacking);
  const files = useJob('filesServiceGraph', source === 'files' ? revision : null);
  const job = source === 'files' ? files : server;
  const hasPeriod = source === 'server' && !capabilities.isFixedSet && !isLacking;
  const hasPickers = !isLacking || hasFiles;
  const periodText = hasPeriod ? formatPeriod(period.start, period.end, zone) : '';

  const routes: ServiceRoutes = {
    traces(service) {
      if (source === 'server') return { path: searchOver(period, { service }, config.search), label: 'Traces' };
      const own = fileTraces.filter(({ services }) => services.some(({ name }) => name === service));
      return { path: listUrl(own), label: listLabel(own.length, 'Traces') };
    },
    paths: (service) =>
      `/deep-dependencies?${withChanges('', { service, ...(source === 'files' ? { source } : searchable(period, config.search)) })}`,
  };

  function content(): ReactElement {
    if ((meansNoBackend(job.failure) || isLacking) && opened.pending && source === 'server') return <ListingStatus />;
    if (isLacking && source === 'server') return <NoDependencies />;
    if (!job.result) {
      const offersFiles = meansNoBackend(job.failure) && !config.disableFileUploadControl && !hasFiles;
      return (
        <JobStatus
          job={job}
          doing={source === 'files' ? 'Counting the calls in the files' : 'Loading the dependencies'}
          failed="The dependencies could not be loaded"
          advice={offersFiles && 'Without a server, open trace files, and this page maps their services.'}
          formatAmount={source === 'files' ? undefined : hasTracesAtHand ? formatCount : formatBytes}
        />
      );
    }
    if (job.result.services.length > 0) return <ServiceBrowser graph={job.result} {...{ routes, periodText }} />;
    if (source === 'files') return <NoFiles />;
    return (
      <Empty title="No calls between services">
        {hasPeriod
          ? `The server knows of none from ${periodText}. Try a longer period. With Cassandra, Elasticsearch or OpenSearch, ${nameOfKind(sourceAddress.kind)} has dependencies only after a separate job has counted them.`
          : 'No span in these traces has its parent in another service.'}
      </Empty>
    );
  }

  return (
    <>
      <h1 className="visually-hidden">Services</h1>
      {hasPickers && (
        <PickerBar>
          {(hasFiles || source === 'files') && (
            <SourceChoice value={source} onChange={(to) => pushParams({ source: to })} />
          )}
          {hasPeriod && (
            <PeriodPicker
              period={period}
              lookbacks={LOOKBACKS}
              onLookback={(lookback) => pushParams({ lookback, start: '', end: '' })}
              onCustom={(start, end) => pushParams({ lookback: '', start, end })}
            />
          )}
          <FocusPickers graph={job.latest} />
          <span className="spacer" />
          {hasPeriod && (
            <IconButton
              icon={RefreshCw}
              label="Refresh"
              onClick={() => {
                renewPeriod();
                server.retry();
              }}
            />
          )}
        </PickerBar>
      )}
      {source === 'server' && server.result?.notices.map((notice) => <PageNotice key={notice}>{notice}</PageNotice>)}
      {content()}
    </>
  );
}
