import { isSafeUrl } from '../trace/safeUrl';
import { findAttribute, type Attribute, type AttributeValue, type Span } from '../trace/span';
import { traceName, type SpanTable } from '../trace/table';
import type { Nanoseconds } from '../trace/time';
import type { LinkPattern, UiConfig } from './config';
import { integerValue, type LinkValue } from './formatters';
import { matchesAttribute, patternsFor, type AttributeScope } from './matchPattern';
import { encodeForUrl, fillTemplate, namesIn, type Lookup } from './template';

export type { AttributeScope };

export interface Link {
  url: string;
  text: string;
}

export interface LinkRequest {
  table: SpanTable;
  span: Span;
  scope: AttributeScope;
  /** The list that holds `attribute`: the span's, the resource's or one event's. */
  list: readonly Attribute[];
  attribute: Attribute;
  /** The value on the nearest ancestor that has this name among its attributes or its resource's. */
  inherited: (name: string) => AttributeValue | undefined;
}

const TRACE_PREFIX = 'trace.';
const SPAN_NAMES = ['spanID', 'operationName', 'startTime', 'duration'] as const;

const text = (value: string): LinkValue => ({ type: 'string', value });
const micros = (time: Nanoseconds, from = 0n): LinkValue => integerValue((from + BigInt(Math.round(time))) / 1000n);

function traceValue(table: SpanTable, name: string): LinkValue | undefined {
  if (name === 'traceID') return text(table.traceId);
  if (name === 'traceName') return text(traceName(table));
  if (name === 'startTime') return micros(0, table.startTime);
  if (name === 'endTime') return micros(table.traceDuration, table.startTime);
  return name === 'duration' ? micros(table.traceDuration) : undefined;
}

const isSpanName = (name: string): name is (typeof SPAN_NAMES)[number] => SPAN_NAMES.some((known) => known === name);

function spanValue(table: SpanTable, span: Span, name: (typeof SPAN_NAMES)[number]): LinkValue {
  if (name === 'spanID') return text(span.spanId);
  if (name === 'operationName') return text(span.name);
  return name === 'startTime' ? micros(span.start, table.startTime) : micros(span.duration);
}

const ownAttribute = (span: Span, name: string): Attribute | undefined =>
  findAttribute(span.attributes, name) ?? findAttribute(span.resource, name);

function lookUp({ table, span, scope, list, attribute, inherited }: LinkRequest, name: string): LinkValue | undefined {
  if (name.startsWith(TRACE_PREFIX)) return traceValue(table, name.slice(TRACE_PREFIX.length));
  // Where a key is repeated, each value links to itself.
  const listed = name === attribute.key ? attribute : findAttribute(list, name);
  if (listed || scope === 'resource') return listed;
  const own = isSpanName(name) ? spanValue(table, span, name) : ownAttribute(span, name);
  if (own) return own;
  const value = inherited(name);
  // An `inherited` that indexes a plain object answers `constructor` with a function.
  return value === null || ['string', 'number', 'boolean'].includes(typeof value)
    ? { value: value ?? null }
    : undefined;
}

function makeLinks(patterns: LinkPattern[], lookup: Lookup): Link[] {
  return patterns.flatMap((pattern) => {
    const url = fillTemplate(pattern.url, lookup, encodeForUrl);
    const label = fillTemplate(pattern.text, lookup);
    return url && label !== undefined && isSafeUrl(url) ? [{ url, text: label }] : [];
  });
}

export function traceLinks(config: UiConfig, table: SpanTable): Link[] {
  return makeLinks(patternsFor(config.linkPatterns, 'traces'), (name) => traceValue(table, name));
}

export function attributeLinks(config: UiConfig, request: LinkRequest): Link[] {
  const patterns = patternsFor(config.linkPatterns, request.scope);
  const matching = patterns.filter((pattern) => matchesAttribute(pattern, request.attribute));
  return makeLinks(matching, (name) => lookUp(request, name));
}

/** The names that `attributeLinks` may ask `inherited` for, over all of this span's attributes and events. */
export function namesToInherit(config: UiConfig, span: Span): string[] {
  const needed = new Set<string>();
  const isForeign = (name: string): boolean =>
    !name.startsWith(TRACE_PREFIX) && !isSpanName(name) && !ownAttribute(span, name);
  const collect = (scope: AttributeScope, holders: readonly { attributes: Attribute[] }[]): void => {
    for (const pattern of patternsFor(config.linkPatterns, scope)) {
      const foreign = [pattern.url, pattern.text].flatMap(namesIn).filter(isForeign);
      if (foreign.length === 0) continue;
      for (const { attributes } of holders) {
        if (!attributes.some((attribute) => matchesAttribute(pattern, attribute))) continue;
        for (const name of foreign) if (!findAttribute(attributes, name)) needed.add(name);
      }
    }
  };
  collect('attributes', [span]);
  collect('events', span.events);
  return [...needed];
}
