import { RefreshCw } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { Navigate } from 'react-router';
import type { ServicePathFocus } from '../../analysis/services/servicePathSteps';
import { LOOKBACKS } from '../../config/schema';
import { useOperationsQuery, useServicesQuery } from '../../store/catalog';
import { countOf, withChanges, type ParamChanges } from '../../store/paramValues';
import { ALL_SERVICES, blankSearch, CUSTOM_PERIOD, readSearch } from '../../store/searchUrl';
import { capabilities } from '../../store/source';
import { useConfig, useTerms } from '../../store/useConfig';
import { useJob } from '../../store/useJob';
import { useOpenedFiles } from '../../store/useOpenedFiles';
import { formatCount } from '../../trace/wording';
import { formatBytes } from '../../ui/format';
import { IconButton } from '../../ui/IconButton';
import { Empty } from '../../ui/Status';
import { useTitle } from '../../ui/useTitle';
import { Facts } from '../toolbar/Facts';
import { JobStatus } from '../status/JobStatus';
import { ListingStatus } from '../status/ListingStatus';
import { PageNotice } from '../status/PageNotice';
import { ServicesStatus } from '../status/ServicesStatus';
import { pushParams, setParams, useUrlParams } from '../../store/urlParams';
import { formatPeriod, useTimeZone } from '../period/zonedTime';
import { lastPeriod, lengthOf, type Period } from '../period/period';
import { PeriodPicker } from '../period/PeriodPicker';
import { CountPicker, NamePicker, PickerBar } from '../toolbar/Picker';
import { meansNoBackend, NoFiles, SourceChoice, sourceOf } from '../toolbar/source';
import { usePeriod } from '../period/usePeriod';
import { nodeName } from './PathMap';
import { DEFAULT_SAMPLE } from './pathParams';
import { PathsView } from './PathsView';

interface SourceProps {
  focus: ServicePathFocus;
  onFocus: (focus: ServicePathFocus) => void;
  sourceChoice: ReactElement | false;
}

const pinned = ({ lookback, start, end }: Period): ParamChanges => ({ lookback, start, end });

function ServerPaths({ focus, onFocus, sourceChoice }: SourceProps): ReactElement {
  const config = useConfig().search;
  const terms = useTerms();
  const zone = useTimeZone();
  const params = useUrlParams();
  const [period] = usePeriod(blankSearch(config).lookback);
  const { service, operation } = focus;
  const services = useServicesQuery();
  const operations = useOperationsQuery(service, { skip: !service });
  const limit = Math.min(countOf(params.get('limit'), DEFAULT_SAMPLE), config.maxLimit);
  const { start, end } = period;
  const search = useJob('search', service && period.isPinned ? { ...focus, start, end, limit } : null);
  const rows = search.result?.rows;

  const moveTo = (lookback: string): ParamChanges => pinned(lastPeriod(lookback, Date.now() * 1000));
  const refresh = (): void => (period.lookback === CUSTOM_PERIOD ? search.retry() : setParams(moveTo(period.lookback)));
  const periodText = capabilities.isFixedSet ? '' : formatPeriod(start, end, zone);

  function content(): ReactElement {
    if (!service) {
      return (
        <ServicesStatus>
          <Empty title="Choose a service">
            This page reads a sample of its traces, and draws the calls that lead to it and those that follow from it.
          </Empty>
        </ServicesStatus>
      );
    }
    // As in a search, so that a link, a reload and Back all read the same traces.
    if (!period.isPinned) return <Navigate to={{ search: withChanges(params, pinned(period)) }} replace />;
    if (!rows)
      return <JobStatus job={search} doing="Searching" failed="The search failed" formatAmount={formatBytes} />;
    if (rows.length > 0) return <PathsView {...{ rows, focus, onFocus }} />;
    return (
      <Empty title={`No traces pass through ${nodeName(focus)}`}>
        {periodText
          ? `The server has none from ${periodText}. Try a longer period, or another service.`
          : 'Try another service.'}
      </Empty>
    );
  }

  return (
    <>
      <PickerBar>
        {sourceChoice}
        <NamePicker
          label="Service"
          names={services.data}
          value={service}
          onChange={(name) => onFocus({ service: name, operation: '' })}
        />
        <NamePicker
          label={terms.operation}
          blank="All"
          names={operations.currentData}
          value={operation}
          onChange={(name) => onFocus({ service, operation: name })}
        />
        {!capabilities.isFixedSet && (
          <PeriodPicker
            period={period}
            lookbacks={[
              ...LOOKBACKS.filter((preset) => lengthOf(preset) < lengthOf(config.maxLookback.value)),
              config.maxLookback.value,
            ]}
            onLookback={(lookback) => pushParams(moveTo(lookback))}
            onCustom={(from, to) => pushParams({ lookback: CUSTOM_PERIOD, start: from, end: to })}
          />
        )}
        <CountPicker
          label="Traces"
          counts={[20, DEFAULT_SAMPLE, 500, 1500].filter((count) => count <= config.maxLimit)}
          nameOf={(count) => `Up to ${formatCount(count)}`}
          value={limit}
          onChange={(to) => setParams({ limit: to })}
        />
        <Facts facts={[service && period.lookback !== CUSTOM_PERIOD && periodText]} />
        {service && !capabilities.isFixedSet && <IconButton icon={RefreshCw} label="Refresh" onClick={refresh} />}
      </PickerBar>
      {search.result?.notices.map((notice) => (
        <PageNotice key={notice}>{notice}</PageNotice>
      ))}
      {content()}
    </>
  );
}

function FilePaths({ focus, onFocus, sourceChoice }: SourceProps): ReactElement {
  const { latest, pending, failure } = useOpenedFiles();
  const all = latest?.traces;
  const names = useMemo(
    () => [...new Set(all?.flatMap(({ services }) => services.map(({ name }) => name)))].sort(),
    [all],
  );
  const rows = useMemo(
    () => all?.filter(({ services }) => !focus.service || services.some(({ name }) => name === focus.service)) ?? [],
    [all, focus.service],
  );
  if (all?.length)
    return <PathsView {...{ rows, focus, onFocus }} offersFocus serviceNames={names} lead={sourceChoice} />;
  return (
    <>
      <PickerBar>{sourceChoice}</PickerBar>
      {pending || failure ? <ListingStatus /> : <NoFiles />}
    </>
  );
}

export default function PathsPage(): ReactElement {
  const params = useUrlParams();
  const { service, operation } = readSearch(params, useConfig().search);
  const focus = { service: service === ALL_SERVICES ? '' : service, operation };
  useTitle(focus.service ? `Paths through ${nodeName(focus)}` : 'Paths');
  const hasFiles = Boolean(useOpenedFiles().latest?.traces.length);
  const { error } = useServicesQuery(undefined, { skip: params.get('source') === 'files' });
  const source = sourceOf(params.get('source'), hasFiles, meansNoBackend(error));
  const Paths = source === 'files' ? FilePaths : ServerPaths;
  return (
    <>
      <h1 className="visually-hidden">Paths</h1>
      <Paths
        focus={focus}
        onFocus={(to) => pushParams({ ...to, node: '' })}
        sourceChoice={
          (hasFiles || source === 'files') && (
            <SourceChoice value={source} onChange={(to) => pushParams({ source: to })} />
          )
        }
      />
    </>
  );
}
