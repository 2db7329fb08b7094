import { formatPercent } from '../../analysis/diagnosis/titles';
import type { LinkFigures, ServiceGraph, ServiceLink } from '../../analysis/services/serviceGraph';
import { formatDuration } from '../../trace/time';
import type { EdgeNote } from '../../ui/graph/Edges';
import { shortCount } from './labels';

export const failedShare = ({ failed, calls }: LinkFigures): string => formatPercent(failed / calls);

/** `12ms`, or `12ms, 3% failed`. */
export const figuresText = (figures: LinkFigures): string =>
  formatDuration(figures.median) + (figures.failed > 0 ? `, ${failedShare(figures)} failed` : '');

export function linkNote({ calls, figures }: ServiceLink): EdgeNote {
  if (!figures) return { text: shortCount(calls) };
  const alarm = figures.failed > 0 ? `${failedShare(figures)} failed` : undefined;
  return { text: `${shortCount(calls)} · ${formatDuration(figures.median)}`, alarm };
}

export const linkLegend = ({ links }: ServiceGraph): string | false =>
  links.some(({ figures }) => figures) && 'Labels: calls · median latency, failures';
