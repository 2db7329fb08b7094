import { CircleAlert, CircleCheck } from 'lucide-react';
import { memo, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import { describeTokens, formatTokens, totalTokens } from '../../analysis/agents/tokens';
import type { ComparisonSummary } from '../../analysis/compare/compareTraces';
import { RowFlag } from '../../analysis/compare/pairRows';
import { formatDuration, formatExactDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { useSelectedSpan, useTraceView } from '../trace/context';
import { letterOf, SIDES } from './address';
import { Causes } from './Causes';
import { Change, formatTokenChange } from './Change';
import { useComparison } from './context';
import { SideMark } from './SideMark';
import { relativeChange } from './wording';

function Headline({ summary }: { summary: ComparisonSummary }): ReactElement {
  const { change } = summary;
  const longer = Math.max(1, summary.a.rootDuration, summary.b.rootDuration);
  return (
    <>
      <h2 className="headline numeric">
        <Change by={change} /> {change === 0 ? 'B takes as long as A' : `B is ${change > 0 ? 'slower' : 'faster'}`}{' '}
        <span className="muted">{relativeChange(summary)}</span>
      </h2>
      <div className="totals numeric">
        {SIDES.map((side) => {
          const { rootDuration, traceDuration, countedRoots } = summary[side];
          const notes = [
            countedRoots > 1 && `in ${plural(countedRoots, 'root')}`,
            traceDuration > rootDuration * 1.05 && `whole trace ${formatDuration(traceDuration)}`,
          ];
          return (
            <div key={side} title={`The root took ${formatExactDuration(rootDuration)}`}>
              <SideMark side={side} />
              <i className={side} style={{ '--share': rootDuration / longer } as CSSProperties} />
              <span>{formatDuration(rootDuration)}</span>
              <span className="muted">{notes.filter(Boolean).join(', ')}</span>
            </div>
          );
        })}
      </div>
    </>
  );
}

interface StepperProps {
  flag: number;
  /** Where the first click goes, if not to the next such row. */
  first?: number;
  className?: string;
  children: ReactNode;
}

/** A count that steps through its rows. */
function Stepper({ flag, first, className = '', children }: StepperProps): ReactElement {
  const { flags } = useComparison().rows;
  const { showSpan } = useTraceView();
  const selected = useSelectedSpan();
  function step(): void {
    if (first !== undefined && !(flags[selected] & flag)) return showSpan(first);
    const next = flags.findIndex((own, row) => row > selected && !!(own & flag));
    showSpan(next < 0 ? flags.findIndex((own) => !!(own & flag)) : next);
  }
  return (
    <button className={`chip ${className}`} title="Go to the next one" onClick={step}>
      {children}
    </button>
  );
}

function Counts({ summary }: { summary: ComparisonSummary }): ReactElement {
  const { a, b, spans, newErrors, goneErrors, tokenChange } = summary;
  return (
    <div className="facts numeric">
      <span className="chip">{formatCount(spans.paired)} paired</span>
      {spans.added > 0 && (
        <Stepper flag={RowFlag.Added} className="accent">
          {formatCount(spans.added)} added
        </Stepper>
      )}
      {spans.removed > 0 && (
        <Stepper flag={RowFlag.Removed} className="warning">
          {formatCount(spans.removed)} removed
        </Stepper>
      )}
      {newErrors.deepest && (
        <Stepper flag={RowFlag.NewError} first={newErrors.deepest.row} className="danger">
          <CircleAlert /> {plural(newErrors.count, 'new error')}
        </Stepper>
      )}
      {goneErrors.deepest && (
        <Stepper flag={RowFlag.GoneError} first={goneErrors.deepest.row}>
          <CircleCheck /> {plural(goneErrors.count, 'error')} gone
        </Stepper>
      )}
      {a.tokens && b.tokens && tokenChange && (
        <span className="chip" title={`A: ${describeTokens(a.tokens)}\nB: ${describeTokens(b.tokens)}`}>
          <Change by={totalTokens(tokenChange)} format={formatTokenChange} /> tokens (
          {formatTokens(totalTokens(a.tokens))} → {formatTokens(totalTokens(b.tokens))})
        </span>
      )}
    </div>
  );
}

/** What the reader should know before trusting the figures. */
function useNotes(): string[] {
  const { traces } = useComparison();
  const notes = SIDES.flatMap((side) => {
    const { notices, table, overview } = traces[side];
    const incomplete = `Incomplete: ${plural(overview.orphans, 'span has', 'spans have')} no parent, so calls may only seem added or removed.`;
    const own = [...notices, ...table.warnings].slice(0, 2).concat(overview.orphans > 0 ? incomplete : []);
    return own.map((note) => `Trace ${letterOf(side)}. ${note}`);
  });
  const isSameRoot = traces.a.overview.name === traces.b.overview.name;
  return isSameRoot ? notes : ['The traces have different roots, so they may not be the same request.', ...notes];
}

export const Overview = memo(function Overview(): ReactElement {
  const { summary } = useComparison();
  return (
    <div className="trace-header">
      {useNotes().map((note, at) => (
        <p key={at} className="trace-notice" role="note">
          {note}
        </p>
      ))}
      <div className="overview compare-overview">
        <section className="overview-main" aria-label="Difference">
          <Headline summary={summary} />
          <Counts summary={summary} />
        </section>
        <Causes summary={summary} />
      </div>
    </div>
  );
});
