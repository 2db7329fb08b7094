import { WandSparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import type { TimeSplit } from '../../analysis/diagnosis/split';
import type { PageDiagnosis } from '../../worker/diagnosis/diagnosisJobs';
import { ScatterPlot } from '../search/ScatterPlot';
import { choose } from './SideFields';
import { TimeFields } from '../period/TimeFields';

const chooseSplit = (split?: TimeSplit): void => choose({ by: 'time', split });

const PROPOSALS = {
  found: <span className="chip accent">Proposed from the traces</span>,
  halves: <span className="muted">No moment stands out, so the first half is compared with the second.</span>,
};

interface MomentFieldsProps extends Pick<PageDiagnosis, 'plotted' | 'proposal'> {
  split: TimeSplit;
}

export function MomentFields({ split, plotted, proposal }: MomentFieldsProps): ReactElement {
  return (
    <>
      {plotted.length > 0 && (
        <ScatterPlot
          rows={plotted}
          hint="Click a moment, or drag a range"
          stretch={split.by === 'moment' ? [split.at, Infinity] : [split.start, split.end]}
          onMoment={(at) => chooseSplit({ by: 'moment', at })}
          onSelect={({ start: [start, end] }) => chooseSplit(start < end ? { by: 'range', start, end } : undefined)}
        />
      )}
      <div className="toolbar side-fields">
        <span className="muted">{split.by === 'moment' ? 'Changed at' : 'Changed during'}</span>
        {split.by === 'moment' ? (
          <TimeFields times={{ Moment: split.at }} onApply={([at]) => chooseSplit({ by: 'moment', at })} />
        ) : (
          <TimeFields
            times={{ 'Range, from': split.start, 'Range, to': split.end }}
            onApply={([start, end]) => chooseSplit({ by: 'range', start, end })}
          />
        )}
        {proposal ? (
          PROPOSALS[proposal]
        ) : (
          <button className="button quiet" onClick={() => chooseSplit()}>
            <WandSparkles />
            Propose the moment
          </button>
        )}
      </div>
    </>
  );
}
