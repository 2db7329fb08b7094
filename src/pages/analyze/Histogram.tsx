import { useId, useMemo, useRef, useState, type CSSProperties, type KeyboardEvent, type ReactElement } from 'react';
import { binOf, binsOf } from '../../analysis/cohort/bins';
import { isInRange, type DurationRange } from '../../analysis/cohort/selection';
import { formatDuration, type Nanoseconds } from '../../trace/time';
import { plural } from '../../trace/wording';
import { useDraggable } from '../../ui/draggable/useDraggable';
import { useSize } from '../../ui/useSize';
import '../../ui/chart.css';
import { EDGE, HistogramChart } from './HistogramChart';

interface HistogramProps {
  /** Ascending, and at least one. */
  durations: Nanoseconds[];
  group: DurationRange;
  isSelection: boolean;
  /** `isStep` for a key, whose many small changes should not each go into the history. */
  onSelect: (range: DurationRange | undefined, isStep: boolean) => void;
}

/** A range of bins, with both ends included. `head` is the end that moves. */
interface Stretch {
  anchor: number;
  head: number;
}

const ordered = ({ anchor, head }: Stretch): [number, number] => [Math.min(anchor, head), Math.max(anchor, head)];

export function Histogram({ durations, group, isSelection, onSelect }: HistogramProps): ReactElement {
  const hintId = useId();
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const bins = useMemo(() => binsOf(durations), [durations]);
  const { edges } = bins;
  const last = edges.length - 2;
  const [draft, setDraft] = useState<Stretch>();
  const [hovered, setHovered] = useState<number>();
  const [headIsLow, setHeadIsLow] = useState(true);

  const rangeOf = (stretch: Stretch): DurationRange => {
    const [low, high] = ordered(stretch);
    return { from: low === 0 && durations[0] < edges[0] ? 0 : edges[low], to: edges[high + 1] };
  };
  const { from, to } = draft ? rangeOf(draft) : group;
  const counts = useMemo(() => {
    const tally = bins.edges.slice(1).map(() => ({ group: 0, rest: 0 }));
    for (const time of durations) tally[binOf(bins, time)][isInRange(time, { from, to }) ? 'group' : 'rest']++;
    return tally;
  }, [bins, durations, from, to]);
  const [low, high] = [binOf(bins, from), binOf(bins, to - 1)];

  // A draft stays until the URL has caught up with it, so that quick keys build on each other.
  const [committed, setCommitted] = useState(false);
  if (committed && from === group.from && to === group.to) {
    setCommitted(false);
    setDraft(undefined);
  }
  function commit(stretch: Stretch | undefined, isStep: boolean): void {
    if (!stretch) return;
    setHeadIsLow(stretch.head < stretch.anchor);
    setDraft(stretch);
    setCommitted(true);
    onSelect(rangeOf(stretch), isStep);
  }

  const binAt = (share: number): number => Math.max(0, Math.min(last, Math.floor(share * (last + 1))));
  const manager = useDraggable({
    getBounds: () => ({
      clientXLeft: frame.current!.getBoundingClientRect().left + EDGE.left,
      width: width - EDGE.left - EDGE.right,
    }),
    onMouseMove: ({ value }) => setHovered(binAt(value)),
    onMouseLeave: () => setHovered(undefined),
    onDragStart({ value }) {
      setCommitted(false);
      setDraft({ anchor: binAt(value), head: binAt(value) });
    },
    onDragMove: ({ value }) => setDraft((current) => current && { ...current, head: binAt(value) }),
    onDragEnd({ value, cancelled }) {
      if (cancelled) setDraft(undefined);
      else commit({ anchor: draft?.anchor ?? binAt(value), head: binAt(value) }, false);
    },
  });

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === 'Escape' && isSelection && !draft) return onSelect(undefined, false);
    const { anchor, head } = draft ?? (headIsLow ? { anchor: high, head: low } : { anchor: low, head: high });
    const target = new Map(Object.entries({ ArrowLeft: head - 1, ArrowRight: head + 1, Home: 0, End: last })).get(
      event.key,
    );
    if (target === undefined) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(last, target));
    const stretch = { anchor: event.shiftKey ? anchor : next, head: next };
    // Browsers refuse a page that changes its URL too often, so a key that is held counts when it is let go.
    if (!event.repeat) return commit(stretch, true);
    setCommitted(false);
    setDraft(stretch);
  }

  const over = (first: number, final: number): CSSProperties => ({
    left: `${(100 * first) / (last + 1)}%`,
    width: `${(100 * (final - first + 1)) / (last + 1)}%`,
  });
  function describe(first: number, final: number): string {
    const traces = counts.slice(first, final + 1).reduce((sum, count) => sum + count.group + count.rest, 0);
    return `${formatDuration(edges[first])} to ${formatDuration(edges[final + 1])}: ${plural(traces, 'trace')}`;
  }
  const pointedAt = hovered !== undefined && hovered <= last ? hovered : undefined;
  return (
    <div
      ref={frame}
      className="chart histogram"
      role="application"
      aria-label="Latency histogram"
      aria-describedby={hintId}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onKeyUp={() => !committed && draft && !manager.isDragging() && commit(draft, true)}
      onPointerDown={manager.handleMouseDown}
      onPointerMove={manager.handleMouseMove}
      onPointerLeave={manager.handleMouseLeave}
    >
      {width > 0 && <HistogramChart {...{ counts, bins, width, height }} />}
      <div className="histogram-caption muted">
        <span>
          {draft
            ? describe(low, high)
            : pointedAt !== undefined
              ? describe(pointedAt, pointedAt)
              : `Traces by duration${bins.isLog ? ', logarithmic' : ''}`}
        </span>
        <span id={hintId}>Drag to select a range, or use the arrow keys with Shift</span>
      </div>
      <div className="histogram-area" style={{ ...EDGE }}>
        {pointedAt !== undefined && !draft && <i className="histogram-hover" style={over(pointedAt, pointedAt)} />}
        {(draft || isSelection) && <i className="histogram-selection" style={over(low, high)} />}
      </div>
    </div>
  );
}
