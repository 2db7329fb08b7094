import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import type { LogOrigin } from '../../../trace/logs/logRecords';
import type { Origin } from '../../../trace/spanRecords';
import { Flag } from '../../../trace/table';
import { ByteWindow } from '../../bytes/byteWindow';
import { FormatError } from '../../errors';
import type { FileReader } from '../../format';
import { BytesCache, decodeUtf8 } from '../../json/bytesCache';
import { PROTOBUF_LOG, protobufLogHead } from '../../logs/otlpProtobuf';
import { checkMessage, decodeMessage, skipValue, type Message } from '../../protobuf/decoder';
import { otlpResource, scopeAttributes } from '../span';
import { newOrigin, type SpanSink } from '../../spanSink';
import { LIBRARY_SPANS, LOG_RECORD, RESOURCE, SCOPE, SPAN } from './schema';
import { PROTOBUF_SPAN, SpanHeadReader } from './spanReader';

/** A tag and the longest varint. */
const MAX_HEADER_BYTES = 15;

const FRAME_HEADER_BYTES = 4;

/** Logs and metrics have the same envelope as spans, so they show only in the first field of a record. */
function otherSignal(record: Uint8Array): string | undefined {
  const [timeTag, severityTag, observedTimeTag, nameTag] = [0x09, 0x10, 0x59, 0x0a];
  if ([timeTag, severityTag, observedTimeTag].includes(record[0])) return 'logs';
  const isNamed = record[0] === nameTag && /^[a-z][\w./-]{2,}$/i.test(decodeUtf8(record, 2, 2 + record[1]));
  // The trace ID of a made-up span may read as a word too, but a span ID follows it.
  const hasSpanId = record[2 + record[1]] === 0x12 && record[3 + record[1]] === 8 && record[1] === 16;
  return isNamed && !hasSpanId ? 'metrics' : undefined;
}

/** A scope's records may be spans or log records. */
interface ScopeGroup {
  ofSpans: Origin;
  ofLogs: LogOrigin;
}

/** Streams OTLP protobuf. Only spans, resources and scopes need to be whole, not the groups around them. */
class ProtobufReader extends ByteWindow {
  private wire = new BinaryReader(this.bytes);
  private readonly heads: SpanHeadReader;
  /** Whether the last item was a log record. The same kind is tried first, since a failed check is slow. */
  private isInLogs = false;
  private readonly resources = new BytesCache((bytes, from, to) =>
    otlpResource(decodeMessage(bytes.subarray(from, to), RESOURCE)),
  );
  private readonly scopes = new BytesCache((bytes, from, to) =>
    scopeAttributes(decodeMessage(bytes.subarray(from, to), SCOPE)),
  );

  constructor(
    chunks: AsyncIterator<Uint8Array>,
    maxBytes: number,
    private readonly sink: SpanSink,
  ) {
    super(chunks, maxBytes);
    this.heads = new SpanHeadReader(sink.head);
    sink.formats.set(PROTOBUF_SPAN, { name: 'OTLP protobuf', isCertain: true });
  }

  /** Reads a request that ends at the offset `end`, or with the input if that is infinite. */
  readRequest(end: number): Promise<void> {
    return this.eachField(end, (number, length) => (number === 1 ? this.readResourceGroup(length) : undefined));
  }

  /** Reads a request after its length, as the collector's file exporter writes it. */
  async readFrame(): Promise<void> {
    await this.need(FRAME_HEADER_BYTES);
    const length = new DataView(this.bytes.buffer).getUint32(this.pos);
    this.pos += FRAME_HEADER_BYTES;
    await this.readRequest(this.offset + length);
  }

  protected override useBlock(block: Uint8Array<ArrayBuffer>): void {
    super.useBlock(block);
    this.wire = new BinaryReader(block);
  }

  private async readResourceGroup(groupLength: number): Promise<void> {
    const groups: ScopeGroup[] = [];
    let shared: ReturnType<typeof otlpResource> | undefined;
    await this.eachField(this.offset + groupLength, async (number, length) => {
      if (number === 1) shared = await this.readCached(length, RESOURCE, this.resources);
      else if (number === 2 || number === LIBRARY_SPANS) groups.push(await this.readScopeGroup(length));
    });
    for (const { ofSpans, ofLogs } of groups) {
      Object.assign(ofSpans, shared);
      Object.assign(ofLogs, { service: ofSpans.resource.serviceName, attributes: ofSpans.attributes });
    }
  }

  private async readScopeGroup(groupLength: number): Promise<ScopeGroup> {
    const origin = newOrigin(PROTOBUF_SPAN);
    const group = { ofSpans: origin, ofLogs: { format: PROTOBUF_LOG, service: '', attributes: [] } };
    await this.eachField(this.offset + groupLength, async (number, length) => {
      if (number === 1) origin.attributes = await this.readCached(length, SCOPE, this.scopes);
      if (number !== 2) return;
      if (this.end - this.pos < length) await this.need(length);
      this.readRecord(this.pos + length, group);
    });
    return group;
  }

