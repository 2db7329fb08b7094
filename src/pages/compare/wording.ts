import type { CauseKind } from '../../analysis/compare/causes';
import type { Cause, ComparisonSummary } from '../../analysis/compare/compareTraces';
import { formatCount, formatShare, plural } from '../../trace/wording';

/** `+70%`, or `×3.2` from twice as long. Empty where A took no time. */
export function relativeChange({ a, change }: ComparisonSummary): string {
  if (change === 0 || a.rootDuration === 0) return '';
  const ratio = 1 + change / a.rootDuration;
  if (ratio >= 2) return `×${ratio < 100 ? Number(ratio.toFixed(1)) : formatCount(ratio)}`;
  const share = formatShare(Math.abs(change), a.rootDuration);
  return share.startsWith('<') ? share : (change > 0 ? '+' : '-') + share;
}

const KINDS: Record<CauseKind, { text: string; hint: string }> = {
  slower: { text: 'slower', hint: 'Its own work took longer in B.' },
  faster: { text: 'faster', hint: 'Its own work took less time in B.' },
  added: { text: 'added', hint: 'Only B has this. What it called is included.' },
  removed: { text: 'removed', hint: 'Only A has this. What it called is included.' },
  'onto-critical-path': { text: 'waited for more', hint: 'It is not much slower, but B waited for more of it.' },
  'off-critical-path': { text: 'waited for less', hint: 'It is not much faster, but B waited for less of it.' },
};

export function describeCause({ kind, calls, service, operation, call, under }: Cause): { text: string; hint: string } {
  const { text, hint } = KINDS[kind];
  return {
    text: calls > 1 ? `${plural(calls, 'call')} ${text}` : text,
    hint: `${service}: ${operation}${call ? `\n${call}` : ''}${under === null ? '' : `\nunder ${under}`}\n${hint}`,
  };
}
