import { ArrowLeftRight, CircleHelp } from 'lucide-react';
import { memo, useMemo, type ReactElement } from 'react';
import { summaryOfTable } from '../../sources/summaries';
import { useConfig } from '../../store/useConfig';
import { useJob } from '../../store/useJob';
import { useTrace } from '../../store/useTrace';
import { sameTrace } from '../../trace/ids';
import { IconButton } from '../../ui/IconButton';
import { useTitle } from '../../ui/useTitle';
import type { OpenedTrace } from '../../worker/traceJobs';
import { JobStatus } from '../status/JobStatus';
import { useShortId } from '../../store/useShortId';
import '../trace/trace.css';
import { distinctIds, SIDES, type Side } from './address';
import './compare.css';
import { CompareScreen } from './CompareScreen';
import { Picker, type SideProps } from './Picker';
import { SidePane } from './SidePane';
import { useAddress } from './useAddress';
import { useDroppedTraces } from './useDroppedTraces';

const Compared = memo(function Compared({ a, b }: Record<Side, OpenedTrace>): ReactElement {
  const job = useJob('compare', { a: a.handle, b: b.handle });
  if (job.result) return <CompareScreen comparison={job.result} a={a} b={b} />;
  return <JobStatus job={job} doing="Comparing the traces" failed="The traces could not be compared" />;
});

export default function ComparePage(): ReactElement {
  const { traceDiff } = useConfig();
  const shortId = useShortId();
  const address = useAddress();
  const { choose } = address;
  const sources = { a: useTrace(address.a || null), b: useTrace(address.b || null) };
  const [a, b] = [sources.a.trace, sources.b.trace];
  const summaries = useMemo(() => [a, b].flatMap((trace) => (trace ? summaryOfTable(trace.table) : [])), [a, b]);
  const shortIds = SIDES.map((side) => shortId(address[side]));
  useTitle(shortIds.every(Boolean) ? `Compare ${shortIds.join(' and ')}` : 'Compare');

  useDroppedTraces(address, sources, choose);

  const propsOf = (side: Side): SideProps => ({
    side,
    traceId: address[side],
    source: sources[side],
    cohort: distinctIds([...address.cohort, address.a, address.b]),
    pair: address,
    summaries,
    // A file that was just opened may hold the trace that was not found, or more of it.
    onChoose: (traceId) => (sameTrace(traceId, address[side]) ? sources[side].reload() : choose({ [side]: traceId })),
  });
  return (
    <div className="trace-page compare-page">
      <div className="pickers">
        <h1 className="visually-hidden">Compare two traces</h1>
        <Picker {...propsOf('a')} />
        <IconButton
          icon={ArrowLeftRight}
          label="Swap A and B"
          disabled={address.a === address.b}
          onClick={() => choose({ a: address.b, b: address.a })}
        />
        <Picker {...propsOf('b')} />
        {traceDiff.helpLink && (
          <a className="button quiet" href={traceDiff.helpLink} target="_blank" rel="noopener noreferrer">
            <CircleHelp /> Help
          </a>
        )}
      </div>
      {a && b ? (
        address.ready && <Compared a={a} b={b} />
      ) : (
        <div className="side-panes">
          {SIDES.map((side) => (
            <SidePane key={side} {...propsOf(side)} />
          ))}
        </div>
      )}
    </div>
  );
}
