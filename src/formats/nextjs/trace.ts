import { MICROSECOND, MILLISECOND } from '../../trace/time';
import type { Converter } from '../format';
import { asDuration, asNanos, asText, attributesOfObject, type Json } from '../json/values';
import { recordOf } from '../otlp/fields';

const idOf = (id: Json | undefined): Json | undefined =>
  typeof id === 'number' ? id.toString(16).padStart(16, '0') : id;

/**
 * A span of `.next/trace`. Its `timestamp` is exact but on a monotonic clock, and its `startTime` is on the wall clock
 * but in milliseconds. So one span's difference between the two places its whole trace.
 */
export const nextTrace: Converter = () => {
  const shifts = new Map<string, bigint>();
  return (span) => {
    const traceId = asText(span.traceId);
    const [monotonic, wall] = [asNanos(span.timestamp, MICROSECOND), asNanos(span.startTime, MILLISECOND)];
    if (monotonic !== null && wall !== null && !shifts.has(traceId)) shifts.set(traceId, wall - monotonic);
    return [
      recordOf({
        traceId,
        spanId: idOf(span.id),
        parentId: idOf(span.parentId),
        name: span.name,
        start: monotonic === null ? wall : monotonic + (shifts.get(traceId) ?? 0n),
        duration: asDuration(span.duration, MICROSECOND),
        attributes: attributesOfObject(span.tags),
      }),
    ];
  };
};
