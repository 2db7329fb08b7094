import { useMemo } from 'react';
import type { ResultSummary } from '../../sources/summaries';
import { useAppSelector } from '../../store/hooks';
import { selectSearch } from '../../store/search';
import { useJob } from '../../store/useJob';
import { useOpenedFiles } from '../../store/useOpenedFiles';
import { sameTrace, traceKey } from '../../trace/ids';
import { distinctIds } from './address';

export interface Candidate {
  traceId: string;
  /** Missing for an ID of the cohort that is still being fetched, or could not be. */
  summary?: ResultSummary;
}

interface CandidateList {
  title: string;
  candidates: Candidate[];
}

/** Each summary costs fetching a whole trace. Those beyond this many are listed by their IDs. */
const MAX_FETCHED = 30;

interface Candidates {
  lists: CandidateList[];
  pending: boolean;
  /** Why some of the cohort have no summary. */
  problem: string | undefined;
}

type ByKey = Map<string, Candidate>;

/** The files may hold 100,000 traces, and both sides list them. */
const indexes = new WeakMap<ResultSummary[], ByKey>();

function byKey(summaries: ResultSummary[] = []): ByKey {
  if (!indexes.has(summaries)) {
    indexes.set(
      summaries,
      new Map(summaries.map((summary) => [traceKey(summary.traceId), { traceId: summary.traceId, summary }])),
    );
  }
  return indexes.get(summaries)!;
}

/** The traces that are at hand, each in the first list that has it. The page fetches `pair` itself, into `open`. */
export function useCandidates(cohort: string[], pair: string[], open: ResultSummary[]): Candidates {
  const ticked = useAppSelector((state) => selectSearch(state).ticked);
  const results = useAppSelector((state) => selectSearch(state).runs[0]?.found?.rows);
  const files = useOpenedFiles();
  const inFiles = files.latest?.traces;
  const among = (lists: (ResultSummary[] | undefined)[], traceId: string): ResultSummary | undefined =>
    lists.map((list) => byKey(list).get(traceKey(traceId))).find(Boolean)?.summary;
  const atHand = (traceId: string): ResultSummary | undefined => among([open, inFiles, results, ticked], traceId);

  const isMissing = (traceId: string): boolean => !atHand(traceId) && !pair.some((one) => sameTrace(one, traceId));
  const traceIds = cohort.filter(isMissing).slice(0, MAX_FETCHED);
  const fetched = useJob('listTraces', traceIds.length > 0 && !files.pending ? traceIds : null);
  const chosen = distinctIds([...cohort, ...ticked.map(({ traceId }) => traceId)]).map((traceId) => ({
    traceId,
    summary: atHand(traceId) ?? among([fetched.latest?.rows], traceId),
  }));

  const chosenKeys = JSON.stringify(chosen.map(({ traceId }) => traceKey(traceId)));
  const others = useMemo(() => {
    const listed = new Set(JSON.parse(chosenKeys) as string[]);
    const [ofFiles, ofSearch] = [byKey(inFiles), byKey(results)];
    const unlisted = (index: ByKey, earlier?: ByKey): Candidate[] =>
      [...index.keys()].filter((key) => !listed.has(key) && !earlier?.has(key)).map((key) => index.get(key)!);
    return [
      { title: 'Opened files', candidates: unlisted(ofFiles) },
      { title: 'Last search', candidates: unlisted(ofSearch, ofFiles) },
    ];
  }, [chosenKeys, inFiles, results]);
  return {
    lists: [{ title: 'Chosen for comparison', candidates: chosen }, ...others],
    pending: files.pending || fetched.pending,
    problem: fetched.failure?.message ?? fetched.result?.notices[0],
  };
}
