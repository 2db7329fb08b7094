import { attributeText, findAttribute, type Attribute } from '../../trace/span';

/** From the least severe up. `none` is for an event that says nothing of its level. */
export const LEVELS = ['none', 'debug', 'info', 'warn', 'error'] as const;

export type Level = (typeof LEVELS)[number];

const LEVEL_KEY = /^(log[._]?)?(level(_?name)?|severity([._]?text)?)$/i;
const NUMBER_KEY = /^(log[._]?)?severity[._]?number$/i;

const LEVEL_NAMES: [RegExp, Level][] = [
  [/^(err|fatal|crit|d?panic|severe|alert|emerg)/i, 'error'],
  [/^warn/i, 'warn'],
  [/^(info|notice)/i, 'info'],
  [/^(debug|trace|verbose|fine)/i, 'debug'],
];

/** OpenTelemetry's severity numbers come in fours: trace, debug, info, warn, error and fatal. */
const LEVELS_BY_FOURS: Level[] = ['debug', 'debug', 'info', 'warn', 'error', 'error'];

const ERROR_KEYS = new Set(['exception.type', 'exception.message', 'error.kind', 'error.object']);

/** Whether `levelOf` looks at attributes with this key. */
export const bearsOnLevel = (key: string): boolean =>
  key === 'event' || ERROR_KEYS.has(key) || LEVEL_KEY.test(key) || NUMBER_KEY.test(key);

/** The level that an event states, or else `error` if it records an exception. */
export function levelOf(attributes: readonly Attribute[]): Level {
  for (const { key, value } of attributes) {
    // The commonest key by far, which is thus spared two patterns.
    if (key === 'event') continue;
    const named = LEVEL_KEY.test(key) ? LEVEL_NAMES.find(([name]) => name.test(attributeText(value)))?.[1] : undefined;
    const stated = NUMBER_KEY.test(key) ? LEVELS_BY_FOURS[Math.floor((Number(value) - 1) / 4)] : named;
    if (stated) return stated;
  }
  const isError = /^(error|exception)$/i.test(attributeText(findAttribute(attributes, 'event')?.value ?? null));
  return isError || attributes.some(({ key }) => ERROR_KEYS.has(key)) ? 'error' : 'none';
}

/** Whether an attribute only spells the event's level. */
export const statesLevel = ({ key, value }: Attribute): boolean =>
  LEVEL_KEY.test(key) && (LEVELS as readonly string[]).includes(attributeText(value).toLowerCase());
