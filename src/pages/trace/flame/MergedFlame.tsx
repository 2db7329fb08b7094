import { ZoomOut } from 'lucide-react';
import { useCallback, useMemo, type ReactElement } from 'react';
import type { MergedSpans } from '../../../analysis/callTree/callTree';
import { NO_NODE } from '../../../analysis/callTree/callPathTree';
import { indexesOf } from '../../../analysis/search/find';
import type { FlameMeasure } from '../../../analysis/layout/flameLayout';
import { pushParams, useParam } from '../../../store/urlParams';
import { spanOfParam, spanParam } from '../../../trace/spanParam';
import { plural } from '../../../trace/wording';
import { CopyButton } from '../../../ui/CopyButton';
import { Empty } from '../../../ui/Status';
import { useCommands } from '../commands';
import { useSelectedSpan, useTraceView } from '../context';
import { useScopeRequest } from '../useScope';
import { NoSpans, Outcome } from '../viewJob/Outcome';
import { useViewJob } from '../viewJob/useViewJob';
import { CallTreeFlame, nodeLabel } from './CallTreeFlame';

interface MergedFlameProps {
  measure: FlameMeasure;
  /** The spans to highlight. */
  highlighted: Int32Array | null;
}

function Chart({ merged, measure, highlighted }: MergedFlameProps & { merged: MergedSpans }): ReactElement {
  const { trace, colorOf, select } = useTraceView();
  const { table } = trace;
  const { tree, nodeOf, longest } = merged;
  const selected = nodeOf[useSelectedSpan()] ?? NO_NODE;
  const colorOfNode = useCallback((node: number) => colorOf(longest[node]), [colorOf, longest]);
  const highlightedNodes = useMemo(() => {
    if (!highlighted) return null;
    const isHighlighted = new Uint8Array(tree.count);
    for (const span of highlighted) if (nodeOf[span] !== NO_NODE) isHighlighted[nodeOf[span]] = 1;
    return indexesOf(isHighlighted);
  }, [highlighted, tree, nodeOf]);

  // The URL names a span of the frame, since a node's index changes with the filter.
  const zoomParam = useParam('flameZoom');
  const asked = useMemo(() => nodeOf[spanOfParam(table, zoomParam)] ?? NO_NODE, [nodeOf, table, zoomParam]);
  const zoomed = (measure === 'critical' ? tree.criticalTotal : tree.total)[asked] > 0 ? asked : NO_NODE;
  const zoomTo = (node: number): void =>
    pushParams({ flameZoom: node === NO_NODE ? '' : spanParam(table, longest[node]) });
  useCommands([
    { label: 'Zoom to the selected span', keys: ['z'], run: () => selected !== NO_NODE && zoomTo(selected) },
    { label: 'Reset the zoom', keys: ['0'], run: () => zoomTo(NO_NODE) },
  ]);

  if (measure === 'critical' && !tree.criticalTotal.some(Boolean)) {
    return <Empty title="None of these spans is on the critical path">Choose Merged to see them.</Empty>;
  }
  const named = selected === NO_NODE ? zoomed : selected;
  return (
    <>
      <CallTreeFlame
        label="Spans merged by call path"
        {...{ tree, measure, colorOfNode, selected, zoomed }}
        highlighted={highlightedNodes}
        onSelect={(node) => select(longest[node])}
        onZoom={zoomTo}
      />
      {named !== NO_NODE && (
        <div className="flame-footer">
          <span className="truncate">{nodeLabel(tree, named)}</span>
          <CopyButton label="Copy the frame's name" text={() => nodeLabel(tree, named)} />
          <span className="muted spacer">{plural(tree.spans[named], 'span')}</span>
          {zoomed !== NO_NODE && (
            <button className="button small" onClick={() => zoomTo(NO_NODE)}>
              <ZoomOut /> Show all frames
            </button>
          )}
        </div>
      )}
    </>
  );
}

export function MergedFlame(props: MergedFlameProps): ReactElement {
  const job = useViewJob('mergedSpans', useScopeRequest());
  return (
    <Outcome job={job} subject="the flame graph">
      {(merged) => (merged.tree.count > 0 ? <Chart {...props} merged={merged} /> : <NoSpans />)}
    </Outcome>
  );
}
