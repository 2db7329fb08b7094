import { diagnose } from '../../analysis/diagnosis/diagnose';
import { Digests, type Digest } from '../../analysis/diagnosis/digests';
import { diagnoseOverTime, type TimedDiagnosis } from '../../analysis/diagnosis/overTime';
import { diagnosePeriod } from '../../sources/diagnosePeriod';
import { SourceError } from '../../sources/errors';
import { withLogs } from '../../sources/join';
import { isoTime, DEFAULT_TRACES_PER_SIDE } from '../../sources/query';
import { parseDuration } from '../../trace/parseDuration';
import { MICROSECOND, MINUTE } from '../../trace/time';
import { TraceSet } from '../../trace/traceSet';
import { CommandError } from '../errors';
import { watchHeap } from '../heapGuard';
import { LogFiles } from '../logFiles';
import { readFiles, STANDARD_INPUT } from '../readFiles';
import { openStore, storeOf, type Store, type StoreOptions } from '../stores';
import { print } from '../terminal';
import { parseTime, TIME_FORMS } from '../times';
import { diagnosisMarkdown } from './diagnosisMarkdown';
import { diagnosisText } from './diagnosisText';

export interface DiagnoseOptions extends StoreOptions {
  before?: string[];
  after?: string[];
  at?: string;
  window?: string;
  service?: string;
  operation?: string;
  limit?: number;
  json?: boolean;
  markdown?: boolean;
  check?: boolean;
}

/** The exit statuses of `--check`. Status 1 is a fault of the command or its input. */
const ExitStatus = { Worse: 2, TooFewTraces: 3 };

const DEFAULT_WINDOW_US = (30 * MINUTE) / MICROSECOND;

/** A verdict on part of a side could be false, so one file that is refused ends the command. */
async function tracesIn(paths: string[], logs: LogFiles): Promise<TraceSet> {
  const traces = new TraceSet([], logs.set);
  if ((await readFiles(paths, traces, logs)).refused > 0) throw new CommandError();
  return traces;
}

async function digestsOf(traces: TraceSet, into: Digests): Promise<Digest[]> {
  const digests: Digest[] = [];
  for (const trace of traces) digests.push(await into.add(trace, watchHeap));
  return digests;
}

/** In microseconds. */
function readTimes({ at, window }: DiagnoseOptions, now: number): { at?: number; window?: number } {
  const moment = at === undefined ? undefined : at.trim() ? parseTime(at, now) : null;
  if (moment === null) throw new CommandError(`--at must be ${TIME_FORMS}, not "${at}"`);
  if (window === undefined) return { at: moment };
  const length = parseDuration(window);
  if (!length) throw new CommandError(`--window must be a duration with its unit, such as "30m", not "${window}"`);
  return { at: moment, window: Math.ceil(length / MICROSECOND) };
}

async function ofTwoSets(files: string[], { before, after }: DiagnoseOptions): Promise<TimedDiagnosis> {
  if (!before || !after) throw new CommandError('--before and --after need each other');
  if (files.length > 0) throw new CommandError(`${files[0]} is on neither side: name it after --before or --after`);
  if (before.includes(STANDARD_INPUT) && after.includes(STANDARD_INPUT)) {
    throw new CommandError('standard input can be only one of the sides');
  }
  // A log may cover both sides, whichever it is named on.
  const [source, logs] = [new Digests(), new LogFiles()];
  const [earlier, later] = [await tracesIn(before, logs), await tracesIn(after, logs)];
  logs.report();
  if (earlier.size === 0 || later.size === 0) {
    throw new CommandError(`--${earlier.size === 0 ? 'before' : 'after'} names only logs, which need traces to join`);
  }
  return diagnose(
    source,
    { before: await digestsOf(earlier, source), after: await digestsOf(later, source) },
    watchHeap,
  );
}

async function ofFiles(files: string[], options: DiagnoseOptions): Promise<TimedDiagnosis> {
  const { at, window = Infinity } = readTimes(options, Date.now() * 1000);
  if (at === undefined && options.window) throw new CommandError('with files, --window needs --at');
  const [source, logs] = [new Digests(), new LogFiles()];
  const traces = await tracesIn(files, logs);
  logs.report();
  const all = await digestsOf(traces, source);
  const near = all.filter(({ start }) => at === undefined || (start >= at - window && start < at + window));
  const diagnosis = await diagnoseOverTime(source, near, at, watchHeap);
  if (all.length > 0 && diagnosis.traces.before * diagnosis.traces.after === 0) {
    const starts = Float64Array.from(all, ({ start }) => start).sort();
    diagnosis.notes.push(`The traces start from ${isoTime(starts[0])} to ${isoTime(starts.at(-1))}.`);
  }
  return diagnosis;
}

async function ofStore(store: Store, files: string[], options: DiagnoseOptions): Promise<TimedDiagnosis> {
  const logs = new LogFiles(true);
  if ((await tracesIn(files, logs)).size > 0)
    throw new CommandError(`give files or --${store.type}, not both; only logs go with a store`);
  logs.report();
  const now = Date.now() * 1000;
  const { at, window = DEFAULT_WINDOW_US } = readTimes(options, now);
  if (at !== undefined && at >= now) throw new CommandError(`--at must be in the past. It is now ${isoTime(now)}`);
  const middle = at ?? now - window;
  const period = { start: Math.max(1, middle - window), end: Math.min(now, middle + window) };
  const { service, operation, limit = DEFAULT_TRACES_PER_SIDE } = options;
  try {
    return await diagnosePeriod(withLogs(await openStore(store), logs.set), {
      ...period,
      at,
      service,
      operation,
      limit,
    });
  } catch (error) {
    throw error instanceof SourceError ? new CommandError(error.message) : error;
  }
}

function diagnosisOf(files: string[], options: DiagnoseOptions): Promise<TimedDiagnosis> {
  const store = storeOf(options);
  if (store) return ofStore(store, files, options);
  const ofSearch = (['service', 'operation', 'limit'] as const).find((name) => options[name] !== undefined);
  if (ofSearch) throw new CommandError(`--${ofSearch} needs a store, such as --jaeger URL`);
  if (options.before || options.after) return ofTwoSets(files, options);
  if (files.length > 0) return ofFiles(files, options);
  throw new CommandError(
    'name the traces: --before FILE... --after FILE..., or FILE..., or a store such as --jaeger URL',
  );
}

export async function printDiagnosis(files: string[], options: DiagnoseOptions): Promise<void> {
  const diagnosis = await diagnosisOf(files, options);
  // Before printing, since a reader that leaves early ends the process.
  if (options.check && diagnosis.worse) process.exitCode = ExitStatus.Worse;
  if (options.check && diagnosis.verdict === 'too-few-traces') process.exitCode = ExitStatus.TooFewTraces;
  if (options.json) await print([JSON.stringify(diagnosis)]);
  else await print(options.markdown ? diagnosisMarkdown(diagnosis) : diagnosisText(diagnosis));
}
