import { asText, isObject, parseExact, type Json, type JsonObject } from '../../../formats/json/values';
import { otlpKind, snakeCase, statusName } from '../../../formats/otlp/span';
import type { Field, Message, Scalar } from '../../../formats/protobuf/decoder';
import { normalizeTraceId } from '../../../trace/ids';
import { parseNanos } from '../../../trace/time';
import { BatchBuilder, doubleJson, idDigitsOf, type Batch } from './batch';
import type { KeptSignal } from './signals';

/** The names that fields had before OTLP 1.0. */
const OLD_NAMES: Record<string, string | undefined> = {
  scopeSpans: 'instrumentationLibrarySpans',
  scopeLogs: 'instrumentationLibraryLogs',
  scope: 'instrumentationLibrary',
};

const fieldsByName = new Map<Message, Map<string, Field>>();

/** Readers of protobuf's JSON accept a field under its protobuf name too. */
function byName(fields: Message): Map<string, Field> {
  let named = fieldsByName.get(fields);
  if (named) return named;
  fieldsByName.set(fields, (named = new Map()));
  for (const field of Object.values(fields) as Field[]) {
    for (const name of [field[0], OLD_NAMES[field[0]] ?? field[0]]) {
      named.set(name, field).set(snakeCase(name), field);
    }
  }
  return named;
}

/** Its digits, if it is a whole number that fits in so many bits. */
function wholeNumber(text: string, bits: number, fit = BigInt.asUintN): string | undefined {
  const number = /^-?\d{1,20}$/.test(text) ? BigInt(text) : parseNanos(text, 1);
  return number !== null && fit(bits, number) === number ? String(number) : undefined;
}

function count(value: Json): number | undefined {
  const digits = wholeNumber(asText(value), 32);
  return digits === undefined ? undefined : Number(digits);
}

/** Each has four numbers, such as `INFO` to `INFO4`. */
const SEVERITIES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'];

function severityNumber(value: Json): number {
  const [, name, step] = /^(?:SEVERITY_NUMBER_)?([A-Z]+)([2-4]?)$/.exec(asText(value)) ?? [];
  return SEVERITIES.includes(name) ? SEVERITIES.indexOf(name) * 4 + Number(step || 1) : (count(value) ?? 0);
}

/** Each gives the standard spelling of a value, or undefined if it is not of the type. */
const SCALARS: Record<Scalar, (value: Json, name: string) => Json | undefined> = {
  string: (value) => asText(value),
  bytes: (value) => (typeof value === 'string' ? Buffer.from(value, 'base64').toString('base64') : undefined),
  bool: (value) => (/^(true|false)$/.test(asText(value)) ? asText(value) === 'true' : undefined),
  int64: (value) => wholeNumber(asText(value), 64, BigInt.asIntN),
  fixed64: (value) => wholeNumber(asText(value), 64),
  uint32: count,
  fixed32: count,
  enum(value, name) {
    if (name === 'severityNumber') return severityNumber(value);
    return name === 'kind' ? otlpKind(value) : ['', 'OK', 'ERROR'].indexOf(statusName(value));
  },
  double(value) {
    const text = asText(value);
    return text === 'NaN' || (text !== '' && !Number.isNaN(Number(text))) ? doubleJson(Number(text)) : undefined;
  },
  id(value, name) {
    const id = normalizeTraceId(asText(value));
    return /^[0-9a-f]+$/.test(id) && id.length <= idDigitsOf(name) ? id.padStart(idDigitsOf(name), '0') : undefined;
  },
};

/** Rewrites a request the way that the specification has it, without the fields that it does not know. */
class Normalizer {
  constructor(private readonly batch: BatchBuilder) {}

  message(given: Json, fields: Message, level: number, what: string): JsonObject {
    if (!isObject(given)) throw new Error(`${what} must be an object`);
    this.batch.enterMessage(level);
    const named = byName(fields);
    const object: JsonObject = {};
    for (const key of Object.keys(given)) {
      const [field, value] = [named.get(key), given[key]];
      if (!field || value === null || value === undefined) continue;
      const [name, type, mark] = field;
      if (type === 'id' && value === '') continue;
      if (mark === 'repeated') {
        if (!Array.isArray(value)) throw new Error(`${name} must be a list`);
        if (value.length > 0) object[name] = value.map((item) => this.value(item, field, level));
      } else if (type === 'int64' && SCALARS.int64(value, name) === undefined) {
        // JavaScript's exporter calls any whole number an integer, however large.
        object.doubleValue = this.value(value, [name, 'double'], level);
      } else object[name] = this.value(value, field, level);
    }
    return object;
  }

  private value(given: Json, [name, type]: Field, level: number): Json {
    const { item, itemName } = this.batch.signal;
    if (type === item) return this.batch.addItem(() => this.message(given, item, level + 1, `a ${itemName}`));
    if (typeof type === 'object') return this.message(given, type, level + 1, name);
    const value = SCALARS[type](given, name);
    if (value === undefined) throw new Error(`${name} cannot be ${JSON.stringify(asText(given).slice(0, 60))}`);
    return value;
  }
}

export function batchOfRequest(request: Json, signal: KeptSignal): Batch {
  const batch = new BatchBuilder(signal);
  return batch.finish(new Normalizer(batch).message(request, signal.request, 0, 'the request'));
}

export function batchOfJson(body: Buffer, signal: KeptSignal): Batch {
  const request = parseExact(new TextDecoder().decode(body));
  const keys = isObject(request) ? Object.keys(request) : [];
  // Unknown fields are to be ignored, but spans in another format must not be acknowledged and lost.
  if (keys.length > 0 && !keys.some((key) => byName(signal.request).has(key)))
    throw new Error(`it has no ${signal.lists.resources}`);
  return batchOfRequest(request, signal);
}
