import { normalizeSpanId } from '../../trace/ids';
import { Clock } from '../../trace/logs/logRecords';
import type { Attribute } from '../../trace/span';
import { asNanos, asObject, asObjects, asText, inferAttribute, isObject } from '../json/values';
import type { Json, JsonObject } from '../json/values';
import { present } from '../otlp/span';
import { exceptionAttributes, splitStackTrace, type Thrown } from './exceptions';
import { roleOf, type Role } from './fieldRoles';
import { findLevel, levelName, pythonLevelName } from './levels';
import { findIds, traceIdOf, type LineIds } from './lineIds';
import { moreExact, timeOfField, type WrittenTime } from './lineTimes';
import { withLogbackTexts } from './logback';
import { severityName } from './otlpRecord';

interface Field {
  key: string;
  value: Json;
  role?: Role;
  rank: number;
  /** The field has been turned into a standard attribute, such as `message`. */
  isTaken?: boolean;
}

/** How deep to look for nested fields. loguru has them in `record.extra`. */
const MAX_DEPTH = 2;

const textOf = (value: Json | undefined): string => (typeof value === 'string' ? value : '');
const idOf = (value: Json): string => textOf(isObject(value) ? value.id : value);

function timeOf(value: Json): WrittenTime | undefined {
  if (!isObject(value)) return timeOfField(asText(value));
  // log4j's instant, protobuf's timestamp, or loguru's time.
  const nanos = asNanos(value.epochSecond ?? value.seconds, 1e9);
  if (nanos === null) return timeOfField(asText(value.timestamp));
  return { nanos: nanos + (asNanos(value.nanoOfSecond ?? value.nanos, 1) ?? 0n), clock: Clock.Absolute, resolution: 1 };
}

/** A level further into the line is more likely a word of the message. */
const MAX_LEVEL_OFFSET = 80;

/** `log` is an object in the Elastic Common Schema, and a whole line of text where a log shipper has wrapped that. */
function levelInLog(log: Json | undefined): string | undefined {
  return (isObject(log) ? levelName(log.level) : findLevel(textOf(log).slice(0, MAX_LEVEL_OFFSET))?.value) || undefined;
}

/** The fields of a structured log line, whatever its logger calls them. */
export class LogFields {
  private readonly all: Field[] = [];

  /** Some of the text is assembled from pieces, so a search cannot find it in the raw line. */
  readonly isComposed: boolean;

  constructor(private readonly object: JsonObject) {
    const whole = withLogbackTexts(object);
    this.isComposed = whole !== object;
    this.gather(whole, 0);
  }

  /** Whether it says something in words, and at which level. */
  get hasMessage(): boolean {
    return this.withRole('message').length > 0 || (this.hasLevel && this.first('event', textOf) !== undefined);
  }

  get hasLevel(): boolean {
    return this.level() !== undefined;
  }

  get hasOwnId(): boolean {
    return this.first('traceId', idOf) !== undefined;
  }

  ids(): LineIds | undefined {
    const traceId = this.first('traceId', idOf);
    if (traceId) return { traceId: traceIdOf(traceId), spanId: normalizeSpanId(this.first('spanId', idOf) ?? '') };
    const inText = this.first('traceparent', (value) => findIds(textOf(value)));
    if (inText) return inText;
    // In an object of the program's own, such as `context`, or in the words of a line that a log shipper has wrapped.
    for (const { value } of this.all) {
      const hasId = isObject(value) && Object.keys(value).some((key) => roleOf(key)?.role === 'traceId');
      if (hasId) return new LogFields(value).ids();
    }
    return findIds(this.first('message', textOf) ?? '');
  }

  time(): WrittenTime | undefined {
    const time = this.withRole('time').reduce<WrittenTime | undefined>((best, field) => {
      const other = timeOf(field.value);
      field.isTaken = other !== undefined && (!best || Math.abs(Number(other.nanos - best.nanos)) < 1e9);
      return moreExact(best, other);
    }, undefined);
    // logback has the second's nanoseconds beside its milliseconds.
    const { nanoseconds } = this.object;
    if (!time || !Number.isInteger(nanoseconds)) return time;
    const nanos = time.nanos - (time.nanos % 1_000_000_000n) + BigInt(Number(nanoseconds));
    return moreExact(time, { ...time, nanos, resolution: 1 });
  }

