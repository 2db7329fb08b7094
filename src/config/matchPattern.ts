import { attributeText, type Attribute, type AttributeValue } from '../trace/span';
import type { LinkPattern } from './config';
import type { LinkType } from './schema';

export type AttributeScope = 'attributes' | 'resource' | 'events';

type Matcher = LinkPattern['type' | 'value'];

const TYPES_OF_SCOPE: Record<AttributeScope | 'traces', LinkType[]> = {
  attributes: ['attributes', 'tags'],
  resource: ['resource', 'process'],
  events: ['events', 'logs'],
  traces: ['traces'],
};

function matches(matcher: Matcher, value: AttributeValue): boolean {
  if (matcher === undefined || matcher === null) return true;
  if (typeof matcher === 'string') return matcher === value;
  if (Array.isArray(matcher)) return (matcher as AttributeValue[]).includes(value);
  try {
    // Unlike `test`, `search` carries no position from one call to the next.
    return matcher instanceof RegExp ? attributeText(value).search(matcher) >= 0 : Boolean(matcher(value));
  } catch {
    return false;
  }
}

export function patternsFor(patterns: readonly LinkPattern[], scope: AttributeScope | 'traces'): LinkPattern[] {
  return patterns.filter((pattern) => TYPES_OF_SCOPE[scope].some((type) => matches(pattern.type, type)));
}

export function matchesAttribute(pattern: LinkPattern, { key, type, value }: Attribute): boolean {
  if (!matches(pattern.key, key)) return false;
  // A float spelled `1.0` is held as text, and is still the number 1. A big integer is not its rounded neighbor.
  const isRespelled = type === 'float64' && typeof value === 'string';
  return matches(pattern.value, value) || (isRespelled && matches(pattern.value, Number(value)));
}
