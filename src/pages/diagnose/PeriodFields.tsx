import type { ReactElement } from 'react';
import type { Side, Sides } from '../../analysis/diagnosis/report';
import type { TimeSpan } from '../../analysis/diagnosis/split';
import { DAY, MICROSECOND } from '../../trace/time';
import { BEFORE_AND_AFTER } from '../../analysis/diagnosis/sideWords';
import { choose, SideFields } from './SideFields';
import { TimeFields } from '../period/TimeFields';

const EARLIER = { 'A day earlier': 1, 'A week earlier': 7 };

const { names } = BEFORE_AND_AFTER;

export function PeriodFields({ periods }: { periods: Sides<TimeSpan> }): ReactElement {
  const { before, after } = periods;
  const change = (side: Side, start: number, end: number): void =>
    choose({ by: 'periods', periods: { ...periods, [side]: { start, end } } });
  return (
    <SideFields
      swapped={{ by: 'periods', periods: { before: after, after: before } }}
      fieldsOf={(side) => (
        <TimeFields
          times={{ [`${names[side]}, from`]: periods[side].start, [`${names[side]}, to`]: periods[side].end }}
          onApply={([start, end]) => change(side, start, end)}
        />
      )}
    >
      {Object.entries(EARLIER).map(([label, days]) => {
        const shift = (days * DAY) / MICROSECOND;
        return (
          <button
            key={label}
            className="button quiet"
            title={`Compare the period after with the same period ${label.toLowerCase()}`}
            onClick={() => change('before', after.start - shift, after.end - shift)}
          >
            {label}
          </button>
        );
      })}
    </SideFields>
  );
}
