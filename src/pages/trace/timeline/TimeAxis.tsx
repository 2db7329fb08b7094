import { useMemo, useRef, type ReactElement, type RefObject } from 'react';
import { useScale } from '../context';
import { GapMarks, percent } from './axisParts';
import { layOutTicks, Ruler } from './Ruler';
import { useZoomCommands, useZoomGestures } from './useZoomInput';

interface TimeAxisProps {
  /** The positioned element around it, which takes the gestures and sets `--axis-left`, `--axis-width` and `--head-height`. */
  surface: RefObject<HTMLElement | null>;
  widthPx: number;
  /** Whether there is room to say how long each shrunk gap is. */
  labelsGaps?: boolean;
}

/** The ruler, the grid lines under a view, and all the ways to zoom and pan it. */
export function TimeAxis({ surface, widthPx, labelsGaps }: TimeAxisProps): ReactElement {
  const scale = useScale();
  const backdrop = useRef<HTMLDivElement>(null);
  const ticks = useMemo(() => layOutTicks(scale, widthPx), [scale, widthPx]);
  useZoomGestures(surface, backdrop);
  useZoomCommands();
  return (
    <>
      <div ref={backdrop} className="axis-layer">
        {ticks.map(({ time, fraction }) => (
          <i key={time} className="grid-line" style={{ left: percent(fraction) }} />
        ))}
        <GapMarks scale={scale} labeled={labelsGaps} />
      </div>
      <Ruler ticks={ticks} />
    </>
  );
}
