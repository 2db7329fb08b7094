import type { ReactElement } from 'react';
import { formatTokens } from '../../analysis/agents/tokens';
import { formatChange } from '../../analysis/compare/compareTraces';
import { RowFlag } from '../../analysis/compare/pairRows';

/** Writes an amount with its sign. */
export const signed =
  (format: (size: number) => string) =>
  (change: number): string =>
    ['-', '', '+'][Math.sign(change) + 1] + format(Math.abs(change));

export const formatTokenChange = signed(formatTokens);

interface ChangeProps {
  by: number;
  format?: (change: number) => string;
  /** Too small to matter. */
  slight?: boolean;
}

/** More is red and less is green. The sign says the same. */
export function Change({ by, format = formatChange, slight }: ChangeProps): ReactElement {
  return <span className={`change ${slight || by === 0 ? 'muted' : by > 0 ? 'more' : 'less'}`}>{format(by)}</span>;
}

const MARKS = [
  { flag: RowFlag.Added, name: 'added', sign: '+', label: 'Added' },
  { flag: RowFlag.Removed, name: 'removed', sign: '−', label: 'Removed' },
  { flag: RowFlag.Renamed, name: 'renamed', sign: '≠', label: 'Renamed' },
];

export const markOf = (flags: number): (typeof MARKS)[number] | undefined => MARKS.find(({ flag }) => flags & flag);

export function ChangeMark({ flags }: { flags: number }): ReactElement | undefined {
  const mark = markOf(flags);
  return (
    mark && (
      <b className={`change-mark ${mark.name}`} role="img" aria-label={mark.label} title={mark.label}>
        {mark.sign}
      </b>
    )
  );
}
