import { buildTrace, type Trace } from './buildTrace';
import { traceKey } from './ids';
import type { TracePart } from './joinParts';

interface Entry {
  parts: TracePart[];
  built?: Trace;
}

/** Traces from any number of inputs. Parts of one trace join up, and a table is built when first asked for. */
export class TraceSet {
  private readonly entries = new Map<string, Entry>();

  constructor(parts: readonly TracePart[] = []) {
    this.add(parts);
  }

  get size(): number {
    return this.entries.size;
  }

  add(parts: readonly TracePart[]): void {
    for (const part of parts) {
      const key = traceKey(part.traceId);
      const known = this.entries.get(key)?.parts ?? [];
      known.push(part);
      this.entries.set(key, { parts: known });
    }
  }

  get(traceId: string): Trace | undefined {
    const entry = this.entries.get(traceKey(traceId));
    return entry && (entry.built ??= buildTrace(entry.parts));
  }

  /** In order of first arrival. */
  *[Symbol.iterator](): Generator<Trace> {
    for (const entry of this.entries.values()) yield (entry.built ??= buildTrace(entry.parts));
  }
}
