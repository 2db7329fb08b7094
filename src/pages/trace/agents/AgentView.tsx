import { CircleAlert } from 'lucide-react';
import { useMemo, useRef, useState, type ReactElement } from 'react';
import { sumOf, type Share } from '../../../analysis/agents/breakdown';
import { costsOf } from '../../../analysis/agents/cost';
import { nodesInScope, type Detail } from '../../../analysis/agents/rows';
import type { Run } from '../../../analysis/agents/run';
import { useAppDispatch } from '../../../store/hooks';
import { setParams } from '../../../store/traceView';
import { useConfig } from '../../../store/useConfig';
import { useJob } from '../../../store/useJob';
import { NO_SPAN } from '../../../trace/table';
import { plural } from '../../../trace/wording';
import { Splitter } from '../../../ui/Splitter';
import { Empty, Failed, Waiting } from '../../../ui/Status';
import { useParam, useSelectedSpan, useTraceView } from '../context';
import './agents.css';
import { Lanes } from './Lanes';
import { NodePane } from './NodePane';
import { Overview } from './Overview';
import { ParamSwitch } from './parts';
import { RunContext, useRun, useSelectedNode, type RunView } from './runContext';
import { RunTable } from './RunTable';

const USUAL_TREE_SHARE = 0.58;

function RunToolbar({ sum, detail }: { sum: Share; detail: Detail }): ReactElement {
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
  const options: [Detail, string][] = [
    ['agents', 'Agents'],
    ['calls', 'Calls'],
  ];
  if (hasSteps || detail === 'steps') options.push(['steps', 'Steps']);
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
      <span className="muted">Down to</span>
      <ParamSwitch label="Level of detail" param="detail" usual="calls" value={detail} options={options} />
    </div>
  );
}

function RunScreen({ run }: { run: Run }): ReactElement {
  const dispatch = useAppDispatch();
  const { trace, scope, showSpan } = useTraceView();
  const { prices } = useConfig().genai;
  const selectedSpan = useSelectedSpan();
  const box = useRef<HTMLDivElement>(null);
  const [treeShare, setTreeShare] = useState(USUAL_TREE_SHARE);
  const detailParam = useParam('detail');
  const detail = detailParam === 'agents' || detailParam === 'steps' ? detailParam : 'calls';
  const costs = useMemo(() => costsOf(run, prices), [run, prices]);
  const members = useMemo(() => nodesInScope(trace.table, run, scope), [trace.table, run, scope]);
  const view = useMemo(
    (): RunView => ({ run, costs, members, pick: (node) => showSpan(run.nodes[node].span) }),
    [run, costs, members, showSpan],
  );
  const sum = useMemo(() => sumOf(run, costs, members), [run, costs, members]);

  if (members.length === 0) {
    const showAll = (): void => void dispatch(setParams({ focus: '', q: '', svcFilter: '' }));
    const lift = (
      <button className="button" onClick={showAll}>
        Show the whole run
      </button>
    );
    return run.nodes.length > 0 ? (
      <Empty title="No agent or call in this part of the trace" actions={lift} />
    ) : (
      <Empty title="No agent or call was recognised">The timeline shows every span and its attributes.</Empty>
    );
  }
  const getBox = (): { clientXLeft: number; width: number } => {
    const { left, width } = box.current!.getBoundingClientRect();
    return { clientXLeft: left, width };
  };
  return (
    <RunContext value={view}>
      <div ref={box} className="run">
        <div className="run-main" style={{ width: `${treeShare * 100}%` }}>
          <RunToolbar sum={sum} detail={detail} />
          <Lanes />
          <RunTable detail={detail} sum={sum} />
        </div>
        <Splitter
          label="Width of the run"
          value={treeShare}
          min={0.3}
          max={0.75}
          getBox={getBox}
          onChange={setTreeShare}
        />
        {selectedSpan === NO_SPAN ? <Overview sum={sum} /> : <NodePane />}
      </div>
    </RunContext>
  );
}

export default function AgentView(): ReactElement {
  const { handle } = useTraceView().trace;
  const { result, progress, failure, retry, cancel } = useJob('agentRun', { handle });
  if (result) return <RunScreen run={result} />;
  if (!failure) return <Waiting title="Reading the run" progress={progress} onCancel={cancel} />;
  return (
    <Failed title="The run was not read" onRetry={retry}>
      {failure.message}
    </Failed>
  );
}
