import { ListFilter } from 'lucide-react';
import type { ReactElement } from 'react';

interface WordFilterProps {
  label?: string;
  words: string;
  onChange: (words: string) => void;
}

export function WordFilter({ label = 'Filter by name', words, onChange }: WordFilterProps): ReactElement {
  return (
    <label className="field">
      <ListFilter />
      <input
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        value={words}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}
