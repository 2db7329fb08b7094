import { ChevronDown, ChevronUp, Search, X } from 'lucide-react';
import { useRef, type KeyboardEvent, type ReactElement } from 'react';
import { setParams } from '../../../store/urlParams';
import { NO_SPAN } from '../../../trace/table';
import { formatCount } from '../../../trace/wording';
import { IconButton } from '../../../ui/IconButton';
import { ProgressBar } from '../../../ui/Status';
import { useCommands } from '../commands';
import { useTraceView } from '../context';
import type { Find } from '../useFind';

function countText({ job, found, position }: Find): string {
  const hidden = (job.result?.length ?? 0) - found.length;
  const shown = `${position < 0 && found.length > 0 ? '–' : formatCount(position + 1)} of ${formatCount(found.length)}`;
  return hidden > 0 ? `${shown}, ${formatCount(hidden)} hidden` : shown;
}

export function FindBox({ find }: { find: Find }): ReactElement {
  const { select } = useTraceView();
  const input = useRef<HTMLInputElement>(null);
  const { text, job, found, step } = find;
  const setText = (uiFind: string): void => setParams({ uiFind });
  const steps = [
    { label: 'Next match', keys: ['f'], run: () => step(1) },
    { label: 'Previous match', keys: ['b'], run: () => step(-1) },
  ];
  useCommands([
    { label: 'Find', keys: ['Ctrl+b', '/'], run: () => input.current?.select() },
    {
      label: 'Clear the search, or close the details',
      keys: ['Escape'],
      run: () => (text ? setText('') : select(NO_SPAN)),
    },
    ...(found.length > 0 ? steps : []),
  ]);

  const handleKey = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') step(event.shiftKey ? -1 : 1);
    if (event.key !== 'Escape') return;
    setText('');
    input.current?.blur();
  };
  return (
    <div className="field find-box" role="search" data-hint={text ? undefined : 'marks matches, hides nothing'}>
      <Search />
      <input
        ref={input}
        placeholder="Find..."
        aria-label="Find spans"
        aria-description="Marks the matches and hides nothing"
        spellCheck={false}
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={handleKey}
      />
      {job.progress && <ProgressBar label="Searching" progress={job.progress} />}
      <span className="muted numeric" aria-live="polite">
        {job.result && countText(find)}
      </span>
      {job.failure && (
        <span className="chip danger" role="alert" title={job.failure.message}>
          Find failed
        </span>
      )}
      {text && (
        <>
          <IconButton small icon={ChevronUp} label="Previous match" disabled={!found.length} onClick={() => step(-1)} />
          <IconButton small icon={ChevronDown} label="Next match" disabled={!found.length} onClick={() => step(1)} />
          <IconButton small icon={X} label="Clear the search" onClick={() => setText('')} />
        </>
      )}
    </div>
  );
}
