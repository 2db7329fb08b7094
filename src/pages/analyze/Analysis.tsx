import { ArrowLeft, X } from 'lucide-react';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { Link } from 'react-router';
import { ALL_ROOTS } from '../../analysis/cohort/selection';
import { percentile } from '../../analysis/statistics/statistics';
import { rememberAnalyzedSet } from '../../store/analyzedSet';
import { withChanges } from '../../store/paramValues';
import { useJob, type JobState } from '../../store/useJob';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { Failed, Waiting } from '../../ui/Status';
import type { CohortAnalysis } from '../../worker/cohortJobs';
import type { Miss } from '../../worker/foundTraces';
import { PageNotice } from '../status/PageNotice';
import { pushParams, setParams, useUrlParams } from '../../store/urlParams';
import { FILES_WANTED } from '../search/useCurrentSearch';
import { isOfFiles, rangeParam, readView, paramsOfSet } from './analyzeUrl';
import { Differences } from './Differences';
import { Histogram } from './Histogram';
import { PathPanel } from './PathPanel';
import { describeRange, groupName } from './wording';

interface TraceSet {
  /** Changes whenever the traces may have changed. */
  key: string;
  name: string;
  traceIds: string[];
  inFiles: boolean;
  notices: string[];
}

const MAX_LISTED_ROOTS = 200;

/** Why some of the set's traces are not in the analysis. */
function shortfallOf({ failure, result: misses }: JobState<Miss[]>): string | undefined {
  if (failure) return failure.reason === 'cancelled' ? 'Loading was canceled.' : failure.message;
  return misses?.length ? `${plural(misses.length, 'trace')} could not be loaded. ${misses[0].message}` : undefined;
}

function RootSelect({ analysis, onChange }: { analysis: CohortAnalysis; onChange: (root: string) => void }): ReactNode {
  const { roots, root, loaded } = analysis;
  return (
    <label className="root-select">
      <span className="muted">Root operation</span>
      <select className="field" value={root} onChange={({ target }) => onChange(target.value)}>
        {(roots.length > 1 || root === ALL_ROOTS) && <option value={ALL_ROOTS}>All ({formatCount(loaded)})</option>}
        {roots
          .filter(({ label }, at) => at < MAX_LISTED_ROOTS || label === root)
          .map(({ label, traces }) => (
            <option key={label} value={label}>
              {label.slice(0, 120)} ({formatCount(traces)})
            </option>
          ))}
      </select>
    </label>
  );
}

function Spread({ analysis: { durations, failed, loaded, sampled } }: { analysis: CohortAnalysis }): ReactElement {
  const figures = Object.entries({ Median: 50, p90: 90, p99: 99, Longest: 100 });
  return (
    <>
      <strong>
        {durations.length < loaded && `${formatCount(durations.length)} of `}
        {plural(loaded, 'trace')}
      </strong>
      {failed > 0 && <span className="chip danger">{formatCount(failed)} with errors</span>}
      {sampled > 0 && (
        <span className="chip" title="Their attributes were read from a sample of their spans.">
          {formatCount(sampled)} very large
        </span>
      )}
      {figures.map(([name, percent]) => (
        <span key={name}>
          <span className="muted">{name}</span> {formatDuration(percentile(durations, percent))}
        </span>
      ))}
    </>
  );
}

/** Leaves the durations of the analyzed spans for the trace page to compare with. */
function useKeptPeers({ key, name }: TraceSet, analysis: CohortAnalysis | undefined, search: string): void {
  const { result: table } = useJob(
    'cohortPeers',
    analysis ? { key, root: analysis.root, loaded: analysis.loaded } : null,
  );
  useEffect(() => {
    if (!analysis || !table) return;
    const whose = analysis.root === ALL_ROOTS ? `(${name})` : `of ${analysis.root}`;
    const set = { ...table, name: `${plural(analysis.durations.length, 'trace')} ${whose}`, search };
    rememberAnalyzedSet(analysis.loaded > 0 ? set : null);
  }, [analysis, table, name, search]);
}

