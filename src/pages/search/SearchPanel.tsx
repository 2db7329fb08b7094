import { ChevronDown, ChevronRight, PanelLeftClose, PanelLeftOpen } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { changeSearchMemory, useSearchMemory } from '../../store/searchMemory';
import type { SearchValues } from '../../store/searchUrl';
import { AntTheme } from '../../ui/AntTheme';
import { IconButton } from '../../ui/IconButton';
import { useIsNarrow } from '../../ui/useIsNarrow';
import { FilePicker } from '../files/FilePicker';
import { SearchForm } from './SearchForm';
import { describeSearch, SearchHistory } from './SearchHistory';

interface SearchPanelProps {
  initial: SearchValues;
  /** The search whose results are on screen. */
  current: SearchValues | undefined;
  hasResults: boolean;
  onSearch: (values: SearchValues) => void;
}

/** In a narrower window, SearchPage.css puts the form above the results. */
const FORM_ABOVE_PX = 720;

export function SearchPanel({ initial, current, hasResults, ...props }: SearchPanelProps): ReactElement {
  const memory = useSearchMemory();
  const isAbove = useIsNarrow(FORM_ABOVE_PX);
  const [isWanted, setWanted] = useState(false);
  // Above the results, the form would push them off the screen, so there it opens only when asked for.
  const formHidden = isAbove ? hasResults && !isWanted : memory.formHidden;
  const onSearch = (values: SearchValues): void => {
    setWanted(false);
    props.onSearch(values);
  };
  return (
    <aside className="search-panel" aria-label="Search form and files">
      {!isAbove && (
        <IconButton
          className="panel-switch"
          small
          icon={formHidden ? PanelLeftOpen : PanelLeftClose}
          label={formHidden ? 'Show the form' : 'Hide the form'}
          onClick={() => changeSearchMemory(() => ({ formHidden: !formHidden }))}
        />
      )}
      {isAbove && hasResults && (
        <button className="button quiet form-opener" aria-expanded={isWanted} onClick={() => setWanted(!isWanted)}>
          {isWanted ? <ChevronDown /> : <ChevronRight />} Search or open files
          {current && <span className="truncate">{describeSearch(current)}</span>}
        </button>
      )}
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
