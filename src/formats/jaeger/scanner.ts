import type { Resource } from '../../trace/span';
import type { SpanHead } from '../../trace/spanHead';
import { Flag } from '../../trace/table';
import { MICROSECOND, SECOND } from '../../trace/time';
import { isFollowsFrom, JAEGER, JAEGER_NAME } from './span';
import { JaegerEnvelope } from './envelope';
import { JAEGER_LAYOUT, processIn, tagIn } from './layout';
import type { EnvelopeReader } from '../format';
import { BytesCache } from '../json/bytesCache';
import { KeySet } from '../json/keySet';
import { eachRecord, placeSince, type JsonReading } from '../json/reading';
import { OPEN_OBJECT, QUOTE } from '../json/scanner';
import { asText, parseObject } from '../json/values';
import { NOT_A_SPAN } from '../spanSink';

const SPAN_KEYS = new KeySet([
  'traceID',
  'spanID',
  'operationName',
  'references',
  'startTime',
  'duration',
  'tags',
  'logs',
  'processID',
  'process',
  'warnings',
  'parentSpanID',
  'tag',
  'serviceTags',
] as const);
const REFERENCE_KEYS = new KeySet(['refType', 'traceID', 'spanID'] as const);
const REFERENCE_TYPES = new KeySet(['CHILD_OF'] as const);

/** Takes from a Jaeger span's bytes what the table needs, and only validates the rest. */
class JaegerScanner {
  private readonly head: SpanHead;
  private readonly headTags = new BytesCache(tagIn);
  private readonly processes = new BytesCache(processIn);
  /** The span has a spelling that only the whole decoder knows. */
  private unusual = false;

  constructor(private readonly reading: JsonReading) {
    this.head = reading.sink.head;
    reading.sink.formats.set(JAEGER, JAEGER_NAME);
  }

  /** Reads the next span of a list, and perhaps some after it. */
  readSpans(envelope: JaegerEnvelope): void {
    if (!this.reading.skimmer?.skim(JAEGER_LAYOUT, envelope)) this.readSpan(envelope);
  }

  private readSpan(envelope: JaegerEnvelope): void {
    const { json, fields, sink } = this.reading;
    const { head } = this;
    const start = json.pos;
    let processId = '';
    let process: Resource | undefined;
    let isRelative = false;
    head.reset();
    this.unusual = false;
    for (let more = json.openObject(); more; more = json.nextMember()) {
      switch (json.key(SPAN_KEYS)) {
        case 'traceID':
          head.traceId = fields.traceId();
          break;
        case 'spanID':
          fields.spanId(head.id);
          break;
        case 'operationName':
          head.name = fields.sharedText();
          break;
        case 'references':
          for (let more = fields.openItems(); more; more = json.nextElement()) this.readReference();
          break;
        case 'startTime':
          fields.time(MICROSECOND);
          head.startSeconds = fields.seconds;
          head.startNanos = fields.nanos;
          break;
        case 'duration':
          fields.time(MICROSECOND);
          head.duration = fields.seconds * SECOND + fields.nanos;
          break;
        case 'tags':
          this.unusual ||= json.peek() === OPEN_OBJECT;
          fields.attributes(this.noteTag);
          break;
        case 'logs':
          if (fields.events()) head.flags |= Flag.HasEvents;
          break;
        case 'warnings':
          if (fields.skipItems()) head.flags |= Flag.HasWarnings;
          break;
        case 'processID':
          processId = fields.sharedText();
          break;
        case 'process':
          process = this.readProcess();
          break;
        case 'parentSpanID':
          if (asText(json.value()) !== '') this.unusual = true;
          break;
        case 'tag':
        case 'serviceTags':
          isRelative = true;
          json.skipValue();
          break;
        default:
          json.skipValue();
      }
    }
    if (isRelative && this.readRelative(start)) return;
    if (head.id.digits === 0 && head.id.text === '' && this.readOtherFormat(envelope, start)) return;
    const origin = envelope.originOf(processId, process);
    if (this.unusual) head.fillFrom(JAEGER.decode(json.bytes.subarray(start, json.pos), origin));
    head.flags |= json.flagsSince(start);
    sink.addHead(origin, json.bytes, start, json.pos);
  }

  /** Elasticsearch and Grafana keep Jaeger's keys, and add some that change their meaning. */
  private readRelative(start: number): boolean {
    const { json } = this.reading;
    const object = parseObject(json.bytes, start, json.pos);
    return (
      !('processID' in object) &&
      'spanID' in object &&
      ('process' in object || 'serviceName' in object) &&
      this.reading.addSpan(object, placeSince(json, start))
    );
  }

  /** Other formats keep a list under `spans` too. False for a Jaeger span that only lacks its ID. */
  private readOtherFormat(envelope: JaegerEnvelope, start: number): boolean {
    const { json, sink } = this.reading;
    const object = parseObject(json.bytes, start, json.pos);
    if ('spanID' in object) return false;
    if (this.reading.addSpan(object, placeSince(json, start), (format) => envelope.originIn(format))) return true;
    if ('traceID' in object || ('operationName' in object && !('spanId' in object))) return false;
    sink.otherContent.add(NOT_A_SPAN);
    return true;
  }

  private readReference(): void {
    const { json, fields } = this.reading;
    if (json.peek() !== OPEN_OBJECT) return json.skipValue();
    const reference = this.head.addReference();
    for (let more = json.openObject(); more; more = json.nextMember()) {
      const key = json.key(REFERENCE_KEYS);
      if (key === 'traceID') reference.traceId = fields.traceId();
      else if (key === 'spanID') fields.spanId(reference.id);
      else if (key === '') json.skipValue();
      else if (json.peek() !== QUOTE) reference.followsFrom = isFollowsFrom(asText(json.value()));
      else {
        json.string();
        reference.followsFrom = json.match(REFERENCE_TYPES) === '' && isFollowsFrom(json.text());
      }
    }
  }

  private readonly noteTag = (start: number): void => {
    const { bytes, pos } = this.reading.json;
    this.head.noteAttribute(this.headTags.get(bytes, start, pos));
  };

  private readProcess(): Resource | undefined {
    const { json } = this.reading;
    const isGiven = json.peek() === OPEN_OBJECT;
    const start = json.pos;
    json.skipValue();
    return isGiven ? this.processes.get(json.bytes, start, json.pos) : undefined;
  }
}

/** A trace of Jaeger's query API, or any other object with a list under `spans`. */
export const jaegerTrace: EnvelopeReader = (reading) => {
  const { json, sink } = reading;
  const envelope = new JaegerEnvelope();
  return {
    async read(key) {
      if (key !== 'spans') return envelope.note(key, await json.whole(() => json.value()));
      sink.recognized = true;
      const scanner = reading.shared(JaegerScanner);
      return eachRecord(json, () => scanner.readSpans(envelope));
    },
    end: () => envelope.complete(),
  };
};