/** Loads the set and shows what it has. `more` offers a larger set. */
export function Analysis({ set, more }: { set: TraceSet; more?: ReactNode }): ReactElement {
  const { key, traceIds, inFiles } = set;
  const params = useUrlParams();
  const { root, range, side } = readView(params);

  const gathering = useJob('gatherCohort', { key, traceIds, inFiles });
  const analyzing = useJob('analyzeCohort', gathering.pending ? null : { key, root, range });
  const analysis = analyzing.latest;

  useKeptPeers(set, analysis, `?${params}`);

  const shortfall = shortfallOf(gathering);
  function content(): ReactElement {
    if (gathering.pending) {
      const progress = gathering.progress ?? { done: 0, total: traceIds.length };
      return (
        <Waiting title="Loading traces" progress={progress} formatAmount={formatCount} onCancel={gathering.cancel} />
      );
    }
    if (analyzing.failure) {
      return (
        <Failed title="The analysis did not finish" onRetry={gathering.retry}>
          {analyzing.failure.message}
        </Failed>
      );
    }
    if (!analysis) return <Waiting title="Analyzing" onCancel={analyzing.cancel} />;
    if (analysis.loaded === 0) {
      return (
        <Failed title="No trace was loaded" onRetry={gathering.retry}>
          {shortfall}
        </Failed>
      );
    }
    const notices = [
      ...set.notices,
      root && root !== analysis.root && `No trace here has the root operation ${root}. Another is shown.`,
    ];
    return (
      <>
        {shortfall && analysis.loaded < traceIds.length && (
          <PageNotice>
            This analysis has {formatCount(analysis.loaded)} of {plural(traceIds.length, 'trace')}. {shortfall}{' '}
            <button className="button small" onClick={gathering.retry}>
              Load the rest
            </button>
          </PageNotice>
        )}
        {notices.filter(Boolean).map((notice, at) => (
          <PageNotice key={at}>{notice}</PageNotice>
        ))}
        <section aria-label="Latency" className="latency">
          <div className="toolbar numeric">
            <Spread analysis={analysis} />
            <span className="spacer" />
            <span role="status" className="truncate">
              <i className="swatch in-group" /> {groupName(analysis)}: {plural(analysis.groupSize, 'trace')}
              {analysis.groupSize > 0 && `, ${describeRange(analysis)}`}
            </span>
            {range && (
              <button className="chip accent" onClick={() => pushParams({ range: '' })}>
                Clear selection
                <X />
              </button>
            )}
          </div>
          <Histogram
            durations={analysis.durations}
            group={range ?? analysis.range}
            isSelection={range !== undefined}
            onSelect={(next, isStep) => (isStep && range ? setParams : pushParams)({ range: rangeParam(next) })}
          />
        </section>
        <div className="analysis-panes" aria-busy={analyzing.pending}>
          <Differences analysis={analysis} more={more} />
          <PathPanel
            request={{ key, root, range, side }}
            analysis={analysis}
            sortParam={params.get('pathSort') ?? ''}
            onChange={setParams}
          />
        </div>
      </>
    );
  }

  const back = withChanges(String(paramsOfSet(params)), { source: '' });
  return (
    <div className="analysis">
      <div className="toolbar">
        <Link className="button quiet" to={`/search?${back}`} state={isOfFiles(params) ? FILES_WANTED : undefined}>
          <ArrowLeft />
          {inFiles ? 'Files' : 'Results'}
        </Link>
        <h1>Analysis</h1>
        <span className="muted truncate spacer" title={set.name}>
          {set.name}
        </span>
        {more}
        {analysis && analysis.loaded > 0 && (
          <RootSelect analysis={analysis} onChange={(next) => pushParams({ root: next, range: '' })} />
        )}
      </div>
      {content()}
    </div>
  );
}
