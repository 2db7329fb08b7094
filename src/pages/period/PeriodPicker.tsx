import { useState, type FormEvent, type ReactElement } from 'react';
import { describeLookback } from '../../sources/durations';
import { CUSTOM_PERIOD } from '../../store/searchUrl';
import { formatPeriod, fromWallClock, toWallClock, useTimeZone } from './zonedTime';
import type { Period } from './period';
import { Picker } from '../toolbar/Picker';

interface PeriodPickerProps {
  period: Period;
  lookbacks: readonly string[];
  onLookback: (lookback: string) => void;
  /** In microseconds. */
  onCustom: (start: number, end: number) => void;
}

function CustomPeriod({ period, onCustom }: Pick<PeriodPickerProps, 'period' | 'onCustom'>): ReactElement {
  const zone = useTimeZone();
  const [isFaulty, setFaulty] = useState(false);
  function apply(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const [start, end] = ['From', 'To'].map((name) => fromWallClock(String(fields.get(name)), zone) * 1000);
    setFaulty(!(start < end));
    if (start < end) onCustom(start, end);
  }
  const field = (name: string, micros: number): ReactElement => (
    <input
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
  );
  return (
    <form className="custom-period" onSubmit={apply}>
      {field('From', period.start)}
      {field('To', period.end)}
      <button className="button">Apply</button>
      {isFaulty && (
        <span className="chip danger" role="alert">
          The period must end after it starts.
        </span>
      )}
    </form>
  );
}

export function PeriodPicker({ period, lookbacks, onLookback, onCustom }: PeriodPickerProps): ReactElement {
  const zone = useTimeZone();
  const { lookback, start, end } = period;
  const options = [...new Set([...lookbacks, lookback, CUSTOM_PERIOD])].map((value) => ({
    value,
    label: value === CUSTOM_PERIOD ? 'Custom' : `Last ${describeLookback(value)}`,
  }));
  return (
    <>
      <span title={formatPeriod(start, end, zone)}>
        <Picker
          label="Period"
          hidesLabel
          options={options}
          value={lookback}
          onChange={(value) => (value === CUSTOM_PERIOD ? onCustom(start, end) : onLookback(value))}
        />
      </span>
      {lookback === CUSTOM_PERIOD && <CustomPeriod key={`${start} ${end} ${zone}`} {...{ period, onCustom }} />}
    </>
  );
}
