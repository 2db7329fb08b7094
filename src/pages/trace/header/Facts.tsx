import { CircleAlert, FileText, TriangleAlert } from 'lucide-react';
import { memo, useMemo, type ReactElement } from 'react';
import { useAppSelector } from '../../../store/hooks';
import { store } from '../../../store/store';
import { hasAgentSpans } from '../../../trace/agentMarks';
import { ODDITIES } from '../../../trace/oddities';
import { Flag, type SpanTable } from '../../../trace/table';
import { epochMillis, formatDuration, formatExactDuration, formatIsoTime } from '../../../trace/time';
import { formatCount, plural } from '../../../trace/wording';
import { formatDateTime } from '../../../ui/format';
import { MenuButton, type MenuEntry } from '../../../ui/MenuButton';
import { RunChip } from '../agents/entrances';
import { useCommands } from '../commands';
import { useTraceView } from '../context';
import { ClockSkew } from './ClockSkew';

const KINDS_OF_ODD = [...ODDITIES, { flag: Flag.HasWarnings, label: 'warnings from the source' }];
const ANY_ODD = KINDS_OF_ODD.reduce((all, { flag }) => all | flag, 0);

function countFlagged({ flags }: SpanTable, flag: number): number {
  let count = 0;
  for (let span = 0; span < flags.length; span++) if (flags[span] & flag) count++;
  return count;
}

function Fact({ label, title, children }: { label: string; title?: string; children: string }): ReactElement {
  return (
    <div title={title}>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

export const Facts = memo(function Facts(): ReactElement {
  const { trace, showSpan } = useTraceView();
  const { table, overview, files, isSample } = trace;
  const zone = useAppSelector((state) => state.preferences.timeZone);
  const oddSpans = useMemo(() => countFlagged(table, ANY_ODD), [table]);

  /** Goes round the spans that have a flag, from the cursor on. */
  const showNext = (flag: number): void => {
    const cursor = store.getState().traceView.cursor ?? -1;
    for (let step = 1; step <= table.count; step++) {
      const span = (cursor + step) % table.count;
      if (table.flags[span] & flag) return showSpan(span);
    }
  };
  const oddities = (): MenuEntry[] =>
    KINDS_OF_ODD.flatMap(({ flag, label }) => {
      const count = countFlagged(table, flag);
      return count > 0 ? [{ label: `${plural(count, 'span')}: ${label}`, onSelect: () => showNext(flag) }] : [];
    });
  useCommands([
    { label: 'Next failed span', keys: ['e'], run: () => showNext(Flag.Error) },
    { label: 'Next odd span', run: () => showNext(ANY_ODD) },
  ]);

  return (
    <div className="facts">
      <dl>
        <Fact label="Duration" title={formatExactDuration(overview.duration)}>
          {formatDuration(overview.duration)}
        </Fact>
        <Fact label="Start" title={formatIsoTime(table.startTime)}>
          {table.startTime === 0n ? 'not recorded' : formatDateTime(epochMillis(table.startTime), zone)}
        </Fact>
        <Fact label="Services">{formatCount(overview.services)}</Fact>
        <Fact label="Depth">{formatCount(overview.depth)}</Fact>
        <Fact label="Spans">{formatCount(overview.spans)}</Fact>
        {overview.errors === 0 && <Fact label="Errors">0</Fact>}
      </dl>
      {hasAgentSpans(table) && <RunChip />}
      {overview.errors > 0 && (
        <button className="chip danger" title="Go to the next failed span" onClick={() => showNext(Flag.Error)}>
          <CircleAlert /> {plural(overview.errors, 'error')}
        </button>
      )}
      {overview.orphans > 0 && (
        <button
          className="chip warning"
          title={`The parent of ${plural(overview.orphans, 'span')} is missing. Spans may still be arriving.`}
          onClick={() => showNext(Flag.MissingParent)}
        >
          Incomplete
        </button>
      )}
      {oddSpans > 0 && (
        <MenuButton className="chip" items={oddities}>
          <TriangleAlert /> {plural(oddSpans, 'odd span')}
        </MenuButton>
      )}
      <ClockSkew />
      {isSample && <span className="chip accent">Sample</span>}
      {files.length > 0 && (
        <span className="chip file-chip" title={files.join('\n')}>
          <FileText /> <span className="truncate">{files.length > 1 ? plural(files.length, 'file') : files[0]}</span>
        </span>
      )}
    </div>
  );
});
