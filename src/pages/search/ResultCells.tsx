import { CircleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { DAY, formatDuration, formatExactDuration, HOUR, MINUTE, SECOND } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { colorsAmong } from '../../ui/colors';
import { dateParts, formatDateTime } from '../../ui/format';
import type { ResultRow } from '../../worker/resultRows';

const MAX_DRAWN = 12;
const MAX_NAMED = 6;

/** Each service's share of the time or, until the spans are known, of the spans. */
export function ServicesCell({ services, details }: Pick<ResultRow, 'services' | 'details'>): ReactElement {
  const errorsOf = new Map(services.map(({ name, errors }) => [name, errors]));
  const shares = details
    ? details.serviceTimes.map(({ name, time }) => ({ name, amount: time, text: formatDuration(time) }))
    : services
        .map(({ name, spans }) => ({ name, amount: spans, text: plural(spans, 'span') }))
        .sort((a, b) => b.amount - a.amount);
  const colorOf = colorsAmong(shares.map(({ name }) => name));
  const total = shares.reduce((sum, { amount }) => sum + amount, 0) || 1;
  const lines = shares.slice(0, 30).map(({ name, text }) => {
    const errors = errorsOf.get(name);
    return `${name}: ${text}${errors ? `, ${plural(errors, 'error')}` : ''}`;
  });
  const heading = `${plural(shares.length, 'service')}, by ${details ? 'self time' : 'spans'}`;
  return (
    <div role="cell" className="result-services" title={[heading, ...lines].join('\n')}>
      <div className="service-bar" data-by-spans={details ? undefined : ''}>
        {shares.slice(0, MAX_DRAWN).map(({ name, amount }) => (
          <span key={name} style={{ width: `${(amount / total) * 100}%`, background: colorOf(name) }} />
        ))}
      </div>
      <div className="service-names second-line">
        {shares.slice(0, MAX_NAMED).map(({ name, text }) => (
          <span key={name}>
            <span className="swatch" style={{ background: colorOf(name) }} />
            <span className="truncate">{name}</span> {text}
            {Boolean(errorsOf.get(name)) && <CircleAlert role="img" aria-label="with errors" />}
          </span>
        ))}
      </div>
    </div>
  );
}

export function ErrorsCell({ row: { errors } }: { row: ResultRow }): ReactElement {
  return (
    <div role="cell" className="number">
      {errors === 0 ? (
        <span className="muted">0</span>
      ) : (
        <span className="chip danger" title={plural(errors, 'failed span')}>
          <CircleAlert />
          {formatCount(errors)}
        </span>
      )}
    </div>
  );
}

export function DurationCell({ row: { duration }, longest }: { row: ResultRow; longest: number }): ReactElement {
  return (
    <div role="cell" className="result-duration" title={formatExactDuration(duration)}>
      {formatDuration(duration)}
      <div className="duration-bar">
        <span style={{ width: `${(duration / (longest || 1)) * 100}%` }} />
      </div>
    </div>
  );
}

const AGE_UNITS = [
  [DAY, 'day'],
  [HOUR, 'hour'],
  [MINUTE, 'minute'],
  [SECOND, 'second'],
] as const;

function formatAge(epochMillis: number): string {
  const age = (Date.now() - epochMillis) * 1e6;
  const [unit, word] = AGE_UNITS.find(([size]) => Math.abs(age) >= size) ?? AGE_UNITS[3];
  const amount = plural(Math.floor(Math.abs(age) / unit), word);
  return age < 0 ? `in ${amount}` : `${amount} ago`;
}

export function StartCell({ row, zone }: { row: ResultRow; zone: string }): ReactElement {
  if (row.start === 0) {
    return (
      <div role="cell" className="muted">
        Unknown
      </div>
    );
  }
  const millis = row.start / 1000;
  const parts = dateParts(millis, zone);
  const isToday = parts.date === dateParts(Date.now(), zone).date;
  return (
    <div role="cell" title={formatDateTime(millis, zone)}>
      <div className="truncate">
        {parts.time} <span className="muted result-zone">{parts.zone}</span>
      </div>
      <div className="second-line truncate">{isToday ? formatAge(millis) : parts.date}</div>
    </div>
  );
}
