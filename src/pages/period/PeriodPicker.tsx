import type { ReactElement } from 'react';
import { describeLookback } from '../../sources/durations';
import { CUSTOM_PERIOD } from '../../store/searchUrl';
import { TimeFields } from './TimeFields';
import { formatPeriod, useTimeZone } from './zonedTime';
import type { Period } from './period';
import { Picker } from '../toolbar/Picker';

interface PeriodPickerProps {
  period: Period;
  lookbacks: readonly string[];
  onLookback: (lookback: string) => void;
  /** In microseconds. */
  onCustom: (start: number, end: number) => void;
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
      {lookback === CUSTOM_PERIOD && (
        <TimeFields times={{ From: start, To: end }} onApply={([from, to]) => onCustom(from, to)} />
      )}
    </>
  );
}
