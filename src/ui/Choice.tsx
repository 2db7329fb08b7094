import type { ReactElement } from 'react';
import './Choice.css';

export interface Option<Value> {
  value: Value;
  label: string;
  hint?: string;
}

interface ChoiceProps<Value> {
  label: string;
  options: readonly Option<Value>[];
  value: Value;
  onChange: (value: Value) => void;
  /** Words before the options. */
  caption?: string;
  small?: boolean;
}

/** One of a few options, all on show. */
export function Choice<Value extends string>(props: ChoiceProps<Value>): ReactElement {
  const { label, options, value, onChange, caption, small } = props;
  return (
    <div className="choice" role="group" aria-label={label}>
      {caption && (
        <span className="muted" aria-hidden>
          {caption}
        </span>
      )}
      {options.map((option) => (
        <button
          key={option.value}
          type="button"
          className={small ? 'button small' : 'button'}
          title={option.hint}
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </div>
  );
}
