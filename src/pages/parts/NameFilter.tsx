import { ListFilter } from 'lucide-react';
import type { ReactElement } from 'react';

export function NameFilter({ words, onChange }: { words: string; onChange: (words: string) => void }): ReactElement {
  return (
    <label className="field">
      <ListFilter />
      <input
        aria-label="Filter by name"
        placeholder="Filter by name"
        value={words}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}
