import type { ReactElement } from 'react';
import { levelOf } from '../../../analysis/logs/logLevels';
import { eventName, type SpanEvent } from '../../../trace/span';
import { formatExactDuration } from '../../../trace/time';
import { AttributeTable } from './AttributeTable';
import { usePaged } from './Section';

function LevelChip({ event }: { event: SpanEvent }): ReactElement | null {
  const level = levelOf(event.attributes);
  if (level !== 'error' && level !== 'warn') return null;
  return <span className={`chip ${level === 'error' ? 'danger' : 'warning'}`}>{level}</span>;
}

export function Events({ events }: { events: SpanEvent[] }): ReactElement {
  const [shown, more] = usePaged(events);
  return (
    <>
      {shown.map((event, index) => (
        <div key={index} className="span-event">
          <h4>
            <span className="numeric" title="From the start of the trace">
              {formatExactDuration(event.time)}
            </span>
            <LevelChip event={event} />
            <span className="muted truncate">{eventName(event).slice(0, 200)}</span>
          </h4>
          <AttributeTable scope="events" attributes={event.attributes} />
        </div>
      ))}
      {more}
    </>
  );
}
