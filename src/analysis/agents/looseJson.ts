import { LosslessNumber, parse, stringify } from 'lossless-json';
import { closeJson } from './closeJson';

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof LosslessNumber);

export const asObject = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** A list, or an object with indexes for keys, as `unflatten` makes. */
export function asList(value: unknown): unknown[] | null {
  if (Array.isArray(value)) return value;
  const keys = Object.keys(asObject(value));
  return keys.length > 0 && keys.every((key) => /^\d+$/.test(key)) ? Object.values(asObject(value)) : null;
}

/** A string as it is, and any other value as JSON with every digit. */
export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : value === null || value === undefined ? '' : (stringify(value) ?? '');
}

function parseWhole(text: string): unknown {
  try {
    return parse(text, null, { onDuplicateKey: ({ newValue }) => newValue });
  } catch {
    return undefined;
  }
}

/** Reads a JSON list, object or string, even if its end is missing. Null for any other text. */
export function parseLoosely(text: string): { value: unknown; cutOff: boolean } | null {
  if (!/^\s*[[{"]/.test(text)) return null;
  const whole = parseWhole(text);
  if (whole !== undefined) return { value: whole, cutOff: false };
  const closed = closeJson(text);
  const value = closed ? parseWhole(closed.json) : undefined;
  return value === undefined ? null : { value, cutOff: true };
}

/** Keys come from the trace, so the nesting that they can build is bounded. */
const MAX_LEVELS = 12;

/** Turns `0.message.role` and its like back into nested objects. */
export function unflatten(entries: [path: string, text: string][]): JsonObject {
  const root: JsonObject = Object.create(null);
  for (const [path, text] of entries) {
    const steps = path.split('.', MAX_LEVELS);
    let at = root;
    for (const step of steps.slice(0, -1)) at = isObject(at[step]) ? at[step] : (at[step] = Object.create(null));
    at[steps.at(-1)!] ??= text;
  }
  return root;
}
