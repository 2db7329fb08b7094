import { ClipboardPaste } from 'lucide-react';
import { useState, type ClipboardEvent, type ReactElement } from 'react';
import { useConfig } from '../../store/useConfig';
import { offerFiles, offerText } from './FileIntake';
import './files.css';
import { OpenFilesButton } from './OpenFilesButton';

/** A text area would take seconds to lay out more than this, so a longer paste is opened at once instead of shown. */
const MAX_EDITABLE_CHARACTERS = 100_000;

function PasteBox({ onClose }: { onClose: () => void }): ReactElement {
  const [text, setText] = useState('');
  const openIfLong = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData.getData('text/plain');
    if (pasted.length <= MAX_EDITABLE_CHARACTERS) return;
    event.preventDefault();
    offerText(pasted);
  };
  return (
    <div className="paste-box" onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <textarea
        aria-label="Trace JSON"
        placeholder="Paste a trace as JSON"
        autoFocus
        spellCheck={false}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onPaste={openIfLong}
      />
      <button type="button" className="button" disabled={text.trim() === ''} onClick={() => offerText(text)}>
        Open
      </button>
    </div>
  );
}

export function FilePicker(): ReactElement | null {
  const [pasting, setPasting] = useState(false);
  if (useConfig().disableFileUploadControl) return null;
  return (
    <div className="file-picker">
      <div className="file-picker-actions">
        <OpenFilesButton onPick={offerFiles} />
        <button type="button" className="button" aria-expanded={pasting} onClick={() => setPasting(!pasting)}>
          <ClipboardPaste />
          Paste JSON
        </button>
      </div>
      {pasting && <PasteBox onClose={() => setPasting(false)} />}
      <p className="muted">Or drop trace files and their logs on any page. They stay in this browser.</p>
    </div>
  );
}
