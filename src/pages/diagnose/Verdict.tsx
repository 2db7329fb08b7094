import { CircleCheck, CircleHelp, Info, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { SIDES, type Diagnosis, type Side } from '../../analysis/diagnosis/report';
import { plural } from '../../trace/wording';
import type { PageDiagnosis } from '../../worker/diagnosis/diagnosisJobs';
import type { SideChoice } from '../../worker/diagnosis/request';
import { SideName } from './SideFields';

function lookOf({ verdict, worse }: Diagnosis): [tone: string, icon: ReactElement] {
  if (verdict === 'too-few-traces') return ['unknown', <CircleHelp />];
  if (verdict === 'nothing-changed') return ['calm', <CircleCheck />];
  return worse ? ['worse', <TriangleAlert />] : ['changed', <Info />];
}

/** What a side is, where "before" and "after" do not say. */
function meaningOf(choice: SideChoice, side: Side): string {
  if (choice.by === 'time' && choice.split?.by === 'range')
    return side === 'after' ? ' in the range' : ' outside the range';
  return '';
}

export function Verdict({ answer: { diagnosis, choice, isComplete } }: { answer: PageDiagnosis }): ReactElement {
  const { verdict, summary, traces, notes } = diagnosis;
  const [tone, icon] = lookOf(diagnosis);
  return (
    <section className="verdict" data-tone={tone} aria-label="Verdict">
      {icon}
      <div>
        <h2 aria-live="polite">{summary}</h2>
        <p className="verdict-basis numeric">
          {SIDES.map((side) => (
            <span key={side}>
              <SideName side={side} /> {plural(traces[side], 'trace')}
              {meaningOf(choice, side)}
            </span>
          ))}
          {!isComplete && <span className="muted">A sample, spread over the period, so shares are estimates.</span>}
        </p>
        {verdict === 'too-few-traces' && <p>Choose sides that hold more traces, or a longer period.</p>}
        {notes.map((note) => (
          <p key={note} className="muted">
            {note}
          </p>
        ))}
      </div>
    </section>
  );
}
