import { KEY_VALUE, RESOURCE, SCOPE, SPAN } from '../../../formats/otlp/protobuf/messages';

export type Scalar = 'string' | 'id' | 'bytes' | 'bool' | 'enum' | 'int64' | 'time' | 'double' | 'count' | 'flags';

export type Field = [name: string, type: Scalar | Fields, repeated?: true];

/** By field number. The viewer's tables leave out what it does not show, but a receiver passes everything on. */
export interface Fields {
  [number: number]: Field | undefined;
}

const dropped = (what: string): Field => [`dropped${what}Count`, 'count'];

const ATTRIBUTES: Field = ['attributes', KEY_VALUE, true];
const FLAGS: Field = ['flags', 'flags'];
const SCHEMA_URL: Field = ['schemaUrl', 'string'];

const EVENT: Fields = { 1: ['timeUnixNano', 'time'], 2: ['name', 'string'], 3: ATTRIBUTES, 4: dropped('Attributes') };

const LINK: Fields = { 1: SPAN[1], 2: SPAN[2], 3: SPAN[3], 4: ATTRIBUTES, 5: dropped('Attributes'), 6: FLAGS };

export const WHOLE_SPAN: Fields = {
  ...SPAN,
  10: dropped('Attributes'),
  11: ['events', EVENT, true],
  12: dropped('Events'),
  13: ['links', LINK, true],
  14: dropped('Links'),
  16: FLAGS,
};

const SCOPE_SPANS: Field = [
  'scopeSpans',
  { 1: ['scope', { ...SCOPE, 4: dropped('Attributes') }], 2: ['spans', WHOLE_SPAN, true], 3: SCHEMA_URL },
  true,
];

const RESOURCE_SPANS: Fields = {
  1: ['resource', { ...RESOURCE, 2: dropped('Attributes') }],
  2: SCOPE_SPANS,
  3: SCHEMA_URL,
  // Its number before OTLP 1.0.
  1000: SCOPE_SPANS,
};

export const REQUEST: Fields = { 1: ['resourceSpans', RESOURCE_SPANS, true] };

export const idDigitsOf = (name: string): number => (name === 'traceId' ? 32 : 16);

/** JSON has no number for these, so OTLP spells them as strings. */
export function doubleJson(value: number): number | string {
  if (Object.is(value, -0)) return '-0';
  return Number.isFinite(value) ? value : String(value);
}
