import { Download, X } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { formatShare } from '../../trace/wording';
import { download } from '../download';

/** They can be passed on to `runJob` as they are. */
interface CsvOptions {
  signal: AbortSignal;
  onProgress: (progress: { done: number; total: number | null }) => void;
}

interface CsvButtonProps {
  /** Without `.csv`. */
  fileName: string;
  build: (options: CsvOptions) => Promise<Blob>;
  disabled?: boolean;
}

/** Downloads a table. While the file is being built, it shows how far that is and cancels it. */
export function CsvButton({ fileName, build, disabled }: CsvButtonProps): ReactElement {
  const [running, setRunning] = useState<AbortController | null>(null);
  const [share, setShare] = useState('');
  const [failure, setFailure] = useState('');
  useEffect(() => () => running?.abort(), [running]);

  async function save(): Promise<void> {
    const controller = new AbortController();
    const { signal } = controller;
    setRunning(controller);
    setShare('');
    setFailure('');
    try {
      const blob = await build({ signal, onProgress: ({ done, total }) => setShare(formatShare(done, total ?? 0)) });
      if (!signal.aborted) download(`${fileName.replace(/[^\w-]/g, '_').slice(0, 100)}.csv`, blob);
    } catch (error) {
      if (!signal.aborted) setFailure(`The export failed. ${(error as Error).message}`);
    }
    setRunning((current) => (current === controller ? null : current));
  }

  return (
    <>
      {failure && (
        <span className="chip danger" role="alert">
          {failure}
        </span>
      )}
      <button
        type="button"
        className="button numeric"
        disabled={disabled && !running}
        onClick={() => (running ? setRunning(null) : void save())}
      >
        {running ? <X /> : <Download />} {running ? `Cancel the export ${share}` : 'Export CSV'}
      </button>
    </>
  );
}
