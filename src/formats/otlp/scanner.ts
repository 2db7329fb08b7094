import type { SpanHead } from '../../trace/spanHead';
import type { Origin } from '../../trace/spanRecords';
import { Flag } from '../../trace/table';
import { SECOND } from '../../trace/time';
import type { EnvelopeReader } from '../format';
import { BytesCache } from '../json/bytesCache';
import { KeySet } from '../json/keySet';
import { eachElement, eachMember, eachRecord, type JsonReading } from '../json/reading';
import { fromObject } from '../json/values';
import { hasDuration, noteOtlpAttribute, OTLP, OTLP_NAME, otlpResource, scopeAttributes } from './span';
import { attributeIn, kindIn, OTLP_LAYOUT, REQUESTS, RESOURCE_GROUPS, statusFlagsIn } from './layout';
import { newOrigin } from '../spanSink';

const RESOURCE_GROUP_KEYS = new KeySet([
  'resource',
  'scopeSpans',
  'scope_spans',
  'instrumentationLibrarySpans',
  'instrumentation_library_spans',
] as const);
const SCOPE_GROUP_KEYS = new KeySet(['spans', 'scope', 'instrumentationLibrary', 'instrumentation_library'] as const);
const SPAN_KEYS = new KeySet([
  ...(['traceId', 'spanId', 'parentSpanId', 'startTimeUnixNano', 'endTimeUnixNano'] as const),
  ...(['trace_id', 'span_id', 'parent_span_id', 'start_time_unix_nano', 'end_time_unix_nano'] as const),
  ...(['name', 'kind', 'attributes', 'events', 'links', 'status'] as const),
]);

/** Streams OTLP JSON, taking from each span's bytes what the table needs. */
class OtlpScanner {
  private readonly head: SpanHead;
  private readonly resources = new BytesCache(fromObject(otlpResource));
  private readonly scopes = new BytesCache(fromObject(scopeAttributes));
  private readonly headAttributes = new BytesCache(attributeIn);
  private readonly kinds = new BytesCache(kindIn);
  private readonly statusFlags = new BytesCache(statusFlagsIn);

  constructor(private readonly reading: JsonReading) {
    this.head = reading.sink.head;
    reading.sink.formats.set(OTLP, OTLP_NAME);
  }

  async readResourceGroup(): Promise<void> {
    const { json, skimmer } = this.reading;
    if (skimmer?.skimGroups(RESOURCE_GROUPS)) return;
    const group = this.resourceGroup();
    await eachMember(json, RESOURCE_GROUP_KEYS, group.read);
    group.end();
  }

  resourceGroup(): Required<ReturnType<EnvelopeReader>> {
    const { json } = this.reading;
    const origins: Origin[] = [];
    let shared: ReturnType<typeof otlpResource> | undefined;
    return {
      read: async (key) => {
        if (key === 'resource') shared = await json.whole(() => this.cached(this.resources));
        else await eachElement(json, async () => void origins.push(await this.readScopeGroup()));
      },
      end() {
        for (const origin of origins) Object.assign(origin, shared);
      },
    };
  }

  private async readScopeGroup(): Promise<Origin> {
    const { json, skimmer } = this.reading;
    const origin = newOrigin(OTLP);
    const origins = { originOf: () => origin };
    await eachMember(json, SCOPE_GROUP_KEYS, async (key) => {
      if (key === 'spans') await eachRecord(json, () => skimmer?.skim(OTLP_LAYOUT, origins) || this.readSpan(origin));
      else origin.attributes = await json.whole(() => this.cached(this.scopes));
    });
    return origin;
  }

  private cached<T>(cache: BytesCache<T>): T {
    const { json } = this.reading;
    json.peek();
    const start = json.pos;
    json.skipValue();
    return cache.get(json.bytes, start, json.pos);
  }

  private readSpan(origin: Origin): void {
    const { json, fields, sink } = this.reading;
    const { head } = this;
    const start = json.pos;
    let [endSeconds, endNanos, kind, hasLinks] = [NaN, 0, 0, false];
    head.reset();
    for (let more = json.openObject(); more; more = json.nextMember()) {
      switch (json.key(SPAN_KEYS)) {
        case 'traceId':
        case 'trace_id':
          head.traceId = fields.traceId();
          break;
        case 'spanId':
        case 'span_id':
          fields.spanId(head.id);
          break;
        case 'parentSpanId':
        case 'parent_span_id':
          fields.spanId(head.addReference().id);
          break;
        case 'name':
          head.name = fields.sharedText();
          break;
        case 'kind':
          kind = this.cached(this.kinds);
          break;
        case 'startTimeUnixNano':
        case 'start_time_unix_nano':
          fields.time(1);
          head.startSeconds = fields.seconds;
          head.startNanos = fields.nanos;
          break;
        case 'endTimeUnixNano':
        case 'end_time_unix_nano':
          fields.time(1);
          endSeconds = fields.seconds;
          endNanos = fields.nanos;
          break;
        case 'attributes':
          fields.attributes(this.noteAttribute);
          break;
        case 'events':
          if (fields.events()) head.flags |= Flag.HasEvents;
          break;
        case 'links':
          hasLinks = fields.skipItems();
          break;
        case 'status':
          head.flags |= this.cached(this.statusFlags);
          break;
        default:
          json.skipValue();
      }
    }
    head.kind ||= kind;
    const startSeconds = head.startSeconds || 0;
    if (hasDuration(startSeconds * SECOND + head.startNanos, endSeconds * SECOND + endNanos)) {
      head.duration = (endSeconds - startSeconds) * SECOND + (endNanos - head.startNanos);
    }
    if (hasLinks) head.fillFrom(OTLP.decode(json.bytes.subarray(start, json.pos), origin));
    head.flags |= json.flagsSince(start);
    sink.addHead(origin, json.bytes, start, json.pos);
  }

  private readonly noteAttribute = (start: number): void => {
    const { bytes, pos } = this.reading.json;
    noteOtlpAttribute(this.head, this.headAttributes.get(bytes, start, pos));
  };
}

/** An export request, whose one member is a list of resources with their spans. */
export const otlpRequest: EnvelopeReader = (reading) => ({
  read() {
    reading.sink.recognized = true;
    reading.likelyDocuments = REQUESTS;
    const scanner = reading.shared(OtlpScanner);
    return eachElement(reading.json, () => scanner.readResourceGroup());
  },
});

/** One resource with its spans, as Java's logging exporter writes it. */
export const otlpResourceGroup: EnvelopeReader = (reading) => reading.shared(OtlpScanner).resourceGroup();
