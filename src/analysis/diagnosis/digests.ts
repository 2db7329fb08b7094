import { EVENT_TIME, NO_EVENT } from '../../trace/attributeScan';
import type { Trace } from '../../trace/buildTrace';
import { int32s } from '../../trace/columns';
import { traceKey } from '../../trace/ids';
import { resourceOf } from '../../trace/readSpan';
import { attributeText, type Resource } from '../../trace/span';
import { endOf, Flag, hasFlag, isAsync, Kind, NO_SPAN, serviceOf, type SpanIndex } from '../../trace/table';
import { epochMicros, type Nanoseconds } from '../../trace/time';
import { attributeReader } from '../attributes/attributeReader';
import { MAX_SPANS_READ } from '../calls/calls';
import { calleeSpanOf } from '../calls/readCall';
import { AttributeIndex } from '../cohort/attributes';
import { Dictionary } from '../cohort/dictionary';
import { criticalTime, findCriticalPath } from '../criticalPath/criticalPath';
import { failuresOf } from '../failures/origins';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { isCall } from '../services/calls';
import { shortened } from '../common/wording';
import { LogDigests, type TraceLogs } from './logs/logDigests';
import { OPERATION_RANGE, Operations } from './operations';
import { ownTimes } from './ownTime';
import { SpanNames } from './spanNames';

/** All that is kept of a trace. Numbers stand for things in the `Digests` that made it. */
export interface Digest {
  traceId: string;
  /** In microseconds since 1970. */
  start: number;
  /** The duration of the request, which is the root that the critical path starts from. */
  duration: Nanoseconds;
  /** The request's operation. */
  request: number;
  /** The operation of its first call to another service, or -1. */
  firstCall: number;
  requestFailed: boolean;
  hasFailure: boolean;
  /** Its entries in `Digests.uses` are from `firstUse` up to `endUse`. */
  firstUse: number;
  endUse: number;
  /** The attribute values of its handlers' spans. */
  values: number[];
  /** Undefined if the trace has neither events nor log records, or is too large to decode. */
  logs: TraceLogs | undefined;
}

/** What one trace has of one operation on one instance. */
interface Use {
  operation: number;
  /** An index into `Digests.instances`. For a link or a queue, it is the callee's instance. */
  instance: number;
  count: number;
  /** Summed over the spans: own time, or for a link the time outside the callee. */
  time: Nanoseconds;
  /** The part of it that the request waited for. */
  critical: Nanoseconds;
  /** Spans that failed. */
  errors: number;
  /** Failures that began here. */
  failures: number;
}

type Draft = Use & { span: SpanIndex; longest: Nanoseconds; reason?: string };

/** A process, told apart by its resource's attribute values. */
interface Instance {
  service: string;
  values: number[];
}

/** Where every trace has a resource of its own, instances say nothing, so further ones count as one for each service. */
const MAX_INSTANCES = 10_000;
/**
 * Decoding is costly, so attributes are read only from each handler's first span, for this many handlers of a trace.
 */
const MAX_HANDLERS_READ = 50;

/** The digests of any number of traces, of both sides. It keeps no reference to a trace. */
export class Digests {
  readonly operations = new Operations();
  readonly attributes = new AttributeIndex();
  readonly logs = new LogDigests();
  readonly instances = new Dictionary<Instance>();
  /** Columns, since an object for each use would be most of the memory. */
  readonly uses: { [Key in keyof Use]: Use[Key][] } = {
    operation: [],
    instance: [],
    count: [],
    time: [],
    critical: [],
    errors: [],
    failures: [],
  };
  /** For each use a span where a failure began, or else the one with the most time. */
  readonly spans = new SpanNames();
  /** Why the first failure of a use happened, if its span says. */
  readonly reasons = new Map<number, string>();
  private readonly byKey = new Map<string, Digest>();
  private readonly readAttributes = attributeReader((key) => key !== EVENT_TIME);
  private readonly instanceOfResource = new WeakMap<Resource, number>();

  /** In order of arrival. */
  get all(): Digest[] {
    return [...this.byKey.values()];
  }

  get(traceId: string): Digest | undefined {
    return this.byKey.get(traceKey(traceId));
  }