  service(): string {
    return this.first('service', (value) => textOf(isObject(value) ? value.name : value), false) ?? '';
  }

  /** `below` is what a line of text has under it. */
  attributes(below = ''): Attribute[] {
    this.ids();
    this.time();
    const message = this.first('message', textOf);
    // structlog calls its message the event.
    const event = this.first('event', textOf);
    const isEventNamed = message !== undefined || this.withRole('message').length > 0 || !('event' in this.object);
    const [first, ...more] = (message ?? (isEventNamed ? '' : (event ?? ''))).trimEnd().split('\n');
    const [rest, stackTrace] = splitStackTrace([...more, ...(below ? [below] : [])].join('\n'));
    const thrown = this.thrown();
    return [
      ...present('event', isEventNamed ? event : ''),
      ...present('message', [first, rest, thrown.stackTrace && stackTrace].filter(Boolean).join('\n')),
      ...present('level', this.level()),
      ...exceptionAttributes({ ...thrown, stackTrace: thrown.stackTrace || stackTrace }),
      ...this.all
        .filter(({ role, isTaken }) => !isTaken && role !== 'noise')
        .map(({ key, value }) => inferAttribute(key, value)),
    ];
  }

  private gather(object: JsonObject, depth: number): void {
    for (const key in object) {
      const value = object[key];
      if (value === null || value === undefined) continue;
      const known = roleOf(key);
      if (known?.role === 'fields' && isObject(value) && depth < MAX_DEPTH) this.gather(value, depth + 1);
      else this.all.push({ key, value, role: known?.role, rank: (known?.rank ?? 0) + depth * 100 });
    }
  }

  private withRole(wanted: Role): Field[] {
    return this.all.filter(({ role }) => role === wanted).sort((a, b) => a.rank - b.rank);
  }

  /** What `read` makes of the likeliest field that it can read. */
  private first<T>(role: Role, read: (value: Json) => T, takes = true): NonNullable<T> | undefined {
    for (const field of this.withRole(role)) {
      const result = read(field.value);
      if (!result) continue;
      field.isTaken = takes;
      return result;
    }
  }

  private level(): string | undefined {
    const named = this.first('level', (value) => levelName(isObject(value) ? value.name : value));
    const numbered = this.first('severityNumber', severityName);
    const ofPython = this.first('levelNumber', pythonLevelName);
    return named ?? numbered ?? ofPython ?? levelInLog(this.object.log);
  }

  private thrown(): Thrown {
    const thrown = {
      type: this.first('errorType', textOf),
      message: this.first('errorMessage', textOf),
      stackTrace: this.first('stackTrace', textOf),
    };
    for (const field of this.withRole('error')) {
      if (typeof field.value === 'string') {
        if (thrown.stackTrace || splitStackTrace(field.value)[1] === '') continue;
        [thrown.stackTrace, field.isTaken] = [field.value, true];
        continue;
      }
      // structlog lists a chain of exceptions, the last one thrown first.
      const error = { ...(asObjects(field.value).at(0) ?? asObject(field.value)) };
      const take = (...keys: string[]): string | undefined => {
        const key = keys.find((one) => textOf(error[one]));
        const text = key && textOf(error[key]);
        if (key) delete error[key];
        return text;
      };
      thrown.type ??= take('type', 'name', 'kind', 'className', 'class', 'exc_type');
      thrown.message ??= take('message', 'value', 'exc_value');
      thrown.stackTrace ??= take('stack', 'stack_trace', 'stacktrace', 'extendedStackTrace');
      if (!isObject(field.value)) continue;
      field.value = error;
      field.isTaken = Object.keys(error).length === 0;
    }
    return thrown;
  }
}
