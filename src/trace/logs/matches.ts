import { formatCount, plural } from '../wording';

export interface LogMatches {
  matched: number;
  /** Log records whose trace is not loaded. */
  ofOtherTraces: number;
  withoutTraceId: number;
}

export const lineCount = ({ matched, ofOtherTraces, withoutTraceId }: LogMatches): number =>
  matched + ofOtherTraces + withoutTraceId;

export function sumOfMatches(all: LogMatches[]): LogMatches {
  const sum = (key: keyof LogMatches): number => all.reduce((total, matches) => total + matches[key], 0);
  return { matched: sum('matched'), ofOtherTraces: sum('ofOtherTraces'), withoutTraceId: sum('withoutTraceId') };
}

/** `mayMatchLater` means that there is a server, which may have the traces of the unmatched lines. */
export function describeMatches(matches: LogMatches, mayMatchLater = false): string {
  const { matched, ofOtherTraces, withoutTraceId } = matches;
  const withoutId = withoutTraceId > 0 ? [`${formatCount(withoutTraceId)} without a trace ID`] : [];
  if (mayMatchLater && ofOtherTraces > 0) {
    const waiting = `${plural(ofOtherTraces, 'log line')} will join the server's traces as those are opened`;
    return [waiting, ...(matched > 0 ? [`${formatCount(matched)} matched a file's`] : []), ...withoutId].join('; ');
  }
  const reasons = [...(ofOtherTraces > 0 ? [`${formatCount(ofOtherTraces)} of other traces`] : []), ...withoutId];
  const why = reasons.length > 0 ? ` (${reasons.join(', ')})` : '';
  return `${plural(matched, 'log line')} matched a trace, ${formatCount(ofOtherTraces + withoutTraceId)} did not${why}`;
}
