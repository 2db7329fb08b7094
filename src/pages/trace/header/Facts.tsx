import { CircleAlert, FileText, TriangleAlert } from 'lucide-react';
import { memo, useMemo, type ReactElement } from 'react';
import { useAppSelector } from '../../../store/hooks';
import { hasAgentSpans } from '../../../trace/agentMarks';
import { Flag } from '../../../trace/table';
import { epochMillis, formatDuration, formatExactDuration, formatIsoTime } from '../../../trace/time';
import { formatCount, plural } from '../../../trace/wording';
import { formatDateTime } from '../../../ui/format';
import { MenuButton, type MenuEntry } from '../../../ui/MenuButton';
import { RunChip } from '../agents/entrances';
import { useTraceView } from '../context';
import { ClockSkew } from './ClockSkew';
import { ANY_ODD, countFlagged, KINDS_OF_ODD, useShowNext } from './flaggedSpans';

interface FactProps {
  label: string;
  title?: string;
  /** A phone has no room for it. */
  secondary?: boolean;
  children: string;
}

function Fact({ label, title, secondary, children }: FactProps): ReactElement {
  return (
    <div title={title} className={secondary ? 'secondary' : undefined}>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

export const Facts = memo(function Facts(): ReactElement {
  const { table, overview, files, formats, isSample } = useTraceView().trace;
  const zone = useAppSelector((state) => state.preferences.timeZone);
  const oddSpans = useMemo(() => countFlagged(table, ANY_ODD), [table]);
  const showNext = useShowNext();
  const oddities = (): MenuEntry[] =>
    KINDS_OF_ODD.flatMap(({ flag, label }) => {
      const count = countFlagged(table, flag);
      return count > 0 ? [{ label: `${plural(count, 'span')}: ${label}`, onSelect: () => showNext(flag) }] : [];
    });

  return (
    <div className="facts">
      <dl>
        <Fact label="Duration" title={formatExactDuration(overview.duration)}>
          {formatDuration(overview.duration)}
        </Fact>
        <Fact label="Start" title={formatIsoTime(table.startTime)}>
          {table.startTime === 0n ? 'not recorded' : formatDateTime(epochMillis(table.startTime), zone)}
        </Fact>
        <Fact label="Services" secondary>
          {formatCount(overview.services)}
        </Fact>
        <Fact label="Depth" secondary>
          {formatCount(overview.depth)}
        </Fact>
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
        <span className="chip file-chip" title={`${files.join('\n')}\nRead as ${formats.join(' and ')}`}>
          <FileText /> <span className="truncate">{files.length > 1 ? plural(files.length, 'file') : files[0]}</span>
          <span className="muted truncate">{formats.length > 0 && `· ${formats.join(', ')}`}</span>
        </span>
      )}
    </div>
  );
});
