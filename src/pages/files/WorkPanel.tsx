import type { ReactElement } from 'react';
import type { Progress } from '../../worker/protocol';
import './files.css';

interface WorkPanelProps {
  title: string;
  detail: string;
  progress: Progress | undefined;
  onCancel: () => void;
}

/** Progress that floats over the page, which stays usable. A short wait shows nothing. */
export function WorkPanel({ title, detail, progress, onCancel }: WorkPanelProps): ReactElement {
  return (
    <div className="work-panel" role="status">
      <strong className="truncate">{title}</strong>
      <span className="muted numeric" aria-hidden>
        {detail}
      </span>
      <progress aria-label={title} value={progress?.total ? progress.done / progress.total : undefined} />
      <button type="button" className="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
