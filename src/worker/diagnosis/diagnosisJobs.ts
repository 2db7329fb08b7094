import { diagnose } from '../../analysis/diagnosis/diagnose';
import { bothSides, type Diagnosis, type Sides } from '../../analysis/diagnosis/report';
import { sideWordsOf } from '../../analysis/diagnosis/sideWords';
import { THRESHOLDS } from '../../analysis/diagnosis/thresholds';
import type { ServiceGraph } from '../../analysis/services/serviceGraph';
import type { ResultSummary } from '../../sources/summaries';
import type { Job } from '../job';
import { divide, type Divided } from './divide';
import { gather } from './gather';
import type { DiagnosisRequest } from './request';

/** More dots than this add nothing to a plot. */
const MAX_PLOTTED = 5000;

export interface PageDiagnosis extends Omit<Divided, 'sides' | 'notes'> {
  diagnosis: Diagnosis;
  /** How many traces were read, on a side or not. */
  total: number;
  /** False if the store has more. */
  isComplete: boolean;
  /** Notices from the source of the traces. */
  notices: string[];
  /** The traces to plot, for choosing a time. */
  plotted: ResultSummary[];
  /** `whole` has the nodes and links of both sides. */
  graphs: Sides<ServiceGraph> & { whole: ServiceGraph };
}

/** A job of its own, so that the page can tell fetching, where progress counts traces, from comparing. */
export async function gatherSides(request: DiagnosisRequest, job: Job): Promise<number> {
  return (await gather(request, job)).traces.length;
}

export async function diagnoseSides(request: DiagnosisRequest, job: Job): Promise<PageDiagnosis> {
  const { kept, traces, unbiased, isComplete, notices } = await gather(request, job);
  const { sides, notes, ...divided } = await divide(kept, traces, unbiased, request.choice, job);
  const digests = bothSides((side) => sides[side].map(({ digest }) => digest));
  const diagnosis = await diagnose(kept.digests, digests, job.pace, THRESHOLDS, sideWordsOf(request.choice));
  const calls = bothSides((side) => sides[side].map((trace) => trace.calls));
  const stride = Math.ceil(unbiased.length / MAX_PLOTTED);
  return {
    ...divided,
    diagnosis: { ...diagnosis, notes: [...diagnosis.notes, ...notes] },
    total: traces.length,
    isComplete,
    notices,
    plotted: unbiased.flatMap(({ summary }, at) =>
      request.choice.by === 'time' && summary.start > 0 && at % stride === 0 ? summary : [],
    ),
    graphs: {
      ...bothSides((side) => kept.callLog.graphOf(calls[side])),
      whole: kept.callLog.graphOf([...calls.before, ...calls.after]),
    },
  };
}
