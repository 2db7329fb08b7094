import { LosslessNumber, parse } from 'lossless-json';
import type { Attribute, AttributeValue } from '../../trace/span';
import { parseIsoTime, parseNanos, type Nanoseconds } from '../../trace/time';
import { MAX_NESTING } from '../limits';
import { decodeUtf8 } from './bytesCache';

/** A number that JavaScript would round or respell is a `LosslessNumber`. */
export type Json = null | boolean | number | string | LosslessNumber | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json | undefined;
}

/** May also match inside a string, which costs only time. */
const MAYBE_INEXACT_NUMBER = /(?:^|[:,[])\s*(?:-0|-?(?:\d{17}|9\d{15}|\d+[.eE][\d.eE+-]+\s*(?:[,}\]]|$)))/;

function fitsNumber(text: string): boolean {
  const number = Number(text);
  return String(number) === text && Math.abs(number) <= Number.MAX_SAFE_INTEGER;
}

const exactNumber = (text: string): number | LosslessNumber => (fitsNumber(text) ? +text : new LosslessNumber(text));

/** `JSON.parse`, but keeping every digit. */
export function parseExact(text: string): Json {
  if (!MAYBE_INEXACT_NUMBER.test(text)) return JSON.parse(text) as Json;
  return parse(text, null, { parseNumber: exactNumber, onDuplicateKey: ({ newValue }) => newValue }) as Json;
}

const isExactNumber = (value: unknown): value is LosslessNumber => value instanceof LosslessNumber;

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !isExactNumber(value);

// Inputs leave out, null or mistype their fields. These readers take what is usable, so that no span is refused.

export const asObject = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});
export const asList = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
export const asObjects = (value: Json | undefined): JsonObject[] => asList(value).filter(isObject);

export const parseObject = (bytes: Uint8Array, from?: number, to?: number): JsonObject =>
  asObject(parseExact(decodeUtf8(bytes, from, to)));

export const has = (object: JsonObject, ...keys: string[]): boolean => keys.every((key) => key in object);
export const hasAny = (object: JsonObject, ...keys: string[]): boolean => keys.some((key) => key in object);

/** Whether an object has no keys other than these. `keys` is separated by spaces. */
export const hasOnly = (object: JsonObject, keys: string): boolean =>
  Object.keys(object).every((key) => keys.split(' ').includes(key));

/** A list or an object that may have been written as JSON text. Other values stay as they are. */
export function parseEmbedded(value: Json | undefined): Json | undefined {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value) || nestingOf(value) > MAX_NESTING) return value;
  try {
    return parseExact(value);
  } catch {
    return value;
  }
}

function nestingOf(text: string): number {
  let [depth, deepest, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '\\') at++;
    else if (char === '"') inString = !inString;
    else if (!inString && (char === '[' || char === '{')) deepest = Math.max(deepest, ++depth);
    else if (!inString && (char === ']' || char === '}')) depth--;
  }
  return deepest;
}

export function stringifyExact(value: Json | undefined): string {
  if (isExactNumber(value)) return value.value;
  if (Array.isArray(value)) return `[${value.map(stringifyExact).join(',')}]`;
  if (!isObject(value)) return JSON.stringify(value ?? null);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${stringifyExact(member)}`);
  return `{${members.join(',')}}`;
}

export function asText(value: Json | undefined): string {
  if (typeof value === 'string') return value;
  return value === null || value === undefined ? '' : stringifyExact(value);
}

/** An enum or an integer as text. Tools that hold all numbers as floats write 2 as `2.0`. */
export const asToken = (value: Json | undefined): string =>
  asText(value)
    .trim()
    .replace(/^(-?\d+)\.0+$/, '$1');

/** A count of `unit`, written as a number or as a string. */
export const asNanos = (value: Json | undefined, unit: Nanoseconds): bigint | null => parseNanos(asText(value), unit);

/** A count of `unit` since the epoch, or RFC 3339. */
export const asMoment = (value: Json | undefined, unit: Nanoseconds): bigint | null =>
  asNanos(value, unit) ?? parseIsoTime(asText(value));

export function asDuration(value: Json | undefined, unit: Nanoseconds): Nanoseconds | null {
  const nanos = asNanos(value, unit);
  return nanos === null ? null : Number(nanos);
}

/** A number where that loses nothing, and otherwise its text. */
export function asNumeric(value: Json | undefined): AttributeValue {
  if (typeof value === 'number' || value === null || value === undefined) return value ?? null;
  const text = asText(value);
  return fitsNumber(text) ? Number(text) : text;
}

/** An attribute whose type follows from its JSON value. */
export function inferAttribute(key: string, value: Json | undefined): Attribute {
  if (typeof value === 'boolean') return { key, type: 'bool', value };
  if (typeof value === 'number' || isExactNumber(value)) {
    return { key, type: /^-?\d+$/.test(asText(value)) ? 'int64' : 'float64', value: asNumeric(value) };
  }
  if (typeof value === 'object' && value !== null) return { key, type: 'json', value: stringifyExact(value) };
  return { key, type: 'string', value: value ?? null };
}

/** The attributes of a plain `{key: value}` object. */
export function attributesOfObject(value: Json | undefined): Attribute[] {
  return Object.entries(asObject(value)).map(([key, member]) => inferAttribute(key, member));
}

/** Turns a function of a JSON object into a function of that object's bytes. */
export function fromObject<T>(read: (object: JsonObject) => T): (bytes: Uint8Array, from: number, to: number) => T {
  return (bytes, from, to) => read(parseObject(bytes, from, to));
}
