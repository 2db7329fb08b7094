import { RefreshCw } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { LOOKBACKS } from '../../config/schema';
import { ANY_TIME, DEFAULT_TRACES_PER_SIDE } from '../../sources/query';
import { useServicesQuery } from '../../store/catalog';
import { countOf } from '../../store/paramValues';
import { ALL_SERVICES, conditionsOf, CUSTOM_PERIOD, findProblems, readSearch } from '../../store/searchUrl';
import { capabilities } from '../../store/source';
import { pushParams, setParams, useUrlParams } from '../../store/urlParams';
import { useConfig } from '../../store/useConfig';
import { useFilesRevision } from '../../store/useOpenedFiles';
import { formatCount, plural } from '../../trace/wording';
import { IconButton } from '../../ui/IconButton';
import { Failed } from '../../ui/Status';
import { lengthOf } from '../period/period';
import { PeriodPicker } from '../period/PeriodPicker';
import { usePeriod } from '../period/usePeriod';
import { CountPicker, NamePicker } from '../toolbar/Picker';
import { Comparison } from './Comparison';
import { readChoice } from './diagnoseUrl';
import { DiagnosisTabs } from './DiagnosisTabs';
import { Condition, SetBar } from './SetBar';

const DEFAULT_LOOKBACK = '1h';
const TRACE_LIMITS = [100, DEFAULT_TRACES_PER_SIDE, 2000, 5000];

/** It outlasts the page, so that Back finds the traces that Refresh fetched. */
let lastRevision = 0;

export function OfListed({ traceIds }: { traceIds: string[] }): ReactElement {
  const choice = readChoice(useUrlParams());
  const revision = useFilesRevision();
  return (
    <>
      <SetBar tabs={<DiagnosisTabs current={choice.by} />}>
        <span className="muted">{plural(traceIds.length, 'trace')} listed by ID</span>
      </SetBar>
      <Comparison set={{ type: 'listed', traceIds, revision }} choice={choice} />
    </>
  );
}

export function OfServer({ hasFiles }: { hasFiles: boolean }): ReactElement {
  const params = useUrlParams();
  const config = useConfig().search;
  const { data: services } = useServicesQuery();
  // The receiver has more each time the page is opened.
  const [revision, setRevision] = useState(() => (capabilities.isLive ? ++lastRevision : lastRevision));
  // A log file that is opened joins the server's traces.
  const filesRevision = useFilesRevision();
  const [period, renewPeriod] = usePeriod(DEFAULT_LOOKBACK);
  const namesPeriod = ['lookback', 'start', 'end'].some((name) => params.get(name));
  const hasPeriod = !capabilities.isFixedSet && (!capabilities.isLive || namesPeriod);
  const { lookback, start, end, isPinned } = period;
  // Pins the period in the URL, so that the link means the same traces later.
  useEffect(() => {
    if (hasPeriod && !isPinned) setParams({ lookback, start, end });
  }, [hasPeriod, isPinned, lookback, start, end]);

  const choice = readChoice(params);
  const read = readSearch(params, config);
  const values = { ...read, service: read.service || ALL_SERVICES };
  const span = hasPeriod ? { start, end } : ANY_TIME;
  const problem = Object.values(findProblems({ ...values, ...span })).join(' ');
  const limit = Math.min(countOf(params.get('traces'), DEFAULT_TRACES_PER_SIDE), TRACE_LIMITS.at(-1)!);
  const traceQl = values.traceql.trim();
  const query = { ...(traceQl ? { traceQl } : conditionsOf(values)), ...span, limit };
  const showsPeriod = hasPeriod && !(choice.by === 'periods' && choice.periods);
  const changePeriod = (to: object): void => pushParams({ at: '', during: '', ...to });

  function refresh(): void {
    setRevision(++lastRevision);
    renewPeriod();
    if (showsPeriod && lookback !== CUSTOM_PERIOD) setParams({ start: '', end: '' });
  }

  const slowSearch = { service: params.get('service') || (capabilities.allServices ? '' : ALL_SERVICES) };
  return (
    <>
      <SetBar
        tabs={<DiagnosisTabs current={choice.by} setParams={{ ...slowSearch, limit: params.get('limit') ?? limit }} />}
        source={hasFiles ? 'server' : undefined}
      >
        {!traceQl && (
          <NamePicker
            label="Through"
            blank="All services"
            names={services}
            value={query.service ?? ''}
            onChange={(service) => pushParams({ service, operation: '', source: 'server' })}
          />
        )}
        {showsPeriod && (
          <PeriodPicker
            period={period}
            lookbacks={LOOKBACKS.filter((one) => lengthOf(one) <= lengthOf(config.maxLookback.value))}
            onLookback={(to) => changePeriod({ lookback: to, start: '', end: '' })}
            onCustom={(from, to) => changePeriod({ lookback: '', start: from, end: to })}
          />
        )}
        <CountPicker
          label="Up to"
          counts={TRACE_LIMITS}
          nameOf={(count) => `${formatCount(count)} a side`}
          value={limit}
          onChange={(to) => pushParams({ traces: to })}
        />
        {!capabilities.isFixedSet && <IconButton icon={RefreshCw} label="Refresh" onClick={refresh} />}
        <Condition text={traceQl} names={['traceql']} />
        <Condition text={values.operation} names={['operation']} />
        <Condition text={values.tags} names={['tags', 'tag']} />
        <Condition text={values.minDuration && `≥ ${values.minDuration}`} names={['minDuration']} />
        <Condition text={values.maxDuration && `≤ ${values.maxDuration}`} names={['maxDuration']} />
      </SetBar>
      {problem ? (
        <Failed title="These traces cannot be searched for">{problem} Remove that condition above.</Failed>
      ) : (
        <Comparison set={{ type: 'store', query, revision: revision + filesRevision }} choice={choice} />
      )}
    </>
  );
}
