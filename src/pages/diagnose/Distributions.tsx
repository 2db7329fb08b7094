import { use, type CSSProperties, type ReactElement } from 'react';
import { SIDES, type Distribution, type Evidence } from '../../analysis/diagnosis/report';
import { formatMeasure } from '../../analysis/diagnosis/titles';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { SideName, SideWordsContext } from './SideFields';

const MAX_TICKS = 5;

function binName({ unit, edges }: Distribution, bin: number): string {
  const [from, to] = [edges[bin], edges[bin + 1]];
  if (unit === 'time') return `${formatDuration(from)} to ${formatDuration(to)}`;
  return to - from > 1 ? `${formatCount(from)}–${formatCount(to - 1)}` : formatCount(from);
}

/** A time is marked at the edge of its bin, and a count under the middle. */
function Axis({ distribution }: { distribution: Distribution }): ReactElement {
  const { unit, edges } = distribution;
  const bins = edges.length - 1;
  const stride = Math.ceil(bins / MAX_TICKS);
  return (
    <div className="distribution-axis muted">
      {edges.slice(0, -1).map(
        (edge, bin) =>
          bin % stride === 0 && (
            <span key={bin} style={{ left: `${(100 * (bin + (unit === 'time' ? 0 : 0.5))) / bins}%` }}>
              {unit === 'time' ? formatDuration(edge) : binName(distribution, bin)}
            </span>
          ),
      )}
    </div>
  );
}

/** One histogram a side on one axis. Heights are shares of the side's traces, since the sides differ in size. */
export function Distributions({ evidence: { distribution, measure, traces } }: { evidence: Evidence }): ReactElement {
  const { names } = use(SideWordsContext);
  const tallest = Math.max(...SIDES.flatMap((side) => distribution[side].map((count) => count / (traces[side] || 1))));
  return (
    <figure className="distributions numeric">
      {SIDES.map((side) => {
        const counts = distribution[side];
        const [first, last] = [counts.findIndex(Boolean), counts.findLastIndex(Boolean)];
        const extent = [...new Set([first, last])].map((bin) => binName(distribution, bin)).join(' up to ');
        return (
          <div key={side} className="distribution">
            <div className="distribution-figure">
              <SideName side={side} />
              <strong>{formatMeasure(measure, measure[side])}</strong>
              <span className="muted">{plural(traces[side], 'trace')}</span>
            </div>
            <div
              className="distribution-bars"
              role="img"
              aria-label={`${distribution.label} ${names[side].toLowerCase()}: ${first < 0 ? 'none' : extent}`}
            >
              {counts.map((count, bin) => (
                <span key={bin} title={`${binName(distribution, bin)}: ${plural(count, 'trace')}`}>
                  {count > 0 && (
                    <i className={side} style={{ '--share': count / traces[side] / tallest } as CSSProperties} />
                  )}
                </span>
              ))}
            </div>
          </div>
        );
      })}
      <Axis distribution={distribution} />
      <figcaption className="muted">
        Traces by {distribution.label}
        {distribution.isLog && ' (log scale)'}. In bold: {measure.label}.
      </figcaption>
    </figure>
  );
}
