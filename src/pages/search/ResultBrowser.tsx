import { X } from 'lucide-react';
import { useDeferredValue, useMemo, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { withWords } from '../../sources/summaries';
import { embed } from '../../store/environment';
import { currentParams, setParams, useUrlParams } from '../../store/urlParams';
import { formatCount, plural } from '../../trace/wording';
import { lazyComponent } from '../../ui/lazyComponent';
import { Empty } from '../../ui/Status';
import type { ResultRow } from '../../worker/resultRows';
import { WordFilter } from '../toolbar/WordFilter';
import { GraphSwitch, useResultGraph } from './GraphSwitch';
import { useTicks } from './comparison';
import { DownloadButton } from './DownloadButton';
import './plotSpace.css';
import './ResultBrowser.css';
import { ResultTable } from './ResultTable';
import { isSelected, readResultView, resultViewParams, sortResults, type ResultView } from './resultView';

const PlotSpace = (): ReactElement => <div className="plot-space" />;

/** The table does not wait for recharts. */
const ScatterPlot = lazyComponent(
  async () => ({ default: (await import('./ScatterPlot')).ScatterPlot<ResultRow> }),
  PlotSpace,
);

interface ResultBrowserProps extends Pick<
  ComponentProps<typeof ResultTable>,
  'urlOf' | 'scroll' | 'onRowsInView' | 'detailsOf'
> {
  rows: ResultRow[];
  /** Follows the count, and takes up the room that is left. */
  caption?: ReactNode;
  /** More buttons, given the rows that the filter and the selection leave. */
  actions?: (shown: ResultRow[]) => ReactNode;
}

const changeView = (news: Partial<ResultView>): void =>
  setParams(resultViewParams({ ...readResultView(currentParams()), ...news }));

const NO_ROWS: ResultRow[] = [];

/** Any list of traces as a scatter plot and a table, with filter, selection, download and ticks. */
export function ResultBrowser({ rows, caption, actions, ...tableProps }: ResultBrowserProps): ReactElement {
  const navigate = useNavigate();
  const ticks = useTicks();
  const graph = useResultGraph();
  const params = useUrlParams();
  const view = useMemo(() => readResultView(params), [params]);
  const { sort, words, selection, moment } = view;
  // Sorted first, so that typing in the filter does not sort again.
  const { column, descending } = sort;
  const sorted = useMemo(() => sortResults(rows, { column, descending }), [rows, column, descending]);
  const named = useMemo(() => withWords(sorted, words), [sorted, words]);
  const shown = useMemo(
    () => (selection ? named.filter((row) => isSelected(row, selection)) : named),
    [named, selection],
  );
  const plotted = useDeferredValue(
    useMemo(() => named.filter(({ start }) => start > 0), [named]),
    NO_ROWS,
  );

  const showAll = (
    <button className="button" onClick={() => changeView({ words: '', selection: undefined })}>
      Show all
    </button>
  );
  return (
    <>
      {!embed.hideSearchGraph &&
        rows.some(({ start }) => start > 0) &&
        (plotted.length === 0 ? (
          <PlotSpace />
        ) : (
          <ScatterPlot
            rows={plotted}
            selection={selection}
            hint="Drag to select. Click a trace, or a moment"
            stretch={moment === undefined ? undefined : [moment, Infinity]}
            onSelect={(box) => changeView({ selection: box, moment: undefined })}
            onMoment={(at) => changeView({ selection: undefined, moment: selection ? undefined : at })}
            onOpen={(row) => void navigate(tableProps.urlOf(row))}
          />
        ))}
      <div className="toolbar result-toolbar">
        <strong role="status" className="numeric">
          {shown.length < rows.length && `${formatCount(shown.length)} of `}
          {plural(rows.length, 'trace')}
        </strong>
        {selection && (
          <button className="chip accent" onClick={() => changeView({ selection: undefined })}>
            Clear selection
            <X />
          </button>
        )}
        {moment !== undefined && (
          <button className="chip accent" onClick={() => changeView({ moment: undefined })}>
            Clear moment
            <X />
          </button>
        )}
        {caption ?? <span className="spacer" />}
        <WordFilter words={words} onChange={(text) => changeView({ words: text })} />
        <GraphSwitch />
        <DownloadButton rows={shown} />
        {actions?.(shown)}
      </div>
      {shown.length > 0 && graph ? (
        <graph.Graph rows={shown} />
      ) : shown.length > 0 ? (
        <ResultTable
          {...tableProps}
          rows={shown}
          ticks={ticks}
          sort={sort}
          onSort={(next) => changeView({ sort: next })}
        />
      ) : (
        <Empty title="None of the results is left" actions={showAll}>
          The name filter and the selection narrow the results at hand. They do not search again.
        </Empty>
      )}
    </>
  );
}
