import type { ReactElement } from 'react';
import { announceFilesChanged, cancelListing, useOpenedFiles } from '../../store/useOpenedFiles';
import { JobStatus } from './JobStatus';

/** Stands in for the opened files while they are being listed, or after that was canceled or failed. */
export function ListingStatus(): ReactElement {
  const { failure, progress } = useOpenedFiles();
  return (
    <JobStatus
      job={{ failure, progress, cancel: cancelListing, retry: announceFilesChanged }}
      doing="Listing the opened files"
      failed="The opened files could not be listed"
    />
  );
}
