import { Checkbox, Form, Input, Select } from 'antd';
import { useMemo, useState, type ReactElement } from 'react';
import { LOOKBACKS } from '../../config/schema';
import { describeLookback } from '../../sources/durations';
import { useAppDispatch } from '../../store/hooks';
import { setPreferences } from '../../store/preferences';
import { changeSearchMemory, useSearchMemory } from '../../store/searchMemory';
import { CUSTOM_PERIOD, withPeriod, type SearchProblems, type SearchValues } from '../../store/searchUrl';
import { capabilities, sourceAddress } from '../../store/source';
import { useConfig } from '../../store/useConfig';
import { parseDuration } from '../../trace/parseDuration';
import { LOCAL_ZONE } from '../../ui/format';
import { fromWallClock, toWallClock, useTimeZone } from '../period/zonedTime';
import { Field } from './Field';

function TimeZonePicker({ id }: { id?: string }): ReactElement {
  const dispatch = useAppDispatch();
  const options = useMemo(() => {
    const named = Intl.supportedValuesOf('timeZone').filter((zone) => zone !== 'UTC');
    const others = ['UTC', ...named].map((zone) => ({ value: zone, label: zone.replaceAll('_', ' ') }));
    return [{ value: LOCAL_ZONE, label: 'Local' }, ...others];
  }, []);
  return (
    <Select
      id={id}
      showSearch={{ optionFilterProp: ['label', 'value'] }}
      popupMatchSelectWidth={240}
      options={options}
      value={useTimeZone()}
      onChange={(timeZone) => dispatch(setPreferences({ timeZone }))}
    />
  );
}

interface MomentProps {
  micros: number | undefined;
  onChange: (micros: number | undefined) => void;
}

function MomentInput({ micros, onChange, ...rest }: MomentProps): ReactElement {
  const zone = useTimeZone();
  // A year is typed digit by digit, and what stands in between must not be rewritten.
  const [typed, setTyped] = useState<string>();
  return (
    <Input
      {...rest}
      type="datetime-local"
      step={1}
      max="9998-12-31T23:59"
      value={typed ?? (micros === undefined ? '' : toWallClock(micros / 1000, zone))}
      onChange={({ target }) => {
        const millis = fromWallClock(target.value, zone);
        setTyped(target.value);
        onChange(Number.isNaN(millis) ? undefined : Math.max(0, millis) * 1000);
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}

interface PeriodFieldsProps {
  values: SearchValues;
  problems: SearchProblems;
  onChange: (change: Partial<SearchValues>) => void;
}

export function PeriodFields({ values, problems, onChange }: PeriodFieldsProps): ReactElement {
  const { maxLookback, adjustEndTime } = useConfig().search;
  const { adjustsEndTime } = useSearchMemory();
  const isCustom = values.lookback === CUSTOM_PERIOD;

  const presets = LOOKBACKS.filter((preset) => parseDuration(preset)! < parseDuration(maxLookback.value)!);
  const options = [...new Set([...presets, maxLookback.value, values.lookback, CUSTOM_PERIOD])].map((value) => {
    const length = value === maxLookback.value ? maxLookback.label : describeLookback(value);
    return { value, label: value === CUSTOM_PERIOD ? 'Custom' : `Last ${length}` };
  });
  const changeLookback = (lookback: string): void => {
    // A custom period starts out as the one that was chosen before.
    const { start, end } = lookback === CUSTOM_PERIOD ? withPeriod(values, Math.ceil(Date.now() / 1000) * 1e6) : {};
    onChange({ lookback, start, end });
  };

  return (
    <>
      <div className="field-pair">
        <Field label="Lookback">
          <Select
            virtual={false}
            popupMatchSelectWidth={160}
            options={options}
            value={values.lookback}
            onChange={changeLookback}
          />
        </Field>
        <Field label="Time zone">
          <TimeZonePicker />
        </Field>
      </div>
      {capabilities.isFixedSet && <p className="form-hint muted">The period does not apply to {sourceAddress.kind}.</p>}
      {isCustom && (
        <>
          <Field label="From" problem={problems.start}>
            <MomentInput micros={values.start} onChange={(start) => onChange({ start })} />
          </Field>
          <Field label="To" problem={problems.end}>
            <MomentInput micros={values.end} onChange={(end) => onChange({ end })} />
          </Field>
        </>
      )}
      {adjustEndTime && !isCustom && (
        <Form.Item>
          <Checkbox
            checked={adjustsEndTime}
            onChange={({ target }) => changeSearchMemory(() => ({ adjustsEndTime: target.checked }))}
          >
            <span title="The newest traces may still lack spans.">
              Leave out the last {describeLookback(adjustEndTime)}
            </span>
          </Checkbox>
        </Form.Item>
      )}
    </>
  );
}
