import type { ReactElement } from 'react';
import { formatCount, plural } from '../../../trace/wording';
import { Choice } from '../../../ui/Choice';
import type { TraceGraph } from '../../../worker/callTreeJobs';
import { useScopeRequest } from '../useScope';
import { useChoiceParam } from '../viewOptions';
import { NoSpans, Outcome } from '../viewJob/Outcome';
import { useViewJob } from '../viewJob/useViewJob';
import { CallGraph } from './CallGraph';

/** More nodes could be laid out, but would be unreadable. */
const MAX_NODES = 800;
const NODE_SIZE = { width: 196, height: 58 };

const HEATS = [
  { value: 'span', label: 'As timeline', hint: 'The colors of the timeline' },
  { value: 'total', label: 'Total', hint: 'The more time, the hotter' },
  { value: 'self', label: 'Self', hint: 'The more self time, the hotter' },
  { value: 'critical', label: 'Critical', hint: 'The more own time on the critical path, the hotter' },
] as const;

const DIRECTIONS = [
  { value: 'right', label: 'Across' },
  { value: 'down', label: 'Down' },
] as const;

function summary({ tree, pruned }: TraceGraph): string {
  if (pruned.nodes.length === tree.count) return plural(tree.count, 'call path');
  const shown = `The ${formatCount(pruned.nodes.length)} longest of ${plural(tree.count, 'call path')}`;
  return `${shown}. Focus on a span or add a query to see others.`;
}

export default function TraceGraphView(): ReactElement {
  const heat = useChoiceParam('graphColor', 'Color', HEATS);
  const direction = useChoiceParam('graphDirection', 'Direction', DIRECTIONS);
  const scope = useScopeRequest();
  const job = useViewJob('traceGraph', {
    ...scope,
    direction: direction.value,
    maxNodes: MAX_NODES,
    nodeSize: NODE_SIZE,
  });
  const note = job.latest && summary(job.latest);
  return (
    <>
      <div className="toolbar view-options">
        <Choice {...heat} caption={heat.label} />
        <span className="muted truncate view-note" title={note}>
          {note}
        </span>
        <Choice {...direction} />
      </div>
      <Outcome job={job} subject="the graph">
        {(graph) => (graph.tree.count > 0 ? <CallGraph graph={graph} heat={heat.value} /> : <NoSpans />)}
      </Outcome>
    </>
  );
}
