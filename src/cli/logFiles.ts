import type { TraceFile } from '../formats/readTraces';
import { traceKey } from '../trace/ids';
import type { TracePart } from '../trace/joinParts';
import type { LogInput } from '../trace/logs/logRecords';
import { LogSet } from '../trace/logs/logSet';
import { describeMatches, type LogMatches } from '../trace/logs/matches';
import { plural } from '../trace/wording';
import { CommandError } from './errors';
import { warn } from './terminal';

/** Up to this many log files get a line each. More are counted together. */
const MAX_LISTED = 5;

/** The log records among a command's files. Logs and traces may be named in any order. */
export class LogFiles {
  readonly set = new LogSet();
  private readonly inputs = new Map<string, LogInput>();
  private readonly traceParts: TracePart[][] = [];

  /** `hasServer`: traces come from a store or a receiver too. */
  constructor(private readonly hasServer = false) {}

  add(name: string, { parts, logs }: TraceFile): void {
    if (parts.length > 0) this.traceParts.push(parts);
    if (logs.parts.length === 0 || this.inputs.has(name)) return;
    this.inputs.set(name, logs);
    this.set.add(logs.parts);
  }

  /** Once all files are read: says how many lines matched, or ends the command if there are only logs. */
  report(): void {
    const names = [...this.inputs.keys()];
    if (names.length === 0) return;
    const keys = new Set(this.traceParts.flatMap((parts) => parts.map(({ traceId }) => traceKey(traceId))));
    if (keys.size === 0 && !this.hasServer) {
      const subject = names.length === 1 ? `${names[0]}: holds` : `${plural(names.length, 'file')} hold`;
      throw new CommandError(`${subject} log lines but no spans. A log needs traces to join: name a trace file too`);
    }
    for (const group of names.length > MAX_LISTED ? [names] : names.map((name) => [name])) {
      const matches: LogMatches = { matched: 0, ofOtherTraces: 0, withoutTraceId: 0 };
      for (const { parts, withoutTraceId } of group.map((name) => this.inputs.get(name)!)) {
        matches.withoutTraceId += withoutTraceId;
        for (const { traceId, members } of parts) {
          matches[keys.has(traceKey(traceId)) ? 'matched' : 'ofOtherTraces'] += members.length;
        }
      }
      warn(
        `${group.length > 1 ? plural(group.length, 'log file') : group[0]}: ${describeMatches(matches, this.hasServer)}`,
      );
    }
  }
}
