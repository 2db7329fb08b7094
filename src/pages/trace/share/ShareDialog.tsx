import { Copy, Download, X } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type ReactElement } from 'react';
import { EXPORT_FORMATS, type ExportFormat } from '../../../sharing/exportFormats';
import { randomSeed } from '../../../sharing/redaction/placeholders';
import { useAppDispatch } from '../../../store/hooks';
import { useJob } from '../../../store/useJob';
import { Choice } from '../../../ui/Choice';
import { IconButton } from '../../../ui/IconButton';
import { saveTrace } from '../../files/exportTrace';
import { useTraceView } from '../context';
import { copyMarkdown } from './copyMarkdown';
import { currentView } from './currentView';
import { Preview } from './Preview';
import './share.css';

const FORMAT_OPTIONS = (Object.keys(EXPORT_FORMATS) as ExportFormat[]).map((value) => ({
  value,
  label: EXPORT_FORMATS[value].name,
}));

function describeFormat(format: ExportFormat, isRedacted: boolean): string {
  if (format !== 'html') return 'The spans and their logs, for other tools. It has no note and no view.';
  const view = isRedacted ? 'this view, but without Find and Filter' : 'this view';
  return `One file with the viewer in it. It opens in a browser, offline, at ${view}.`;
}

interface CheckProps {
  label: string;
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
}

const Check = ({ label, onChange, ...state }: CheckProps): ReactElement => (
  <label className="switch">
    <input type="checkbox" {...state} onChange={({ target }) => onChange(target.checked)} />
    {label}
  </label>
);

export default function ShareDialog({ onClose }: { onClose: () => void }): ReactElement {
  const dispatch = useAppDispatch();
  const { handle } = useTraceView().trace;
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  const [format, setFormat] = useState<ExportFormat>('html');
  const [note, setNote] = useState('');
  const [isRedacted, setIsRedacted] = useState(false);
  const [replacesNames, setReplacesNames] = useState(false);
  const [seed] = useState(randomSeed);

  const redaction = isRedacted ? { replacesNames, seed } : undefined;
  const contents = useJob('shareContents', { handle, redaction });
  const isReady = !isRedacted || contents.result !== undefined;
  const hasNote = format === 'html' && note.trim() !== '';
  const { latest: leavingNote } = useJob(
    'sharedNote',
    isRedacted && isReady && hasNote ? { handle, redaction, note } : null,
  );

  const close = (): void => dialog.current!.close();
  const request = { handle, redaction, note: hasNote ? note : '' };
  function save(): void {
    close();
    void saveTrace(dispatch, { ...request, view: currentView() }, format);
  }
  function copy(): void {
    close();
    void copyMarkdown(dispatch, request);
  }

  return (
    <dialog ref={dialog} className="share" aria-labelledby="share-title" onClose={onClose}>
      <header>
        <h2 id="share-title">Share this trace</h2>
        <IconButton icon={X} label="Close" onClick={close} />
      </header>
      <div className="share-body">
        <div>
          <Choice label="Format" options={FORMAT_OPTIONS} value={format} onChange={setFormat} />
          <p className="muted">{describeFormat(format, isRedacted)}</p>
        </div>
        {format === 'html' && (
          <div>
            <textarea
              className="field"
              aria-label="Note"
              placeholder="A note for the reader (optional)"
              value={note}
              onChange={({ target }) => setNote(target.value)}
            />
            {leavingNote !== undefined && leavingNote !== note.trim() && (
              <p className="share-note">
                <span className="muted">Redacted, it reads:</span> {leavingNote}
              </p>
            )}
          </div>
        )}
        <div className="share-checks">
          <Check label="Redact" checked={isRedacted} onChange={setIsRedacted} />
          <Check
            label="Replace service and span names too"
            checked={isRedacted && replacesNames}
            disabled={!isRedacted}
            onChange={setReplacesNames}
          />
        </div>
        <Preview job={contents} isRedacted={isRedacted} />
      </div>
      <footer>
        <button className="button" disabled={!isReady} onClick={copy}>
          <Copy /> Copy as Markdown
        </button>
        <button className="button share-save" disabled={!isReady} onClick={save}>
          <Download /> Download
        </button>
      </footer>
    </dialog>
  );
}
