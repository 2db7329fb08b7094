import type { ReactElement } from 'react';
import { countOf } from '../../store/paramValues';
import { setParams, useParam } from '../../store/urlParams';
import type { PageDiagnosis } from '../../worker/diagnosis/diagnosisJobs';
import { ChangeMap } from './ChangeMap';
import { SuspectCard } from './SuspectCard';
import { Verdict } from './Verdict';

export function Report({ answer }: { answer: PageDiagnosis }): ReactElement {
  const { suspects, summary } = answer.diagnosis;
  const [selected, evidence] = [useParam('suspect'), countOf(useParam('evidence'), 1) - 1];
  const select = (service: string, at = 0): void => setParams({ suspect: service, evidence: at > 0 ? at + 1 : '' });
  const list = (significant: boolean): ReactElement[] =>
    suspects.flatMap((suspect, at) =>
      suspect.significant !== significant ? (
        []
      ) : (
        <SuspectCard
          key={suspect.service}
          suspect={suspect}
          rank={at + 1}
          isInVerdict={at === 0 && summary.includes(suspect.title)}
          isSelected={suspect.service === selected}
          shown={(suspect.service === selected && suspect.evidence[evidence]) || suspect.evidence[0]}
          onShow={(one) => select(suspect.service, suspect.evidence.indexOf(one))}
        />
      ),
    );
  const [clear, leads] = [list(true), list(false)];
  return (
    <div className="report">
      <div className="report-text" tabIndex={0} role="group" aria-label="Report">
        <Verdict answer={answer} />
        {clear.length > 0 && <ol aria-label="Suspects">{clear}</ol>}
        {leads.length > 0 && (
          <details className="leads" open={suspects.some((one) => !one.significant && one.service === selected)}>
            <summary>
              {leads.length === 1 ? 'A weak lead' : `${leads.length} weak leads`}
              <span className="muted">: too small to matter, or possibly chance</span>
            </summary>
            <ol aria-label="Weak leads">{leads}</ol>
          </details>
        )}
      </div>
      {answer.graphs.whole.services.length > 0 && <ChangeMap answer={answer} selected={selected} onSelect={select} />}
    </div>
  );
}
