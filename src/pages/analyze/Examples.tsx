import type { ReactElement } from 'react';
import { Link } from 'react-router';
import type { Example } from '../../analysis/cohort/digest';
import { embedParams } from '../../store/environment';
import { traceUrl } from '../../store/pageUrls';
import { useUrlParams } from '../../store/urlParams';
import { formatDuration } from '../../trace/time';
import { useShortId } from '../../store/useShortId';

/** Links to traces, each with its span selected. */
export function Examples({
  label = 'Examples',
  examples,
}: {
  label?: string;
  examples: Example[];
}): ReactElement | null {
  const embedding = Object.fromEntries(embedParams(useUrlParams()));
  const shortId = useShortId();
  if (examples.length === 0) return null;
  return (
    <div className="examples numeric" role="group" aria-label={label}>
      <span className="muted">{label}</span>
      {examples.map(({ traceId, duration, span }) => (
        <Link key={traceId} to={traceUrl(traceId, { ...(span && { span }), ...embedding })} title={`Trace ${traceId}`}>
          {formatDuration(duration)}
          <span className="visually-hidden">, trace {shortId(traceId)}</span>
        </Link>
      ))}
    </div>
  );
}
