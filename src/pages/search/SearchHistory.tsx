import { X } from 'lucide-react';
import { useState, type FormEvent, type ReactElement } from 'react';
import { describeLookback } from '../../sources/durations';
import { useAppDispatch } from '../../store/hooks';
import { showNotice } from '../../store/notices';
import { changeSearchMemory, saveSearch, useSearchMemory } from '../../store/searchMemory';
import { ALL_SERVICES, readSearch, unpinned, writeSearch, type SearchValues } from '../../store/searchUrl';
import { useConfig } from '../../store/useConfig';
import { IconButton } from '../../ui/IconButton';
import { formatPeriod, useTimeZone } from '../period/zonedTime';

export function describeSearch({ service, operation, traceql }: SearchValues): string {
  if (traceql.trim()) return traceql.trim();
  return (service === ALL_SERVICES ? 'All services' : service) + (operation && `: ${operation}`);
}

function describeFilters(values: SearchValues, zone: string): string {
  const { tags, minDuration, maxDuration, lookback, start, end } = values;
  const period =
    start !== undefined && end !== undefined ? formatPeriod(start, end, zone) : `last ${describeLookback(lookback)}`;
  return [tags, minDuration && `≥ ${minDuration}`, maxDuration && `≤ ${maxDuration}`, period]
    .filter(Boolean)
    .join(' · ');
}

interface EntryProps {
  search: string;
  name?: string;
  onRun: (values: SearchValues) => void;
  onRemove: () => void;
}

function Entry({ search, name, onRun, onRemove }: EntryProps): ReactElement {
  const values = readSearch(new URLSearchParams(search), useConfig().search);
  const [subject, filters] = [describeSearch(values), describeFilters(values, useTimeZone())];
  return (
    <li>
      <button type="button" className="history-entry" title={`${subject}\n${filters}`} onClick={() => onRun(values)}>
        <span className="truncate">{name ?? subject}</span>
        <span className="truncate muted">{name ? `${subject} · ${filters}` : filters}</span>
      </button>
      <IconButton icon={X} small label={`Remove ${name ?? subject}`} onClick={onRemove} />
    </li>
  );
}

function SaveBox({ values, onClose }: { values: SearchValues; onClose: () => void }): ReactElement {
  const dispatch = useAppDispatch();
  const [name, setName] = useState(describeSearch(values));
  const save = (event: FormEvent): void => {
    event.preventDefault();
    if (!saveSearch(name.trim(), String(writeSearch(unpinned(values))))) {
      const text = 'The browser refused to store this search, so it lasts until you reload. Bookmark the page instead.';
      dispatch(showNotice({ kind: 'warning', text }));
    }
    onClose();
  };
  const isTaken = useSearchMemory().saved.some((saved) => saved.name === name.trim());
  return (
    <form className="save-box" onSubmit={save} onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <input
        className="field"
        aria-label="Name of the search"
        autoFocus
        value={name}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => setName(target.value)}
      />
      <button className="button" disabled={name.trim() === ''}>
        {isTaken ? 'Replace' : 'Save'}
      </button>
    </form>
  );
}

interface SearchHistoryProps {
  /** The search whose results are on screen. */
  current: SearchValues | undefined;
  onRun: (values: SearchValues) => void;
}

export function SearchHistory({ current, onRun }: SearchHistoryProps): ReactElement {
  const { saved, recent } = useSearchMemory();
  const [isNaming, setNaming] = useState(false);
  return (
    <>
      {(current || saved.length > 0) && (
        <section className="search-history" aria-label="Saved searches">
          <header>
            <h2>Saved</h2>
            {current && (
              <button type="button" className="link" aria-expanded={isNaming} onClick={() => setNaming(!isNaming)}>
                Save this search
              </button>
            )}
          </header>
          {current && isNaming && <SaveBox values={current} onClose={() => setNaming(false)} />}
          <ul>
            {saved.map(({ name, search }) => (
              <Entry
                key={name}
                {...{ name, search, onRun }}
                onRemove={() => changeSearchMemory((all) => ({ saved: all.saved.filter((one) => one.name !== name) }))}
              />
            ))}
          </ul>
        </section>
      )}
      {recent.length > 0 && (
        <section className="search-history" aria-label="Recent searches">
          <header>
            <h2>Recent</h2>
          </header>
          <ul>
            {recent.map((search) => (
              <Entry
                key={search}
                {...{ search, onRun }}
                onRemove={() => changeSearchMemory((all) => ({ recent: all.recent.filter((one) => one !== search) }))}
              />
            ))}
          </ul>
        </section>
      )}
    </>
  );
}
