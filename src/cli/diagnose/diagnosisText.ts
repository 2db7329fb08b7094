import type { Example } from '../../analysis/cohort/digest';
import type { TimedDiagnosis } from '../../analysis/diagnosis/overTime';
import type { Evidence, Suspect } from '../../analysis/diagnosis/report';
import { formatPercent } from '../../analysis/diagnosis/titles';
import { shortened } from '../../analysis/common/wording';
import { isoTime } from '../../sources/query';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';

/** How many suspects are shown, and how much evidence for each. `--json` has the rest. */
const MAX_SHOWN = 3;

/** What the two sides are, unless the summary says it. */
export function sidesLines({ traces, split, changed }: TimedDiagnosis): string[] {
  const [before, after] = [plural(traces.before, 'trace'), plural(traces.after, 'trace')];
  if (!split) return changed ? [`Compared ${before} before with ${after} after.`] : [];
  const sides =
    split.by === 'range'
      ? `${after} from ${isoTime(split.start)} to ${isoTime(split.end)} with ${before} outside that range`
      : `${before} before ${isoTime(split.at)} with ${after} from then on`;
  return [`Compared ${sides}.${split.isProposed ? ' That is when things seem to have changed.' : ''}`];
}

const restsOn = ({ traces }: Evidence): string => `${formatCount(traces.before)} and ${plural(traces.after, 'trace')}`;

const exampleOf = ({ traceId, span }: Example): string =>
  `trace ${shortened(traceId)}${span ? `, span ${shortened(span)}` : ''}`;

function evidenceLine(evidence: Evidence): string {
  const { title, line } = evidence;
  return `${title} (${restsOn(evidence)})${line ? `: ${line.text}` : '.'}`;
}

/** The sentences under a suspect's title. */
export function detailLines({ evidence, moreEvidence, cost }: Suspect): string[] {
  const shown = evidence.slice(0, MAX_SHOWN);
  const more = moreEvidence + evidence.length - shown.length;
  const [{ request, median, failedShare }] = cost.requests;
  const failed =
    failedShare.before + failedShare.after > 0
      ? `, failed ${formatPercent(failedShare.before)} → ${formatPercent(failedShare.after)}`
      : '';
  const reason = shown.find((one) => one.reason)?.reason;
  const concentration = shown.find((one) => one.concentration)?.concentration;
  return [
    ...shown.map(evidenceLine),
    ...(more > 0 ? [`And ${plural(more, 'weaker change')}.`] : []),
    ...(reason ? [`Commonest reason: ${reason}`] : []),
    ...(concentration ? [concentration.text] : []),
    `${cost.text}.`,
    `Most affected: ${request}, median ${formatDuration(median.before)} → ${formatDuration(median.after)}${failed}.`,
    `Example before: ${exampleOf(shown[0].examples.before)}`,
    `Example after: ${exampleOf(shown[0].examples.after)}`,
  ];
}

export const LEADS_HEADING = 'Weak leads, which are small or may be chance:';

export const leadLine = ({ evidence: [first] }: Suspect): string => evidenceLine(first);

/** The suspects to show in full, those to name only, and the leads, which matter only if there is nothing better. */
export function partsOf({ suspects, changed }: TimedDiagnosis): Record<'main' | 'others' | 'leads', Suspect[]> {
  const clear = suspects.filter(({ significant }) => significant);
  return { main: clear.slice(0, MAX_SHOWN), others: clear.slice(MAX_SHOWN), leads: changed ? [] : suspects };
}

export const headingOf = ({ service, worse }: Suspect): string =>
  `${shortened(service)} ${worse ? 'got worse' : 'changed'}`;

export function diagnosisText(diagnosis: TimedDiagnosis): string[] {
  const { main, others, leads } = partsOf(diagnosis);
  const blocks = [
    [diagnosis.summary, ...sidesLines(diagnosis)],
    ...main.map((suspect, at) => [
      `${at + 1}. ${headingOf(suspect)}`,
      ...detailLines(suspect).map((line) => `   ${line}`),
    ]),
    others.map((suspect, at) => `${main.length + at + 1}. ${headingOf(suspect)}: ${suspect.title}.`),
    leads.length > 0 ? [LEADS_HEADING, ...leads.map((lead) => `   ${leadLine(lead)}`)] : [],
    diagnosis.notes,
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
}
