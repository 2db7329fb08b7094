import { FileUp } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import './files.css';
import { fileTaker } from './fileTaker';

/** `onStale` is for a drag that ended unseen, as when the element under it went away: the pointer moves freely again. */
export default function DropOverlay({ onStale }: { onStale: () => void }): ReactElement {
  useEffect(() => {
    addEventListener('pointermove', onStale);
    return () => removeEventListener('pointermove', onStale);
  }, [onStale]);
  return (
    <div className="drop-overlay">
      <FileUp />
      <h2>{fileTaker()?.invitation ?? 'Drop to open'}</h2>
      <p className="muted">Trace files are read in this browser and sent nowhere.</p>
    </div>
  );
}
