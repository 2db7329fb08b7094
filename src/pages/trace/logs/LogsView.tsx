import type { ReactElement } from 'react';
import { LEVELS, type Level } from '../../../analysis/logs/logLevels';
import { setParams, useParam } from '../../../store/urlParams';
import { formatCount, plural } from '../../../trace/wording';
import { Empty } from '../../../ui/Status';
import { CsvButton } from '../../../ui/table/CsvButton';
import { runJob } from '../../../worker/client';
import type { LogColumn } from '../../../worker/logJobs';
import { WordFilter } from '../../toolbar/WordFilter';
import { useTraceView } from '../context';
import { useScopeRequest } from '../useScope';
import { useSortParam } from '../viewOptions';
import { Outcome } from '../viewJob/Outcome';
import { useViewJob } from '../viewJob/useViewJob';
import './logs.css';
import { LogTable } from './LogTable';

const COLUMNS: LogColumn[] = ['time', 'level', 'service', 'name'];
const LABELS: Record<Level, string> = { error: 'Error', warn: 'Warn', info: 'Info', debug: 'Debug', none: 'No level' };

function LevelSwitches({ chosen, counts }: { chosen: Level[]; counts: number[] }): ReactElement {
  const countOf = (level: Level): number => counts[LEVELS.indexOf(level)];
  const offered = LEVELS.filter((level) => countOf(level) > 0 || chosen.includes(level)).reverse();
  const toggle = (level: Level): void =>
    setParams({ levels: LEVELS.filter((one) => chosen.includes(one) !== (one === level)).join() });
  return (
    <span className="log-levels" role="group" aria-label="Levels">
      {offered.map((level) => (
        <button key={level} className="button" aria-pressed={chosen.includes(level)} onClick={() => toggle(level)}>
          <i className={`swatch level-${level}`} /> {LABELS[level]}{' '}
          <span className="numeric">{formatCount(countOf(level))}</span>
        </button>
      ))}
    </span>
  );
}

function NoLogs({ isFiltered }: { isFiltered: boolean }): ReactElement {
  const { scope } = useTraceView();
  if (isFiltered) {
    const clear = (
      <button className="button" onClick={() => setParams({ levels: '', logText: '' })}>
        Show all logs
      </button>
    );
    return <Empty title="No log matches" actions={clear} />;
  }
  return scope.matches || scope.root >= 0 ? (
    <Empty title="These spans have no logs">Change the query or the focus to see those of other spans.</Empty>
  ) : (
    <Empty title="This trace has no logs">Record events on your spans, or drop a log file with trace IDs here.</Empty>
  );
}

export default function LogsView(): ReactElement {
  const { table } = useTraceView().trace;
  const text = useParam('logText');
  const levelsParam = useParam('levels').split(',');
  const levels = LEVELS.filter((level) => levelsParam.includes(level));
  const sorting = useSortParam('logsSort', COLUMNS, { column: 'time', descending: false });
  const request = { ...useScopeRequest(), text, levels, sort: sorting.sort };
  const job = useViewJob('logList', request);
  const logs = job.latest;
  return (
    <>
      <div className="toolbar view-options">
        <WordFilter label="Filter the logs" words={text} onChange={(logText) => setParams({ logText })} />
        {logs && <LevelSwitches chosen={levels} counts={logs.levelCounts} />}
        <span className="muted truncate view-note" aria-live="polite">
          {logs && plural(logs.span.length, 'log')}
        </span>
        <CsvButton
          fileName={`logs-${table.traceId}`}
          disabled={!logs?.span.length}
          build={(options) => runJob('logListCsv', request, options)}
        />
      </div>
      <Outcome job={job} subject="the logs">
        {(list) =>
          list.span.length > 0 ? (
            <LogTable logs={list} {...sorting} />
          ) : (
            <NoLogs isFiltered={levels.length > 0 || text.trim() !== ''} />
          )
        }
      </Outcome>
    </>
  );
}
