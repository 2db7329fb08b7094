import type { Finding } from '../analysis/findings/finding';
import type { TraceOverview } from '../trace/overview';
import { formatDuration } from '../trace/time';
import { plural } from '../trace/wording';
import { escapeMarkdown } from './escapeMarkdown';

const MAX_LINE_LENGTH = 400;

function line(text: string): string {
  const flat = text.replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ');
  return escapeMarkdown(flat.length > MAX_LINE_LENGTH ? `${flat.slice(0, MAX_LINE_LENGTH)}…` : flat);
}

/** A bracket or a space would end the link early. */
const linkTarget = (url: string): string =>
  url.replace(/[\s()<>\\]/g, (char) => ({ '(': '%28', ')': '%29' })[char] ?? encodeURIComponent(char));

interface MarkdownExtras {
  note?: string;
  link?: string;
}

/** The headline, the findings and the link, for a chat or a ticket. */
export function traceMarkdown(
  { name, traceId, duration, spans, services, errors }: TraceOverview,
  findings: readonly Pick<Finding, 'title'>[],
  { note = '', link }: MarkdownExtras = {},
): string {
  const facts = [formatDuration(duration), plural(spans, 'span'), plural(services, 'service')];
  if (errors > 0) facts.push(plural(errors, 'error'));
  const noteLines = note.split(/[\r\n]+/).filter((text) => text.trim() !== '');
  const blocks = [
    `**${line(name)}** (${facts.join(', ')})`,
    noteLines.map((text) => `> ${escapeMarkdown(text)}`).join('\n'),
    findings.map(({ title }) => `- ${line(title)}`).join('\n'),
    link ? `[Trace ${line(traceId)}](${linkTarget(link)})` : `Trace ${line(traceId)}`,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
