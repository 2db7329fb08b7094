import { Focus, Maximize2, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Link } from 'react-router';
import type { Tokens } from '../../analysis/agents/tokens';
import { formatChange } from '../../analysis/compare/compareTraces';
import { RowFlag, type RowIndex } from '../../analysis/compare/pairRows';
import { traceUrl } from '../../store/pageUrls';
import { useParam } from '../../store/urlParams';
import { useJob } from '../../store/useJob';
import { spanParam } from '../../trace/spanParam';
import { labelOf, nameOf, NO_SPAN, serviceOf } from '../../trace/table';
import { formatDuration, formatExactDuration } from '../../trace/time';
import { formatCount } from '../../trace/wording';
import { IconButton } from '../../ui/IconButton';
import { Failed } from '../../ui/Status';
import { useTraceView } from '../trace/context';
import '../trace/details/details.css';
import { letterOf, SIDES, type Side } from './address';
import { AttributeChanges } from './AttributeChanges';
import { Change, signed } from './Change';
import { useComparison } from './context';
import './pairDetails.css';
import { SideMark } from './SideMark';

const TOKEN_KINDS: [keyof Tokens, string][] = [
  ['input', 'Input tokens'],
  ['cacheRead', 'Cache read'],
  ['cacheWrite', 'Cache write'],
  ['output', 'Output tokens'],
  ['reasoning', 'of which reasoning'],
];

const REMARKS: [flag: number, tone: string, text: string][] = [
  [RowFlag.Added, 'accent', 'Added: only in B'],
  [RowFlag.Removed, 'warning', 'Removed: only in A'],
  [RowFlag.NewError, 'danger', 'Failed in B'],
  [RowFlag.GoneError, '', 'Failed only in A'],
];

interface FigureProps {
  label: string;
  /** Undefined where that side has none. */
  of: (side: Side) => number | undefined;
  isCount?: boolean;
  /** Whether a missing figure counts as zero. */
  addsUp?: boolean;
}

function Figure({ label, of, isCount, addsUp = true }: FigureProps): ReactElement {
  const [a, b] = SIDES.map(of);
  return (
    <tr>
      <th scope="row">{label}</th>
      {[a, b].map((value, at) => (
        <td key={at} title={isCount || value === undefined ? undefined : formatExactDuration(value)}>
          {value === undefined ? '–' : (isCount ? formatCount : formatDuration)(value)}
        </td>
      ))}
      <td>
        {(addsUp || (a !== undefined && b !== undefined)) && (
          <Change by={(b ?? 0) - (a ?? 0)} format={isCount ? signed(formatCount) : formatChange} />
        )}
      </td>
    </tr>
  );
}

function PairFigures({ row }: { row: RowIndex }): ReactElement {
  const { rows, traces, tokens, summary } = useComparison();
  const ofSpan = (read: (side: Side) => number) => (side: Side) =>
    rows[side].span[row] === NO_SPAN ? undefined : read(side);
  const tokenKinds = TOKEN_KINDS.filter(([kind]) => SIDES.some((side) => tokens[side].get(row)?.[kind]));
  return (
    <table className="pair-figures numeric">
      <thead>
        <tr>
          <td />
          {SIDES.map((side) => (
            <th key={side}>
              <SideMark side={side} />
            </th>
          ))}
          <th>Change</th>
        </tr>
      </thead>
      <tbody>
        <Figure label="Duration" of={ofSpan((side) => rows[side].duration[row])} />
        <Figure label="Self time" of={ofSpan((side) => rows[side].self[row])} />
        <Figure label="Critical time" of={ofSpan((side) => rows[side].critical[row])} />
        <Figure label="Start" of={ofSpan((side) => traces[side].table.start[rows[side].span[row]])} addsUp={false} />
        {tokenKinds.map(([kind, label]) => (
          <Figure
            key={kind}
            label={label}
            of={(side) => tokens[side].get(row)?.[kind]}
            isCount
            addsUp={!!summary.tokenChange}
          />
        ))}
      </tbody>
    </table>
  );
}

export default function PairDetails({ row }: { row: RowIndex }): ReactElement {
  const { rows, merged, traces, handles } = useComparison();
  const { select, focusOn, colorOf } = useTraceView();
  const onGraph = useParam('view') === 'graph';
  const [enlarged, setEnlarged] = useState(false);
  const spans = { a: rows.a.span[row], b: rows.b.span[row] };
  const request = (side: Side): { handle: number; span: number } | null =>
    spans[side] === NO_SPAN ? null : { handle: handles[side], span: spans[side] };
  const jobs = [useJob('spanDetails', request('a')), useJob('spanDetails', request('b'))];
  const failed = jobs.find(({ failure }) => failure);
  const pending = jobs.some((job) => job.pending);
  const flags = rows.flags[row];
  const labelInA = spans.a === NO_SPAN ? labelOf(merged, row) : labelOf(traces.a.table, spans.a);
  return (
    <div className="span-details pair-details" aria-busy={pending} data-enlarged={enlarged || undefined}>
      <header>
        <i className="swatch" style={{ background: colorOf(row) }} />
        <h2 className="truncate" title={labelOf(merged, row)}>
          <span className="muted">{serviceOf(merged, row)}:</span> {nameOf(merged, row)}
        </h2>
        {REMARKS.filter(([flag]) => flags & flag).map(([flag, tone, text]) => (
          <span key={flag} className={`chip ${tone}`}>
            {text}
          </span>
        ))}
        {labelInA !== labelOf(merged, row) && <span className="muted truncate">In A: {labelInA}</span>}
        <span className="spacer" />
        {SIDES.filter((side) => spans[side] !== NO_SPAN).map((side) => {
          const { table } = traces[side];
          return (
            <Link
              key={side}
              className="button quiet"
              to={traceUrl(table.traceId, { span: spanParam(table, spans[side]) })}
            >
              Open in {letterOf(side)}
            </Link>
          );
        })}
        {!onGraph && <IconButton icon={Focus} label="Focus on this subtree" onClick={() => focusOn(row)} />}
        <IconButton
          icon={Maximize2}
          label="Enlarge the details"
          aria-pressed={enlarged}
          onClick={() => setEnlarged(!enlarged)}
        />
        <IconButton icon={X} label="Close the details" onClick={() => select(NO_SPAN)} />
      </header>
      <div className="pair-body" tabIndex={0}>
        <PairFigures row={row} />
        <div className="pair-attributes">
          {failed ? (
            <Failed title="This span could not be read" onRetry={failed.retry}>
              {failed.failure?.message}
            </Failed>
          ) : (
            !pending && <AttributeChanges key={row} a={jobs[0].result} b={jobs[1].result} />
          )}
        </div>
      </div>
    </div>
  );
}
