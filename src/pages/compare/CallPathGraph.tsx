import { CircleAlert } from 'lucide-react';
import { useCallback, useMemo, type CSSProperties, type ReactElement } from 'react';
import { NO_NODE } from '../../analysis/callTree/callPathTree';
import type { CallPathNode } from '../../analysis/compare/callPaths';
import { formatChange } from '../../analysis/compare/compareTraces';
import { RowFlag } from '../../analysis/compare/pairRows';
import { useParam } from '../../store/urlParams';
import { useJob } from '../../store/useJob';
import { labelOf, nameOf, serviceOf } from '../../trace/table';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { colorsAmong } from '../../ui/colors';
import { GraphView } from '../../ui/graph/GraphView';
import { LongName } from '../../ui/LongName';
import { Empty } from '../../ui/Status';
import { Figures } from '../../ui/Tooltip';
import type { ComparisonGraph } from '../../worker/compareJobs';
import { JobStatus } from '../status/JobStatus';
import { useFoundSpans, useSelectedSpan, useTraceView } from '../trace/context';
import '../graphs/callGraph.css';
import { Change, ChangeMark, markOf } from './Change';
import { useComparison } from './context';

const MAX_NODES = 500;
const NODE_SIZE = { width: 196, height: 58 };

function CallPath({ node: { a, b, row, newErrors } }: { node: CallPathNode }): ReactElement {
  const { merged, summary } = useComparison();
  const flags = a.spans === 0 ? RowFlag.Added : b.spans === 0 ? RowFlag.Removed : 0;
  const change = b.duration - a.duration;
  const service = serviceOf(merged, row);
  const isSlight = Math.abs(change) < Math.max(summary.a.rootDuration, summary.b.rootDuration) / 100;
  return (
    <div
      className="call-node compared-path numeric"
      data-change={markOf(flags)?.name}
      data-trend={isSlight ? undefined : change > 0 ? 'more' : 'less'}
      style={{ '--color': colorsAmong(merged.services)(service) } as CSSProperties}
    >
      <div>
        <span className="muted truncate spacer">{service}</span>
        {newErrors > 0 && <CircleAlert role="img" aria-label={plural(newErrors, 'new error')} />}
        {markOf(flags)?.name}
        <ChangeMark flags={flags} />
      </div>
      <div>
        <strong className="spacer">
          <LongName name={nameOf(merged, row)} />
        </strong>
        {a.spans === b.spans || flags ? (
          a.spans + b.spans > (flags ? 1 : 2) && <span>×{formatCount(Math.max(a.spans, b.spans))}</span>
        ) : (
          <span className="count-change">
            ×{formatCount(a.spans)} → {formatCount(b.spans)}
          </span>
        )}
      </div>
      <div>
        <span className="muted truncate spacer">
          {[a, b].map(({ spans, duration }) => (spans > 0 ? formatDuration(duration) : 'none')).join(' → ')}
        </span>
        <Change by={change} slight={isSlight} />
      </div>
    </div>
  );
}

function Paths({ graph: { nodes, nodeOfRow, layout, wanted } }: { graph: ComparisonGraph }): ReactElement {
  const { merged } = useComparison();
  const { showSpan } = useTraceView();
  const found = useFoundSpans();
  const highlighted = useMemo(
    () => (found.length > 0 ? new Set(found.map((row) => nodeOfRow[row])) : null),
    [found, nodeOfRow],
  );
  const renderNode = useCallback((node: number) => <CallPath node={nodes[node]} />, [nodes]);
  function describe(node: number): ReactElement {
    const { a, b, row, newErrors } = nodes[node];
    const times = (of: 'duration' | 'critical'): string =>
      `${formatDuration(a[of])} → ${formatDuration(b[of])} (${formatChange(b[of] - a[of])})`;
    return (
      <Figures
        title={labelOf(merged, row)}
        figures={[
          ['Spans', `${formatCount(a.spans)} → ${formatCount(b.spans)}`],
          ['Total time', times('duration')],
          ['Critical time', times('critical')],
          ['New errors', newErrors > 0 && formatCount(newErrors)],
        ]}
      />
    );
  }
  return (
    <>
      <GraphView
        label="Call paths of A and B"
        graph={layout}
        {...{ renderNode, describe, highlighted }}
        nameOf={(node) => labelOf(merged, nodes[node].row)}
        home={0}
        selected={nodeOfRow[useSelectedSpan()] ?? NO_NODE}
        onSelect={(node) => showSpan(nodes[node].row)}
      />
      {wanted > nodes.length && (
        <span className="chip warning graph-note" role="note">
          The {formatCount(nodes.length)} of {plural(wanted, 'call path')} that changed most. The timelines have all.
        </span>
      )}
    </>
  );
}

/** Both traces as one graph, with a node for each call path. */
export default function CallPathGraph(): ReactElement {
  const onlyChanged = useParam('changed') === '1';
  const request = { ...useComparison().handles, onlyChanged, maxNodes: MAX_NODES, nodeSize: NODE_SIZE };
  const job = useJob('comparisonGraph', request);
  const { result } = job;
  if (!result) return <JobStatus job={job} doing="Laying out the graph" failed="The graph could not be laid out" />;
  if (result.wanted === 0) return <Empty title="Nothing changed">Turn off “Only changed” to see the graph.</Empty>;
  return <Paths graph={result} />;
}
