import { DAY, MICROSECOND, MILLISECOND } from '../../trace/time';
import type { Converter } from '../format';
import { asDuration, asNanos, asText, asToken, attributesOfObject, type Json } from '../json/values';
import { recordOf } from '../otlp/fields';

/** The spans that the browser reports have a `timestamp` since 1970, which no machine's uptime reaches. */
const MAX_UPTIME = 30n * 365n * BigInt(DAY);

const idOf = (id: Json | undefined): Json | undefined =>
  /^\d{1,15}$/.test(asToken(id)) ? Number(asToken(id)).toString(16).padStart(16, '0') : id;

/**
 * A span of `.next/trace`. Its `timestamp` is exact but on a monotonic clock, and its `startTime` is on the wall clock
 * but in milliseconds. So one span's difference between the two places its whole trace.
 */
export const nextTrace: Converter = () => {
  const shifts = new Map<string, bigint>();
  return (span) => {
    const traceId = asText(span.traceId);
    const [monotonic, wall] = [asNanos(span.timestamp, MICROSECOND), asNanos(span.startTime, MILLISECOND)];
    const isOnWallClock = monotonic !== null && monotonic > MAX_UPTIME;
    if (monotonic !== null && wall !== null && !isOnWallClock && !shifts.has(traceId)) {
      shifts.set(traceId, wall - monotonic);
    }
    const shift = isOnWallClock ? 0n : (shifts.get(traceId) ?? 0n);
    return [
      recordOf({
        traceId,
        spanId: idOf(span.id),
        parentId: idOf(span.parentId),
        name: span.name,
        start: monotonic === null ? wall : monotonic + shift,
        duration: asDuration(span.duration, MICROSECOND),
        attributes: attributesOfObject(span.tags),
      }),
    ];
  };
};
