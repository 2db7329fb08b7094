import { useMemo, useState, type CSSProperties, type ReactElement } from 'react';
import { sumOf } from '../../../analysis/agents/breakdown';
import { costsOf } from '../../../analysis/agents/cost';
import { nodesInScope } from '../../../analysis/agents/rows';
import type { Run } from '../../../analysis/agents/run';
import { setParams, useParam } from '../../../store/urlParams';
import { useConfig } from '../../../store/useConfig';
import { useJob } from '../../../store/useJob';
import { NO_SPAN } from '../../../trace/table';
import { Splitter } from '../../../ui/Splitter';
import { Empty, Failed, Waiting } from '../../../ui/Status';
import { useSelectedSpan, useTraceView } from '../context';
import './agents.css';
import { Lanes } from './Lanes';
import { NodePane } from './NodePane';
import { Overview } from './Overview';
import { RunContext, type RunView } from './runContext';
import { RunTable } from './RunTable';
import { RunToolbar } from './RunToolbar';

const DEFAULT_TREE_SHARE = 0.58;

function RunScreen({ run }: { run: Run }): ReactElement {
  const { trace, scope, showSpan } = useTraceView();
  const { prices } = useConfig().genai;
  const selectedSpan = useSelectedSpan();
  const [treeShare, setTreeShare] = useState(DEFAULT_TREE_SHARE);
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
    const showAll = (): void => setParams({ focus: '', q: '', svcFilter: '' });
    const lift = (
      <button className="button" onClick={showAll}>
        Show the whole run
      </button>
    );
    return run.nodes.length > 0 ? (
      <Empty title="No agent or call in this part of the trace" actions={lift} />
    ) : (
      <Empty title="No agent or call was recognized">The timeline shows every span and its attributes.</Empty>
    );
  }
  return (
    <RunContext value={view}>
      <div className="run">
        <div className="run-main" style={{ '--width': `${treeShare * 100}%` } as CSSProperties}>
          <RunToolbar sum={sum} detail={detail} />
          <Lanes />
          <RunTable detail={detail} sum={sum} />
        </div>
        <Splitter label="Width of the run" value={treeShare} min={0.3} max={0.75} onChange={setTreeShare} />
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
