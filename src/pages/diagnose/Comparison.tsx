import { useState, type ReactElement, type ReactNode } from 'react';
import { sideWordsOf } from '../../analysis/diagnosis/sideWords';
import { useParam } from '../../store/urlParams';
import { useJob } from '../../store/useJob';
import { useConfig } from '../../store/useConfig';
import { formatCount, plural } from '../../trace/wording';
import { Empty } from '../../ui/Status';
import type { PageDiagnosis } from '../../worker/diagnosis/diagnosisJobs';
import type { SideChoice, TraceSet } from '../../worker/diagnosis/request';
import { JobStatus } from '../status/JobStatus';
import { PageNotice } from '../status/PageNotice';
import { meansNoBackend } from '../toolbar/source';
import { AttributeFields } from './AttributeFields';
import { MomentFields } from './MomentFields';
import { PeriodFields } from './PeriodFields';
import { Report } from './Report';
import { SideWordsContext } from './SideFields';

/** The fields show what the URL says at once, and what it leaves open once that has been proposed. */
function fieldsOf(asked: SideChoice, answer: PageDiagnosis | undefined): ReactNode {
  const whole = answer?.choice;
  if (asked.by === 'periods') {
    const periods = asked.periods ?? (whole?.by === 'periods' ? whole.periods : undefined);
    return periods && <PeriodFields periods={periods} />;
  }
  if (asked.by === 'time' && whole?.by === 'time' && whole.split) {
    const { plotted, proposal } = answer!;
    return (
      <MomentFields
        split={asked.split ?? whole.split}
        plotted={plotted}
        proposal={asked.split ? undefined : proposal}
      />
    );
  }
  if (asked.by === 'attribute' && whole?.by === 'attribute' && whole.key) {
    return (
      <AttributeFields choice={asked.key && asked.after.length > 0 ? asked : whole} attributes={answer!.attributes} />
    );
  }
}

function answerOf(answer: PageDiagnosis, set: TraceSet): ReactElement {
  const { total, choice, diagnosis } = answer;
  if (total === 0) {
    return (
      <Empty title="No traces to compare">
        {set.type === 'store'
          ? 'The server has none that match. Try a longer period, or fewer conditions.'
          : 'None is left. Remove a condition above.'}
      </Empty>
    );
  }
  if (choice.by === 'attribute' && !choice.key) {
    return (
      <Empty title="No attribute divides these traces">
        That takes one with a few values, such as service.version, on a resource or on a span that receives a call.
        Choose another comparison above.
      </Empty>
    );
  }
  if (choice.by === 'failure' && diagnosis.traces.after === 0) {
    return (
      <Empty title="No trace has a failure">
        {plural(total, 'trace')} {total === 1 ? 'was' : 'were'} read. Choose another comparison above.
      </Empty>
    );
  }
  return (
    <SideWordsContext value={sideWordsOf(choice)}>
      <Report answer={answer} />
    </SideWordsContext>
  );
}

/** Fetches the two sides, and shows the fields that choose them and what differs between them. */
export function Comparison({ set, choice }: { set: TraceSet; choice: SideChoice }): ReactElement {
  const request = { set, choice, words: useParam('name') };
  const canOpenFiles = !useConfig().disableFileUploadControl;
  const gathering = useJob('gatherSides', request);
  const comparing = useJob('diagnoseSides', gathering.result === undefined ? null : request);
  const answer = comparing.result;
  const latest = useLatest(answer, JSON.stringify(set));

  function content(): ReactElement {
    if (answer) return answerOf(answer, set);
    if (gathering.result !== undefined) {
      const doing = `Comparing ${plural(gathering.result, 'trace')}`;
      return <JobStatus job={comparing} doing={doing} failed="The traces could not be compared" />;
    }
    return (
      <JobStatus
        job={gathering}
        doing={set.type === 'files' ? 'Reading the traces' : 'Fetching the traces'}
        failed="The traces could not be loaded"
        advice={meansNoBackend(gathering.failure) && canOpenFiles && 'Without a server, choose Files above.'}
        formatAmount={set.type === 'files' ? undefined : formatCount}
      />
    );
  }
  return (
    <>
      {fieldsOf(choice, latest)}
      {answer?.notices.map((notice) => (
        <PageNotice key={notice}>{notice}</PageNotice>
      ))}
      {content()}
    </>
  );
}

/** The newest answer about the same traces, so that the plot stays while other sides are compared. */
function useLatest(answer: PageDiagnosis | undefined, setKey: string): PageDiagnosis | undefined {
  const [kept, keep] = useState({ answer, setKey });
  if (answer && answer !== kept.answer) keep({ answer, setKey });
  return answer ?? (kept.setKey === setKey ? kept.answer : undefined);
}