  /** A trace with a known ID takes the earlier one's place in `all`. If `pace` throws, the trace is not added. */
  async add(trace: Trace, pace: Pace = unpaced): Promise<Digest> {
    const { table } = trace;
    const path = findCriticalPath(table);
    const hasFailure = (table.allFlags & (Flag.Error | Flag.Agent)) !== 0;
    const failures = hasFailure ? await failuresOf(trace, pace) : undefined;
    const origins = new Set(failures?.origins.flatMap(({ spans }) => spans));
    // Decided for the whole trace, so that like spans of one trace are never two operations.
    const mayDecode = table.count <= MAX_SPANS_READ;

    const ownTime = ownTimes(table, path);

    const drafts = new Map<number, Draft>();
    const note = (operation: number, host: SpanIndex, span: SpanIndex, time: Nanoseconds): Draft => {
      const instance = this.instanceOf(trace, host);
      const key = instance * OPERATION_RANGE + operation;
      let draft = drafts.get(key);
      if (!draft) {
        draft = { operation, instance, count: 0, time: 0, critical: 0, errors: 0, failures: 0, span, longest: time };
        drafts.set(key, draft);
      }
      draft.count++;
      draft.time += time;
      if (time > draft.longest && draft.failures === 0) [draft.span, draft.longest] = [span, time];
      return draft;
    };

    const handlers = int32s(table.count).fill(NO_SPAN);
    const handlerAt = (span: SpanIndex): number =>
      handlers[span] === NO_SPAN
        ? (handlers[span] = this.operations.handlerOf(trace, span, mayDecode))
        : handlers[span];
    const [handlersRead, recordsToRead]: number[][] = [[], []];

    const noteHandler = (span: SpanIndex): Draft => {
      const [handler, parent] = [handlerAt(span), table.parent[span]];
      if (handlersRead.length < MAX_HANDLERS_READ && !handlersRead.includes(handler)) {
        handlersRead.push(handler);
        recordsToRead.push(trace.recordOf[span]);
      }
      if (table.kind[span] === Kind.Consumer && parent !== NO_SPAN && isAsync(table, span)) {
        const wait = Math.max(0, table.start[span] - endOf(table, parent));
        note(this.operations.between('queue', handlers[parent], handler), span, span, wait);
      }
      const callee = calleeSpanOf(table, span);
      if (callee === NO_SPAN) return note(handler, span, span, ownTime(span));
      // A proxy's only span, or a root that is a client: it is a handler, but its time is the link's.
      note(handler, span, span, 0).errors += Number(hasFlag(table, span, Flag.Error));
      return noteLink(span, callee);
    };
    // Durations alone, since the two clocks may differ.
    const noteLink = (span: SpanIndex, callee: SpanIndex): Draft => {
      const link = this.operations.between('link', handlers[span], handlerAt(callee));
      return note(link, callee, span, Math.max(0, table.duration[span] - table.duration[callee]));
    };
    const noteInner = (span: SpanIndex): Draft => {
      handlers[span] = handlers[table.parent[span]];
      const callee = calleeSpanOf(table, span);
      if (callee !== NO_SPAN) return noteLink(span, callee);
      return note(this.operations.under(handlers[span], trace, span, mayDecode), span, span, ownTime(span));
    };

    await pacedLoop(table.count, pace, (span) => {
      const isHandler = table.parent[span] === NO_SPAN || handlers[span] !== NO_SPAN || isCall(table, span);
      const draft = isHandler ? noteHandler(span) : noteInner(span);
      draft.critical += criticalTime(path, span);
      if (hasFlag(table, span, Flag.Error) || origins.has(span)) draft.errors++;
      if (origins.has(span) && draft.failures++ === 0) {
        [draft.span, draft.reason] = [span, shortened(failures!.reasonOf(span))];
      }
    });

    const logs = mayDecode && table.allFlags & Flag.HasEvents ? await this.logs.add(trace, handlers, pace) : undefined;

    const { uses, operations } = this;
    const request = handlers[path.request];
    const isFirstCall = ({ operation }: Draft): boolean =>
      operations.all[operation].type === 'link' && operations.all[operation].handler === request;
    const firstUse = uses.operation.length;
    for (const draft of drafts.values()) {
      if (draft.reason) this.reasons.set(uses.operation.length, draft.reason);
      uses.operation.push(draft.operation);
      uses.instance.push(draft.instance);
      uses.count.push(draft.count);
      uses.time.push(draft.time);
      uses.critical.push(draft.critical);
      uses.errors.push(draft.errors);
      uses.failures.push(draft.failures);
      this.spans.add(table, draft.span);
    }
    const digest: Digest = {
      traceId: table.traceId,
      start: epochMicros(table.startTime),
      duration: table.duration[path.request],
      request,
      firstCall: [...drafts.values()].find(isFirstCall)?.operation ?? -1,
      requestFailed: hasFlag(table, path.request, Flag.Error),
      hasFailure: origins.size > 0,
      firstUse,
      endUse: uses.operation.length,
      values: this.valuesInRecords(trace, recordsToRead),
      logs,
    };
    this.byKey.set(traceKey(table.traceId), digest);
    return digest;
  }

  private valuesInRecords(trace: Trace, records: number[]): number[] {
    const values = new Set<number>();
    this.readAttributes(
      trace,
      records.sort((a, b) => a - b),
      (record, event, key, text) => {
        const service = serviceOf(trace.table, trace.spanOf[record]);
        const value = event === NO_EVENT ? this.attributes.numberOf(service, key, text) : undefined;
        if (value !== undefined) values.add(value);
      },
    );
    return [...values];
  }

  private instanceOf(trace: Trace, span: SpanIndex): number {
    const [resource, service] = [resourceOf(trace, span), serviceOf(trace.table, span)];
    const known = this.instanceOfResource.get(resource);
    // Some formats give the spans of several services one empty resource.
    if (known !== undefined && this.instances.entries[known].service === service) return known;
    const values = resource.attributes
      .flatMap(({ key, value }) => this.attributes.numberOf(service, key, attributeText(value)) ?? [])
      .sort((a, b) => a - b);
    const key = `${values.join()} ${service}`;
    const instance =
      this.instances.entries.length < MAX_INSTANCES
        ? this.instances.intern(key, { service, values })
        : (this.instances.find(key) ?? this.instances.intern(` ${service}`, { service, values: [] }));
    this.instanceOfResource.set(resource, instance);
    return instance;
  }
}
