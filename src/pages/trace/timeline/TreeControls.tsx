import { SlidersHorizontal, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useAppDispatch, useAppSelector } from '../../../store/hooks';
import { setPreferences } from '../../../store/preferences';
import { setRowState } from '../../../store/traceView';
import { setParams, useParam } from '../../../store/urlParams';
import { useConfig } from '../../../store/useConfig';
import { NO_SPAN } from '../../../trace/table';
import { IconButton } from '../../../ui/IconButton';
import { MenuButton } from '../../../ui/MenuButton';
import { switchLabel, useCommands } from '../commands';
import { useSelectedSpan } from '../context';
import { useDetailMode } from '../settings';
import { LevelControls } from './LevelControls';
import { OverviewSwitch } from './OverviewSwitch';
import type { RowActions } from './useRows';

interface Option {
  label: string;
  checked: boolean;
  onSelect: () => void;
}

function useOptions(): Option[] {
  const dispatch = useAppDispatch();
  const selected = useSelectedSpan();
  const { enableSidePanel } = useConfig().traceTimeline;
  const inline = useDetailMode() === 'inline';
  const folding = useParam('fold') === '1';
  const shrinking = useParam('gaps') === 'shrink';
  const options = [
    {
      label: 'Fold runs of like siblings',
      checked: folding,
      onSelect() {
        dispatch(setRowState({ unfolded: [] }));
        setParams({ fold: folding ? '' : '1', overview: '' });
      },
    },
    {
      label: 'Shrink long idle gaps',
      checked: shrinking,
      onSelect: () => setParams({ gaps: shrinking ? '' : 'shrink' }),
    },
  ];
  const detailsInline = {
    label: 'Show details inline',
    checked: inline,
    onSelect() {
      dispatch(setPreferences({ detailMode: inline ? 'sidepanel' : 'inline' }));
      dispatch(setRowState({ inlineDetails: selected === NO_SPAN ? [] : [selected] }));
    },
  };
  return enableSidePanel ? [...options, detailsInline] : options;
}

export function TreeControls({ rows }: { rows: RowActions }): ReactElement {
  const options = useOptions();
  useCommands(options.map(({ label, checked, onSelect }) => ({ label: switchLabel(label, checked), run: onSelect })));
  return (
    <LevelControls rows={rows}>
      <OverviewSwitch />
      <MenuButton className="button quiet small" label="Timeline options" items={() => options}>
        <SlidersHorizontal /> Options
      </MenuButton>
    </LevelControls>
  );
}

export function ColumnHeads(): ReactElement[] | undefined {
  const dispatch = useAppDispatch();
  const columns = useAppSelector((state) => state.preferences.columns);
  const remove = (key: string): void =>
    void dispatch(setPreferences({ columns: columns?.filter((one) => one !== key) }));
  return columns?.map((key) => (
    <div key={key} className="column-head">
      <span className="muted truncate spacer" title={key}>
        {key}
      </span>
      <IconButton small icon={X} label={`Remove the column ${key}`} onClick={() => remove(key)} />
    </div>
  ));
}
