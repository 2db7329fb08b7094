import { ArrowLeft, ChevronLeft, ChevronRight, CircleAlert } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { sumOf } from '../../../analysis/agents/breakdown';
import { formatCost } from '../../../analysis/agents/cost';
import { NO_NODE, type NodeIndex } from '../../../analysis/agents/run';
import type { Story } from '../../../analysis/agents/story';
import { totalTokens } from '../../../analysis/agents/tokens';
import { setParams, useParam } from '../../../store/urlParams';
import { useJob } from '../../../store/useJob';
import { NO_SPAN } from '../../../trace/table';
import { formatDuration, SECOND } from '../../../trace/time';
import { formatCount, plural } from '../../../trace/wording';
import { IconButton } from '../../../ui/IconButton';
import { Failed, Waiting } from '../../../ui/Status';
import { useCommands } from '../commands';
import { useSelectedSpan, useTraceView } from '../context';
import '../details/details.css';
import { SpanDetails } from '../details/SidePanel';
import { NodeContent } from './NodeContent';
import { NodeIcon } from './NodeIcon';
import { KINDS, roundLabel, useRun, useSelectedNode } from './runContext';
import { TokenCounts } from './tokenSeries';

function Rounds({ node }: { node: NodeIndex }): ReactElement | null {
  const { run, pick } = useRun();
  const { agent, round } = run.nodes[node];
  const label = roundLabel(run, node);
  if (!label) return null;
  const { rounds } = run.agents[agent];
  const go = (by: number) => () => pick(rounds.at((round - 1 + by) % rounds.length)!);
  return (
    <span className="node-rounds">
      <IconButton small icon={ChevronLeft} label="Previous round" onClick={go(-1)} />
      round {label}
      <IconButton small icon={ChevronRight} label="Next round" onClick={go(1)} />
    </span>
  );
}

function NodeFacts({ node, story }: { node: NodeIndex; story: Story | undefined }): ReactElement {
  const { run, costs } = useRun();
  const { kind, duration, start, tokens, ownTokens, agent, subtreeEnd } = run.nodes[node];
  const own = useMemo(() => {
    const below = Array.from({ length: subtreeEnd - node - 1 }, (_, at) => node + 1 + at);
    return sumOf(run, costs, kind === 'agent' ? below.filter((at) => run.nodes[at].agent === agent) : []);
  }, [run, costs, node, kind, agent, subtreeEnd]);
  const speed = kind === 'model' && tokens && duration > 0 ? (tokens.output * SECOND) / duration : 0;
  const ownCount = totalTokens(own.tokens) + totalTokens(ownTokens);
  const facts: [string, string | false | null | undefined][] = [
    ['Duration', formatDuration(duration)],
    ['Start', formatDuration(start)],
    ['First token', typeof story?.firstToken === 'number' && formatDuration(story.firstToken)],
    ['Output rate', speed >= 1 && `${formatCount(speed)}/s`],
    ['Stop reason', story?.stopReason],
    [plural(own.modelCalls, 'model call'), own.modelCalls > 0 && formatDuration(own.modelTime)],
    [plural(own.toolCalls, 'tool call'), own.toolCalls > 0 && formatDuration(own.toolTime)],
    ['Turns', typeof story?.turns === 'number' && formatCount(story.turns)],
    ['Cost', formatCost(costs.total[node])],
  ];
  return (
    <>
      <dl className="run-figures">
        {facts.map(
          ([label, value]) =>
            value && (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      {tokens && <TokenCounts tokens={tokens} />}
      {kind === 'agent' && ownCount < totalTokens(tokens) && (
        <p className="run-hint">With the agents under it. It used {plural(ownCount, 'token')} itself.</p>
      )}
    </>
  );
}

function NodeStory({ node }: { node: NodeIndex }): ReactElement {
  const { handle } = useTraceView().trace;
  const { run } = useRun();
  const { result, failure, retry, cancel } = useJob('agentStory', { handle, node });
  const { kind, name, description, failed, agent, round } = run.nodes[node];
  const about = [KINDS[kind].label, round === 0 && agent >= 0 && `by ${run.agents[agent].name}`]
    .filter(Boolean)
    .join(' ');
  return (
    <div className="node-story" aria-busy={!result && !failure}>
      <header>
        <NodeIcon node={node} />
        <h2>{name}</h2>
        <Rounds node={node} />
      </header>
      <p className="run-hint">
        {[about, kind === 'model' && result?.provider, description].filter(Boolean).join(' · ')}
      </p>
      <NodeFacts node={node} story={result} />
      {failed && (
        <p className="span-note danger">
          <CircleAlert /> {result?.error.slice(0, 2000) || 'It failed.'}
        </p>
      )}
      {result && <NodeContent key={node} node={node} story={result} />}
      {!result && !failure && <Waiting title="Reading" onCancel={cancel} />}
      {failure && (
        <Failed title="This could not be read" onRetry={retry}>
          {failure.message}
        </Failed>
      )}
    </div>
  );
}

/** The selected node's conversation, or the selected span as every view shows it. */
export function NodePane(): ReactElement {
  const { select } = useTraceView();
  const { run, pick } = useRun();
  const span = useSelectedSpan();
  const node = useSelectedNode();
  const isPlumbing = node === NO_NODE || !run.nodes[node].spans.includes(span);
  const showsSpan = useParam('pane') === 'span' || isPlumbing;
  const raw = useParam('raw') !== '';
  const close = (): void => select(NO_SPAN);
  const toggleRaw = (): void => setParams({ raw: raw ? '' : '1' });
  const showStory = (): void => {
    setParams({ pane: '' });
    if (isPlumbing) pick(node);
  };
  useCommands([{ label: 'Show raw or formatted text', run: toggleRaw }]);
  return (
    <aside className="run-pane node-pane" aria-label="Selection" data-own-arrows>
      <div className="toolbar run-toolbar">
        <button className="button quiet small" onClick={close}>
          <ArrowLeft /> Overview
        </button>
        {node !== NO_NODE && (
          <button className="tab" aria-current={!showsSpan || undefined} onClick={showStory}>
            {KINDS[run.nodes[node].kind].label}
          </button>
        )}
        <button className="tab" aria-current={showsSpan || undefined} onClick={() => setParams({ pane: 'span' })}>
          Span
        </button>
        <span className="spacer" />
        {!showsSpan && (
          <button
            className="button small"
            aria-pressed={raw}
            title="Show texts exactly as recorded"
            onClick={toggleRaw}
          >
            Raw text
          </button>
        )}
      </div>
      <div key={showsSpan ? 'span' : run.nodes[node].round > 0 ? 'round' : node} className="node-scroller" tabIndex={0}>
        {showsSpan ? <SpanDetails span={span} onClose={close} /> : <NodeStory node={node} />}
      </div>
    </aside>
  );
}
