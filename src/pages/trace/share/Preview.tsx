import { ShieldCheck, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Contents } from '../../../sharing/contents';
import type { JobState } from '../../../store/useJob';
import { plural } from '../../../trace/wording';
import { ProgressBar } from '../../../ui/Status';
import { ContentsTable } from './ContentsTable';

function Outcome({ job, isRedacted }: PreviewProps): ReactElement {
  const { result, failure, progress, retry } = job;
  if (failure) {
    return (
      <p role="alert">
        The trace could not be read through. {failure.message}{' '}
        <button className="button small" onClick={retry}>
          Try again
        </button>
      </p>
    );
  }
  if (!result) return <ProgressBar label={isRedacted ? 'Redacting' : 'Reading the trace'} progress={progress} />;
  const { spans, events, placeholders } = result;
  const logs = events > 0 ? ` and ${plural(events, 'event or log line', 'events and log lines')}` : '';
  const counts = plural(spans, 'span') + logs;
  return (
    <>
      <p className={isRedacted ? 'share-verdict redacted' : 'share-verdict'} role="status">
        {isRedacted ? <ShieldCheck /> : <TriangleAlert />}
        {isRedacted
          ? `${counts}, with ${plural(placeholders, 'value')} replaced. IDs, times and the text below stay.`
          : `${counts}, with every value as it was recorded.`}
      </p>
      <ContentsTable contents={result} />
    </>
  );
}

interface PreviewProps {
  job: JobState<Contents>;
  isRedacted: boolean;
}

export function Preview(props: PreviewProps): ReactElement {
  return (
    <section className="share-preview" aria-labelledby="share-preview-title">
      <h3 id="share-preview-title">What will leave</h3>
      <Outcome {...props} />
    </section>
  );
}
