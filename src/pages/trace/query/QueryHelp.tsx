import { CircleHelp } from 'lucide-react';
import type { ReactElement } from 'react';
import { QUERY_EXAMPLES } from '../../../analysis/query/examples';
import { FIELDS } from '../../../analysis/query/query';
import { MenuButton, type MenuEntry } from '../../../ui/MenuButton';

/** Choosing an example puts it in the box. */
export function QueryHelp({ onTry }: { onTry: (query: string) => void }): ReactElement {
  const items = (): MenuEntry[] => [
    ...QUERY_EXAMPLES.map(([query, meaning]) => ({
      label: (
        <span className="query-example">
          <code>{query}</code> <span className="muted">{meaning}</span>
        </span>
      ),
      onSelect: () => onTry(query),
    })),
    'divider',
    { label: `Fields: ${FIELDS.join(', ')}` },
    {
      label: (
        <span>
          Operators: <code>{'= != > >= < <= ~ !~'}</code>
        </span>
      ),
    },
  ];
  return (
    <MenuButton className="button quiet icon small" label="Query syntax" items={items}>
      <CircleHelp />
    </MenuButton>
  );
}
