import { ConfigProvider, Select } from 'antd';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { countOf, countParam } from '../../store/paramValues';
import { AntTheme } from '../../ui/AntTheme';
import './pickers.css';

const AS_OUR_BUTTONS = { token: { controlHeight: 26 } };

/** A toolbar of pickers, which wraps where the window is narrow. */
export function PickerBar({ className = '', children }: { className?: string; children: ReactNode }): ReactElement {
  return (
    <AntTheme>
      <ConfigProvider theme={AS_OUR_BUTTONS}>
        <div className={`toolbar picker-bar ${className}`}>{children}</div>
      </ConfigProvider>
    </AntTheme>
  );
}

interface PickerProps<Value> {
  label: string;
  /** For a picker whose value says what it is. */
  hidesLabel?: boolean;
  options: { value: Value; label: string; title?: string; disabled?: boolean }[];
  value: Value;
  onChange: (value: Value) => void;
}

export function Picker<Value extends string>({ label, hidesLabel, ...rest }: PickerProps<Value>): ReactElement {
  const prefix = !hidesLabel && <span className="muted">{label}</span>;
  return <Select<Value> {...rest} aria-label={label} prefix={prefix} virtual={false} popupMatchSelectWidth={false} />;
}

interface CountPickerProps extends Omit<PickerProps<number>, 'options'> {
  counts: number[];
  nameOf?: (count: number) => string;
}

/** Infinity is "All". The current value is always on offer. */
export function CountPicker({ counts, nameOf = String, value, onChange, ...rest }: CountPickerProps): ReactElement {
  const options = [...new Set([...counts, value])]
    .sort((a, b) => a - b)
    .map((count) => ({ value: countParam(count), label: count === Infinity ? 'All' : nameOf(count) }));
  return (
    <Picker {...rest} options={options} value={countParam(value)} onChange={(to) => onChange(countOf(to, 0, 0))} />
  );
}

interface NamePickerProps {
  label: string;
  names: readonly string[] | undefined;
  /** Empty for none. */
  value: string;
  /** What no name means, such as `All`. Without it, a name cannot be cleared. */
  blank?: string;
  onChange: (name: string) => void;
}

/** One of any number of names, found by typing. */
export function NamePicker({ label, names, value, blank, onChange }: NamePickerProps): ReactElement {
  const options = useMemo(
    () => [
      ...(blank ? [{ value: '', label: blank }] : []),
      ...(names ?? []).map((name) => ({ value: name, label: name })),
    ],
    [names, blank],
  );
  return (
    <Select
      className="name-picker"
      aria-label={label}
      prefix={<span className="muted">{label}</span>}
      showSearch={{ optionFilterProp: 'label' }}
      popupMatchSelectWidth={320}
      notFoundContent={names ? 'Nothing matches' : 'Not listed yet'}
      options={options}
      value={value || (blank && '')}
      onChange={(name) => onChange(name)}
    />
  );
}
