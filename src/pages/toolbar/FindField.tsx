import { Search, X } from 'lucide-react';
import type { KeyboardEvent, ReactElement } from 'react';
import { formatCount } from '../../trace/wording';
import { IconButton } from '../../ui/IconButton';
import './pickers.css';

interface FindFieldProps {
  label: string;
  text: string;
  onChange: (text: string) => void;
  /** Undefined while nothing is looked for. */
  matches: readonly number[] | undefined;
  selected: number;
  onSelect: (match: number) => void;
}

/** Enter and Shift+Enter go through the matches. */
export function FindField({ label, text, onChange, matches, selected, onSelect }: FindFieldProps): ReactElement {
  const position = matches?.indexOf(selected) ?? -1;
  function handleKey({ key, shiftKey }: KeyboardEvent): void {
    if (key === 'Escape') onChange('');
    if (key !== 'Enter' || !matches?.length) return;
    onSelect(matches.at(shiftKey ? Math.max(0, position) - 1 : (position + 1) % matches.length)!);
  }
  return (
    <div className="field graph-find" role="search" aria-label={label}>
      <Search />
      <input
        placeholder="Find..."
        aria-label={label}
        spellCheck={false}
        value={text}
        onChange={({ target }) => onChange(target.value)}
        onKeyDown={handleKey}
      />
      <span className="muted numeric" aria-live="polite">
        {matches &&
          `${position < 0 && matches.length > 0 ? '–' : formatCount(position + 1)} of ${formatCount(matches.length)}`}
      </span>
      {text && <IconButton small icon={X} label="Clear the search" onClick={() => onChange('')} />}
    </div>
  );
}
