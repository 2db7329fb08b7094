import { useRef, type ReactElement } from 'react';
import { ticksOf, type TimeScale } from '../../../analysis/layout/timeScale';
import { formatExactDuration, type Nanoseconds } from '../../../trace/time';
import { useScale } from '../context';
import { percent, RangeSelection, useRangeSelection } from './axisParts';

const CHARACTER_PX = 6.6;

interface Tick {
  time: Nanoseconds;
  fraction: number;
  /** Empty where it would run off the end. */
  label: string;
}

/** Labels have every digit, so they differ at any zoom; ticks move apart to make room for them. */
export function layOutTicks(scale: TimeScale, widthPx: number): Tick[] {
  if (widthPx <= 0) return [];
  const labelPx = (time: Nanoseconds): number => formatExactDuration(time).length * CHARACTER_PX + 8;
  const usual = ticksOf(scale, 84 / widthPx);
  const widest = Math.max(0, ...usual.map(labelPx)) + 12;
  return (widest > 84 ? ticksOf(scale, widest / widthPx) : usual).map((time) => {
    const fraction = scale.fractionOf(time);
    return { time, fraction, label: fraction * widthPx + labelPx(time) <= widthPx ? formatExactDuration(time) : '' };
  });
}

export function Ruler({ ticks }: { ticks: Tick[] }): ReactElement {
  const scale = useScale();
  const box = useRef<HTMLDivElement>(null);
  const selection = useRangeSelection(box, scale);
  return (
    <div ref={box} className="ruler" role="group" aria-label="Time ruler" {...selection.handlers}>
      {ticks.map(({ time, fraction, label }) => (
        <span key={time} className="tick" style={{ left: percent(fraction) }}>
          {label}
        </span>
      ))}
      <RangeSelection {...selection} scale={scale} />
    </div>
  );
}
