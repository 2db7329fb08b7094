import { useMemo, type ReactElement } from 'react';
import { replaceSearch } from '../../store/history';
import { withChanges } from '../../store/paramValues';
import { traceUrl } from '../../store/pageUrls';
import { useParam } from '../../store/urlParams';
import { useOpenedFiles } from '../../store/useOpenedFiles';
import type { FileListing, FileTraceSummary } from '../../worker/files/fileJobs';
import type { ResultDetails, ResultRow } from '../../worker/resultRows';
import { AnalyzeLink } from './AnalyzeLink';
import { ListingStatus } from '../status/ListingStatus';
import { ResultBrowser } from './ResultBrowser';
import { FileList } from '../files/FileList';
import '../files/files.css';

const urlOf = ({ traceId }: ResultRow): string => traceUrl(traceId);

const actions = (shown: ResultRow[]): ReactElement => <AnalyzeLink shown={shown} source="files" />;

function detailsOf({ serviceTimes, tokens }: ResultRow & Partial<FileTraceSummary>): ResultDetails | undefined {
  return serviceTimes && { serviceTimes, tokens, matchedSpanIds: [], hasMoreMatches: false };
}

/** Where the list was left, for Back. */
const scrollTops = new WeakMap<FileListing['traces'], { chosen?: string; top: number }>();

/** Another file is another list, so the filter, the selection and the order go. */
const choose = (id: string | undefined): void => replaceSearch(withChanges('', { file: id }));

function Listing({ listing }: { listing: FileListing }): ReactElement {
  const { files, traces } = listing;
  const file = useParam('file');
  const chosen = files.find(({ id }) => id === file)?.id;
  const rows = useMemo(
    () => (chosen ? traces.filter(({ fileIds }) => fileIds.includes(chosen)) : traces),
    [traces, chosen],
  );
  const left = scrollTops.get(traces);
  const scroll = {
    top: left && left.chosen === chosen ? left.top : 0,
    onLeave: (top: number) => scrollTops.set(traces, { chosen, top }),
  };
  return (
    <section className="opened-files" aria-label="Opened files">
      <FileList listing={listing} chosen={chosen} onChoose={choose} />
      {rows.length > 0 && <ResultBrowser key={chosen} {...{ rows, urlOf, detailsOf, scroll, actions }} />}
    </section>
  );
}

/** The opened files and their traces, or nothing if there are none. It fills the height that it is given. */
export function OpenedFiles(): ReactElement | null {
  const { latest, pending, progress, failure } = useOpenedFiles();
  if (failure || progress || (pending && !latest)) return <ListingStatus />;
  return latest && latest.files.length + latest.problems.length > 0 ? <Listing listing={latest} /> : null;
}
