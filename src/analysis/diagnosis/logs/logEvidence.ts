/** The words for a change in the logs, and the line that shows it. */
import type { Change } from '../change';
import type { Digests } from '../digests';
import type { LogLine } from '../report';
import type { LogSample } from './logSamples';

/** The line of the example, if it has one, so that the link leads to it. */
export function lineOf({ logs }: Digests, { statement }: Change, example: LogSample): LogLine | undefined {
  if (!statement) return undefined;
  const { level, use } = statement;
  return { text: logs.textOf(example.logUse ?? use), level: level === 'none' ? undefined : level };
}

export const exampleSpanOf = ({ logs, spans }: Digests, { use, logUse }: LogSample): string =>
  logUse === undefined ? spans.at(use) : logs.spans.at(logUse);

export const lineNoun = ({ statement }: Change): string =>
  statement?.level === 'error' ? 'an error' : statement?.level === 'warn' ? 'a warning' : 'a line';
