import { Boxes, ChevronDown } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { chosenServices, withServices } from '../../../analysis/query/switches';
import { formatCount, plural } from '../../../trace/wording';
import { colorsAmong } from '../../../ui/colors';
import { MenuButton, type MenuEntry } from '../../../ui/MenuButton';
import { useTraceView } from '../context';

const MAX_LISTED = 200;

export function ServicesMenu({ q, onChange }: { q: string; onChange: (q: string) => void }): ReactElement {
  const { table } = useTraceView().trace;
  const chosen = useMemo(() => chosenServices(q), [q]);

  function items(): MenuEntry[] {
    const counts = new Int32Array(table.services.length);
    for (let span = 0; span < table.count; span++) counts[table.service[span]]++;
    const listed = table.services
      .map((name, index) => ({ name, spans: counts[index] }))
      .sort((a, b) => b.spans - a.spans)
      .slice(0, MAX_LISTED)
      .sort((a, b) => a.name.localeCompare(b.name));
    const unlisted = table.services.length - listed.length;
    const toggle = (name: string): void =>
      onChange(withServices(q, chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]));
    return [
      { label: 'All services', checked: chosen.length === 0, onSelect: () => onChange(withServices(q, [])) },
      'divider',
      ...listed.map(({ name, spans }) => ({
        label: (
          <>
            <i className="swatch" style={{ background: colorsAmong(table.services)(name) }} />
            <span className="spacer">{name}</span>
            <span className="muted numeric">{formatCount(spans)}</span>
          </>
        ),
        checked: chosen.includes(name),
        onSelect: () => toggle(name),
      })),
      ...(unlisted > 0
        ? [{ label: `For the ${plural(unlisted, 'smaller service')}, type service= in the filter.` }]
        : []),
    ];
  }

  return (
    <MenuButton className={chosen.length > 0 ? 'button is-on' : 'button'} items={items}>
      <Boxes className="in-place-of-label" /> Services{chosen.length > 0 && ` (${formatCount(chosen.length)})`}{' '}
      <ChevronDown />
    </MenuButton>
  );
}
