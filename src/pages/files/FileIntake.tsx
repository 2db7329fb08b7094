import { useLayoutEffect, useState, type ReactElement } from 'react';
import { useConfig } from '../../store/useConfig';
import { lazyComponent } from '../../ui/lazyComponent';
import { configureWorker } from '../../worker/client';

const DropOverlay = lazyComponent(() => import('./DropOverlay'));
const FileOpener = lazyComponent(() => import('./FileOpener'));

export interface FileBatch {
  files: File[];
  /** Where they were dropped or pasted. */
  target?: Element;
}

let receive: ((batch: FileBatch) => void) | undefined;

/** Opens the files, after any that are being opened. */
export function offerFiles([...files]: Iterable<File>, target?: EventTarget | null): void {
  if (files.length > 0) receive?.({ files, target: target instanceof Element ? target : undefined });
}

export function offerText(text: string, target?: EventTarget | null): void {
  offerFiles([new File([text], `Pasted at ${new Date().toTimeString().slice(0, 8)}`)], target);
}

/** A transfer can be asked for its folders only during its event. */
function offerTransfer({ files: [...files], items }: DataTransfer, target: EventTarget | null): void {
  const entries = [...items].filter(({ kind }) => kind === 'file').map((item) => item.webkitGetAsEntry());
  if (!entries.some((entry) => entry?.isDirectory)) return offerFiles(files, target);
  void import('./droppedFiles')
    .then(({ withFoldersListed }) => withFoldersListed(files, entries))
    .catch(() => files)
    .then((all) => offerFiles(all, target));
}

const carriesFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;

const TEXT_FIELD = 'textarea, input:not([type=file], [type=checkbox], [type=radio]), [contenteditable]';

/** JSON, or a copy of a terminal or a chat that names IDs. A pasted link or ID is not for this. */
const mayHoldSpans = (text: string): boolean =>
  /^\s*[[{]/.test(text) || (/[\n{]/.test(text.trim()) && /(span|trace)[ _]?id/i.test(text));

function takePaste(event: ClipboardEvent): void {
  const { target, clipboardData } = event;
  if (!clipboardData || event.defaultPrevented || (target instanceof Element && target.closest(TEXT_FIELD))) return;
  const text = clipboardData.getData('text/plain');
  if (clipboardData.files.length > 0) offerTransfer(clipboardData, target);
  else if (mayHoldSpans(text)) offerText(text, target);
}

/** Takes files that are dropped or pasted on any page. It is in every first load, so the rest comes lazily. */
export function FileIntake(): ReactElement {
  const enabled = !useConfig().disableFileUploadControl;
  const [dragging, setDragging] = useState(false);
  const [batches, setBatches] = useState<FileBatch[]>([]);

  // Before the page shows: a browser leaves the page for a file whose drop nobody takes.
  useLayoutEffect(() => {
    configureWorker({ type: 'allowFiles', isAllowed: enabled });
    if (!enabled) return;
    receive = (batch) => setBatches((waiting) => [...waiting, batch]);
    const listening = new AbortController();
    const onFileDrag = (type: `drag${'enter' | 'over' | 'leave'}` | 'drop', act: (event: DragEvent) => void): void =>
      addEventListener(type, (event) => carriesFiles(event) && act(event), { signal: listening.signal });
    // Each element that the pointer crosses is entered before the last one is left.
    let entered: EventTarget | null = null;
    onFileDrag('dragenter', (event) => {
      entered = event.target;
      setDragging(true);
    });
    onFileDrag('dragleave', (event) => event.target === entered && setDragging(false));
    onFileDrag('dragover', (event) => event.preventDefault());
    onFileDrag('drop', (event) => {
      event.preventDefault();
      setDragging(false);
      offerTransfer(event.dataTransfer!, event.target);
    });
    addEventListener('paste', takePaste, { signal: listening.signal });
    return () => {
      receive = undefined;
      listening.abort();
    };
  }, [enabled]);

  return (
    <>
      {dragging && <DropOverlay onStale={() => setDragging(false)} />}
      {batches.length > 0 && <FileOpener {...batches[0]} onDone={() => setBatches((all) => all.slice(1))} />}
    </>
  );
}
