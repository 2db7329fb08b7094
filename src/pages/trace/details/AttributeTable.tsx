import { Ellipsis } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { addTerm, termFor } from '../../../analysis/query/terms';
import type { AttributeScope } from '../../../config/links';
import { store } from '../../../store/store';
import { setPreferences } from '../../../store/preferences';
import { currentParams, pushParams, setParams } from '../../../store/urlParams';
import { attributeText, type Attribute } from '../../../trace/span';
import { CopyButton, copyText } from '../../../ui/CopyButton';
import { MenuButton, type MenuEntry } from '../../../ui/MenuButton';
import { BY_ATTRIBUTE } from '../useColoring';
import { DottedName } from './DottedName';
import { AttributeValue } from './AttributeValue';
import { usePaged } from './Section';
import { useLinksOf } from './spanLinks';

function menuFor(attribute: Attribute, scope: AttributeScope): MenuEntry[] {
  const { key } = attribute;
  const { preferences } = store.getState();
  const narrowBy = (term: string) => () => pushParams({ q: addTerm(currentParams().get('q') ?? '', term) });
  const inQuery = [
    { label: 'Add to the query', onSelect: narrowBy(termFor(key, attribute.value)) },
    { label: 'Exclude from the query', onSelect: narrowBy(`-${termFor(key, attribute.value)}`) },
  ];
  const colorBy = { label: 'Color by it', onSelect: () => setParams({ color: BY_ATTRIBUTE + key }) };
  const shownAs = (list: 'columns' | 'badges', noun: string): MenuEntry => {
    const keys = preferences[list] ?? [];
    const shown = keys.includes(key);
    const next = shown ? keys.filter((other) => other !== key) : [...keys, key];
    return {
      label: shown ? `Remove the ${noun}` : `Show as a ${noun}`,
      onSelect: () => store.dispatch(setPreferences({ [list]: next })),
    };
  };
  const onRows = scope === 'events' ? [] : [shownAs('columns', 'column'), shownAs('badges', 'badge'), colorBy];
  return [...inQuery, ...onRows, { label: 'Copy as JSON', onSelect: () => void copyText(JSON.stringify(attribute)) }];
}

interface AttributeTableProps {
  scope: AttributeScope;
  attributes: Attribute[];
}

export const AttributeTable = memo(function AttributeTable({ scope, attributes }: AttributeTableProps): ReactElement {
  const linksOf = useLinksOf();
  const [shown, more] = usePaged(attributes);
  return (
    <>
      <dl className="attributes">
        {shown.map((attribute, index) => (
          <div key={index}>
            <dt>
              <DottedName text={attribute.key} />
            </dt>
            <dd>
              <AttributeValue attribute={attribute} links={linksOf({ scope, list: attributes, attribute })} />
            </dd>
            <dd className="attribute-actions">
              <CopyButton label={`Copy the value of ${attribute.key}`} text={() => attributeText(attribute.value)} />
              <MenuButton
                className="button quiet icon small"
                label={`More for ${attribute.key}`}
                items={() => menuFor(attribute, scope)}
              >
                <Ellipsis />
              </MenuButton>
            </dd>
          </div>
        ))}
      </dl>
      {more}
    </>
  );
});
