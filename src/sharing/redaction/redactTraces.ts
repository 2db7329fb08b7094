import { pacedLoop, unpaced, type Pace } from '../../analysis/common/pacing';
import { decodeRecord, encodeRecord } from '../../formats/convertedSpans';
import { SpanSink } from '../../formats/spanSink';
import { buildTrace, type Trace } from '../../trace/buildTrace';
import { decodeAt, recordWithoutLogs } from '../../trace/readSpan';
import { memoize } from '../../trace/memoize';
import { attributeText, type Attribute, type SpanRecord } from '../../trace/span';
import type { Origin, RecordFormat } from '../../trace/spanRecords';
import { declaredNames, redactKey, redactValue } from './attributes';
import { Names } from './names';
import { Notes } from './notes';
import { Placeholders } from './placeholders';

export interface Redaction {
  /** Replaces the names of services and spans too, and with them those of routes, tables and tools. */
  replacesNames: boolean;
  /** From `randomSeed`. It is no secret, and only keeps the placeholders of two exports from looking equal. */
  seed: number;
}

/** Hex, a UUID, or one of the ways to say "none". Any other ID is free text, such as an order's number. */
const RANDOM_ID = /^(?:[\da-f]{1,32}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[0-]*)$/;

const REDACTED: RecordFormat = { decode: decodeRecord };

/** Every field is written out, so that one which is added to a record later does not leave unseen. */
class Redactor {
  readonly notes: Notes;
  private readonly placeholders: Placeholders;
  private readonly names: Names;
  private readonly key = memoize((key) => this.notes.replaced(key, redactKey(key, this.names.policy)));
  private readonly hide = (text: string): string => this.notes.replaced(text, this.placeholders.hide(text));

  constructor({ seed, replacesNames }: Redaction) {
    this.placeholders = new Placeholders(seed);
    this.names = new Names(this.placeholders, !replacesNames);
    this.notes = new Notes(this.names.policy);
  }

  learnNames(trace: Trace): void {
    const { table, records } = trace;
    for (const service of table.services) this.names.showService(service);
    for (let record = 0; record < records.count; record++) {
      this.names.ofSpan(records.nameOf(record), () => declaredNames(recordWithoutLogs(trace, record).attributes));
    }
  }

  async trace(trace: Trace, pace: Pace): Promise<Trace> {
    const { records } = trace;
    const traceId = this.id(trace.table.traceId);
    const sink = new SpanSink(Infinity);
    const origins = new Map<Origin, Origin>();
    await pacedLoop(records.count, pace, (record) => {
      const origin = records.originOf(record);
      if (!origins.has(origin)) origins.set(origin, this.origin(origin));
      const decoded = this.record(decodeAt(trace, record), traceId);
      const bytes = encodeRecord(decoded);
      sink.addRecord(decoded, origins.get(origin)!, bytes, 0, bytes.length);
    });
    return buildTrace([
      { traceId, records: sink.records, members: Array.from({ length: records.count }, (_, record) => record) },
    ]);
  }

  private id(id: string): string {
    return RANDOM_ID.test(id) ? id : this.notes.replaced(id, this.placeholders.hideId(id));
  }

  private attributes(attributes: readonly Attribute[]): Attribute[] {
    return attributes.map((attribute) => {
      const { type, value } = redactValue(attribute, this.names);
      if (value !== attribute.value) this.notes.replaced(attributeText(attribute.value), attributeText(value));
      return { key: this.key(attribute.key), type, value };
    });
  }

  private origin({ resource, attributes, traceWarnings }: Origin): Origin {
    return {
      format: REDACTED,
      resource: {
        serviceName: this.notes.replacedName(resource.serviceName, this.names.ofService(resource.serviceName)),
        attributes: this.attributes(resource.attributes),
      },
      attributes: this.attributes(attributes),
      traceWarnings: traceWarnings.map(this.hide),
      traceId: '',
    };
  }

  private record(decoded: SpanRecord, traceId: string): SpanRecord {
    return {
      traceId,
      spanId: this.id(decoded.spanId),
      name: this.notes.replacedName(decoded.name, this.names.ofSpan(decoded.name)),
      start: decoded.start,
      duration: decoded.duration,
      references: decoded.references.map(({ type, traceId, spanId, attributes }) => ({
        type,
        traceId: this.id(traceId),
        spanId: this.id(spanId),
        attributes: attributes && this.attributes(attributes),
      })),
      attributes: this.attributes(decoded.attributes),
      events: decoded.events.map(({ time, attributes }) => ({ time, attributes: this.attributes(attributes) })),
      warnings: decoded.warnings.map(this.hide),
    };
  }
}

interface Redacted {
  traces: Trace[];
  redactNote: (note: string) => string;
}

/**
 * Copies of the traces with their structure, times and status, and nothing else that is not known to be harmless. Their
 * log records become events. A value has one placeholder throughout.
 */
export async function redactTraces(
  traces: readonly Trace[],
  redaction: Redaction,
  pace: Pace = unpaced,
): Promise<Redacted> {
  const redactor = new Redactor(redaction);
  for (const trace of traces) redactor.learnNames(trace);
  const redacted: Trace[] = [];
  for (const trace of traces) redacted.push(await redactor.trace(trace, pace));
  return { traces: redacted, redactNote: (note) => redactor.notes.redact(note) };
}
