import { ListFilter, X } from 'lucide-react';
import { useEffect, useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { completed } from '../../../analysis/query/completion';
import type { Suggestion } from '../../../analysis/query/suggestions';
import { IconButton } from '../../../ui/IconButton';
import { useCommands } from '../commands';
import { useFilter } from './filterState';
import { QueryHelp } from './QueryHelp';
import { useQueryText } from './useQueryText';
import { useSuggestions, type Suggestions } from './useSuggestions';

interface SuggestionListProps {
  id: string;
  suggestions: Suggestions;
  onTake: (suggestion: Suggestion) => void;
}

function SuggestionList({ id, suggestions: { list, active }, onTake }: SuggestionListProps): ReactElement {
  const ref = useRef<HTMLUListElement>(null);
  useEffect(() => {
    ref.current?.children[active]?.scrollIntoView({ block: 'nearest' });
  }, [active]);
  return (
    <ul ref={ref} id={id} role="listbox" aria-label="Suggestions" tabIndex={-1}>
      {list.map((one, at) => (
        <li
          key={one.spelling}
          id={`${id}-${at}`}
          role="option"
          aria-selected={at === active}
          onClick={() => onTake(one)}
        >
          <code className="truncate">{one.spelling}</code>
          <span className="muted numeric truncate">{one.note}</span>
        </li>
      ))}
    </ul>
  );
}

export function QueryBox(): ReactElement {
  const id = useId();
  const { job } = useFilter();
  const input = useRef<HTMLInputElement>(null);
  const underlay = useRef<HTMLDivElement>(null);
  const { text, mistake, edit, commit } = useQueryText();
  /** Null while the suggestions are closed. */
  const [caret, setCaret] = useState<number | null>(null);
  const suggestions = useSuggestions(text, caret);
  const { completion, list, active } = suggestions;
  const isOpen = list.length > 0;
  useCommands([{ label: 'Filter spans with a query', keys: ['q'], run: () => input.current?.focus() }]);

  const caretToSet = useRef<number>(undefined);
  const alignUnderlay = (): void => underlay.current?.scrollTo(input.current!.scrollLeft, 0);
  useLayoutEffect(() => {
    if (caretToSet.current !== undefined) input.current!.setSelectionRange(caretToSet.current, caretToSet.current);
    caretToSet.current = undefined;
    alignUnderlay();
  });

  function take({ spelling }: Suggestion): void {
    const next = completed(text, completion!, spelling);
    caretToSet.current = next.caret;
    setCaret(completion!.needsOperator ? next.caret : null);
    if (completion!.needsOperator) edit(next.text);
    else commit(next.text);
  }

  function handleKey(event: KeyboardEvent<HTMLInputElement>): void {
    const { key, currentTarget } = event;
    if (event.nativeEvent.isComposing) return;
    const isBegun = isOpen && completion!.wanted.typed !== '';
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      if (isOpen) suggestions.move(key === 'ArrowDown' ? 1 : -1);
      else setCaret(currentTarget.selectionStart);
    } else if (key === 'Enter' && active < 0) {
      setCaret(null);
      commit();
      if (job.failure) job.retry();
    } else if (key === 'Enter' || (key === 'Tab' && !event.shiftKey && (active >= 0 || isBegun))) {
      take(list[Math.max(0, active)]);
    } else if (key === 'Escape') {
      setCaret(null);
      if (!isOpen) currentTarget.blur();
    } else return;
    event.preventDefault();
  }

  return (
    <div className="field query-box">
      <ListFilter />
      <div className="query-text">
        {mistake && (
          <div ref={underlay} className="query-underlay" aria-hidden>
            {text.slice(0, mistake.from)}
            <mark>{text.slice(mistake.from, mistake.to)}</mark>
            {text.slice(mistake.to)}
          </div>
        )}
        <input
          ref={input}
          role="combobox"
          aria-label="Filter spans"
          aria-autocomplete="list"
          aria-expanded={isOpen}
          aria-controls={isOpen ? `${id}-list` : undefined}
          aria-activedescendant={active >= 0 ? `${id}-list-${active}` : undefined}
          aria-invalid={mistake !== null}
          aria-describedby={mistake ? `${id}-mistake` : undefined}
          placeholder="Filter: show only matches, such as service=cart duration>100ms"
          spellCheck={false}
          autoComplete="off"
          autoCapitalize="off"
          value={text}
          onChange={({ target }) => {
            edit(target.value);
            setCaret(target.selectionStart);
          }}
          onSelect={({ currentTarget }) => setCaret((open) => (open === null ? null : currentTarget.selectionStart))}
          onClick={({ currentTarget }) => setCaret(currentTarget.selectionStart)}
          onScroll={alignUnderlay}
          onKeyDown={handleKey}
          onBlur={() => {
            setCaret(null);
            commit();
          }}
        />
      </div>
      {text && <IconButton small icon={X} label="Clear the filter" onClick={() => commit('')} />}
      <QueryHelp onTry={commit} />
      {(mistake || isOpen) && (
        // The input keeps the focus while a suggestion is clicked.
        <div className="query-popup" onMouseDown={(event) => event.preventDefault()}>
          {mistake && (
            <p id={`${id}-mistake`} role="alert">
              {mistake.message}
            </p>
          )}
          {isOpen && <SuggestionList id={`${id}-list`} suggestions={suggestions} onTake={take} />}
        </div>
      )}
    </div>
  );
}
