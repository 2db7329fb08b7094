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
          // Otherwise picking the same file again would fire no change event.
          target.value = '';
        }}
      />
    </label>
  );
}
