import type { CSSProperties, ReactElement } from 'react';
import type { Cause, ComparisonSummary } from '../../analysis/compare/compareTraces';
import { plural } from '../../trace/wording';
import { useSelectedSpan, useTraceView } from '../trace/context';
import { Change } from './Change';
import { describeCause } from './wording';

/** A cause below this share of the largest gets no line of its own. */
const MIN_SHARE = 0.005;

/** Without `largest` it has no bar. */
function CauseLine({ cause, largest }: { cause: Cause; largest?: number }): ReactElement {
  const { showSpan, colorOf } = useTraceView();
  const { change, service, operation, call, under, row } = cause;
  const { text, hint } = describeCause(cause);
  const bar = largest && ({ '--share': Math.abs(change) / largest } as CSSProperties);
  return (
    <li>
      <button title={hint} aria-current={row === useSelectedSpan() || undefined} onClick={() => showSpan(row)}>
        <Change by={change} />
        {bar ? <i className={change > 0 ? 'more' : 'less'} style={bar} /> : <span />}
        <span className="truncate">
          <i className="swatch" style={{ background: colorOf(row) }} /> <b>{service}</b> {call ?? operation}{' '}
          {under !== null && <span className="muted">under {under}</span>}
        </span>
        <span className="muted">{text}</span>
      </button>
    </li>
  );
}

export function Causes({ summary }: { summary: ComparisonSummary }): ReactElement {
  const { causes, otherCauses, offPath } = summary;
  const largest = Math.abs(causes[0]?.change ?? 0);
  const listed = causes.filter(({ change }) => Math.abs(change) >= largest * MIN_SHARE);
  const unlisted = otherCauses.count + causes.length - listed.length;
  return (
    <div className="causes numeric">
      <section aria-label="Largest causes">
        <h2>
          Largest causes <span className="muted">Changes in critical time, which add up to the difference</span>
        </h2>
        {causes.length === 0 && <p className="muted">The roots waited just as long for everything.</p>}
        <ol>
          {listed.map((cause) => (
            <CauseLine key={cause.row} cause={cause} largest={largest} />
          ))}
          {unlisted > 0 && (
            <li>
              <div>
                <Change by={listed.reduce((rest, { change }) => rest - change, summary.change)} slight />
                <span />
                <span className="muted">{plural(unlisted, 'smaller cause')}</span>
              </div>
            </li>
          )}
        </ol>
      </section>
      {offPath.length > 0 && (
        <section aria-label="Off the critical path">
          <h2>
            Off the critical path <span className="muted">Large changes in self time, which are not in the sum</span>
          </h2>
          <ol>
            {offPath.map((cause) => (
              <CauseLine key={cause.row} cause={cause} />
            ))}
          </ol>
        </section>
      )}
    </div>
  );
}
