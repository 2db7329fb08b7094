import { FileText, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useAppDispatch } from '../../store/hooks';
import { showNotice } from '../../store/notices';
import { announceFilesChanged } from '../../store/useOpenedFiles';
import { describeMatches, lineCount } from '../../trace/logs/matches';
import { formatCount, plural } from '../../trace/wording';
import { formatBytes } from '../../ui/format';
import { IconButton } from '../../ui/IconButton';
import { runJob } from '../../worker/client';
import type { FileListing, OpenedFile } from '../../worker/files/fileJobs';
import { toFailure } from '../../worker/protocol';
import { PageNotice } from '../status/PageNotice';

const ALSO_SERVER = "Lines also join a server's traces, which are not counted here.";

interface FileRowProps {
  file: OpenedFile;
  isChosen: boolean;
  onToggle: () => void;
  onRemove: () => void;
}

function FileRow({ file, isChosen, onToggle, onRemove }: FileRowProps): ReactElement {
  const { name, traces, spans, bytes, notices, formats, storage, logs } = file;
  return (
    <li>
      <FileText className="muted" />
      {traces === 0 ? (
        <span className="truncate">{name}</span>
      ) : (
        <button
          type="button"
          className="link truncate"
          aria-pressed={isChosen}
          title={isChosen ? 'List the traces of all files' : `List only the traces of ${name}`}
          onClick={onToggle}
        >
          {name}
        </button>
      )}
      {formats && (
        <span className="muted truncate" title={`Read as ${formats.join(' and ')}`}>
          {formats.join(', ')}
        </span>
      )}
      {isChosen && <span className="chip accent">Only this file</span>}
      {notices.length > 0 && (
        <span className="chip warning" title={notices.join('\n')}>
          {plural(notices.length, 'notice')}
        </span>
      )}
      {storage === 'storing' && <span className="chip">Storing…</span>}
      {storage === 'refused' && <span className="chip warning">Until reload</span>}
      <span className="spacer" />
      <span className="muted numeric" title={logs && `${describeMatches(logs)}. ${ALSO_SERVER}`}>
        {traces > 0 && `${plural(traces, 'trace')} · ${plural(spans, 'span')} · `}
        {logs && `${formatCount(logs.matched)} of ${plural(lineCount(logs), 'log line')} matched · `}
        {formatBytes(bytes)}
      </span>
      <IconButton icon={X} label={`Remove ${name}`} small onClick={onRemove} />
    </li>
  );
}

interface FileListProps {
  listing: FileListing;
  /** The ID of the file whose traces alone are listed. */
  chosen: string | undefined;
  onChoose: (id: string | undefined) => void;
}

export function FileList({ listing: { files, problems, damagedIds }, chosen, onChoose }: FileListProps): ReactElement {
  const dispatch = useAppDispatch();
  const remove = (ids: string[]): void => {
    void runJob('removeFiles', ids)
      .catch((error: unknown) => dispatch(showNotice({ kind: 'error', text: toFailure(error).message })))
      .then(announceFilesChanged);
  };
  const allIds = [...files.map(({ id }) => id), ...damagedIds];
  return (
    <>
      <div className="toolbar">
        <h2>{plural(files.length, 'opened file')}</h2>
        <span className="spacer" />
        {allIds.length > 0 && (
          <button type="button" className="button quiet" onClick={() => remove(allIds)}>
            Remove all
          </button>
        )}
      </div>
      {problems.map((problem) => (
        <PageNotice key={problem}>{problem}</PageNotice>
      ))}
      {files.length > 0 && (
        <ul className="file-list">
          {files.map((file) => (
            <FileRow
              key={file.id}
              file={file}
              isChosen={file.id === chosen}
              onToggle={() => onChoose(file.id === chosen ? undefined : file.id)}
              onRemove={() => remove([file.id])}
            />
          ))}
        </ul>
      )}
    </>
  );
}
