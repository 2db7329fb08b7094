import { ZoomOut } from 'lucide-react';
import { useMemo, useState, type CSSProperties, type ReactElement } from 'react';
import { operationLabel } from '../../analysis/cohort/selection';
import type { Side, SummedPath } from '../../analysis/cohort/summedPath';
import { useJob } from '../../store/useJob';
import { formatDuration } from '../../trace/time';
import { formatCount, formatShare, plural } from '../../trace/wording';
import { Choice } from '../../ui/Choice';
import { colorsAmong } from '../../ui/colors';
import type { FrameLook } from '../../ui/flame/drawFlame';
import { FlameGraph } from '../../ui/flame/FlameGraph';
import { NO_FRAME } from '../../ui/flame/frames';
import { Empty, Failed, Waiting } from '../../ui/Status';
import { Figures } from '../../ui/Tooltip';
import type { CohortAnalysis, CohortRequest } from '../../worker/cohortJobs';
import { Examples } from './Examples';
import { PathTable } from './PathTable';
import { groupName } from './wording';

interface PathPanelProps {
  request: CohortRequest & { side: Side };
  analysis: CohortAnalysis;
  sortParam: string;
  onChange: (params: Record<string, string>) => void;
}

function Summed({ path, analysis, sortParam, onChange }: PathPanelProps & { path: SummedPath }): ReactElement {
  const { frames, operationOf, traces, time } = path;
  const [marked, setMarked] = useState('');
  // The zoom is tied to its `path`, since a frame's number means nothing in another.
  const [zoom, setZoom] = useState({ path, frame: NO_FRAME });
  const zoomed = zoom.path === path ? zoom.frame : NO_FRAME;
  const labels = useMemo(() => operationOf.map(operationLabel), [operationOf]);
  const colorOf = useMemo(() => colorsAmong([...new Set(operationOf.map(({ service }) => service))]), [operationOf]);
  const look = useMemo((): FrameLook => {
    const kinds = new Map(labels.map((label, frame) => [label, frame]));
    return {
      labelOf: (frame) => ({
        prefix: `${operationOf[frame].service}: `,
        text: operationOf[frame].name,
        suffix: formatShare(frames.width[frame], time),
      }),
      colorOf: (frame) => colorOf(operationOf[frame].service),
      kindOf: (frame) => kinds.get(labels[frame])!,
    };
  }, [frames, labels, operationOf, time, colorOf]);
  const highlighted = useMemo(() => {
    const found = labels.flatMap((label, frame) => (label === marked ? frame : []));
    return found.length > 0 ? found : null;
  }, [labels, marked]);
  const mark = (label: string): void => setMarked(label === marked ? '' : label);

  const describe = (frame: number): ReactElement => (
    <Figures
      title={labels[frame]}
      figures={[
        ['Critical path', `${formatDuration(frames.width[frame])} (${formatShare(frames.width[frame], time)})`],
        ['Own critical time', `${formatDuration(path.own[frame])} (${formatShare(path.own[frame], time)})`],
        ['On the path of', `${formatCount(path.tracesOf[frame])} of ${plural(traces, 'trace')}`],
        ['Mean in those', formatDuration(frames.width[frame] / path.tracesOf[frame])],
      ]}
    />
  );
  const examples = path.operations.find((operation) => operationLabel(operation) === marked)?.examples ?? [];
  return (
    <>
      <FlameGraph
        label="The critical path, summed over the traces"
        {...{ frames, look, describe, zoomed, highlighted }}
        onSelect={(frame) => mark(labels[frame] ?? '')}
        onZoom={(frame) => setZoom({ path, frame })}
      />
      <div className="path-footer">
        {marked ? (
          <span className="truncate">{marked}</span>
        ) : (
          <span className="muted truncate">Choose a frame or a row for example traces.</span>
        )}
        <Examples examples={examples} />
        <span className="spacer" />
        {zoomed !== NO_FRAME && (
          <button className="button small" onClick={() => setZoom({ path, frame: NO_FRAME })}>
            <ZoomOut /> Show all frames
          </button>
        )}
      </div>
      <PathTable
        {...{ path, analysis, sortParam, marked, colorOf }}
        onMark={mark}
        onSort={(pathSort) => onChange({ pathSort })}
      />
    </>
  );
}

/** The critical path of all traces, of the group or of the rest, as a flame graph and a table. */
export function PathPanel(props: PathPanelProps): ReactElement {
  const { request, analysis, onChange } = props;
  const { latest: path, failure, retry } = useJob('cohortPath', request);
  const rows = (path?.frames.depth.at(-1) ?? 0) + 1;
  function content(): ReactElement {
    if (failure) {
      return (
        <Failed title="The critical path could not be summed" onRetry={retry}>
          {failure.message}
        </Failed>
      );
    }
    if (!path) return <Waiting title="Summing the critical path" />;
    if (path.time > 0) return <Summed {...props} path={path} />;
    return <Empty title="No time to show">Choose All, or select another range.</Empty>;
  }
  return (
    <section className="path-panel" aria-label="Critical path" style={{ '--flame-rows': rows } as CSSProperties}>
      <div className="toolbar">
        <h2>Critical path</h2>
        <span className="muted numeric truncate spacer">
          {path && `${formatDuration(path.time)} over ${plural(path.traces, 'trace')}`}
        </span>
        <Choice<Side>
          label="Traces to sum"
          value={request.side}
          options={[
            { value: 'all', label: 'All' },
            { value: 'group', label: groupName(analysis) },
            { value: 'rest', label: 'Rest' },
          ]}
          onChange={(side) => onChange({ path: side === 'all' ? '' : side })}
        />
      </div>
      {content()}
    </section>
  );
}
