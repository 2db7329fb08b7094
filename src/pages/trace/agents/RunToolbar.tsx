import { CircleAlert, ZoomIn } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import type { Share } from '../../../analysis/agents/breakdown';
import type { Detail } from '../../../analysis/agents/rows';
import { plural } from '../../../trace/wording';
import { Choice, type Option } from '../../../ui/Choice';
import { useScale, useTraceView } from '../context';
import { useChoiceParam } from '../viewOptions';
import { useRun, useSelectedNode } from './runContext';

const DETAILS: Option<Detail>[] = [
  { value: 'agents', label: 'Agents' },
  { value: 'calls', label: 'Calls' },
  { value: 'steps', label: 'Steps' },
];

/** Offered where the run is a small part of what is on the axis. */
function ZoomToRun(): ReactElement | null {
  const { setRange } = useTraceView();
  const { run, members } = useRun();
  const scale = useScale();
  const range = useMemo(() => {
    const extent = { start: Infinity, end: 0 };
    for (const { start, duration } of members.map((at) => run.nodes[at])) {
      extent.start = Math.min(extent.start, start);
      extent.end = Math.max(extent.end, start + duration);
    }
    return extent;
  }, [run, members]);
  const share = scale.fractionOf(range.end) - scale.fractionOf(range.start);
  if (share > 0.5 || share <= 0) return null;
  return (
    <button className="button small" onClick={() => setRange(range)}>
      <ZoomIn /> Zoom to the run
    </button>
  );
}

export function RunToolbar({ sum, detail }: { sum: Share; detail: Detail }): ReactElement {
  const { run, members, pick } = useRun();
  const selected = useSelectedNode();
  const { agents, failed, hasSteps } = useMemo(
    () => ({
      agents: new Set(members.map((at) => run.nodes[at].agent).filter((agent) => agent >= 0)).size,
      failed: members.filter((at) => run.nodes[at].failed),
      hasSteps: members.some((at) => run.nodes[at].kind === 'step'),
    }),
    [run, members],
  );
  const counts = [
    plural(agents, 'agent'),
    sum.modelCalls > 0 && plural(sum.modelCalls, 'model call'),
    sum.toolCalls > 0 && plural(sum.toolCalls, 'tool call'),
  ];
  const offered = DETAILS.filter(({ value }) => value !== 'steps' || hasSteps || detail === 'steps');
  const choice = useChoiceParam('detail', 'Level of detail', offered, 'calls');
  return (
    <div className="toolbar run-toolbar">
      <span className="truncate">{counts.filter(Boolean).join(' · ')}</span>
      {failed.length > 0 && (
        <button
          className="chip danger"
          title="Go to the next failure"
          onClick={() => pick(failed.find((at) => at > selected) ?? failed[0])}
        >
          <CircleAlert /> {plural(failed.length, 'failure')}
        </button>
      )}
      <span className="spacer" />
      <ZoomToRun />
      <Choice {...choice} caption="Down to" small />
    </div>
  );
}
