import { CircleCheck } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { formatDuration } from '../../trace/time';
import { plural } from '../../trace/wording';
import { formatBytes } from '../../ui/format';
import { Failed, Waiting } from '../../ui/Status';
import { letterOf } from './address';
import { Chooser } from './Chooser';
import { ChooserDialog, type SideProps } from './Picker';

const INVITATIONS = { a: 'Choose A, the trace to measure against', b: 'Choose B, the trace to explain' };

const FAILURES: Record<string, string> = { 'not-found': 'was not found', cancelled: 'was canceled' };

function SideState({ traceId, source, ...props }: SideProps): ReactElement {
  const { trace, failure, progress, reload, cancel } = source;
  const [choosing, setChoosing] = useState(false);
  const name = `Trace ${letterOf(props.side)}`;
  if (!traceId) {
    return (
      <>
        <h2>{INVITATIONS[props.side]}</h2>
        <Chooser {...props} />
      </>
    );
  }
  if (trace) {
    const { duration, spans, errors } = trace.overview;
    return (
      <div className="status">
        <CircleCheck />
        <h2>{name} is ready</h2>
        <p>{[formatDuration(duration), plural(spans, 'span'), plural(errors, 'error')].join(', ')}</p>
      </div>
    );
  }
  if (!failure) {
    const title = `Loading trace ${letterOf(props.side)}`;
    return <Waiting title={title} progress={progress} formatAmount={formatBytes} onCancel={cancel} />;
  }
  const another = (
    <button className="button" onClick={() => setChoosing(true)}>
      Choose another
    </button>
  );
  return (
    <>
      <Failed title={`${name} ${FAILURES[failure.reason] ?? 'could not be loaded'}`} onRetry={reload} actions={another}>
        {failure.reason !== 'cancelled' && failure.message}
      </Failed>
      {choosing && <ChooserDialog {...props} onClose={() => setChoosing(false)} />}
    </>
  );
}

/** One half of the page, until both traces are there. */
export function SidePane(props: SideProps): ReactElement {
  return (
    <section className="side-pane" data-takes={props.side} aria-label={`Side ${letterOf(props.side)}`}>
      <SideState {...props} />
    </section>
  );
}
