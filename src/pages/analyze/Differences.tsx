import type { ReactElement, ReactNode } from 'react';
import type { Difference, Tally } from '../../analysis/cohort/contrast';
import { ALL_ROOTS } from '../../analysis/cohort/selection';
import { useTerms } from '../../store/useConfig';
import { formatCount, plural } from '../../trace/wording';
import { Empty } from '../../ui/Status';
import type { CohortAnalysis } from '../../worker/cohortJobs';
import { PageNotice } from '../status/PageNotice';
import { Examples } from './Examples';
import { describeChance, describeTrait, groupName } from './wording';

interface TallyProps<T extends Tally> {
  tally: T;
  analysis: CohortAnalysis;
}

function TallyLine({ tally: { trait, hits, restHits }, analysis }: TallyProps<Tally>): ReactElement {
  const { subject, detail } = describeTrait(trait);
  const share = (part: number, whole: number, className: string): ReactElement => (
    <span className="share">
      {formatCount(part)} of {formatCount(whole)}
      <i>
        <i className={className} style={{ width: `${(100 * part) / whole}%` }} />
      </i>
    </span>
  );
  return (
    <div className="tally">
      <span className="trait">
        <strong title={subject}>{subject}</strong> <span className="muted">{detail}</span>
      </span>
      <span className="counts numeric">
        {share(hits, analysis.groupSize, 'in-group')} <span className="muted">against</span>{' '}
        {share(restHits, analysis.restSize, 'in-rest')}
      </span>
    </div>
  );
}

function DifferenceItem({ tally, analysis }: TallyProps<Difference>): ReactElement {
  const { companions, companionCount } = tally;
  const hint = `The chance that luck alone would give any of the ${formatCount(analysis.tried)} candidates such counts`;
  return (
    <li>
      <TallyLine {...{ tally, analysis }} />
      <div className="evidence">
        <Examples examples={tally.examples} />
        <span className="muted numeric" title={hint}>
          {describeChance(tally.log10Chance)}
        </span>
      </div>
      {companionCount > 0 && (
        <details>
          <summary>{formatCount(companionCount)} more in the same traces</summary>
          {companions.map((companion, at) => (
            <TallyLine key={at} tally={companion} analysis={analysis} />
          ))}
          {companionCount > companions.length && (
            <span className="muted">and {formatCount(companionCount - companions.length)} weaker</span>
          )}
        </details>
      )}
    </li>
  );
}

function NoDifferences({ analysis, more }: { analysis: CohortAnalysis; more: ReactNode }): ReactElement {
  const { groupSize, restSize, isTooFew, tried, isSelection } = analysis;
  if (groupSize === 0 || restSize === 0) {
    return (
      <Empty title="Nothing to compare" actions={more}>
        {isSelection
          ? `The selection holds ${groupSize === 0 ? 'none' : 'all'} of the traces. Select another range.`
          : 'No trace here is slower than another. Analyze more traces.'}
      </Empty>
    );
  }
  if (isTooFew) {
    return (
      <Empty title="Too few traces to tell" actions={more}>
        With {formatCount(groupSize)} against {formatCount(restSize)}, even a perfect match could be luck. Analyze more
        traces, or select a range that divides them more evenly.
      </Empty>
    );
  }
  return (
    <Empty title="Nothing stands out" actions={more}>
      Of {plural(tried, 'candidate')}, no attribute value or operation sets these {formatCount(groupSize)} apart by more
      than luck and ordinary variation would. The critical path shows where their time goes.
    </Empty>
  );
}

export function Differences({ analysis, more }: { analysis: CohortAnalysis; more: ReactNode }): ReactElement {
  const { attributes, operations, groupSize, restSize, roots, root } = analysis;
  const lists = Object.entries({ [useTerms().attributes]: attributes, Operations: operations });
  return (
    <section className="differences" aria-label="What sets them apart">
      <div className="toolbar">
        <h2>What sets them apart</h2>
        <span className="spacer" />
        <span className="muted numeric truncate">
          <i className="swatch in-group" /> {formatCount(groupSize)} against <i className="swatch in-rest" />{' '}
          {formatCount(restSize)}
        </span>
      </div>
      <div className="difference-lists" tabIndex={0} role="group" aria-label="Differences">
        {root === ALL_ROOTS && roots.length > 1 && (
          <PageNotice role="note">
            These traces have {formatCount(roots.length)} root operations, so a difference may only tell one from
            another. Choose a root operation to compare like with like.
          </PageNotice>
        )}
        {attributes.length + operations.length === 0 ? (
          <NoDifferences {...{ analysis, more }} />
        ) : (
          lists.map(([title, differences]) => (
            <div key={title}>
              <h3>{title}</h3>
              {differences.length === 0 ? (
                <p className="muted">None stands out.</p>
              ) : (
                <ol aria-label={title}>
                  {differences.map((tally) => (
                    <DifferenceItem key={JSON.stringify(tally.trait)} {...{ tally, analysis }} />
                  ))}
                </ol>
              )}
            </div>
          ))
        )}
      </div>
      <footer>
        <Examples label={groupName(analysis)} examples={analysis.groupExamples} />
        <Examples label="Typical of the rest" examples={analysis.restExamples} />
      </footer>
    </section>
  );
}
