import { useMemo, type ReactElement } from 'react';
import { partOf, type ServiceGraph } from '../../analysis/services/serviceGraph';
import type { ResultSummary } from '../../sources/summaries';
import { setParams, useParam } from '../../store/urlParams';
import { useJob } from '../../store/useJob';
import { formatCount, plural } from '../../trace/wording';
import { linkLegend } from '../graphs/linkText';
import { ServiceDrawing } from '../graphs/ServiceDrawing';
import { ServiceLinks } from '../graphs/ServiceLinks';
import { JobStatus } from '../status/JobStatus';
import { PageNotice } from '../status/PageNotice';
import { Facts } from '../toolbar/Facts';

const MAX_TRACES = 2000;

function Drawn({ graph, traces }: { graph: ServiceGraph; traces: string | false }): ReactElement {
  const part = useMemo(() => partOf(graph, undefined), [graph]);
  const selected = graph.indexOf.get(useParam('selected'));
  const onSelect = (service: number): void => setParams({ selected: graph.services[service]?.name });
  const links = plural(graph.links.length, 'link');
  const drawn =
    part.links.length < graph.links.length ? `The ${formatCount(part.links.length)} busiest of ${links}` : links;
  return (
    <div className="graph-split">
      <div className="graph-main">
        <div className="toolbar graph-caption">
          <Facts facts={[drawn, traces, linkLegend(graph)]} />
        </div>
        <ServiceDrawing {...{ graph, part, selected, onSelect }} />
      </div>
      {selected !== undefined && (
        <div className="graph-pane">
          <ServiceLinks graph={graph} service={selected} onSelect={onSelect} />
        </div>
      )}
    </div>
  );
}

/** The service map of some search results. */
export default function ResultMap({ rows }: { rows: readonly ResultSummary[] }): ReactElement {
  const traceIds = rows.slice(0, MAX_TRACES).map(({ traceId }) => traceId);
  const job = useJob('tracesServiceGraph', traceIds);
  if (!job.result) {
    return (
      <JobStatus
        job={job}
        doing="Reading the traces"
        failed="The services could not be mapped"
        formatAmount={formatCount}
      />
    );
  }
  return (
    <>
      {job.result.notices.map((notice) => (
        <PageNotice key={notice}>{notice}</PageNotice>
      ))}
      <Drawn graph={job.result} traces={rows.length > MAX_TRACES && `in the first ${formatCount(MAX_TRACES)} traces`} />
    </>
  );
}
