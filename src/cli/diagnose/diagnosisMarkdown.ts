import type { TimedDiagnosis } from '../../analysis/diagnosis/overTime';
import type { Verdict } from '../../analysis/diagnosis/report';
import { escapeMarkdown } from '../../sharing/escapeMarkdown';
import { detailLines, headingOf, leadLine, LEADS_HEADING, partsOf, sidesLines } from './diagnosisText';

const HEADINGS: Record<Verdict, string> = {
  changed: 'something changed',
  'nothing-changed': 'nothing changed',
  'too-few-traces': 'too few traces',
};

const listOf = (lines: string[]): string[] => lines.map((line) => `- ${escapeMarkdown(line)}`);

/** For a comment on a pull request. */
export function diagnosisMarkdown(diagnosis: TimedDiagnosis): string[] {
  const { main, others, leads } = partsOf(diagnosis);
  const blocks = [
    [`### Traces: ${diagnosis.worse ? 'something got worse' : HEADINGS[diagnosis.verdict]}`],
    [escapeMarkdown([diagnosis.summary, ...sidesLines(diagnosis)].join(' '))],
    ...[...main, ...others].flatMap((suspect, at) => [
      [`#### ${escapeMarkdown(`${at + 1}: ${headingOf(suspect)}`)}`],
      listOf(at < main.length ? detailLines(suspect) : [`${suspect.title}.`]),
    ]),
    ...(leads.length > 0 ? [[LEADS_HEADING], listOf(leads.map(leadLine))] : []),
    ...diagnosis.notes.map((note) => [`> ${escapeMarkdown(note)}`]),
  ];
  return blocks.flatMap((lines) => ['', ...lines]).slice(1);
}
