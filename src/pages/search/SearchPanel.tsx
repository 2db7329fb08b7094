import { PanelLeftClose, PanelLeftOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import { changeSearchMemory, useSearchMemory } from '../../store/searchMemory';
import type { SearchValues } from '../../store/searchUrl';
import { AntTheme } from '../../ui/AntTheme';
import { IconButton } from '../../ui/IconButton';
import { FilePicker } from '../files/FilePicker';
import { SearchForm } from './SearchForm';
import { SearchHistory } from './SearchHistory';

interface SearchPanelProps {
  initial: SearchValues;
  /** The search whose results are on screen. */
  current: SearchValues | undefined;
  onSearch: (values: SearchValues) => void;
}

export function SearchPanel({ initial, current, onSearch }: SearchPanelProps): ReactElement {
  const { formHidden } = useSearchMemory();
  return (
    <aside className="search-panel" aria-label="Search form and files">
      <IconButton
        className="panel-switch"
        small
        icon={formHidden ? PanelLeftOpen : PanelLeftClose}
        label={formHidden ? 'Show the form' : 'Hide the form'}
        onClick={() => changeSearchMemory(() => ({ formHidden: !formHidden }))}
      />
      <div className="search-panel-content" hidden={formHidden}>
        <AntTheme>
          <SearchForm initial={initial} onSubmit={onSearch} />
        </AntTheme>
        <FilePicker />
        <SearchHistory current={current} onRun={onSearch} />
      </div>
    </aside>
  );
}
