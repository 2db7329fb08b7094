import { Columns3 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useAppDispatch } from '../../../store/hooks';
import { setPreferences } from '../../../store/preferences';
import { useJob } from '../../../store/useJob';
import { MenuButton, type MenuEntry } from '../../../ui/MenuButton';
import { useTraceView } from '../context';

/** Chooses the attributes that get a column, here and in the timeline. */
export function ColumnMenu({ chosen }: { chosen: string[] }): ReactElement {
  const dispatch = useAppDispatch();
  const { handle } = useTraceView().trace;
  const [wanted, setWanted] = useState(false);
  const { latest, failure } = useJob('attributeKeys', wanted ? { handle } : null);
  function items(): MenuEntry[] {
    if (!latest) return [{ label: failure?.message ?? 'Reading the keys…' }];
    const keys = [...chosen.filter((key) => !latest.includes(key)), ...latest];
    if (keys.length === 0) return [{ label: 'No span has an attribute.' }];
    return keys.map((key) => {
      const checked = chosen.includes(key);
      const columns = checked ? chosen.filter((other) => other !== key) : [...chosen, key];
      return { label: key, checked, onSelect: () => dispatch(setPreferences({ columns })) };
    });
  }
  return (
    <span onPointerEnter={() => setWanted(true)} onFocus={() => setWanted(true)}>
      <MenuButton items={items}>
        <Columns3 /> Columns
      </MenuButton>
    </span>
  );
}