  /** Spans and log records give their fields different types, so neither passes for the other. */
  private readRecord(end: number, { ofSpans, ofLogs }: ScopeGroup): void {
    if ((this.isInLogs || this.sink.isLogsOnly) && this.readLog(end, ofLogs)) return;
    if (this.sink.isLogsOnly) return void this.atPosition(() => checkMessage(this.wire, end, LOG_RECORD));
    try {
      this.readSpan(end, ofSpans);
    } catch (error) {
      if ((error as FormatError).reason === 'too-large' || !this.readLog(end, ofLogs)) throw error;
    }
  }

  /** False if the bytes are not a log record, or logs are not wanted. */
  private readLog(end: number, origin: LogOrigin): boolean {
    const { bytes, pos, sink } = this;
    if (!sink.logs) return false;
    let flags;
    try {
      flags = this.atPosition(() => checkMessage(this.wire, end, LOG_RECORD));
    } catch {
      return (this.isInLogs = false);
    }
    sink.logs.formats.add('OTLP logs');
    sink.logs.add(protobufLogHead(bytes.subarray(pos, end), (flags & Flag.Encoded) !== 0), origin, bytes, pos, end);
    this.pos = end;
    return (this.isInLogs = true);
  }

  private readSpan(end: number, origin: Origin): void {
    const { bytes, pos, sink, wire } = this;
    const signal = sink.records.count === 0 ? otherSignal(bytes.subarray(pos, end)) : undefined;
    if (signal) throw new FormatError('not-traces', `holds an OTLP ${signal} export, not traces`);
    const flags = this.atPosition(() => checkMessage(wire, end, SPAN));
    wire.pos = pos;
    this.heads.read(wire, bytes, end, origin);
    sink.head.flags |= flags;
    sink.addHead(origin, bytes, pos, end);
    this.pos = end;
  }

  private async readCached<T>(length: number, message: Message, cache: BytesCache<T>): Promise<T> {
    await this.need(length);
    this.atPosition(() => checkMessage(this.wire, this.pos + length, message));
    return cache.get(this.bytes, this.pos, this.pos + length);
  }

  /** Calls `read` at the value of each length-delimited field. What it leaves unread is skipped. */
  private async eachField(end: number, read: (field: number, length: number) => Promise<void> | void): Promise<void> {
    while (this.offset < end) {
      if (this.end - this.pos < MAX_HEADER_BYTES) await this.require(MAX_HEADER_BYTES);
      if (this.pos === this.end && end === Infinity) return;
      if (this.pos === this.end) throw this.cutShort();
      const [number, length] = this.atPosition(() => this.readHeader());
      if (this.wire.pos > this.end) throw this.cutShort();
      this.pos = this.wire.pos;
      const fieldEnd = this.offset + length;
      if (fieldEnd > end) throw this.malformed('a field runs past the end of its message');
      await read(number, length);
      if (this.offset === fieldEnd) continue;
      await this.need(fieldEnd - this.offset);
      this.pos += fieldEnd - this.offset;
    }
  }

  /** A field's number and length, or zeros for one that is not length-delimited and has been skipped. */
  private readHeader(): [number, number] {
    const [number, wireType] = this.wire.tag();
    if (wireType === WireType.LengthDelimited) return [number, this.wire.uint32()];
    if (number <= 2 || wireType === WireType.StartGroup) throw new Error(`field ${number} has the wrong type`);
    skipValue(this.wire, wireType);
    return [0, 0];
  }

  private atPosition<T>(read: () => T): T {
    this.wire.pos = this.pos;
    try {
      return read();
    } catch (error) {
      throw this.malformed((error as Error).message);
    }
  }

  private async need(count: number): Promise<void> {
    if (!(await this.require(count))) throw this.cutShort();
  }

  private cutShort(): FormatError {
    return new FormatError('cut-short', `ends early, at byte ${this.received} of OTLP protobuf: it was cut short`);
  }

  private malformed(why: string): FormatError {
    return new FormatError('malformed', `is binary data but not valid OTLP protobuf: ${why}, near byte ${this.offset}`);
  }
}

export const readRequest: FileReader = (chunks, { sink, limits }) =>
  new ProtobufReader(chunks, limits.bytes, sink).readRequest(Infinity);

/** A collector's file of requests. If its last is torn, those before it stand. */
export const readFrames: FileReader = async (chunks, { sink, limits }) => {
  const reader = new ProtobufReader(chunks, limits.bytes, sink);
  while (!sink.isTorn && (await reader.require(1))) await sink.readDocument(() => reader.readFrame());
};
