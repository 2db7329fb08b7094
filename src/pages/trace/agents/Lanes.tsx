import { memo, useMemo, useRef, useState, type CSSProperties, type MouseEvent, type ReactElement } from 'react';
import { layOutLanes, stackCalls, type Lane } from '../../../analysis/agents/lanes';
import { NO_NODE, type NodeIndex } from '../../../analysis/agents/run';
import { formatDuration } from '../../../trace/time';
import { plural } from '../../../trace/wording';
import { Figures, Tooltip } from '../../../ui/Tooltip';
import { useVirtualRows } from '../../../ui/useVirtualRows';
import { useScale } from '../context';
import { TimeAxis } from '../timeline/TimeAxis';
import { placeOnAxis } from '../timeline/axisParts';
import { agentColor, KINDS, roundLabel, useRun, useSelectedNode } from './runContext';
import { tokenFigures } from './tokenSeries';

const LANE_PX = 36;
/** The half lane shows that there are more to scroll to. */
const MAX_LANES_IN_VIEW = 6.5;
/** A label's swatch, time and count of rounds. */
const LABEL_EXTRAS_PX = 110;
const CHARACTER_PX = 6.4;
const MARGIN_PX = 8;
/** Of marks that begin and end this close to the last one, only those that failed are drawn. */
const MIN_STEP_PX = 3;
const MIN_NUMBERED_PX = 14;

interface TrackProps {
  lane: Lane;
  widthPx: number;
  selected: NodeIndex;
}

const Track = memo(function Track({ lane, widthPx, selected }: TrackProps): ReactElement {
  const { run } = useRun();
  const scale = useScale();
  const [models, tools] = useMemo(
    () =>
      [true, false].map((isModel) =>
        stackCalls(
          run,
          lane.calls.filter((at) => (run.nodes[at].kind === 'model') === isModel),
        ),
      ),
    [run, lane],
  );
  const marks: ReactElement[] = [];
  const drawnUpTo: Record<string, number> = {};
  for (const at of [...lane.rounds, ...lane.calls]) {
    const { kind, start, duration, round, failed } = run.nodes[at];
    const [from, to] = [scale.fractionOf(start), scale.fractionOf(start + duration)];
    const className = `lane-${round > 0 ? 'round' : kind === 'model' ? 'model' : 'tool'}${failed ? ' failed' : ''}`;
    const isCovered =
      to * widthPx < (drawnUpTo[className] ?? -Infinity) + MIN_STEP_PX && (to - from) * widthPx < MIN_STEP_PX;
    if (to < 0 || from > 1 || (isCovered && at !== selected) || marks.length > widthPx * 2) continue;
    drawnUpTo[className] = Math.max(drawnUpTo[className] ?? 0, to * widthPx);
    const { tier = 0, tiers = 1 } = models.get(at) ?? tools.get(at) ?? {};
    marks.push(
      <i
        key={at}
        className={className}
        style={{ ...placeOnAxis(from, to), '--tier': tier, '--tiers': tiers } as CSSProperties}
        data-node={at}
        data-selected={at === selected || undefined}
      >
        {roundLabel(run, at) && (to - from) * widthPx >= MIN_NUMBERED_PX && <b>{round}</b>}
      </i>,
    );
  }
  return (
    <div className="lane-track" aria-hidden>
      {marks}
    </div>
  );
});

/** Each click goes to the agent's next round. */
function LaneLabel({ lane, selected }: Omit<TrackProps, 'widthPx'>): ReactElement {
  const { run, pick } = useRun();
  const { name, rounds } = run.agents[lane.agent];
  const time = useMemo(() => rounds.reduce((sum, at) => sum + run.nodes[at].duration, 0), [run, rounds]);
  if (lane.line > 0) return <span className="lane-label" />;
  const next = rounds[(rounds.indexOf(selected) + 1) % rounds.length] ?? lane.calls[0];
  return (
    <button
      className="lane-label"
      title={rounds.length > 1 ? `${name}: ${plural(rounds.length, 'round')}` : name}
      onClick={() => pick(next)}
    >
      <i className="swatch" />
      <span className="truncate">{name}</span>
      {rounds.length > 1 && <strong>×{rounds.length}</strong>}
      {rounds.length > 0 && <span className="muted numeric">{formatDuration(time)}</span>}
    </button>
  );
}

function NodeTip({ node }: { node: NodeIndex }): ReactElement {
  const { run } = useRun();
  const { kind, name, start, duration, tokens, failed } = run.nodes[node];
  const figures: [string, string][] = [
    ['Round', roundLabel(run, node)],
    ['Start', formatDuration(start)],
    ['Duration', formatDuration(duration)],
    ...tokenFigures(tokens),
  ];
  return <Figures title={`${KINDS[kind].label}: ${name}`} figures={figures} note={failed && 'It failed.'} />;
}

function nodeAt({ target }: MouseEvent): NodeIndex {
  return Number((target as Element).closest<HTMLElement>('[data-node]')?.dataset.node ?? NO_NODE);
}

/** A lane for each agent over time: its rounds, with its model calls above its tool calls. */
export function Lanes(): ReactElement {
  const { run, members, pick } = useRun();
  const selected = useSelectedNode();
  const lanes = useMemo(() => layOutLanes(run, members), [run, members]);
  const surface = useRef<HTMLElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const { first, last, offset, scrollHeight, width } = useVirtualRows(scroller, lanes.length, LANE_PX);
  const [hover, setHover] = useState<{ node: NodeIndex; x: number; y: number } | null>(null);

  const longestName = useMemo(() => run.agents.reduce((most, { name }) => Math.max(most, name.length), 8), [run]);
  const labelPx = Math.round(Math.min(LABEL_EXTRAS_PX + longestName * CHARACTER_PX, width * 0.38));
  const widthPx = Math.max(1, width - labelPx - 2 * MARGIN_PX);
  const sizes = {
    '--label-width': `${labelPx}px`,
    '--axis-left': `${labelPx + MARGIN_PX}px`,
    '--axis-width': `${widthPx}px`,
  };
  return (
    <section ref={surface} className="lanes" aria-label="Agents over time" style={sizes as CSSProperties}>
      <div className="lanes-head muted" aria-hidden>
        <i className="lane-model" /> model <i className="lane-tool" /> tool
      </div>
      <TimeAxis surface={surface} widthPx={widthPx} />
      <div
        ref={scroller}
        className="lanes-scroller"
        style={{ height: Math.min(lanes.length, MAX_LANES_IN_VIEW) * LANE_PX }}
        onClick={(event) => nodeAt(event) !== NO_NODE && pick(nodeAt(event))}
        onMouseMove={(event) => setHover({ node: nodeAt(event), x: event.clientX, y: event.clientY })}
        onMouseLeave={() => setHover(null)}
      >
        <div style={{ height: scrollHeight, paddingTop: offset }}>
          {lanes.slice(first, last).map((lane) => (
            <div
              key={`${lane.agent} ${lane.line}`}
              className="lane"
              style={{ height: LANE_PX, '--agent': agentColor(run, lane.agent) } as CSSProperties}
            >
              <LaneLabel lane={lane} selected={selected} />
              <Track lane={lane} widthPx={widthPx} selected={selected} />
            </div>
          ))}
        </div>
      </div>
      {hover && hover.node !== NO_NODE && (
        <Tooltip x={hover.x} y={hover.y}>
          <NodeTip node={hover.node} />
        </Tooltip>
      )}
    </section>
  );
}
