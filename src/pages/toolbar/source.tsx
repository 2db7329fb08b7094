import type { ReactElement } from 'react';
import { Choice } from '../../ui/Choice';
import { Empty } from '../../ui/Status';
import { GoToSearch } from '../status/GoToSearch';

export type Source = 'server' | 'files';

/** Whether a failure suggests that nothing serves Jaeger's API here, as on a plain web server. */
export const meansNoBackend = (failure: { reason?: string; message?: string } | undefined): boolean =>
  ['unreachable', 'html', 'no-route', 'not-found'].includes(failure?.reason ?? '');

/** The URL's `source`. Without one, the server, unless there is none and there are files. */
export function sourceOf(param: string | null, hasFiles: boolean, hasNoBackend: boolean): Source {
  return param === 'files' || (param !== 'server' && hasFiles && hasNoBackend) ? 'files' : 'server';
}

const SOURCES = [
  { value: 'server', label: 'Server' },
  { value: 'files', label: 'Opened files' },
] as const;

export function SourceChoice(props: { value: Source; onChange: (source: Source) => void }): ReactElement {
  return <Choice label="Source" options={SOURCES} {...props} />;
}

export function NoFiles(): ReactElement {
  return (
    <Empty title="No files are open" actions={<GoToSearch />}>
      Opened files stay in the browser that opened them. Open some on the search page, or choose the server above.
    </Empty>
  );
}
