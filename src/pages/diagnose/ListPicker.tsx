import { Select } from 'antd';
import type { ReactElement } from 'react';

interface ListPickerProps {
  label: string;
  /** What an empty list means. */
  blank: string;
  options: { value: string; label: string }[];
  values: string[];
  onChange: (values: string[]) => void;
}

/** Any number of some options, found by typing. */
export function ListPicker({ label, blank, options, values, onChange }: ListPickerProps): ReactElement {
  return (
    <Select
      className="list-picker"
      mode="multiple"
      aria-label={label}
      placeholder={blank}
      showSearch={{ optionFilterProp: 'label' }}
      maxTagCount={3}
      virtual={false}
      notFoundContent="Nothing matches"
      options={options}
      value={values}
      onChange={(to) => onChange(to)}
    />
  );
}

/** The sides after one of them got new items, which the other then loses. */
export function withSide<Choice extends Record<'before' | 'after', string[]>>(
  choice: Choice,
  side: 'before' | 'after',
  items: string[],
): Choice {
  const without = (list: string[]): string[] => list.filter((item) => !items.includes(item));
  return { ...choice, before: without(choice.before), after: without(choice.after), [side]: items };
}
