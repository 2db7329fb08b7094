import type { ReactElement } from 'react';
import type { SplitAttribute } from '../../analysis/diagnosis/split';
import { formatCount } from '../../trace/wording';
import type { AttributeChoice } from '../../worker/diagnosis/request';
import { NamePicker } from '../toolbar/Picker';
import { ListPicker, withSide } from './ListPicker';
import { choose, SideFields } from './SideFields';

const labelOf = ({ key, service }: { key: string; service: string }): string =>
  service ? `${key} in ${service}` : key;

interface AttributeFieldsProps {
  choice: AttributeChoice;
  attributes: SplitAttribute[];
}

export function AttributeFields({ choice, attributes }: AttributeFieldsProps): ReactElement {
  const { key, service, before, after } = choice;
  const values = attributes.find((one) => one.key === key && (!service || one.service === service))?.values ?? [];
  const options = values.map(({ value, traces }) => ({ value, label: `${value} (${formatCount(traces)})` }));
  const others = values.flatMap(({ value }) => (after.includes(value) ? [] : value));
  function pick(label: string): void {
    const picked = attributes.find((one) => labelOf(one) === label)!;
    choose({ by: 'attribute', key: picked.key, service: picked.service, before: [], after: [] });
  }
  return (
    <SideFields
      lead={<NamePicker label="Attribute" names={attributes.map(labelOf)} value={labelOf(choice)} onChange={pick} />}
      swapped={{ ...choice, before: after, after: before.length > 0 ? before : others }}
      fieldsOf={(side) => (
        <ListPicker
          label={`Values ${side}`}
          blank={side === 'before' ? 'All other values' : 'Choose values'}
          options={options}
          values={choice[side]}
          onChange={(to) => choose(withSide(choice, side, to))}
        />
      )}
    />
  );
}
