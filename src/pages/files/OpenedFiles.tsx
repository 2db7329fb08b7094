import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { tracePath } from '../../store/paths';
import { useOpenedFiles } from '../../store/useOpenedFiles';
import { FileList } from './FileList';
import './files.css';

export function OpenedFiles(): ReactElement | null {
  const { latest } = useOpenedFiles();
  if (!latest?.files.length) return null;
  return (
    <section className="opened-files" aria-label="Opened files">
      <FileList listing={latest} />
      {latest.traces.slice(0, 200).map(({ traceId, rootService, rootOperation }) => (
        <Link key={traceId} to={tracePath(traceId)}>
          {rootService}: {rootOperation}
        </Link>
      ))}
    </section>
  );
}
