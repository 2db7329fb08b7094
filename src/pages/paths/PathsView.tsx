import { X } from 'lucide-react';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { MAX_HOPS } from '../../analysis/services/servicePaths';
import type { ServicePathFocus } from '../../analysis/services/servicePathSteps';
import type { ResultSummary } from '../../sources/summaries';
import { setParams, useParam, useUrlParams } from '../../store/urlParams';
import { useTerms } from '../../store/useConfig';
import { useJob } from '../../store/useJob';
import { formatCount, plural } from '../../trace/wording';
import { Empty } from '../../ui/Status';
import type { FoundServicePaths, ServicePathsRequest } from '../../worker/serviceJobs';
import '../graphs/graphPane.css';
import { JobStatus } from '../status/JobStatus';
import { PageNotice } from '../status/PageNotice';
import { FindField } from '../toolbar/FindField';
import { nameMatcher } from '../toolbar/matchNames';
import { CountPicker, NamePicker, Picker, PickerBar } from '../toolbar/Picker';
import { NodePane } from './NodePane';
import { nodeName, PathMap } from './PathMap';
import { DENSITIES, readServicePathOptions } from './pathParams';
import './paths.css';

const MAX_TRACES = 2000;
const HOPS = [0, 1, 2, 3, 4, 5, Infinity];

interface PathsViewProps {
  rows: readonly ResultSummary[];
  focus: ServicePathFocus;
  onFocus: (focus: ServicePathFocus) => void;
  /** For a page that has no pickers of its own for the focus. */
  offersFocus?: boolean;
  /** To pick from. By default those of the traces. */
  serviceNames?: string[];
  /** Goes first in the toolbar. */
  lead?: ReactNode;
}

function summaryOf({ nodes: [focal], leftOut, goesOn }: FoundServicePaths, listed: number): string {
  return [
    `${formatCount(focal.traces)} of ${plural(Math.min(listed, MAX_TRACES), 'trace')} ${focal.traces === 1 ? 'passes' : 'pass'} through ${nodeName(focal)}.`,
    listed > MAX_TRACES && `Only the first ${formatCount(MAX_TRACES)} of ${formatCount(listed)} were read.`,
    goesOn.up && 'There are callers further up.',
    goesOn.down && 'There are callees further down.',
    leftOut > 0 && `${plural(leftOut, 'rarer node')} did not fit: merge more, hide a service, or take fewer hops.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The paths that some traces take through a service or operation, with their options in the URL. */
export function PathsView({ rows, focus, onFocus, offersFocus, serviceNames, lead }: PathsViewProps): ReactElement {
  const terms = useTerms();
  const params = useUrlParams();
  const findText = useParam('uiFind');
  const setFindText = (text: string): void => setParams({ uiFind: text });
  const options = readServicePathOptions(params);
  const { hopsUp, hopsDown, showsOperations, density, hidden } = options;
  const traces = useMemo(
    // In order of ID, so that sorting the results is no new request.
    (): ServicePathsRequest['traces'] =>
      rows
        .slice(0, MAX_TRACES)
        .map(({ traceId, spans }): [string, number] => [traceId, spans])
        .sort(),
    [rows],
  );
  const hops = { hopsUp: Math.min(hopsUp, MAX_HOPS), hopsDown: Math.min(hopsDown, MAX_HOPS) };
  const job = useJob('pathGraph', { traces, focus, ...options, ...hops });
  const { result: paths, latest } = job;

  const selected = paths?.nodes.findIndex(({ id }) => id === params.get('node')) ?? -1;
  const select = (node: number): void => setParams({ node: paths?.nodes[node]?.id });
  const matches = useMemo(() => {
    const isMatch = nameMatcher(findText);
    return isMatch && paths ? paths.nodes.flatMap((node, at) => (isMatch(nodeName(node)) ? [at] : [])) : undefined;
  }, [paths, findText]);
  const shownFocus = focus.service ? focus : { service: latest?.nodes[0].service ?? '', operation: '' };
  const changeHops = (name: string) => (count: number) => setParams({ [name]: count === Infinity ? '' : count });

  function content(): ReactElement {
    if (!paths) {
      return (
        <JobStatus
          job={job}
          doing="Reading the traces"
          failed="The traces could not be read"
          formatAmount={formatCount}
        />
      );
    }
    if (paths.nodes[0].traces === 0) {
      return (
        <Empty title={`None of these traces passes through ${nodeName(paths.nodes[0])}`}>
          Choose another service or {terms.operation.toLowerCase()} above.
        </Empty>
      );
    }
    return (
      <div className="graph-split">
        <div className="graph-main">
          <div className="path-summary">
            <span role="status" className="muted numeric spacer">
              {summaryOf(paths, rows.length)}
            </span>
            <FindField
              label="Find nodes"
              text={findText}
              onChange={setFindText}
              {...{ matches, selected }}
              onSelect={select}
            />
          </div>
          <PathMap {...{ paths, matches, selected }} onSelect={select} />
        </div>
        {selected >= 0 && (
          <NodePane
            node={paths.nodes[selected]}
            focal={paths.nodes[0]}
            onFocus={onFocus}
            onHide={(service) => setParams({ hide: [...hidden, service], node: '' })}
            onClose={() => select(-1)}
          />
        )}
      </div>
    );
  }

  return (
    <>
      <PickerBar>
        {lead}
        {offersFocus && (
          <>
            <NamePicker
              label="Through"
              names={serviceNames ?? latest?.services}
              value={shownFocus.service}
              onChange={(service) => onFocus({ service, operation: '' })}
            />
            <NamePicker
              label="At"
              blank={`Any ${terms.operation.toLowerCase()}`}
              names={latest?.operations}
              value={shownFocus.operation}
              onChange={(operation) => onFocus({ ...shownFocus, operation })}
            />
          </>
        )}
        <CountPicker label="Hops up" counts={HOPS} value={hopsUp} onChange={changeHops('up')} />
        <CountPicker label="Hops down" counts={HOPS} value={hopsDown} onChange={changeHops('down')} />
        <Picker label="Nodes" options={DENSITIES} value={density} onChange={(to) => setParams({ density: to })} />
        <label className="switch">
          <input
            type="checkbox"
            checked={showsOperations}
            onChange={({ target }) => setParams({ showOp: Number(target.checked) })}
          />
          Show operations
        </label>
        {hidden.map((service) => (
          <button
            key={service}
            className="chip accent hidden-service"
            title={`Show ${service} again`}
            onClick={() => setParams({ hide: hidden.filter((other) => other !== service) })}
          >
            <span className="truncate">Hidden: {service}</span>
            <X />
          </button>
        ))}
      </PickerBar>
      {paths?.notices.map((notice) => (
        <PageNotice key={notice}>
          {notice}{' '}
          <button className="link" onClick={job.retry}>
            Try those again
          </button>
        </PageNotice>
      ))}
      {content()}
    </>
  );
}
