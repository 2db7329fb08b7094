import { allowFiles } from './files/lookup';
import { lazyJob } from './job';
import { archiveTrace, closeTrace, openTrace } from './traceJobs';

/** All that the page can ask of the worker. A job takes one argument, and it and the result must be plain data. */
export const jobs = {
  openTrace,
  closeTrace,
  archiveTrace,
  allowFiles,
  openFiles: lazyJob(async () => (await import('./files/fileJobs')).openFiles),
  keepFiles: lazyJob(async () => (await import('./files/fileJobs')).keepFiles),
  listFiles: lazyJob(async () => (await import('./files/fileJobs')).listFiles),
  removeFiles: lazyJob(async () => (await import('./files/fileJobs')).removeFiles),
  exportTrace: lazyJob(async () => (await import('./exportJobs')).exportTrace),
  filterSpans: lazyJob(async () => (await import('./queryJobs')).filterSpans),
  suggest: lazyJob(async () => (await import('./queryJobs')).suggest),
  findings: lazyJob(async () => (await import('./findingJobs')).findings),
  findSpans: lazyJob(async () => (await import('./spanJobs')).find),
  spanDetails: lazyJob(async () => (await import('./spanJobs')).spanDetails),
  inheritedValues: lazyJob(async () => (await import('./spanJobs')).inheritedValues),
  rowExtras: lazyJob(async () => (await import('./spanJobs')).rowExtras),
  flameDepths: lazyJob(async () => (await import('./callTreeJobs')).flameDepths),
  mergedSpans: lazyJob(async () => (await import('./callTreeJobs')).mergedSpans),
  traceGraph: lazyJob(async () => (await import('./callTreeJobs')).traceGraph),
  statistics: lazyJob(async () => (await import('./statisticsJobs')).statistics),
  statisticsCsv: lazyJob(async () => (await import('./statisticsJobs')).statisticsCsv),
  spanList: lazyJob(async () => (await import('./spanListJobs')).spanList),
  spanListCsv: lazyJob(async () => (await import('./spanListJobs')).spanListCsv),
  attributeKeys: lazyJob(async () => (await import('./spanListJobs')).attributeKeys),
  logList: lazyJob(async () => (await import('./logJobs')).logList),
  logLines: lazyJob(async () => (await import('./logJobs')).logLines),
  logListCsv: lazyJob(async () => (await import('./logJobs')).logListCsv),
  layoutGraph: lazyJob(async () => (await import('./graphJobs')).layoutGraph),
  correctSkew: lazyJob(async () => (await import('./skewJobs')).correctSkew),
  valueRanks: lazyJob(async () => (await import('./coloringJobs')).valueRanks),
  selfTimes: lazyJob(async () => (await import('./coloringJobs')).selfTimes),
  listServices: lazyJob(async () => (await import('./searchJobs')).listServices),
  listOperations: lazyJob(async () => (await import('./searchJobs')).listOperations),
  search: lazyJob(async () => (await import('./searchJobs')).search),
  listTraces: lazyJob(async () => (await import('./searchJobs')).listTraces),
  describeResults: lazyJob(async () => (await import('./searchJobs')).describeResults),
  bundleTraces: lazyJob(async () => (await import('./searchJobs')).bundleTraces),
  gatherCohort: lazyJob(async () => (await import('./cohortJobs')).gatherCohort),
  analyzeCohort: lazyJob(async () => (await import('./cohortJobs')).analyzeCohort),
  cohortPath: lazyJob(async () => (await import('./cohortJobs')).cohortPath),
  spanPeers: lazyJob(async () => (await import('./cohortJobs')).spanPeers),
  agentRun: lazyJob(async () => (await import('./agentJobs')).agentRun),
  runTokens: lazyJob(async () => (await import('./agentJobs')).runTokens),
  agentNode: lazyJob(async () => (await import('./agentJobs')).agentNode),
  agentStory: lazyJob(async () => (await import('./agentJobs')).agentStory),
  agentPreviews: lazyJob(async () => (await import('./agentJobs')).agentPreviews),
};

export type JobName = keyof typeof jobs;
export type JobArgs<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
