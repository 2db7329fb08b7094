import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useJob } from '../../../store/useJob';
import { eventName } from '../../../trace/span';
import type { SpanIndex } from '../../../trace/table';
import { formatIsoTime } from '../../../trace/time';
import { IconButton } from '../../../ui/IconButton';
import { Failed } from '../../../ui/Status';
import { useTraceView } from '../context';
import { AttributeTable } from '../details/AttributeTable';
import '../details/details.css';
import { SpanLinksProvider } from '../details/spanLinks';

interface LogDetailsProps {
  span: SpanIndex;
  position: number;
  onClose: () => void;
}

/** One event in full, such as a stack trace that its row has no room for. */
export function LogDetails({ span, position, onClose }: LogDetailsProps): ReactElement {
  const { handle, table } = useTraceView().trace;
  const { result, failure, retry } = useJob('spanDetails', { handle, span });
  const event = result?.events[position];
  return (
    <section className="log-details" aria-label="Log details" aria-busy={!result && !failure} data-own-arrows>
      <header>
        <strong className="truncate">{event && eventName(event).slice(0, 300)}</strong>
        <span className="muted numeric spacer">
          {event && formatIsoTime(table.startTime + BigInt(Math.round(event.time)))}
        </span>
        <IconButton small icon={X} label="Close the log" onClick={onClose} />
      </header>
      {failure && (
        <Failed title="This log could not be read" onRetry={retry}>
          {failure.message}
        </Failed>
      )}
      {result && event && (
        <SpanLinksProvider span={result}>
          <AttributeTable key={position} scope="events" attributes={event.attributes} />
        </SpanLinksProvider>
      )}
    </section>
  );
}
