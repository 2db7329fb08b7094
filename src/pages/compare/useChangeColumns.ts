import { useMemo } from 'react';
import { totalTokens } from '../../analysis/agents/tokens';
import { formatChange } from '../../analysis/compare/compareTraces';
import { changeIn, type RowIndex } from '../../analysis/compare/pairRows';
import { formatTokenChange } from './Change';
import { useComparison } from './context';

export interface ChangeColumn {
  label: string;
  hint: string;
  /** Undefined where the row has no such figure. */
  changeOf: (row: RowIndex, collapsed: boolean) => number | undefined;
  format: (change: number) => string;
  /** A smaller change is grayed. */
  notable: number;
}

export function useChangeColumns(): ChangeColumn[] {
  const { rows, tokens, summary } = useComparison();
  return useMemo(() => {
    const criticalBefore = new Float64Array(rows.count + 1);
    for (let row = 0; row < rows.count; row++) {
      criticalBefore[row + 1] = criticalBefore[row] + changeIn(rows, 'critical', row);
    }
    const ofTime = { format: formatChange, notable: Math.max(summary.a.rootDuration, summary.b.rootDuration) / 100 };
    const columns: ChangeColumn[] = [
      {
        ...ofTime,
        label: 'Duration',
        hint: 'The change in duration',
        changeOf: (row) => changeIn(rows, 'duration', row),
      },
      {
        ...ofTime,
        label: 'Self',
        hint: 'The change in self time, in which no child was running',
        changeOf: (row) => changeIn(rows, 'self', row),
      },
      {
        ...ofTime,
        label: 'Critical',
        hint: 'The change in its own time on the critical path. A collapsed row includes its descendants',
        changeOf: (row, collapsed) => criticalBefore[collapsed ? rows.subtreeEnd[row] : row + 1] - criticalBefore[row],
      },
    ];
    const ofTokens: ChangeColumn = {
      label: 'Tokens',
      hint: 'The change in tokens, with those of its descendants',
      changeOf(row) {
        const [inA, inB] = [tokens.a.get(row) ?? null, tokens.b.get(row) ?? null];
        return inA || inB ? totalTokens(inB) - totalTokens(inA) : undefined;
      },
      format: formatTokenChange,
      notable: 1,
    };
    return summary.tokenChange ? [...columns, ofTokens] : columns;
  }, [rows, tokens, summary]);
}
