import { useState, type KeyboardEvent, type ReactElement } from 'react';
import { byAttribute, isByAttribute, plainKey } from '../../../analysis/attributes/spanKeys';
import type { Grouping } from '../../../analysis/statistics/statistics';
import { useTerms } from '../../../store/useConfig';
import { groupingOfParam, useGroupingLabel, BUILT_IN_GROUPINGS } from './groupings';

const TYPED = 'typed';

interface GroupingSelectProps {
  label: string;
  value: Grouping | undefined;
  /** Whether it can be left empty. */
  optional?: boolean;
  /** The attributes to offer. Those of a large trace come from a sample, so another can be typed. */
  keys: string[];
  onChange: (value: Grouping | undefined) => void;
}

export function GroupingSelect({ label, value, optional, keys, onChange }: GroupingSelectProps): ReactElement {
  const labelOf = useGroupingLabel();
  const terms = useTerms();
  const [typing, setTyping] = useState(false);
  const offered = value && isByAttribute(value) && !keys.includes(plainKey(value)) ? [plainKey(value), ...keys] : keys;

  function choose(choice: string): void {
    setTyping(choice === TYPED);
    if (choice !== TYPED) onChange(groupingOfParam(choice));
  }
  function handleKey({ key, currentTarget }: KeyboardEvent<HTMLInputElement>): void {
    const typed = currentTarget.value.trim();
    if (key !== 'Enter' && key !== 'Escape') return;
    currentTarget.parentElement!.querySelector('select')!.focus();
    choose(key === 'Enter' && typed ? byAttribute(typed) : (value ?? ''));
  }

  return (
    <span className="grouping">
      <label>
        <span className="muted">{label}</span>
        <select
          className="field"
          value={typing ? TYPED : (value ?? '')}
          onChange={({ target }) => choose(target.value)}
        >
          {optional && <option value="">Nothing</option>}
          {BUILT_IN_GROUPINGS.map((by) => (
            <option key={by} value={by}>
              {labelOf(by)}
            </option>
          ))}
          <optgroup label={terms.attributes}>
            {offered.map((key) => (
              <option key={key} value={byAttribute(key)}>
                {key}
              </option>
            ))}
            <option value={TYPED}>Another key…</option>
          </optgroup>
        </select>
      </label>
      {typing && (
        <input
          className="field"
          aria-label={`${label}: key`}
          placeholder="Key, then Enter"
          autoFocus
          onKeyDown={handleKey}
        />
      )}
    </span>
  );
}
