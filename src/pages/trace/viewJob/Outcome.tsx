import type { ReactElement, ReactNode } from 'react';
import type { JobState } from '../../../store/useJob';
import { Empty, Failed, Waiting } from '../../../ui/Status';
import { WorkPanel } from '../../files/WorkPanel';
import '../viewOptions.css';

interface OutcomeProps<Result> {
  job: JobState<Result>;
  /** Such as `the statistics`. */
  subject: string;
  children: (result: Result) => ReactNode;
}

/** A job's result, or why there is none. The last result stays on show while the next is worked out. */
export function Outcome<Result>({ job, subject, children }: OutcomeProps<Result>): ReactElement {
  const { latest, failure, progress, pending, cancel, retry } = job;
  const title = `Working out ${subject}`;
  if (failure?.reason === 'cancelled') {
    const again = (
      <button className="button" onClick={retry}>
        Start again
      </button>
    );
    return (
      <Empty title="Canceled" actions={again}>
        A query or a focus leaves fewer spans to go through.
      </Empty>
    );
  }
  if (failure) {
    return (
      <Failed title={`Could not work out ${subject}`} onRetry={retry}>
        {failure.message}
      </Failed>
    );
  }
  if (latest === undefined) return <Waiting title={title} progress={progress} onCancel={cancel} />;
  return (
    <>
      {children(latest)}
      {pending && <WorkPanel title={title} detail="" progress={progress} onCancel={cancel} />}
    </>
  );
}

export function NoSpans(): ReactElement {
  return <Empty title="No span matches">Change or clear the filter to see the trace.</Empty>;
}
