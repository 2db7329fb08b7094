import type { ReactElement } from 'react';
import type { JobState } from '../../store/useJob';
import { Empty, Failed, Waiting } from '../../ui/Status';

interface JobStatusProps {
  job: Pick<JobState<unknown>, 'failure' | 'progress' | 'cancel' | 'retry'>;
  /** Such as `Loading the metrics`. */
  doing: string;
  /** Such as `The metrics could not be loaded`. */
  failed: string;
  /** Follows the failure's own message. */
  advice?: string | false;
  formatAmount?: (amount: number) => string;
}

/** Stands in for the result of a job that is under way, was canceled or failed. */
export function JobStatus({ job, doing, failed, advice, formatAmount }: JobStatusProps): ReactElement {
  const { failure, progress, cancel, retry } = job;
  if (!failure) return <Waiting title={doing} progress={progress} formatAmount={formatAmount} onCancel={cancel} />;
  if (failure.reason !== 'cancelled') {
    return (
      <Failed title={failed} onRetry={retry}>
        {failure.message} {advice}
      </Failed>
    );
  }
  const again = (
    <button className="button" onClick={retry}>
      Start again
    </button>
  );
  return <Empty title={`${doing} was canceled`} actions={again} />;
}
