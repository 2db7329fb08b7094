import { AGENT_ATTRIBUTES, AGENT_FAILURE_KEYS, marksAgentFailure } from './agentMarks';
import { emptyId, packId, type PackedId } from './ids';
import { PEER_KEYS } from './renamedKeys';
import { attributeText, marksError, SHARED_ID_KEY, type Attribute, type SpanRecord } from './span';
import { Flag, Kind, kindOf } from './table';
import type { Nanoseconds } from './time';

interface HeadReference {
  id: PackedId;
  /** Empty for the span's own trace. */
  traceId: string;
  followsFrom: boolean;
}

/** The attributes that `SpanHead.noteAttribute` acts on. A byte-level reader skips the rest. */
export const HEAD_ATTRIBUTES = [
  'span.kind',
  'error',
  'otel.status_code',
  ...PEER_KEYS,
  SHARED_ID_KEY,
  ...new Set([...AGENT_ATTRIBUTES, ...AGENT_FAILURE_KEYS]),
];

const AGENT_KEYS = new Set(AGENT_ATTRIBUTES);

/** The part of a span that goes into the table. A reader fills one instance over and over, to allocate nothing. */
export class SpanHead {
  traceId = '';
  readonly id = emptyId();
  name = '';
  /** NaN if missing. */
  startSeconds = NaN;
  startNanos = 0;
  /** NaN if missing. */
  duration: Nanoseconds = NaN;
  kind: number = Kind.Unspecified;
  flags = 0;
  peer = '';
  referenceCount = 0;
  readonly references: HeadReference[] = [];

  reset(): void {
    this.traceId = this.name = this.peer = this.id.text = '';
    this.id.high = this.id.low = this.id.digits = 0;
    this.startSeconds = this.duration = NaN;
    this.startNanos = this.kind = this.flags = this.referenceCount = 0;
  }

  addReference(): HeadReference {
    const reference = (this.references[this.referenceCount++] ??= { id: emptyId(), traceId: '', followsFrom: false });
    reference.id.high = reference.id.low = 0;
    reference.traceId = '';
    reference.followsFrom = false;
    return reference;
  }

  noteAttribute(attribute: Attribute): void {
    if (attribute.key === 'span.kind') this.kind ||= kindOf(attributeText(attribute.value));
    else if (PEER_KEYS.includes(attribute.key)) this.peer ||= attributeText(attribute.value);
    else if (attribute.key === SHARED_ID_KEY && attribute.value === true) this.flags |= Flag.SharedId;
    else if (marksError(attribute) || marksAgentFailure(attribute)) this.flags |= Flag.Error;
    if (AGENT_KEYS.has(attribute.key)) this.flags |= Flag.Agent;
  }

  fillFrom(record: SpanRecord): void {
    this.reset();
    this.traceId = record.traceId;
    packId(record.spanId, this.id);
    this.name = record.name;
    if (record.start !== null) {
      this.startSeconds = Number(record.start / 1_000_000_000n);
      this.startNanos = Number(record.start % 1_000_000_000n);
    }
    this.duration = record.duration ?? NaN;
    for (const { type, traceId, spanId } of record.references) {
      const reference = this.addReference();
      packId(spanId, reference.id);
      reference.traceId = traceId;
      reference.followsFrom = type === 'follows-from';
    }
    for (const attribute of record.attributes) this.noteAttribute(attribute);
    if (record.events.length > 0) this.flags |= Flag.HasEvents;
    if (record.warnings.length > 0) this.flags |= Flag.HasWarnings;
  }
}
