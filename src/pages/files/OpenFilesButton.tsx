import { FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import './files.css';

export function OpenFilesButton({ onPick }: { onPick: (files: File[]) => void }): ReactElement {
  return (
    <label className="button open-files">
      <FolderOpen />
      Open files
      <input
        type="file"
        multiple
        onChange={({ target }) => {
          if (target.files?.length) onPick([...target.files]);
          // Or picking the same file again would be no change.
          target.value = '';
        }}
      />
    </label>
  );
}
