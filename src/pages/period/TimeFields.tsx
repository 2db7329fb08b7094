import { useState, type FormEvent, type ReactElement } from 'react';
import './timeFields.css';
import { fromWallClock, toWallClock, useTimeZone } from './zonedTime';

interface TimeFieldsProps {
  /** A moment, or the two ends of a period, in microseconds since 1970, by the name of its field. */
  times: Record<string, number>;
  onApply: (times: number[]) => void;
}

function Fields({ times, onApply, zone }: TimeFieldsProps & { zone: string }): ReactElement {
  const [state, setState] = useState<'shown' | 'edited' | 'faulty'>('shown');
  function apply(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const typed = Object.keys(times).map((name) => fromWallClock(String(fields.get(name)), zone) * 1000);
    if (typed.length > 1 && !(typed[0] < typed[1])) setState('faulty');
    else onApply(typed);
  }
  return (
    <form className="time-fields" onSubmit={apply} onChange={() => setState('edited')}>
      {Object.entries(times).map(([name, micros]) => (
        <input
          key={name}
          className="field numeric"
          type="datetime-local"
          required
          step={1}
          min="1974-01-01T00:00"
          max="9998-12-31T23:59"
          name={name}
          aria-label={name}
          defaultValue={toWallClock(micros / 1000, zone)}
        />
      ))}
      {state !== 'shown' && <button className="button">Apply</button>}
      {state === 'faulty' && (
        <span className="chip danger" role="alert">
          The period must end after it starts.
        </span>
      )}
    </form>
  );
}

/** What is typed counts once it is applied, since half a date would fetch other traces. */
export function TimeFields(props: TimeFieldsProps): ReactElement {
  const zone = useTimeZone();
  return <Fields key={JSON.stringify([props.times, zone])} {...props} zone={zone} />;
}
