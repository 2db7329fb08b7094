import type { SpanHead } from '../trace/spanHead';
import type { Origin } from '../trace/spanRows';
import { Flag } from '../trace/table';
import { SECOND } from '../trace/time';
import { BytesCache, decodeUtf8 } from './json/bytesCache';
import { HEAD_KEYS } from './json/headFields';
import { KeySet } from './json/keySet';
import { eachElement, eachMember, eachRecord, type JsonReading } from './json/reading';
import { defineLayout } from './json/skim/kernel';
import { Read } from './json/skim/protocol';
import { parseExact, parseObject } from './json/values';
import {
  hasDuration,
  noteOtlpAttribute,
  OTLP,
  otlpAttribute,
  otlpKind,
  otlpResource,
  scopeAttributes,
  snakeCase,
  statusName,
} from './otlp';
import { newOrigin } from './spanSink';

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

const MEMBERS = {
  traceId: ['traceId', Read.Text],
  spanId: ['id', Read.Id],
  parentSpanId: ['parentId', Read.Id],
  startTimeUnixNano: ['start', Read.Nanos],
  endTimeUnixNano: ['end', Read.Nanos],
  name: ['name', Read.Text],
  kind: ['kind', Read.Value],
  attributes: ['attribute', Read.Attributes, HEAD_KEYS.words],
  events: ['events', Read.NonEmpty],
  links: ['links', Read.NonEmpty],
  status: ['status', Read.Value],
} as const;
const LAYOUT = defineLayout({
  ...MEMBERS,
  ...Object.fromEntries(Object.entries(MEMBERS).map(([name, member]) => [snakeCase(name), member])),
});

/** Streams OTLP JSON, taking from each span's bytes what the table needs. */
export class OtlpScanner {
  private readonly head: SpanHead;
  private readonly resources = new BytesCache((...range) => otlpResource(parseObject(...range)));
  private readonly scopes = new BytesCache((...range) => scopeAttributes(parseObject(...range)));
  private readonly headAttributes = new BytesCache((...range) => otlpAttribute(parseObject(...range)));
  private readonly kinds = new BytesCache((...range) => otlpKind(parseExact(decodeUtf8(...range))));
  private readonly statuses = new BytesCache((...range) => statusName(parseObject(...range).code));

  constructor(private readonly reading: JsonReading) {
    this.head = reading.sink.head;
  }

  /** Reads the list under `resourceSpans`. */
  readResourceGroups(): Promise<void> {
    return eachElement(this.reading.json, () => this.readResourceGroup());
  }

  async readResourceGroup(): Promise<void> {
    const { json } = this.reading;
    const origins: Origin[] = [];
    let shared: ReturnType<typeof otlpResource> | undefined;
    await eachMember(json, RESOURCE_GROUP_KEYS, async (key) => {
      if (key === 'resource') shared = await json.whole(() => this.cached(this.resources));
      else await eachElement(json, async () => void origins.push(await this.readScopeGroup()));
    });
    for (const origin of origins) Object.assign(origin, shared);
  }

  private async readScopeGroup(): Promise<Origin> {
    const { json } = this.reading;
    const origin = newOrigin(OTLP);
    await eachMember(json, SCOPE_GROUP_KEYS, async (key) => {
      if (key === 'spans') await eachRecord(json, () => this.readSpan(origin));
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
    if (!this.skimSpan(origin)) this.scanSpan(origin);
  }

  /** False, with nothing read, for a span that has links or is not spelled as usual. */
  private skimSpan(origin: Origin): boolean {
    const { json, fields, skimmer, sink } = this.reading;
    if (!skimmer?.skim(LAYOUT)) return false;
    const { head } = this;
    let endSeconds = NaN;
    let endNanos = 0;
    let kind = 0;
    head.reset();
    for (let member = skimmer.next(LAYOUT); member !== ''; member = skimmer.next(LAYOUT)) {
      switch (member) {
        case 'traceId':
          head.traceId = skimmer.value(fields.traceIds);
          break;
        case 'id':
          skimmer.spanId(head.id);
          break;
        case 'parentId':
          skimmer.spanId(head.addReference().id);
          break;
        case 'name':
          head.name = skimmer.value(fields.texts);
          break;
        case 'kind':
          kind = skimmer.value(this.kinds);
          break;
        case 'start':
          head.startSeconds = skimmer.seconds;
          head.startNanos = skimmer.nanos;
          break;
        case 'end':
          endSeconds = skimmer.seconds;
          endNanos = skimmer.nanos;
          break;
        case 'attribute':
          noteOtlpAttribute(head, skimmer.value(this.headAttributes));
          break;
        case 'events':
          head.flags |= Flag.HasEvents;
          break;
        case 'status':
          if (skimmer.value(this.statuses) === 'ERROR') head.flags |= Flag.Error;
          break;
        case 'links':
          return false;
      }
    }
    this.completeHead(kind, endSeconds, endNanos);
    sink.addHead(origin, json.bytes, json.pos, skimmer.end);
    json.pos = skimmer.end;
    return true;
  }

  private completeHead(kind: number, endSeconds: number, endNanos: number): void {
    const { head } = this;
    head.kind ||= kind;
    const startSeconds = head.startSeconds || 0;
    if (hasDuration(startSeconds * SECOND + head.startNanos, endSeconds * SECOND + endNanos)) {
      head.duration = (endSeconds - startSeconds) * SECOND + (endNanos - head.startNanos);
    }
  }

  private scanSpan(origin: Origin): void {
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
          if (this.cached(this.statuses) === 'ERROR') head.flags |= Flag.Error;
          break;
        default:
          json.skipValue();
      }
    }
    this.completeHead(kind, endSeconds, endNanos);
    if (hasLinks) head.fillFrom(OTLP.decode(json.bytes.subarray(start, json.pos), origin));
    head.flags |= json.flagsSince(start);
    sink.addHead(origin, json.bytes, start, json.pos);
  }

  private readonly noteAttribute = (start: number): void => {
    const { bytes, pos } = this.reading.json;
    noteOtlpAttribute(this.head, this.headAttributes.get(bytes, start, pos));
  };
}
