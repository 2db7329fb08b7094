import { expect } from 'vitest';
import { resolveConfig } from '../config';
import { attributeLinks } from '../links';

const typeOf = (value) =>
  typeof value === 'number'
    ? Number.isInteger(value)
      ? 'int64'
      : 'float64'
    : typeof value === 'boolean'
      ? 'bool'
      : 'string';

/** Attributes from an object. A bigint becomes an integer held as text, as the readers hold it. */
const attributes = (values) =>
  Object.entries(values).map(([key, value]) =>
    typeof value === 'bigint' ? { key, type: 'int64', value: String(value) } : { key, type: typeOf(value), value },
  );

/** The columns that links read. The trace starts at 2023-11-14T22:13:20.000123456Z. */
export const table = {
  traceId: 'abc123',
  startTime: 1_700_000_000_000_123_456n,
  traceDuration: 5_000_600,
  mainRoot: 0,
  service: [0],
  services: ['shop'],
  name: [0],
  names: ['GET /cart'],
};

export const spanWith = ({ tags = {}, resource = {}, events = [], ...rest }) => ({
  spanId: '00ff',
  name: 'load cart',
  start: 2_000_000,
  duration: 1_500_900,
  attributes: attributes(tags),
  resource: attributes(resource),
  events: events.map((values) => ({ time: 0, attributes: attributes(values) })),
  ...rest,
});

export function configWith(...linkPatterns) {
  const { config, problems } = resolveConfig({ linkPatterns });
  expect(problems).toEqual([]);
  return config;
}

/** The links of one attribute. For events it is in the first one. */
export function linksOf(config, span, { scope = 'attributes', at = 0, ancestors = {} } = {}) {
  const list = scope === 'events' ? span.events[0].attributes : span[scope];
  const inherited = (name) => ancestors[name];
  return attributeLinks(config, { table, span, scope, list, attribute: list[at], inherited });
}
