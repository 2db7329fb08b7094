import type { Trace } from '../buildTrace';
import { traceKey } from '../ids';
import { joinLogs } from './joinLogs';
import type { LogPart } from './logRecords';

/** Log records from any number of inputs, by trace. They may come before or after their spans. */
export class LogSet {
  private readonly parts = new Map<string, LogPart[]>();
  /** Callers cache by the trace's identity. */
  private joined = new WeakMap<Trace, Trace>();

  /** The number of traces that have records. */
  get size(): number {
    return this.parts.size;
  }

  add(parts: readonly LogPart[]): void {
    if (parts.length > 0) this.joined = new WeakMap();
    for (const part of parts) {
      const key = traceKey(part.traceId);
      if (!this.parts.get(key)?.push(part)) this.parts.set(key, [part]);
    }
  }

  has(traceId: string): boolean {
    return this.size > 0 && this.parts.has(traceKey(traceId));
  }

  /** The trace with its records, or the trace itself if there are none. */
  join(trace: Trace): Trace {
    const parts = this.size > 0 ? this.parts.get(traceKey(trace.table.traceId)) : undefined;
    if (!parts) return trace;
    if (!this.joined.has(trace)) this.joined.set(trace, joinLogs(trace, parts));
    return this.joined.get(trace)!;
  }
}
